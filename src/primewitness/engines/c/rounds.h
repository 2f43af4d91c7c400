/* Miller-Rabin rounds with one (n, base) pair in each lane.
 *
 * Every lane reads the bits of its own n - 1 = d 2^s from the top. At place s it holds base^d,
 * and the squarings below that are its chain.
 */
#include <string.h>

#include "montgomery.h"
#include "window.h"

#define ALL_LANES ((1u << LANES) - 1)
/* Below this size a window table serves short bases as well. */
#define SHORT_BASES_FROM_BITS 200

/* The scratch numbers. `sums` are fully reduced; all but `n` are in Montgomery form. */
struct workspace {
    struct modulus m;
    sums *n, *one, *minus_one, *current, *previous, *kept, *difference;
    limb *r_squared, *base, *x, *operand, *table;
    size_t cost;
};

KERNEL_FUNCTION void lay_out(struct workspace *w, const struct batch *batch)
{
    size_t limbs = batch->limbs;
    sums *next = batch->scratch;
    w->m.columns = next;
    memset(next, 0, 2 * limbs * sizeof *next);
    next += 2 * limbs;
    sums **integers[] = {&w->n,        &w->one,  &w->minus_one, &w->current,
                         &w->previous, &w->kept, &w->difference};
    for (size_t i = 0; i < 7; i++, next += limbs)
        *integers[i] = next;
    limb *n, **operands[] = {&n, &w->r_squared, &w->base, &w->x, &w->operand, &w->table};
    for (size_t i = 0; i < 6; i++, next += limbs)
        *operands[i] = (limb *)next;

    for (size_t j = 0; j < limbs; j++) {
        w->n[j] = load(batch->n + j * LANES);
        w->base[j] = to_limb(load(batch->value + j * LANES));
        n[j] = to_limb(w->n[j]);
    }
    w->m.n = n;
    w->m.limbs = limbs;
    w->m.inverse = negated_inverse(n[0]);
    w->cost = PRODUCT_COST * (LANES / 4) * limbs * limbs;
}

/* out = a - b. Returns the lanes in which that is not negative. */
KERNEL_FUNCTION unsigned difference(sums *out, const sums *a, const sums *b, size_t limbs)
{
    sums mask = broadcast(LIMB_MASK), carry = broadcast(1);
    for (size_t j = 0; j < limbs; j++) {
        sums total = add(add(a[j], subtract(mask, b[j])), carry);
        carry = carry_of(total);
        out[j] = bit_and(total, mask);
    }
    return equal(carry, broadcast(1));
}

/* Take n from the lanes of a that have reached it. Returns whether there were any. */
KERNEL_FUNCTION bool take_n(sums *a, const struct workspace *w)
{
    unsigned reached = difference(w->difference, a, w->n, w->m.limbs);
    for (size_t j = 0; j < w->m.limbs; j++)
        a[j] = choose(reached, w->difference[j], a[j]);
    return reached != 0;
}

KERNEL_FUNCTION unsigned lanes_equal(const sums *a, const sums *b, size_t limbs)
{
    unsigned mask = ALL_LANES;
    for (size_t j = 0; j < limbs && mask; j++)
        mask &= equal(a[j], b[j]);
    return mask;
}

KERNEL_FUNCTION void to_limbs(limb *out, const sums *a, size_t limbs)
{
    for (size_t j = 0; j < limbs; j++)
        out[j] = to_limb(a[j]);
}

/* Find R mod n by doubling 2^start, which is below every n, and then R^2 = 2^(52 L) R. */
KERNEL_FUNCTION void prepare(const struct workspace *w, size_t start, bool with_r_squared)
{
    size_t limbs = w->m.limbs, radix_bits = limbs * LIMB_BITS;
    for (size_t j = 0; j < limbs; j++)
        w->one[j] = broadcast(j == start / LIMB_BITS ? UINT64_C(1) << start % LIMB_BITS : 0);
    for (size_t bits = start; bits < radix_bits; bits++) {
        sums carry = broadcast(0);
        for (size_t j = 0; j < limbs; j++) {
            sums total = add(add(w->one[j], w->one[j]), carry);
            carry = carry_of(total);
            w->one[j] = bit_and(total, broadcast(LIMB_MASK));
        }
        take_n(w->one, w);
    }
    difference(w->minus_one, w->n, w->one, limbs);

    to_limbs(w->r_squared, w->one, limbs);
    for (unsigned place = with_r_squared ? word_length(radix_bits) : 0; place-- > 0;) {
        sums bit = broadcast(radix_bits >> place & 1);
        square(w->r_squared, w->r_squared, &bit, &w->m);
    }
}

