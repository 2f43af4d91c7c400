#include "words/scalar.h"

#include <string.h>

#include "words/jacobi.h"

/* A number that is no square nearly always has its D below this. */
#define MOST_DISCRIMINANT 1000

struct column {
    uint64_t low, high;
};

ALWAYS_INLINE void add_product(struct column *sum, uint64_t a, const uint64_t *b)
{
#if defined(__x86_64__) && !defined(QUICK_BUILD) /* GCC takes twice as many instructions. */
    __asm__("mulq %3; addq %%rax, %0; adcq %%rdx, %1"
            : "+r"(sum->low), "+r"(sum->high), "+a"(a) : "m"(*b) : "rdx", "cc");
#else
    uint128 total = ((uint128)sum->high << 64 | sum->low) + (uint128)a * *b;
    *sum = (struct column){(uint64_t)total, (uint64_t)(total >> 64)};
#endif
}

/* out = 2^shift a b / R + addend, a column at a time, for a constant number of limbs. A column
 * has room for its products in 128 bits, so they need no carries. Each q waits for the last
 * column, so what depends on that is added at the end. */
ALWAYS_INLINE void product(uint64_t *out, const uint64_t *a, const uint64_t *b, unsigned shift,
                           const uint64_t *addend, const struct scalar *m, size_t limbs,
                           bool squaring)
{
    uint64_t q[FEW_LIMBS], x[FEW_LIMBS], y[FEW_LIMBS], carry = 0;
    UNROLLED for (size_t j = 0; j < limbs; j++) {
        x[j] = a[j];
        y[j] = b[j] << shift;
    }
    UNROLLED for (size_t k = 0; k < 2 * limbs; k++) {
        struct column sum = {addend && k >= limbs ? addend[k - limbs] : 0, 0};
        UNROLLED for (size_t i = 0; i < limbs; i++)
            if (i <= k && k - i < limbs && (!squaring || 2 * i <= k))
                add_product(&sum, x[i] << (squaring && 2 * i < k), &y[k - i]);
        UNROLLED for (size_t i = 0; i < limbs; i++)
            if (i < k && k - i < limbs)
                add_product(&sum, q[i], &m->n[k - i]);
        sum.high += __builtin_add_overflow(sum.low, carry, &sum.low);
        if (k < limbs) {
            q[k] = sum.low * m->inverse & LIMB_MASK;
            add_product(&sum, q[k], &m->n[0]);
        } else {
            out[k - limbs] = sum.low & LIMB_MASK;
        }
        carry = sum.high << (64 - LIMB_BITS) | sum.low >> LIMB_BITS;
    }
}

#define EACH_SIZE(case) case(2) case(3) case(4) case(5) case(6) case(7) case(8) case(9) case(10) \
    case(11) case(12)

static const few_limbs zero;

void scalar_multiply(uint64_t *out, const uint64_t *a, const uint64_t *b, const uint64_t *addend,
                     const struct scalar *m)
{
    addend = addend ? addend : zero;
#define MULTIPLY_CASE(limbs) case limbs: product(out, a, b, 0, addend, m, limbs, false); break;
    switch (m->limbs) { EACH_SIZE(MULTIPLY_CASE) }
}

ALWAYS_INLINE unsigned bit_at(const uint64_t *x, size_t place)
{
    return x[place / LIMB_BITS] >> place % LIMB_BITS & 1;
}

/* For each of the exponent's bits from `top` down to `end`: x = x^2 2^bit. */
ALWAYS_INLINE void square_along(uint64_t *x, const uint64_t *exponent, size_t top, size_t end,
                                const struct scalar *m, size_t limbs)
{
    uint64_t held[FEW_LIMBS];
    memcpy(held, x, limbs * sizeof *x);
    while (top-- > end)
        product(held, held, held, bit_at(exponent, top), NULL, m, limbs, true);
    memcpy(x, held, limbs * sizeof *x);
}

static void square_and_double(uint64_t *x, const uint64_t *exponent, size_t top, size_t end,
                              const struct scalar *m)
{
#define SQUARE_CASE(limbs) case limbs: square_along(x, exponent, top, end, m, limbs); break;
    switch (m->limbs) { EACH_SIZE(SQUARE_CASE) }
}

void scalar_reduce(uint64_t *x, const struct scalar *m)
{
    for (few_limbs less; subtract_limbs(less, x, m->n, m->limbs);)
        memcpy(x, less, m->limbs * sizeof *x);
}

/* out = a k + addend, mod R. */
static void times_word(uint64_t *out, const uint64_t *a, uint64_t k, const uint64_t *addend,
                       size_t limbs)
{
    uint128 total = 0;
    for (size_t j = 0; j < limbs; j++, total >>= LIMB_BITS)
        out[j] = (uint64_t)(total += (uint128)a[j] * k + addend[j]) & LIMB_MASK;
}

