/* The strong and strong Lucas tests in 64-bit Montgomery arithmetic.
 *
 * Each runs on up to WAYS odd words at once, as one chain of products leaves the multiplier idle
 * most of the time. `ways` is a constant in every call, so the loops over it unroll.
 */
#include "kernel.h"

#define WAYS 4
#define EACH_WAY _Pragma("GCC unroll 4") for (size_t i = 0; i < ways; i++)

struct word {
    uint64_t n, inverse, one; /* one = 2^64 mod n */
};

ALWAYS_INLINE struct word word_for(uint64_t n)
{
    return (struct word){n, word_inverse(n), n >> 63 ? -n : -n % n};
}

ALWAYS_INLINE uint64_t minus(uint64_t a, uint64_t b, const struct word *w)
{
    return a - b + (a < b ? w->n : 0);
}

ALWAYS_INLINE uint64_t plus(uint64_t a, uint64_t b, const struct word *w)
{
    return minus(a, w->n - b, w);
}

/* a b / 2^64 - c, mod n. */
ALWAYS_INLINE uint64_t times_minus(uint64_t a, uint64_t b, uint64_t c, const struct word *w)
{
    uint128 product = (uint128)a * b;
    uint64_t q = (uint64_t)product * w->inverse;
    return minus(minus((uint64_t)(product >> 64), c, w), (uint64_t)((uint128)q * w->n >> 64), w);
}

ALWAYS_INLINE uint64_t times(uint64_t a, uint64_t b, const struct word *w)
{
    return times_minus(a, b, 0, w);
}

/* `bit` ? a : b, with no branch for the processor to guess wrongly. */
ALWAYS_INLINE uint64_t pick(uint64_t bit, uint64_t a, uint64_t b)
{
    return b ^ ((a ^ b) & -bit);
}

ALWAYS_INLINE uint64_t small_in_montgomery_form(unsigned value, const struct word *w)
{
    uint64_t x = w->one;
    for (unsigned place = word_length(value) - 1; place-- > 0;) {
        x = plus(x, x, w);
        if (value >> place & 1)
            x = plus(x, w->one, w);
    }
    return x;
}

/* A bit for each word that passes its base. The power is taken from the low bit up, so that
 * only the squarings wait for each other. */
ALWAYS_INLINE unsigned strong_tests(const struct word *w, const unsigned *base, size_t ways)
{
    uint64_t x[WAYS], square[WAYS], d[WAYS], any = 0;
    EACH_WAY {
        x[i] = square[i] = small_in_montgomery_form(base[i], &w[i]);
        any |= d[i] = w[i].n >> __builtin_ctzll(w[i].n - 1);
    }
    while (any >>= 1) {
        EACH_WAY {
            square[i] = times(square[i], square[i], &w[i]);
            x[i] = times(x[i], pick((d[i] >>= 1) & 1, square[i], w[i].one), &w[i]);
        }
    }
    unsigned passed = 0;
    EACH_WAY {
        bool pass = (x[i] == w[i].one) | (x[i] == w[i].n - w[i].one);
        for (int r = __builtin_ctzll(w[i].n - 1); --r > 0;) {
            x[i] = times(x[i], x[i], &w[i]);
            pass |= x[i] == w[i].n - w[i].one;
        }
        passed |= (unsigned)pass << i;
    }
    return passed;
}

/* The Jacobi symbol (a/m), for odd m and a < m. */
static int jacobi(uint32_t a, uint32_t m)
{
    unsigned flips = 0;
    while (a != 0) {
        unsigned twos = (unsigned)__builtin_ctz(a);
        a >>= twos;
        flips ^= (twos & (m >> 1 ^ m >> 2)) ^ (a & m) >> 1;
        uint32_t rest = m % a;
        m = a;
        a = rest;
    }
    return m != 1 ? 0 : flips & 1 ? -1 : 1;
}

/* Find W_1 = 1/Q - 2 for Selfridge's Q (see lucas.py). Returns false on meeting a divisor.
 *
 * n is above 2^32 and passes base 2. If it is a square, its prime factors are Wieferich primes,
 * of which only 1093 and 3511 are below 2^32, so the search soon meets one and ends. */
static bool lucas_parameter(const struct word *w, uint64_t *w1)
{
    uint32_t size = 5; /* |D|. Each D is 1 mod 4, which makes (D/n) = (n/|D|). */
    for (int symbol; (symbol = jacobi((uint32_t)(w->n % size), size)) != -1; size += 2)
        if (symbol == 0)
            return false;

    uint32_t q = (size + 1) / 4; /* |Q| */
    uint64_t x = w->one;
    if (q > 1) { /* x = (one + k n) / q, for the k that makes it whole. */
        uint32_t step = (uint32_t)(w->n % q), rest = (uint32_t)(x % q), k = 0;
        for (; (rest + k * step) % q != 0; k++)
            if (k == q)
                return false;
        x = x / q + k * (w->n / q) + (rest + k * step) / q;
    }
    *w1 = minus(size % 4 == 1 ? w->n - x : x, plus(w->one, w->one, w), w);
    return true;
}

/* A bit for each word that passes the strong Lucas test. None may be 2^64 - 1. */
ALWAYS_INLINE unsigned lucas_tests(const struct word *w, size_t ways)
{
    uint64_t w1[WAYS] = {0}, two[WAYS], low[WAYS], high[WAYS], turns[WAYS], any = 0;
    unsigned coprime = 0, passed = 0;
    EACH_WAY {
        coprime |= (unsigned)lucas_parameter(&w[i], &w1[i]) << i;
        low[i] = two[i] = plus(w[i].one, w[i].one, &w[i]);
        high[i] = w1[i];
        uint64_t d = (w[i].n + 1) >> __builtin_ctzll(w[i].n + 1);
        turns[i] = d ^ d >> 1;
        any |= d;
    }
    /* `low` holds the term that was last squared; the other is next wherever d's bit turns. */
    for (unsigned place = word_length(any); place-- > 0;) {
        EACH_WAY {
            uint64_t squared = pick(turns[i] >> place & 1, high[i], low[i]);
            high[i] = times_minus(low[i], high[i], w1[i], &w[i]);
            low[i] = times_minus(squared, squared, two[i], &w[i]);
        }
    }
    EACH_WAY { /* d is odd, so the last square was W_(d+1). */
        uint64_t term = high[i], following = low[i];
        bool pass = ((term == two[i]) & (following == w1[i])) |
                    ((term == w[i].n - two[i]) & (following == minus(0, w1[i], &w[i])));
        for (int r = __builtin_ctzll(w[i].n + 1); --r > 0;) {
            pass |= term == 0;
            term = times_minus(term, term, two[i], &w[i]);
        }
        passed |= (unsigned)pass << i;
    }
    return passed & coprime;
}