/* Bit `place` of each lane's n - 1. */
KERNEL_INLINE sums exponent_bit(const struct workspace *w, size_t place)
{
    sums shifted = shift_right(w->n[place / LIMB_BITS], broadcast(place % LIMB_BITS));
    return bit_and(shifted, broadcast(place > 0));
}

/* x = 2^(the bits from `top` down to `end`). */
KERNEL_FUNCTION void raise_two(const struct workspace *w, size_t top, size_t end,
                               struct poll *poll)
{
    while (top > end && keep_going(poll, w->cost)) {
        sums bit = exponent_bit(w, --top);
        square(w->x, w->x, &bit, &w->m);
    }
}

/* Each lane's own table entry, for its own digit. */
KERNEL_FUNCTION const limb *gather(const struct workspace *w, const uint64_t *n, size_t low,
                                   size_t length)
{
    size_t limbs = w->m.limbs;
    for (size_t lane = 0; lane < LANES; lane++) {
        const limb *entry = w->table + bits_at(n + lane, LANES, low, length) * limbs;
        for (size_t j = 0; j < limbs; j++)
            memcpy((char *)&w->operand[j] + 8 * lane, (const char *)&entry[j] + 8 * lane, 8);
    }
    return w->operand;
}

/* x = base^(the bits from `top` down to `end`). Windows slide over `any`, the union of the
 * lanes' bits. With one n they always end on a 1, so the table needs only odd powers. */
KERNEL_FUNCTION void raise_bases(const struct workspace *w, const struct batch *batch,
                                 const uint64_t *any, size_t top, size_t end, struct poll *poll)
{
    size_t limbs = w->m.limbs, bits = table_bits(top - end), width = bits + batch->same_n;
    const sums plain = broadcast(0);
    const limb *step = w->base;
    memcpy(w->table, batch->same_n ? w->base : w->x, limbs * sizeof(limb));
    if (batch->same_n) {
        square(w->operand, w->base, &plain, &w->m);
        step = w->operand;
    }
    for (size_t i = 1; i < (size_t)1 << bits && keep_going(poll, w->cost); i++)
        multiply(w->table + i * limbs, w->table + (i - 1) * limbs, step, &w->m);

    for (bool first = true; top > end && keep_going(poll, width * w->cost); first = false) {
        size_t length = window_length(any, top, end, width);
        top -= length;
        for (size_t i = 0; i < length && !first; i++)
            square(w->x, w->x, &plain, &w->m);
        unsigned digit = bits_at(any, 1, top, length);
        if (digit != 0) {
            const limb *entry = batch->same_n ? w->table + digit / 2 * limbs
                                              : gather(w, batch->n, top, length);
            multiply(w->x, w->x, entry, &w->m);
        }
    }
}

/* As raise_bases, for one n and bases of one limb, which multiply x in a single row.
 *
 * With b the length of n, mu = 2^(b+3) base / n and t = x / 2^(b-49), both rounded down, the
 * quotient q = t mu / 2^52 is less than 2 short of x base / n. So x base - q n is below 2n. It is
 * taken mod R, as x base + q (R - n). */
KERNEL_FUNCTION void raise_short_bases(const struct workspace *w, const struct batch *batch,
                                       const uint64_t *exponent, size_t top, size_t end,
                                       struct poll *poll)
{
    size_t limbs = w->m.limbs, low = top - 49, k = low / LIMB_BITS, offset = low % LIMB_BITS;
    uint64_t leading = 0, mu[LANES];
    for (size_t place = top; place > top - 60; place -= 20)
        leading = leading << 20 | bits_at(exponent, 1, place - 20, 20);
    for (size_t lane = 0; lane < LANES; lane++)
        mu[lane] = (uint64_t)(((uint128)batch->value[lane] << 63) / (leading + 1));
    const limb base = to_limb(load(batch->value)), ratio = to_limb(load(mu));
    const sums zero = broadcast(0);
    difference(w->current, w->m.columns, w->n, limbs); /* The columns are zero between products. */
    to_limbs(w->operand, w->current, limbs);

    while (top > end && keep_going(poll, w->cost)) {
        square(w->x, w->x, &zero, &w->m);
        if (!bits_at(exponent, 1, --top, 1))
            continue;
        sums above = k + 1 < limbs ? from_limb(w->x[k + 1]) : zero;
        sums t = add(shift_right(from_limb(w->x[k]), broadcast(offset)),
                     shift_left(above, broadcast(LIMB_BITS - offset)));
        sums unused = zero, quotient = zero, carry = zero;
        multiply_add(&unused, &quotient, to_limb(t), ratio);
        limb q = to_limb(quotient);
        for (size_t j = 0; j < limbs; j++) {
            sums column = subtract(carry, broadcast(2 * LOW_BIAS));
            sums next = broadcast(0 - 2 * HIGH_BIAS);
            multiply_add(&column, &next, w->x[j], base);
            multiply_add(&column, &next, w->operand[j], q);
            w->x[j] = to_limb(column);
            carry = add(next, carry_of(column));
        }
    }
}

