/* Reading an exponent from the top, in sliding windows. */
#ifndef WINDOW_H
#define WINDOW_H

#include "kernels/kernel.h"

/* `count` bits from place `low`, of a number whose limbs lie `step` words apart. */
static inline unsigned bits_at(const uint64_t *number, size_t step, size_t low, size_t count)
{
    size_t offset = low % LIMB_BITS;
    const uint64_t *word = number + low / LIMB_BITS * step;
    uint64_t bits = word[0] >> offset;
    if (offset + count > LIMB_BITS)
        bits |= word[step] << (LIMB_BITS - offset);
    return (unsigned)bits & ((1u << count) - 1);
}

/* The length of the window just below place `top`: a single 0, or bits from a 1 to a 1. */
static inline size_t window_length(const uint64_t *exponent, size_t top, size_t end, size_t width)
{
    size_t length = top - end < width ? top - end : width;
    unsigned bits = bits_at(exponent, 1, top - length, length);
    return bits >> (length - 1) ? length - (size_t)__builtin_ctz(bits) : 1;
}

/* The table of 2^k entries that takes the fewest products in all, for an exponent's size. */
static inline size_t table_bits(size_t bits)
{
    return bits <= 80 ? 2 : bits <= 240 ? 3 : bits <= 672 ? 4 : TABLE_BITS;
}

#endif
