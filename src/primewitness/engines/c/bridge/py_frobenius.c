/* Frobenius rounds: on given elements at any size, and whole, with the drawing, on a few limbs. */
#include "arithmetic/frobenius.h"
#include "bridge/entropy.h"
#include "words/scalar.h"
#include "words/trial_division.h"
#include "words/jacobi.h"

/* Past these, the small route leaves n to Python: m^2 would not fit a word, or n may be a square. */
#define THREE_TO_THE_19 1162261467
#define LONGEST_SEARCH 200

/* Returns false if it was stopped or out of memory. */
static bool judge(enum judgement *found, const struct kernel *kernel, struct frobenius *f,
                  const uint64_t *n, uint64_t *elements, size_t count, PyObject *flag)
{
    struct unlocked run;
    size_t limbs = f->batch.limbs;
    if (!begin_unlocked(&run, flag, 100 * limbs * limbs * limbs))
        return false;
    *found = judge_rounds(kernel, f, n, elements, count, &run.poll);
    return end_unlocked(&run) && (*found != OUT_OF_MEMORY || PyErr_NoMemory());
}

static PyObject *element_from_limbs(const uint64_t *z, size_t limbs)
{
    return Py_BuildValue("NN", int_from_limbs(z, limbs), int_from_limbs(z + limbs, limbs));
}

static PyObject *py_frobenius(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const struct kernel *kernel;
    PyObject *given[4], *coordinates, *flag, *result = NULL;
    Py_ssize_t c, u;
    if (!PyArg_ParseTuple(arguments, "O&O!n(nOOO)O!O", kernel_converter, &kernel, &PyLong_Type,
                          &given[0], &c, &u, &given[1], &given[2], &given[3], &PyTuple_Type,
                          &coordinates, &flag))
        return NULL;
    size_t count = (size_t)PyTuple_GET_SIZE(coordinates);
    if (c < 1 || c > MOST_C || u < 1 || count % 2 || count < 2 || count > 2 * FROBENIUS_LANES) {
        PyErr_SetString(PyExc_ValueError, "c, u or the number of elements is out of range");
        return NULL;
    }
    size_t limbs = frobenius_limbs((size_t)_PyLong_NumBits(given[0]), (uint32_t)c);
    if (!require_limb_count((Py_ssize_t)limbs))
        return NULL;
    uint64_t *n = PyMem_Calloc(4 + 2 * FROBENIUS_LANES, limbs * sizeof *n);
    if (n == NULL)
        return PyErr_NoMemory();
    uint64_t *z = n + 4 * limbs;
    bool read = read_modulus(given[0], n, limbs);
    for (size_t i = 1; read && i < 4 + count; i++)
        read = read_limbs(i < 4 ? given[i] : PyTuple_GET_ITEM(coordinates, i - 4), n + i * limbs,
                          limbs);
    struct frobenius f = {.batch.limbs = limbs, .c = (uint32_t)c, .u = (size_t)u};
    f.e = (f.m = (f.k = n + limbs) + limbs) + limbs;
    enum judgement found;
    if (!read || !judge(&found, kernel, &f, n, z, count / 2, flag))
        result = stopped_result();
    else if (found == COMPOSITE)
        result = PyTuple_New(0);
    else
        result = Py_BuildValue("NN", element_from_limbs(z, limbs),
                               found == PASSED ? Py_NewRef(Py_None)
                                               : element_from_limbs(z + 2 * limbs, limbs));
    PyMem_Free(n);
    return result;
}

/* (a/n), for a word of either sign. */
static int small_symbol(int64_t a, const struct scalar *m)
{
    uint64_t low = m->n[0], size = (uint64_t)(a < 0 ? -a : a);
    if (size == 0)
        return 0;
    unsigned twos = (unsigned)__builtin_ctzll(size);
    size >>= twos;
    uint64_t flips = ((a < 0) & low >> 1) ^ (twos & (low >> 1 ^ low >> 2)) ^ (size & low) >> 1;
    int symbol = size == 1 ? 1 : word_jacobi(divide_limbs(NULL, m->n, (uint32_t)size, m->limbs), size);
    return flips & 1 ? -symbol : symbol;
}

/* The least c, and the least t for which the norm of t + x has the symbol -1, if both are small. */
static bool find_ring(uint32_t *c, uint32_t *t, const struct scalar *m)
{
    for (*c = 2; *c < LONGEST_SEARCH && small_symbol(*c, m) != -1;)
        ++*c;
    for (*t = 0; *t < LONGEST_SEARCH && small_symbol((int64_t)*t * *t - *c, m) != -1;)
        ++*t;
    return *c < LONGEST_SEARCH && *t < LONGEST_SEARCH;
}

/* As `draw` in textbook/frobenius.py. Each coordinate takes `stride` limbs. The radix is an even
 * power of 2, so dividing a norm by it leaves its symbol as it is. */
