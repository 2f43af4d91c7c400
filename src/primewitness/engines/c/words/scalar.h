/* One number of a few limbs in scalar registers, where one test is too little to fill lanes.
 * The format is the kernels' (see kernel.h), and n has more than 64 bits. */
#ifndef SCALAR_H
#define SCALAR_H

#include "kernels/kernel.h"

#define FEW_LIMBS 12
#define FEW_BITS (FEW_LIMBS * LIMB_BITS - SPARE_BITS)

/* The limbs above those in use are 0. The last is room for Frobenius rounds' larger radix. */
typedef uint64_t few_limbs[FEW_LIMBS + 1];

struct scalar {
    few_limbs n, one; /* one = R mod n */
    uint64_t inverse; /* -1/n mod 2^52 */
    size_t limbs, bits;
};

/* Fill in the rest from n, limbs and bits. */
void scalar_begin(struct scalar *m);

/* out = a b / R + addend. The product is below 2n; the addend may be null; out may be an input. */
void scalar_multiply(uint64_t *out, const uint64_t *a, const uint64_t *b, const uint64_t *addend,
                     const struct scalar *m);
/* Bring a small multiple of n into [0, n). */
void scalar_reduce(uint64_t *x, const struct scalar *m);
/* out = k R mod n */
void scalar_from_word(uint64_t *out, uint32_t k, const struct scalar *m);

/* One Miller-Rabin round, for a positive base. */
bool scalar_passes(const struct scalar *m, uint32_t base);
/* The strong Lucas test of textbook/lucas.py: 1 or 0, or -1 if the search for D is long. */
int scalar_passes_lucas(const struct scalar *m);

/* out = a - b mod R. Returns whether that is not negative. */
static inline bool subtract_limbs(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t limbs)
{
    uint64_t borrow = 0;
    for (size_t j = 0; j < limbs; j++) {
        uint64_t total = a[j] - b[j] - borrow;
        borrow = total >> 63;
        out[j] = total & LIMB_MASK;
    }
    return !borrow;
}

/* out = a + k mod R, for |k| < 2^62. */
static inline void add_word(uint64_t *out, const uint64_t *a, int64_t k, size_t limbs)
{
    for (size_t j = 0; j < limbs; j++) {
        k += (int64_t)a[j];
        out[j] = (uint64_t)k & LIMB_MASK;
        k >>= LIMB_BITS;
    }
}

/* Returns a mod k, and writes the quotient unless that is null. It may be a. */
static inline uint32_t divide_limbs(uint64_t *quotient, const uint64_t *a, uint32_t k, size_t limbs)
{
    const unsigned half = LIMB_BITS / 2;
    uint64_t rest = 0;
    for (size_t j = limbs; j-- > 0;) {
        uint64_t high = rest << half | a[j] >> half;
        uint64_t low = high % k << half | (a[j] & LIMB_MASK >> half);
        rest = low % k;
        if (quotient != NULL)
            quotient[j] = high / k << half | low / k;
    }
    return (uint32_t)rest;
}

/* The 64 bits from place `low`. */
static inline uint64_t word_at(const uint64_t *a, size_t low, size_t limbs)
{
    size_t j = low / LIMB_BITS, offset = low % LIMB_BITS;
    uint128 pair = a[j] | (uint128)(j + 1 < limbs ? a[j + 1] : 0) << LIMB_BITS;
    pair |= (uint128)(j + 2 < limbs ? a[j + 2] : 0) << 2 * LIMB_BITS;
    return (uint64_t)(pair >> offset);
}

#endif
