#include "bridge/bridge.h"

#include <string.h>

#include "words/scalar.h"

const struct kernel *usable_kernels[5];

void find_usable_kernels(void)
{
    const struct kernel *all[] = {
#ifdef HAVE_X86_KERNELS
        &ifma_kernel,
        &avx512f_kernel,
        &avx2_kernel,
#endif
        &plain_kernel,
    };
    for (size_t i = 0, found = 0; i < sizeof all / sizeof *all; i++)
        if (all[i]->supported())
            usable_kernels[found++] = all[i];
}

int kernel_converter(PyObject *name, void *result)
{
    for (const struct kernel **kernel = usable_kernels; *kernel && PyUnicode_Check(name); kernel++)
        if (PyUnicode_CompareWithASCIIString(name, (*kernel)->name) == 0) {
            *(const struct kernel **)result = *kernel;
            return 1;
        }
    PyErr_Format(PyExc_ValueError, "no kernel %R runs on this machine", name);
    return 0;
}

int optional_kernel_converter(PyObject *name, void *kernel)
{
    *(const struct kernel **)kernel = NULL;
    return name == Py_None || kernel_converter(name, kernel);
}

/* Room for the limbs as bytes, and for a last 8-byte access. */
#define BYTES(limbs) ((limbs) * LIMB_BITS / 8 + 8)

bool read_limbs(PyObject *number, uint64_t *limbs, size_t count)
{
    unsigned char bytes[BYTES(MAX_LIMBS)];
    if (!PyLong_Check(number)) {
        PyErr_SetString(PyExc_TypeError, "the kernels take plain ints");
        return false;
    }
#if PY_VERSION_HEX >= 0x030D0000
    int status = _PyLong_AsByteArray((PyLongObject *)number, bytes, BYTES(count), 1, 0, 1);
#else
    int status = _PyLong_AsByteArray((PyLongObject *)number, bytes, BYTES(count), 1, 0);
#endif
    if (status < 0)
        return false;
    for (size_t j = 0; j <= count; j++) {
        uint64_t word;
        memcpy(&word, bytes + j * LIMB_BITS / 8, sizeof word);
        word = little_endian(word) >> j * LIMB_BITS % 8;
        if (j < count) {
            limbs[j] = word & LIMB_MASK;
        } else if (word != 0) {
            PyErr_SetString(PyExc_OverflowError, "the number does not fit its limbs");
            return false;
        }
    }
    return true;
}

bool read_modulus(PyObject *number, uint64_t *limbs, size_t count)
{
    if (!read_limbs(number, limbs, count))
        return false;
    uint64_t above_one = limbs[0] >> 1;
    for (size_t j = 1; j < count; j++)
        above_one |= limbs[j];
    if (limbs[0] % 2 && above_one && limbs[count - 1] >> (LIMB_BITS - SPARE_BITS) == 0)
        return true;
    PyErr_SetString(PyExc_ValueError, "the modulus must be odd, above 2 and within its limbs");
    return false;
}

bool read_scalar(PyObject *given, struct scalar *m)
{
    if (!PyLong_Check(given) || is_negative(given))
        return false;
    m->bits = (size_t)_PyLong_NumBits(given);
    m->limbs = limbs_for(m->bits);
    memset(m->n, 0, sizeof m->n);
    return m->bits > 64 && m->bits <= FEW_BITS && read_limbs(given, m->n, m->limbs) && m->n[0] % 2;
}

bool require_limb_count(Py_ssize_t count)
{
    if (count >= 1 && count <= MAX_LIMBS)
        return true;
    PyErr_SetString(PyExc_ValueError, "the limb count is out of range");
    return false;
}

PyObject *int_from_limbs(const uint64_t *limbs, size_t count)
{
    unsigned char bytes[BYTES(MAX_LIMBS)];
    for (size_t j = 0; j < count; j++) {
        /* An odd limb starts in mid-byte, above the last four bits of the limb before it. */
        uint64_t word = little_endian(j % 2 ? limbs[j] << 4 | limbs[j - 1] >> 48 : limbs[j]);
        memcpy(bytes + j * LIMB_BITS / 8, &word, sizeof word);
    }
    return _PyLong_FromByteArray(bytes, (count * LIMB_BITS + 7) / 8, 1, 0);
}

static bool should_stop(struct poll *poll)
{
    struct unlocked *run = (struct unlocked *)poll;
    if (run->flag.buf != NULL && __atomic_load_n((const char *)run->flag.buf, __ATOMIC_RELAXED))
        return true;
    if (run->thread != NULL)
        PyEval_RestoreThread(run->thread);
    bool raised = PyErr_CheckSignals() < 0;
    if (run->thread != NULL)
        run->thread = PyEval_SaveThread();
    return raised;
}

bool begin_unlocked(struct unlocked *run, PyObject *flag, size_t products)
{
    *run = (struct unlocked){.poll = {.should_stop = should_stop, .budget = 1 << 20}};
    if (flag != Py_None && PyObject_GetBuffer(flag, &run->flag, PyBUF_SIMPLE) < 0)
        return false;
    /* Winning the GIL back from a busy thread takes milliseconds, so short work keeps it. */
    if (products > 20000)
        run->thread = PyEval_SaveThread();
    return true;
}

bool end_unlocked(struct unlocked *run)
{
    if (run->thread != NULL)
        PyEval_RestoreThread(run->thread);
    PyBuffer_Release(&run->flag);
    return !run->poll.stopped;
}
