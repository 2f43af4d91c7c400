/* The exact word test, for one Python object, a list of them, or a buffer. */
#include "bridge/bridge.h"
#include "words/trial_division.h"
#include "words/words.h"

/* Whether `value` can be settled as a word. An integer that is plainly not prime reads as 0.
 * Bad values are left for the general flow to report. */
static bool read_word(PyObject *value, uint64_t *word)
{
    if (!PyLong_CheckExact(value)) {
        if (PyBool_Check(value) || !PyIndex_Check(value))
            return false;
        PyObject *index = PyNumber_Index(value);
        if (index == NULL && PyErr_ExceptionMatches(PyExc_Exception))
            PyErr_Clear();
        bool settled = index != NULL && read_word(index, word);
        Py_XDECREF(index);
        return settled;
    }
    if (is_negative(value))
        return false;
    size_t bits = (size_t)_PyLong_NumBits(value), count = bits / LIMB_BITS + 1;
    *word = bits <= 64 ? PyLong_AsUnsignedLongLongMask(value) : 0;
    if (bits <= 64 || count > MAX_LIMBS)
        return bits <= 64;
    uint64_t limbs[MAX_LIMBS];
    return read_limbs(value, limbs, count) && least_divisor(limbs, count, 228);
}

static PyObject *py_decide_quickly(PyObject *Py_UNUSED(module), PyObject *value)
{
    uint64_t word;
    if (read_word(value, &word))
        return PyBool_FromLong(word_is_prime(word));
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static PyObject *py_least_divisor(PyObject *Py_UNUSED(module), PyObject *value)
{
    uint64_t word = PyLong_AsUnsignedLongLong(value);
    if (PyErr_Occurred())
        return NULL;
    uint32_t divisor = least_divisor(&word, 1, 256); /* A lone limb may fill its word. */
    return divisor ? PyLong_FromUnsignedLong(divisor) : Py_NewRef(Py_None);
}

/* Read the values into words, and list the places of those that are not words. */
static PyObject *read_words(PyObject *values, uint64_t *words)
{
    PyObject *others = PyList_New(0);
    for (Py_ssize_t i = 0; others != NULL && i < PyTuple_GET_SIZE(values); i++) {
        if (read_word(PyTuple_GET_ITEM(values, i), &words[i]))
            continue;
        words[i] = 0;
        PyObject *place = PyErr_Occurred() ? NULL : PyLong_FromSsize_t(i);
        if (place == NULL || PyList_Append(others, place) < 0)
            Py_CLEAR(others);
        Py_XDECREF(place);
    }
    return others;
}

static PyObject *py_decide_list(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const struct kernel *kernel;
    PyObject *given, *values, *answers = NULL, *others = NULL, *result = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O", optional_kernel_converter, &kernel, &given) ||
        (values = PySequence_Tuple(given)) == NULL)
        return NULL;
    Py_ssize_t count = PyTuple_GET_SIZE(values);
    uint64_t *words = PyMem_Calloc((size_t)count, sizeof(uint64_t) + 1);
    if (words == NULL) {
        PyErr_NoMemory();
    } else if ((others = read_words(values, words)) && (answers = PyList_New(count))) {
        uint8_t *flags = (uint8_t *)(words + count);
        words_are_prime(kernel, words, flags, (size_t)count);
        for (Py_ssize_t i = 0; i < count; i++)
            PyList_SET_ITEM(answers, i, PyBool_FromLong(flags[i]));
        result = PyTuple_Pack(2, answers, others);
    }
    PyMem_Free(words);
    Py_XDECREF(answers);
    Py_XDECREF(others);
    Py_DECREF(values);
    return result;
}

static PyObject *py_decide_buffer(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const struct kernel *kernel;
    Py_buffer words, answers;
    if (!PyArg_ParseTuple(arguments, "O&y*w*", optional_kernel_converter, &kernel, &words,
                          &answers))
        return NULL;
    bool matched = words.len == 8 * answers.len && (uintptr_t)words.buf % _Alignof(uint64_t) == 0;
    if (matched) {
        Py_BEGIN_ALLOW_THREADS
        words_are_prime(kernel, words.buf, answers.buf, (size_t)answers.len);
        Py_END_ALLOW_THREADS
    } else {
        PyErr_SetString(PyExc_ValueError, "need aligned 64-bit words, and a byte for each answer");
    }
    PyBuffer_Release(&words);
    PyBuffer_Release(&answers);
    return matched ? Py_NewRef(Py_None) : NULL;
}

static PyObject *py_lucas_stage(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const struct kernel *kernel;
    unsigned long long n;
    uint64_t words[WORD_GROUP];
    if (!PyArg_ParseTuple(arguments, "O&K", optional_kernel_converter, &kernel, &n))
        return NULL;
    for (size_t i = 0; i < WORD_GROUP; i++)
        words[i] = n;
    return PyBool_FromLong(words_pass_lucas(kernel, words) != 0);
}

PyMethodDef word_functions[] = {
    {"decide_quickly", py_decide_quickly, METH_O, NULL},
    {"least_divisor", py_least_divisor, METH_O, NULL},
    {"decide_list", py_decide_list, METH_VARARGS, NULL},
    {"decide_buffer", py_decide_buffer, METH_VARARGS, NULL},
    {"lucas_stage", py_lucas_stage, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
