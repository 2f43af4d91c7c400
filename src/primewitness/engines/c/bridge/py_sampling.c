/* in_range(): the inner loop of rejection sampling, which in Python outweighs small rounds. */
#include "bridge/bridge.h"

/* Append the piece as an int, unless it is outside [low, high). */
static int consider(PyObject *kept, const unsigned char *piece, size_t width, PyObject *low,
                    PyObject *high)
{
    PyObject *x = _PyLong_FromByteArray(piece, width, 0, 0);
    int status = x == NULL ? -1 : PyObject_RichCompareBool(x, high, Py_LT);
    if (status > 0)
        status = PyObject_RichCompareBool(x, low, Py_GE);
    if (status > 0)
        status = PyList_Append(kept, x);
    Py_XDECREF(x);
    return status;
}

static PyObject *py_in_range(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Py_buffer data;
    Py_ssize_t width;
    PyObject *low, *high;
    if (!PyArg_ParseTuple(arguments, "y*nOO", &data, &width, &low, &high))
        return NULL;
    PyObject *kept = PyList_New(0);
    for (Py_ssize_t at = 0; kept != NULL && width > 0 && width <= data.len - at; at += width)
        if (consider(kept, (const unsigned char *)data.buf + at, (size_t)width, low, high) < 0)
            Py_CLEAR(kept);
    PyBuffer_Release(&data);
    return kept;
}

PyMethodDef sampling_functions[] = {
    {"in_range", py_in_range, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
