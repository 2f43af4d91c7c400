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

/* The three products' columns, for a constant number of limbs. They share one copy of the code,
 * as three would not fit the processor's cache of decoded instructions. */
KERNEL_INLINE void small_ring_columns(sums *columns, const limb *y, const limb *z, size_t limbs,
                                      bool squaring)
{
    limb y_sum[SMALL_LIMBS], z_sum[SMALL_LIMBS];
    add_numbers(y_sum, y, y + limbs, limbs);
    if (!squaring)
        add_numbers(z_sum, z, z + limbs, limbs);
    _Pragma("GCC unroll 1") for (size_t p = 0; p < 3; p++) {
        const limb *a = p < 2 ? y + p * limbs : y_sum, *b = p < 2 ? z + p * limbs : z_sum;
        sums column[2 * SMALL_LIMBS];
        small_columns(column, a, squaring ? a : b, limbs, squaring);
        UNROLL for (size_t k = 0; k < 2 * limbs; k++)
            columns[2 * limbs * p + k] = column[k];
    }
}

KERNEL_INLINE void small_ring_reduction(limb *out, const sums *columns, const struct ring *r,
                                        size_t limbs)
{
    const struct modulus *m = &r->w.m;
    const sums plain = broadcast(0);
    sums first[2 * SMALL_LIMBS], third[2 * SMALL_LIMBS], carry[2] = {plain, plain};
    UNROLL for (size_t k = 0; k < 2 * limbs; k++) {
        sums second = columns[2 * limbs + k];
        first[k] = columns[k];
        third[k] = columns[4 * limbs + k];
        combine(&first[k], &second, &third[k], k, limbs);
        first[k] = add(first[k], scale(second, r->c));
    }
    UNROLL for (size_t k = 0; k < limbs; k++) {
        limb q[2] = {quotient_for(first[k], m), quotient_for(third[k], m)};
        clear_column(&first[k], q[0], k, m, limbs, limbs);
        clear_column(&third[k], q[1], k, m, limbs, limbs);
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
    const struct modulus both[2] = {r->w.m, r->third};
    IN_BLOCKS(limbs, reduce_rows, both, 2);
    settle_columns(out, plain, &both[0]);
    settle_columns(out + limbs, plain, &both[1]);
}

#define RING_CASE(limbs)                                                                          \
    case limbs:                                                                                   \
        if (y == z)                                                                               \
            small_ring_columns(columns, y, z, limbs, true);                                       \
        else                                                                                      \
            small_ring_columns(columns, y, z, limbs, false);                                      \
        small_ring_reduction(out, columns, r, limbs);                                             \
        return

/* The output may be an input. */
KERNEL_FUNCTION void ring_multiply(limb *out, const limb *y, const limb *z, const struct ring *r)
{
    size_t limbs = r->w.m.limbs;
    sums columns[6 * SMALL_LIMBS];
    switch (r->carries ? 0 : limbs) {
        RING_CASE(2);
        RING_CASE(3);
        RING_CASE(4);
        RING_CASE(5);
        RING_CASE(6);
    }
    add_numbers(r->sum, y, y + limbs, limbs);
    if (y == z) {
        square_columns(y, &r->w.m);
        square_columns(y + limbs, &r->second);
        square_columns(r->sum, &r->third);
    } else {
        add_numbers(r->sum + limbs, z, z + limbs, limbs);
        product_columns(y, z, &r->w.m);
        product_columns(y + limbs, z + limbs, &r->second);
        product_columns(r->sum, r->sum + limbs, &r->third);
    }
    reduce_ring_product(out, r);
}

KERNEL_INLINE void ring_square(limb *out, const limb *z, const struct ring *r)
{
    ring_multiply(out, z, z, r);
}
