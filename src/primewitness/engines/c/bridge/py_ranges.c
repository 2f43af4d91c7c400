#include "bridge/bridge.h"

PyMethodDef range_functions[] = {
    {NULL, NULL, 0, NULL},
};