/* Take in one more bit of the exponent. */
KERNEL_FUNCTION void advance(const struct workspace *w, size_t place, bool base_two)
{
    sums bit = exponent_bit(w, place), plain = broadcast(0);
    unsigned set = equal(bit, broadcast(1));
    square(w->x, w->x, base_two ? &bit : &plain, &w->m);
    if (set && !base_two) {
        for (size_t j = 0; j < w->m.limbs; j++)
            w->operand[j] = choose_limb(set, w->base[j], to_limb(w->one[j]));
        multiply(w->x, w->x, w->operand, &w->m);
    }
}

/* Go on from `place`, the largest s, until every lane's chain has told its outcome. */
KERNEL_FUNCTION void follow_chains(struct workspace *w, struct batch *batch, const uint64_t *s,
                                   size_t place, struct poll *poll)
{
    size_t limbs = w->m.limbs;
    unsigned running = 0, done = 0, passed = 0, telling = 0;
    memset(w->kept, 0, limbs * sizeof(sums));
    memset(w->previous, 0, limbs * sizeof(sums));
    while (keep_going(poll, 2 * w->cost)) {
        for (size_t j = 0; j < limbs; j++)
            w->current[j] = from_limb(w->x[j]);
        while (take_n(w->current, w)) {
        }
        unsigned starting = equal(load(s), broadcast(place));
        unsigned at_one = lanes_equal(w->current, w->one, limbs);
        unsigned at_minus_one = place > 0 ? lanes_equal(w->current, w->minus_one, limbs) : 0;
        unsigned ended = (running | starting) & (at_one | at_minus_one);
        unsigned with_root = ended & running;
        passed |= ended & (starting | at_minus_one);
        done |= ended;
        running = (running | starting) & ~ended;
        unsigned exhausted = place == 0 ? running : 0;
        telling |= with_root | exhausted;
        for (size_t j = 0; j < limbs; j++)
            w->kept[j] = choose(with_root, w->previous[j],
                                choose(exhausted, w->current[j], w->kept[j]));
        if (place == 0 || done == ALL_LANES)
            break;
        sums *spare = w->previous;
        w->previous = w->current;
        w->current = spare;
        advance(w, --place, batch->base_two);
    }
    batch->passed = passed;
    batch->telling = telling;
}

/* Write the kept values out of Montgomery form, by a product with the plain number 1. */
KERNEL_FUNCTION void write_values(const struct workspace *w, uint64_t *value)
{
    size_t limbs = w->m.limbs;
    to_limbs(w->x, w->kept, limbs);
    for (size_t j = 0; j < limbs; j++)
        w->operand[j] = broadcast_limb(j == 0);
    multiply(w->x, w->x, w->operand, &w->m);
    for (size_t j = 0; j < limbs; j++)
        store(value + j * LANES, from_limb(w->x[j]));
}

KERNEL_FUNCTION void run_rounds(struct batch *batch, struct poll *poll)
{
    size_t limbs = batch->limbs, shortest = SIZE_MAX, longest = 0, largest_s = 0;
    uint64_t s[LANES], any[MAX_LIMBS];
    memset(any, 0, limbs * sizeof *any);
    for (size_t lane = 0; lane < LANES; lane++) {
        size_t length = 0;
        s[lane] = 0;
        for (size_t j = 0; j < limbs; j++) {
            uint64_t bits = batch->n[j * LANES + lane] - (j == 0);
            any[j] |= bits;
            if (bits != 0) {
                length = j * LIMB_BITS + word_length(bits);
                s[lane] = s[lane] ? s[lane] : j * LIMB_BITS + (size_t)__builtin_ctzll(bits);
            }
        }
        shortest = length < shortest ? length : shortest;
        longest = length > longest ? length : longest;
        largest_s = s[lane] > largest_s ? s[lane] : largest_s;
    }

    struct workspace w;
    lay_out(&w, batch);
    if (!batch->prepared)
        prepare(&w, shortest - 1, !batch->base_two);
    to_limbs(w.x, w.one, limbs);
    if (!batch->base_two)
        multiply(w.base, w.base, w.r_squared, &w.m);
    if (batch->base_two)
        raise_two(&w, longest, largest_s, poll);
    else if (batch->same_n && batch->short_bases && longest >= SHORT_BASES_FROM_BITS)
        raise_short_bases(&w, batch, any, longest, largest_s, poll);
    else
        raise_bases(&w, batch, any, longest, largest_s, poll);
    follow_chains(&w, batch, s, largest_s, poll);
    if (batch->telling)
        write_values(&w, batch->value);
}
