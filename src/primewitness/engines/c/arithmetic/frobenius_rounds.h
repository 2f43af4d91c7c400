/* The powers of textbook/frobenius.py's run_round, with one z in each lane. */
#include "arithmetic/ring.h"
#include "arithmetic/window.h"

struct ring_work {
    struct ring r;
    limb *table; /* 2^table_bits odd powers. */
    size_t table_bits;
    size_t size; /* Of an element, in limbs. */
    struct poll *poll;
};

KERNEL_INLINE bool ring_going(const struct ring_work *s)
{
    return keep_going(s->poll, 3 * s->r.w.cost);
}

KERNEL_INLINE void copy_element(limb *out, const limb *z, const struct ring_work *s)
{
    memcpy(out, z, s->size * sizeof *out);
}

/* Fill the table with powers of z, for exponents of this length. It overwrites `spare`. */
KERNEL_FUNCTION void tabulate(const limb *z, size_t length, limb *spare, struct ring_work *s)
{
    s->table_bits = length < 12 ? 0 : table_bits(length);
    copy_element(s->table, z, s);
    if (s->table_bits > 0)
        ring_square(spare, z, &s->r);
    for (size_t i = 1; i < (size_t)1 << s->table_bits && ring_going(s); i++)
        ring_multiply(s->table + i * s->size, s->table + (i - 1) * s->size, spare, &s->r);
}

/* out = z^exponent, for the table's z. */
KERNEL_FUNCTION void ring_power(limb *out, const uint64_t *exponent, const struct ring_work *s)
{
    const struct ring *r = &s->r;
    size_t top = number_length(exponent, r->w.m.limbs);
    memset(out, 0, s->size * sizeof *out);
    to_limbs(out, r->w.one, r->w.m.limbs);

    for (bool first = true; top > 0 && !s->poll->stopped; first = false) {
        size_t length = window_length(exponent, top, 0, s->table_bits + 1);
        unsigned digit = bits_at(exponent, 1, top -= length, length);
        const limb *entry = s->table + digit / 2 * s->size;
        for (size_t i = 0; i < length && !first && ring_going(s); i++)
            ring_square(out, out, r);
        if (first)
            copy_element(out, entry, s);
        else if (digit != 0)
            ring_multiply(out, out, entry, r);
    }
}

/* z = z^(2^twos 3^threes). It overwrites the table. */
KERNEL_FUNCTION void ring_raise(limb *z, size_t twos, size_t threes, const struct ring_work *s)
{
    for (size_t i = 0; i < twos; i++)
        ring_square(z, z, &s->r);
    for (size_t i = 0; i < threes && ring_going(s); i++) {
        ring_square(s->table, z, &s->r);
        ring_multiply(z, z, s->table, &s->r);
    }
}

KERNEL_FUNCTION void conjugate(limb *z, const struct workspace *w)
{
    size_t limbs = w->m.limbs;
    for (size_t j = 0; j < limbs; j++)
        w->current[j] = from_limb(z[limbs + j]);
    take_n(w->current, w); /* b is below 2n. */
    difference(w->current, w->n, w->current, limbs);
    to_limbs(z + limbs, w->current, limbs);
}

/* Write z, fully reduced, as one of the batch's values. Returns the lanes in which it is 1. */
KERNEL_FUNCTION unsigned report(const struct frobenius *f, enum frobenius_value which,
                                const limb *z, const struct workspace *w)
{
    size_t limbs = w->m.limbs;
    uint64_t *to = f->batch.value + 2 * which * limbs * LANES;
    leave(to, z, w);
    leave(to + limbs * LANES, z + limbs, w);
    unsigned ones = ALL_LANES;
    for (size_t j = 0; j < 2 * limbs; j++)
        ones &= equal(load(to + j * LANES), broadcast(j == 0));
    return ones;
}

/* y = the last element other than 1 of x, x^3, x^9, ..., in the lanes that have one. If step 1
 * holds, the element after the first u is 1. */
KERNEL_FUNCTION void find_cube_roots(struct frobenius *f, limb *y, limb *x,
                                     const struct ring_work *s)
{
    copy_element(y, x, s);
    f->with_cube_root = 0;
    for (size_t i = 0; i < f->u && ring_going(s); i++) {
        ring_raise(x, 0, i > 0, s);
        unsigned others = ALL_LANES & ~report(f, CUBE_ROOT, x, &s->r.w);
        f->with_cube_root |= others;
        for (size_t j = 0; j < s->size; j++)
            y[j] = choose_limb(others, x[j], y[j]);
    }
}

KERNEL_FUNCTION void run_frobenius(struct frobenius *f, struct poll *poll)
{
    size_t limbs = f->batch.limbs, size = 2 * limbs;
    struct ring_work s = {.r.c = f->c, .size = size, .poll = poll};
    struct ring *r = &s.r;
    const struct workspace *w = &r->w;
    lay_out(&r->w, &f->batch);
    prepare(w, f->bits - 1, true);
    r->carries = (2 * (size_t)f->c + 4) * limbs >= 1 << (64 - LIMB_BITS);
    r->second = r->third = w->m;
    r->second.columns = (sums *)w->table;
    r->third.columns = r->second.columns + size;
    memset(w->table, 0, 2 * size * sizeof(sums));
    r->sum = w->table + 2 * size;
    limb *z = r->sum + size, *v = z + size, *g = v + size, *x = g + size;
    s.table = x + size;

    enter(z, f->batch.value, w);
    enter(z + limbs, f->batch.value + limbs * LANES, w);
    tabulate(z, f->bits, v, &s);
    ring_power(v, f->k, &s);
    ring_power(g, f->m, &s);
    ring_power(z, f->e, &s);
    copy_element(x, v, &s);
    ring_raise(x, 3, f->u, &s);
    ring_multiply(x, x, g, r);
    report(f, NTH_POWER, x, w);

    tabulate(v, number_length(f->m, limbs), x, &s);
    ring_power(g, f->m, &s);
    conjugate(v, w);
    ring_multiply(g, g, v, r);
    ring_multiply(g, g, z, r);

    copy_element(x, g, &s);
    ring_raise(x, 0, f->u, &s);
    report(f, EIGHTH_ROOT, x, w);
    ring_square(v, x, r);
    ring_multiply(x, x, v, r);
    report(f, EIGHTH_ROOT_CUBED, x, w);
    ring_square(v, v, r);
    report(f, EIGHTH_ROOT_TO_THE_FOURTH, v, w);

    ring_raise(g, 3, 0, &s);
    find_cube_roots(f, x, g, &s);
    report(f, CUBE_ROOT, x, w);
    ring_square(x, x, r);
    report(f, CUBE_ROOT_SQUARED, x, w);
}
