#include "words/trial_division.h"

#include "words/word_arithmetic.h"
#include "words/words.h"

#define ODD_PRIMES 3511 /* Below 2^MOST_DEPTH. */

/* An odd p divides x exactly when x / p mod 2^64 is at most (2^64 - 1) / p. */
static struct divisor {
    uint64_t inverse, most;
    uint32_t p;
} divisors[ODD_PRIMES + 1];

/* Runs of at least four primes, whose product is below 2^62. */
static struct group {
    struct word product;
    uint64_t radix; /* 2^52, in Montgomery form. */
    const struct divisor *end;
} groups[ODD_PRIMES / 4 + 1];

void trial_division_initialize(void)
{
    struct divisor *d = divisors;
    for (uint32_t p = 3; p < 1 << MOST_DEPTH; p += 2)
        if (word_is_prime(p))
            *d++ = (struct divisor){word_inverse(p), UINT64_MAX / p, p};
    d->p = UINT32_MAX;
    d = divisors;
    for (struct group *g = groups; d < divisors + ODD_PRIMES; g++) {
        uint64_t product = 1;
        while (d < divisors + ODD_PRIMES && (uint128)product * d->p >> 62 == 0)
            product *= d++->p;
        g->product = word_for(product);
        g->radix = (uint64_t)(((uint128)g->product.one << LIMB_BITS) % product);
        g->end = d;
    }
}

/* A word that is congruent to the number, modulo the group's product. */
static inline uint64_t residue(const uint64_t *number, size_t limbs, const struct group *g)
{
    uint64_t rest = number[limbs - 1];
    for (size_t j = limbs - 1; j-- > 0;)
        rest = times_minus(rest, g->radix, 0, &g->product) + number[j];
    return rest;
}

uint32_t least_divisor(const uint64_t *number, size_t limbs, uint32_t bound)
{
    if (number[0] % 2 == 0)
        return 2;
    const struct divisor *d = divisors;
    for (const struct group *g = groups; d->p < bound; g++) {
        const struct divisor *first = d;
        uint64_t rest = residue(number, limbs, g);
        bool found = false; /* One branch for the group is guessed better than one for each. */
        for (; d < g->end; d++)
            found |= rest * d->inverse <= d->most;
        for (; found; first++)
            if (rest * first->inverse <= first->most)
                return first->p < bound ? first->p : 0;
    }
    return 0;
}

void strike_multiples(uint8_t *struck, size_t size, const uint64_t *start, size_t limbs,
                      bool falling, uint32_t bound)
{
    const struct divisor *d = divisors;
    for (const struct group *g = groups; d->p < bound; g++) {
        for (uint64_t rest = residue(start, limbs, g); d < g->end; d++) {
            uint64_t p = d->p, r = rest - high_product(rest, d->most) * p;
            r -= r >= p ? p : 0;
            uint64_t distance = falling || r == 0 ? r : p - r;
            for (size_t i = (distance + (distance % 2 ? p : 0)) / 2; i < size; i += p)
                struck[i] = 1;
        }
    }
}
