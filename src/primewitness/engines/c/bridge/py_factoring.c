#include "bridge/bridge.h"

PyMethodDef factoring_functions[] = {
    {NULL, NULL, 0, NULL},
};
