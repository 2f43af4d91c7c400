/* One round on machine words, a word in each lane: one limb below 2^32, else two.
 *
 * The radix is far above n here, so values need not be below 4n. Any below R / 2^7 will do:
 * squaring shrinks such a value by more than a base below 64 enlarges it.
 */

#define VECTORS (WORD_GROUP / LANES)

struct word_lanes {
    limb n[2], x[2];
    struct modulus m;
    sums d, s;
};

/* A number congruent to R and below R / 2^13, from a short division. */
static inline uint128 near_one(uint64_t n, size_t limbs)
{
    unsigned dropped = word_length(n) - 16, radix_bits = (unsigned)limbs * LIMB_BITS;
    uint32_t quotient = (UINT32_C(1) << 31) / ((uint32_t)(n >> dropped) + 1);
    return ((uint128)1 << radix_bits) - ((uint128)n * quotient << (radix_bits - 31 - dropped));
}

/* The lanes that pass, given x = base^d. */
KERNEL_INLINE unsigned word_chains(struct word_lanes *w, size_t limbs)
{
    const sums zero = broadcast(0), one = broadcast(1);
    const limb unit[2] = {to_limb(one), to_limb(zero)};
    unsigned passed = 0, running = ALL_LANES;
    for (uint64_t r = 0; running; r++) {
        limb value[2];
        small_product(value, w->x, unit, zero, &w->m, limbs, false);
        unsigned at_one = r == 0 ? ALL_LANES : 0, at_minus_one = ALL_LANES;
        UNROLL for (size_t j = 0; j < limbs; j++) {
            at_one &= equal(from_limb(value[j]), from_limb(unit[j]));
            at_minus_one &= equal(add(from_limb(value[j]), from_limb(unit[j])), from_limb(w->n[j]));
        }
        passed |= running & (at_one | at_minus_one);
        running &= ~passed & ~equal(w->s, broadcast(r + 1));
        small_product(w->x, w->x, w->x, zero, &w->m, limbs, true);
    }
    return passed;
}

KERNEL_INLINE uint64_t word_rounds_of_size(const uint64_t *n, unsigned base, size_t limbs)
{
    uint64_t d[WORD_GROUP], s[WORD_GROUP], start[2][WORD_GROUP], any = 0, passed = 0;
    for (size_t i = 0; i < WORD_GROUP; i++) {
        uint128 one = near_one(n[i], limbs);
        start[0][i] = (uint64_t)one;
        start[1][i] = (uint64_t)(one >> LIMB_BITS);
        s[i] = (uint64_t)__builtin_ctzll(n[i] - 1);
        any |= d[i] = n[i] >> s[i];
    }
    struct word_lanes lanes[VECTORS];
    for (size_t v = 0; v < VECTORS; v++) {
        struct word_lanes *w = &lanes[v];
        w->n[0] = to_limb(load(n + v * LANES));
        w->n[1] = to_limb(carry_of(load(n + v * LANES)));
        w->x[0] = to_limb(load(start[0] + v * LANES));
        w->x[1] = to_limb(load(start[1] + v * LANES));
        w->m = (struct modulus){.inverse = negated_inverse(w->n[0]), .n = w->n};
        w->d = load(d + v * LANES);
        w->s = load(s + v * LANES);
    }

    /* The vectors take turns, so that the processor always has independent work. */
    const sums zero = broadcast(0), one = broadcast(1);
    for (unsigned place = word_length(any); place-- > 0;) {
        for (struct word_lanes *w = lanes; w < lanes + VECTORS; w++) {
            sums bit = bit_and(shift_right(w->d, broadcast(place)), one);
            small_product(w->x, w->x, w->x, base == 2 ? bit : zero, &w->m, limbs, true);
            if (base != 2) {
                sums excess = bit_and(subtract(zero, bit), broadcast(base - 1));
                w->x[0] = multiply_low(w->x[0], to_limb(add(excess, one)));
            }
        }
    }
    for (size_t v = 0; v < VECTORS; v++)
        passed |= (uint64_t)word_chains(&lanes[v], limbs) << v * LANES;
    return passed;
}

KERNEL_FUNCTION uint64_t word_rounds(const uint64_t n[WORD_GROUP], unsigned base)
{
    /* The group is all below 2^32 or all above. */
    return n[0] >> 32 ? word_rounds_of_size(n, 2, 2) : word_rounds_of_size(n, base, 1);
}
