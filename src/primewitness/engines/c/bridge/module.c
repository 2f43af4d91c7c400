/* The extension module. _native.pyi documents its functions. */
#include "bridge/bridge.h"
#include "words/words.h"

static PyObject *py_kernels(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing))
{
    PyObject *names = PyList_New(0);
    for (const struct kernel **kernel = usable_kernels; names != NULL && *kernel; kernel++) {
        PyObject *name = PyUnicode_FromString((*kernel)->name);
        if (name == NULL || PyList_Append(names, name) < 0)
            Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

static PyMethodDef functions[] = {
    {"kernels", py_kernels, METH_NOARGS, NULL},
    {"rounds", py_rounds, METH_VARARGS, NULL},
    {"power", py_power, METH_VARARGS, NULL},
    {"ladder", py_ladder, METH_VARARGS, NULL},
    {"decide_quickly", py_decide_quickly, METH_O, NULL},
    {"decide_list", py_decide_list, METH_VARARGS, NULL},
    {"decide_buffer", py_decide_buffer, METH_VARARGS, NULL},
    {"lucas_stage", py_lucas_stage, METH_VARARGS, NULL},
    {"in_range", py_in_range, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1, .m_methods = functions,
};

PyMODINIT_FUNC PyInit__native(void)
{
    find_usable_kernels();
    words_initialize();
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && (PyModule_AddIntMacro(module, LIMB_BITS) < 0 ||
                           PyModule_AddIntMacro(module, SPARE_BITS) < 0 ||
                           PyModule_AddIntMacro(module, MAX_LIMBS) < 0))
        Py_CLEAR(module);
    return module;
}
