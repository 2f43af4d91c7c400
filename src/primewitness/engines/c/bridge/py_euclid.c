/* advance_euclid(), on little-endian bytes. */
#include "bridge/bridge.h"
#include "words/euclid.h"

static void swap_if_big_endian(uint64_t *words, size_t count)
{
    for (size_t j = 0; j < count; j++)
        words[j] = little_endian(words[j]);
}

static PyObject *py_advance_euclid(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const char *a, *b;
    Py_ssize_t size, other_size, floor_bits;
    if (!PyArg_ParseTuple(arguments, "y#y#n", &a, &size, &b, &other_size, &floor_bits))
        return NULL;
    if (size != other_size || size % 8 != 0 || floor_bits < 0)
        return PyErr_Format(PyExc_ValueError, "the numbers must be equally many whole words");
    size_t count = (size_t)size / 8;
    uint64_t *words = PyMem_Calloc(2 * count + 1, 8);
    if (words == NULL)
        return PyErr_NoMemory();
    memcpy(words, a, 8 * count);
    memcpy(words + count, b, 8 * count);
    swap_if_big_endian(words, 2 * count);
    advance_euclid(words, words + count, count, (size_t)floor_bits);
    swap_if_big_endian(words, 2 * count);
    PyObject *result = Py_BuildValue("y#y#", (char *)words, size, (char *)(words + count), size);
    PyMem_Free(words);
    return result;
}

PyMethodDef euclid_functions[] = {
    {"advance_euclid", py_advance_euclid, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