static bool draw_elements(uint64_t *z, size_t count, size_t stride, uint32_t c, uint32_t t,
                          const struct scalar *m, PyObject *source)
{
    struct entropy e = {source, 2 * count * (m->bits / 8 + m->limbs + 3) + 8, NULL, 0};
    few_limbs plus_c, minus_c, plus_t, norm, other;
    scalar_from_word(plus_c, c, m);
    scalar_from_word(plus_t, t, m);
    subtract_limbs(minus_c, m->n, plus_c, m->limbs);
    while (count > 0 && draw_below(&e, z, m->n, stride) && draw_below(&e, z + stride, m->n, stride)) {
        uint64_t *a = z, *b = z + stride;
        scalar_multiply(norm, b, b, NULL, m);
        scalar_multiply(norm, norm, minus_c, NULL, m);
        scalar_multiply(norm, a, a, norm, m);
        int symbol = limbs_jacobi(norm, m->n, m->limbs);
        if (symbol == 1) { /* (a + bx)(t + x) = (at + bc) + (a + bt) x */
            scalar_multiply(other, b, plus_c, NULL, m);
            scalar_multiply(b, b, plus_t, a, m);
            scalar_multiply(a, a, plus_t, other, m);
            scalar_reduce(a, m);
            scalar_reduce(b, m);
        }
        count -= symbol != 0;
        z += symbol != 0 ? 2 * stride : 0;
    }
    Py_XDECREF(e.bytes);
    return count == 0;
}

/* As `exponents` in textbook/frobenius.py, if u is below 19. */
static bool find_exponents(struct frobenius *f, uint64_t *k, uint64_t *m, uint64_t *e,
                           const struct scalar *n)
{
    uint64_t rest = divide_limbs(NULL, n->n, THREE_TO_THE_19, n->limbs);
    uint32_t period = 8;
    if ((rest = (rest * rest - 1) % THREE_TO_THE_19) == 0)
        return false;
    for (f->u = 0; rest % 3 == 0; f->u++, rest /= 3)
        period *= 3;
    m[0] = divide_limbs(k, n->n, period, n->limbs);
    e[0] = (m[0] * m[0] - 1) / period;
    f->k = k;
    f->m = m;
    f->e = e;
    return true;
}

static PyObject *py_small_frobenius(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const struct kernel *kernel;
    PyObject *given, *source;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(arguments, "O&OnO", kernel_converter, &kernel, &given, &count, &source))
        return NULL;
    struct scalar n;
    if (count < 1 || count > FROBENIUS_LANES || !read_scalar(given, &n))
        return stopped_result();
    if (least_divisor(n.n, n.limbs, 1 << 10))
        Py_RETURN_FALSE;

    struct frobenius f = {0};
    few_limbs k = {0}, m = {0}, e = {0};
    uint64_t z[2 * FROBENIUS_LANES * (FEW_LIMBS + 1)];
    uint32_t t;
    if (!find_ring(&f.c, &t, &n) || !find_exponents(&f, k, m, e, &n))
        Py_RETURN_NONE;
    f.batch.limbs = frobenius_limbs(n.bits, f.c);
    scalar_begin(&n);
    enum judgement found;
    if (!draw_elements(z, (size_t)count, f.batch.limbs, f.c, t, &n, source) ||
        !judge(&found, kernel, &f, n.n, z, (size_t)count, Py_None))
        return NULL;
    return PyBool_FromLong(found != COMPOSITE);
}

static PyObject *py_small_draws(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *given, *source;
    struct scalar n;
    struct frobenius f;
    few_limbs k = {0}, m = {0}, e = {0};
    uint64_t z[2 * FROBENIUS_LANES * FEW_LIMBS];
    uint32_t t;
    if (!PyArg_ParseTuple(arguments, "OO", &given, &source))
        return NULL;
    if (!read_scalar(given, &n) || !find_ring(&f.c, &t, &n) || !find_exponents(&f, k, m, e, &n))
        return stopped_result();
    scalar_begin(&n);
    if (!draw_elements(z, FROBENIUS_LANES, n.limbs, f.c, t, &n, source))
        return NULL;
    PyObject *elements = PyList_New(FROBENIUS_LANES);
    for (size_t i = 0; elements != NULL && i < FROBENIUS_LANES; i++)
        set_item(&elements, i, element_from_limbs(z + 2 * i * n.limbs, n.limbs));
    return Py_BuildValue("I(nNKK)N", f.c, (Py_ssize_t)f.u, int_from_limbs(k, n.limbs),
                         (unsigned long long)m[0], (unsigned long long)e[0], elements);
}

static PyObject *py_jacobi(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *given, *modulus;
    struct scalar n;
    few_limbs x;
    if (!PyArg_ParseTuple(arguments, "OO", &given, &modulus))
        return NULL;
    if (!read_scalar(modulus, &n) || !read_limbs(given, x, n.limbs))
        return stopped_result();
    return PyLong_FromLong(limbs_jacobi(x, n.n, n.limbs));
}

PyMethodDef frobenius_functions[] = {
    {"frobenius", py_frobenius, METH_VARARGS, NULL},
    {"small_frobenius", py_small_frobenius, METH_VARARGS, NULL},
    {"small_draws", py_small_draws, METH_VARARGS, NULL},
    {"jacobi", py_jacobi, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