void scalar_begin(struct scalar *m)
{
    /* R / n is below 2^56, so the top 62 bits of n give it to within 1. */
    size_t dropped = m->bits - 62;
    uint64_t leading = word_at(m->n, dropped, m->limbs) + 1;
    uint64_t quotient = (uint64_t)(((uint128)1 << (m->limbs * LIMB_BITS - dropped)) / leading);
    m->inverse = -word_inverse(m->n[0]) & LIMB_MASK;
    memset(m->one, 0, sizeof m->one);
    times_word(m->one, m->n, quotient, zero, m->limbs);
    subtract_limbs(m->one, zero, m->one, m->limbs);
    scalar_reduce(m->one, m);
}

void scalar_from_word(uint64_t *out, uint32_t k, const struct scalar *m)
{
    memset(out, 0, sizeof(few_limbs));
    for (unsigned place = word_length(k | 1); place-- > 0;) {
        times_word(out, out, 2, k >> place & 1 ? m->one : zero, m->limbs);
        scalar_reduce(out, m);
    }
}

/* Whether x = y mod n, or x = -y if `negated`, for y in [0, n). It reduces x. */
static bool congruent(uint64_t *x, const uint64_t *y, bool negated, const struct scalar *m)
{
    few_limbs other;
    scalar_reduce(x, m);
    if (negated) {
        subtract_limbs(other, m->n, y, m->limbs);
        scalar_reduce(other, m);
    }
    return memcmp(x, negated ? other : y, m->limbs * sizeof *x) == 0;
}

static size_t trailing_zeros(const uint64_t *nonzero)
{
    size_t j = 0;
    while (nonzero[j] == 0)
        j++;
    return j * LIMB_BITS + (size_t)__builtin_ctzll(nonzero[j]);
}

bool scalar_passes(const struct scalar *m, uint32_t base)
{
    few_limbs even, x, factor;
    add_word(even, m->n, -1, m->limbs);
    size_t s = trailing_zeros(even);
    memcpy(x, m->one, sizeof x);
    if (base == 2) {
        square_and_double(x, even, m->bits, s, m);
    } else {
        scalar_from_word(factor, base, m);
        for (size_t place = m->bits; place-- > s;) {
            scalar_multiply(x, x, x, NULL, m);
            if (bit_at(even, place))
                scalar_multiply(x, x, factor, NULL, m);
        }
    }
    if (congruent(x, m->one, false, m))
        return true;
    while (!congruent(x, m->one, true, m)) {
        if (--s == 0)
            return false;
        square_and_double(x, zero, 1, 0, m);
    }
    return true;
}

/* w1 = 1/Q - 2 for Selfridge's Q. Returns 1, or what scalar_passes_lucas must. */
static int lucas_parameter(uint64_t *w1, const uint64_t *two, const struct scalar *m)
{
    uint32_t size = 5; /* |D|. Each D is 1 mod 4, which makes (D/n) = (n/|D|). */
    for (int symbol; (symbol = word_jacobi(divide_limbs(NULL, m->n, size, m->limbs), size)) >= 0;)
        if (symbol == 0 || (size += 2) > MOST_DISCRIMINANT)
            return -symbol;

    /* one / |Q| = (one + k n) / |Q|, for the k that makes it whole. The sum may need a limb more. */
    uint32_t q = (size + 1) / 4, step = divide_limbs(NULL, m->n, q, m->limbs), k = 0;
    for (uint32_t rest = divide_limbs(NULL, m->one, q, m->limbs); (rest + k * step) % q; k++)
        if (k == q)
            return 0;
    times_word(w1, m->n, k, m->one, m->limbs + 1);
    divide_limbs(w1, w1, q, m->limbs + 1);
    if (size % 4 == 1)
        subtract_limbs(w1, m->n, w1, m->limbs);
    times_word(w1, m->n, 1, w1, m->limbs);
    subtract_limbs(w1, w1, two, m->limbs);
    scalar_reduce(w1, m);
    return 1;
}

int scalar_passes_lucas(const struct scalar *m)
{
    few_limbs two, w1, minus_two, minus_w1, even, pair[2];
    size_t limbs = m->limbs;
    scalar_from_word(two, 2, m);
    int status = lucas_parameter(w1, two, m);
    if (status != 1)
        return status;
    subtract_limbs(minus_two, m->n, two, limbs);
    subtract_limbs(minus_w1, m->n, w1, limbs);
    add_word(even, m->n, 1, limbs);
    size_t s = trailing_zeros(even);

    memcpy(pair[0], two, limbs * sizeof *two);
    memcpy(pair[1], w1, limbs * sizeof *w1);
    for (size_t place = m->bits + 1; place-- > s;) {
        unsigned bit = bit_at(even, place);
        scalar_multiply(pair[!bit], pair[0], pair[1], minus_w1, m);
        scalar_multiply(pair[bit], pair[bit], pair[bit], minus_two, m);
    }
    for (int negated = 0; negated < 2; negated++)
        if (congruent(pair[0], two, negated, m) && congruent(pair[1], w1, negated, m))
            return 1;
    while (--s > 0) {
        if (congruent(pair[0], zero, false, m))
            return 1;
        scalar_multiply(pair[0], pair[0], pair[0], minus_two, m);
    }
    return 0;
}
