/* Trial division, base 2 and the Lucas test on a few limbs, and searches for what passes. */
#include "arithmetic/packing.h"
#include "bridge/entropy.h"
#include "words/scalar.h"
#include "words/trial_division.h"
#include "words/words.h"

#define BATCH 8

/* The bound below which sieving pays. Dividing one number pays half as far. */
static uint32_t sieve_bound(size_t limbs)
{
    size_t depth = 8 + (3 * limbs + 3) / 4;
    return 1u << (depth < MOST_DEPTH ? depth : MOST_DEPTH);
}

static PyObject *py_is_candidate(PyObject *Py_UNUSED(module), PyObject *given)
{
    struct scalar m;
    if (!read_scalar(given, &m))
        return stopped_result();
    if (least_divisor(m.n, m.limbs, sieve_bound(m.limbs) / 2))
        Py_RETURN_FALSE;
    scalar_begin(&m);
    return PyBool_FromLong(scalar_passes(&m, 2));
}

static PyObject *py_passes_base(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    struct scalar m;
    PyObject *given;
    int base;
    if (!PyArg_ParseTuple(arguments, "Oi", &given, &base) || base < 1 || !read_scalar(given, &m))
        return stopped_result();
    scalar_begin(&m);
    return PyBool_FromLong(scalar_passes(&m, (uint32_t)base));
}

static PyObject *py_passes_lucas(PyObject *Py_UNUSED(module), PyObject *given)
{
    struct scalar m;
    if (!read_scalar(given, &m))
        return stopped_result();
    scalar_begin(&m);
    int passed = scalar_passes_lucas(&m);
    return passed < 0 ? Py_NewRef(Py_None) : PyBool_FromLong(passed);
}

/* Candidates of one length that wait for base 2: in a kernel's lanes, or else one by one. */
struct queue {
    const struct kernel *kernel;
    struct scalar waiting[BATCH];
    size_t count;
};

static bool test_in_lanes(const struct queue *q, size_t *first)
{
    struct job jobs[BATCH];
    struct pair pairs[BATCH];
    few_limbs values[BATCH] = {{0}};
    size_t limbs = q->waiting->limbs;
    for (size_t i = 0; i < q->count; i++) {
        values[i][0] = 2;
        jobs[i] = (struct job){.n = q->waiting[i].n};
        pairs[i] = (struct pair){.job = &jobs[i], .value = values[i]};
    }
    struct unlocked run;
    if (!begin_unlocked(&run, Py_None, 40 * limbs * limbs * limbs))
        return false;
    bool ran = run_pairs(q->kernel, pairs, q->count, limbs, BATCH, &run.poll);
    for (*first = 0; *first < q->count && jobs[*first].failed;)
        ++*first;
    return end_unlocked(&run) && (ran || PyErr_NoMemory());
}

/* Empty the queue. Returns true if the search is over, with a candidate or an error as `result`. */
static bool flush(struct queue *q, PyObject **result)
{
    size_t first = 0, count = q->count;
    *result = NULL;
    if (q->kernel != NULL && count > 0 && !test_in_lanes(q, &first))
        return true;
    for (; q->kernel == NULL && first < count; first++) {
        scalar_begin(&q->waiting[first]);
        if (scalar_passes(&q->waiting[first], 2))
            break;
    }
    q->count = 0;
    if (first < count)
        *result = int_from_limbs(q->waiting[first].n, q->waiting->limbs);
    return first < count;
}

static bool offer(struct queue *q, const struct scalar *candidate, PyObject **result)
{
    q->waiting[q->count++] = *candidate;
    return (q->count == BATCH || q->kernel == NULL) && flush(q, result);
}

static PyObject *next_word(uint64_t n, bool falling)
{
    for (; n > 1; n += falling ? (uint64_t)-2 : 2) /* It reaches 1 at either end. */
        if (word_is_prime(n))
            return PyLong_FromUnsignedLongLong(n);
    Py_RETURN_NONE;
}

static PyObject *py_next_candidate(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    struct queue q;
    struct scalar m;
    PyObject *start, *result;
    int falling;
    if (!PyArg_ParseTuple(arguments, "O&O!p", optional_kernel_converter, &q.kernel, &PyLong_Type,
                          &start, &falling))
        return NULL;
    if (!is_negative(start) && _PyLong_NumBits(start) <= 64)
        return next_word(PyLong_AsUnsignedLongLongMask(start) | 1, falling);
    if (!read_scalar(start, &m))
        return stopped_result();

    uint8_t struck[2 * FEW_BITS];
    int64_t step = falling ? -2 : 2;
    size_t size = 2 * m.bits; /* About six times the mean gap. */
    for (q.count = 0;;) {
        struct scalar candidate = m;
        memset(struck, 0, size);
        strike_multiples(struck, size, m.n, m.limbs, falling, sieve_bound(m.limbs));
        for (size_t i = 0; i < size; i++) {
            if (struck[i])
                continue;
            add_word(candidate.n, m.n, step * (int64_t)i, m.limbs);
            candidate.bits = number_length(candidate.n, m.limbs);
            if (candidate.bits <= 64 || limbs_for(candidate.bits) != m.limbs)
                return flush(&q, &result) ? result : Py_NewRef(Py_None);
            if (offer(&q, &candidate, &result))
                return result;
        }
        add_word(m.n, m.n, step * (int64_t)size, m.limbs);
    }
}

/* An odd number of m's length whose top bits are set, uniformly. */
static bool draw_odd(struct entropy *e, struct scalar *m, size_t top_bits)
{
    for (size_t j = 0, left = m->bits; left > 0; j++) {
        size_t bits = left < LIMB_BITS ? left : LIMB_BITS;
        if (!draw_bits(e, &m->n[j], bits))
            return false;
        left -= bits;
    }
    m->n[0] |= 1;
    for (size_t place = m->bits - top_bits; place < m->bits; place++)
        m->n[place / LIMB_BITS] |= UINT64_C(1) << place % LIMB_BITS;
    return true;
}

static PyObject *py_random_candidate(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    struct queue q;
    PyObject *source, *result = NULL;
    Py_ssize_t bits;
    int top_two;
    if (!PyArg_ParseTuple(arguments, "O&npO", optional_kernel_converter, &q.kernel, &bits, &top_two,
                          &source))
        return NULL;
    if (bits < 2 || bits > FEW_BITS)
        Py_RETURN_NONE;
    struct scalar m = {.bits = (size_t)bits, .limbs = limbs_for((size_t)bits)};
    /* Half of what a search takes on average. */
    struct entropy e = {source, (m.bits / 8 + m.limbs) * (m.bits / 6 + 1) + 8, NULL, 0};
    for (q.count = 0; draw_odd(&e, &m, top_two ? 2 : 1);) {
        if (bits > 64) {
            if (!least_divisor(m.n, m.limbs, sieve_bound(m.limbs) / 2) && offer(&q, &m, &result))
                break;
        } else if (word_is_prime(word_at(m.n, 0, 2))) {
            result = PyLong_FromUnsignedLongLong(word_at(m.n, 0, 2));
            break;
        }
    }
    Py_XDECREF(e.bytes);
    return result;
}

PyMethodDef small_functions[] = {
    {"is_candidate", py_is_candidate, METH_O, NULL},
    {"passes_base", py_passes_base, METH_VARARGS, NULL},
    {"passes_lucas", py_passes_lucas, METH_O, NULL},
    {"next_candidate", py_next_candidate, METH_VARARGS, NULL},
    {"random_candidate", py_random_candidate, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
