/* Products in Z_n[x]/(x^2 - c), with a different element in each lane.
 *
 * (a + bx)(d + ex) = (ad + c be) + ((a + b)(d + e) - ad - be) x, combined in columns: three
 * products, or three squares, and two reductions. An element is its a, then its b. With
 * R >= K n and 36 c <= K^2, every a stays below 0.13 K n and every b below 1.352 n.
 */
#include "arithmetic/workspace.h"

struct ring {
    struct workspace w;
    struct modulus second, third; /* With columns of their own. */
    limb *sum;                    /* Room for two numbers. */
    uint32_t c;
    bool carries; /* c be would overflow its columns unless they carry first. */
};

/* Turn column k of ad and of the sums' product into those of the result, each with the bias of
 * one product. A column of the difference may be negative, so each borrows from the next. */
KERNEL_INLINE void combine(sums *first, sums *second, sums *third, size_t k, size_t limbs)
{
    uint64_t bias = product_bias(k, limbs), loan = 4 * limbs;
    *second = subtract(*second, broadcast(bias));
    sums lent = add(*third, broadcast(bias + (loan << LIMB_BITS) - (k ? loan : 0)));
    *third = subtract(lent, add(*first, *second));
}

KERNEL_INLINE void small_ring_product(limb *out, const limb *y, const limb *z,
                                      const struct ring *r, size_t limbs, bool squaring)
{
    sums first[2 * SMALL_LIMBS], second[2 * SMALL_LIMBS], third[2 * SMALL_LIMBS];
    limb y_sum[SMALL_LIMBS], z_sum[SMALL_LIMBS];
    const sums plain = broadcast(0);
    sums carry[2] = {plain, plain};
    add_numbers(y_sum, y, y + limbs, limbs);
    if (!squaring)
        add_numbers(z_sum, z, z + limbs, limbs);
    small_columns(second, y + limbs, z + limbs, limbs, squaring);
    small_columns(first, y, z, limbs, squaring);
    small_columns(third, y_sum, squaring ? y_sum : z_sum, limbs, squaring);
    UNROLL for (size_t k = 0; k < 2 * limbs; k++) {
        combine(&first[k], &second[k], &third[k], k, limbs);
        first[k] = add(first[k], scale(second[k], r->c));
    }
    UNROLL for (size_t k = 0; k < limbs; k++) {
        clear_column(&first[k], k, &r->w.m, limbs, limbs);
        clear_column(&third[k], k, &r->w.m, limbs, limbs);
    }
    UNROLL for (size_t k = 0; k < limbs; k++) {
        out[k] = settle(first[limbs + k], limbs + k, limbs, plain, &carry[0]);
        out[limbs + k] = settle(third[limbs + k], limbs + k, limbs, plain, &carry[1]);
    }
}

KERNEL_FUNCTION void reduce_ring_product(limb *out, const struct ring *r)
{
    const size_t limbs = r->w.m.limbs;
    const uint32_t c = r->c;
    sums *first = r->w.m.columns, *second = r->second.columns, *third = r->third.columns;
    sums plain = broadcast(0), carry = plain;
    for (size_t k = 0; k < 2 * limbs; k++) {
        sums column = second[k];
        combine(&first[k], &column, &third[k], k, limbs);
        if (r->carries) {
            column = add(column, carry);
            carry = carry_of(column);
            column = bit_and(column, broadcast(LIMB_MASK));
        }
        first[k] = add(first[k], scale(column, c));
        second[k] = plain;
    }
    reduce(out, &plain, &r->w.m);
    reduce(out + limbs, &plain, &r->third);
}

#define RING_CASE(limbs, squaring)                                                                \
    case limbs:                                                                                   \
        small_ring_product(out, y, z, r, limbs, squaring);                                        \
        return
#define RING_CASES(squaring)                                                                      \
    switch (r->carries ? 0 : limbs) {                                                             \
        RING_CASE(2, squaring);                                                                   \
        RING_CASE(3, squaring);                                                                   \
        RING_CASE(4, squaring);                                                                   \
        RING_CASE(5, squaring);                                                                   \
    }

/* The output may be an input, here and below. */
KERNEL_FUNCTION void ring_multiply(limb *out, const limb *y, const limb *z, const struct ring *r)
{
    size_t limbs = r->w.m.limbs;
    RING_CASES(false)
    add_numbers(r->sum, y, y + limbs, limbs);
    add_numbers(r->sum + limbs, z, z + limbs, limbs);
    product_columns(y, z, &r->w.m);
    product_columns(y + limbs, z + limbs, &r->second);
    product_columns(r->sum, r->sum + limbs, &r->third);
    reduce_ring_product(out, r);
}

KERNEL_FUNCTION void ring_square(limb *out, const limb *y, const struct ring *r)
{
    size_t limbs = r->w.m.limbs;
    const limb *z = y;
    RING_CASES(true)
    add_numbers(r->sum, y, y + limbs, limbs);
    square_columns(y, &r->w.m);
    square_columns(y + limbs, &r->second);
    square_columns(r->sum, &r->third);
    reduce_ring_product(out, r);
}
