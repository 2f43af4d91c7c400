#include "words/jacobi.h"

#include <string.h>

#include "words/scalar.h"

/* In the lowest bit: whether the symbol changes sign on taking 2^twos from a, and on a swap. */
#define HALVING_FLIP(twos, b) ((twos) & ((b) >> 1 ^ (b) >> 2))
#define SWAP_FLIP(a, b) (((a) & (b)) >> 1)

/* Leading words are off by less than 1 more at each of at most 52 steps, so that a larger
 * difference than this has the sign of the true one. */
#define MARGIN 128

__extension__ typedef __int128 int128;

int word_jacobi(uint64_t a, uint64_t b)
{
    uint64_t flips = 0;
    for (uint64_t any_sign = a; a != 0;) {
        unsigned twos = (unsigned)__builtin_ctzll(any_sign);
        a >>= twos;
        uint64_t swap = -(uint64_t)(a < b);
        flips ^= HALVING_FLIP(twos, b) ^ (swap & SWAP_FLIP(a, b));
        any_sign = a - b;
        b += any_sign & swap;
        a = (any_sign ^ swap) - swap;
    }
    return b != 1 ? 0 : flips & 1 ? -1 : 1;
}

/* A number during a run of steps: its leading and lowest words, and its factors on the two numbers
 * that the run began with, times 2^(halvings so far). */
struct partial {
    uint64_t high, low, on_a, on_b;
};

/* to = the lesser, and from = the difference. `swap` is all ones if `from` is the lesser. */
ALWAYS_INLINE void step(uint64_t *from, uint64_t *to, uint64_t swap)
{
    uint64_t difference = *from - *to;
    *to += difference & swap;
    *from = (difference ^ swap) - swap;
}

ALWAYS_INLINE int128 combination(const struct partial *p, uint64_t a, uint64_t b)
{
    return (int128)(int64_t)p->on_a * (int64_t)a + (int128)(int64_t)p->on_b * (int64_t)b;
}

/* Take the steps that single words decide for certain, up to 52 halvings, and then apply them to
 * the whole numbers. Returns false if there was none. */
static bool run_of_steps(uint64_t *a, uint64_t *b, size_t limbs, size_t bits, uint64_t *flips)
{
    struct partial x = {word_at(a, bits - 62, limbs), word_at(a, 0, 2), 1, 0};
    struct partial y = {word_at(b, bits - 62, limbs), word_at(b, 0, 2), 0, 1};
    unsigned left = LIMB_BITS;
    uint64_t flipped = 0;
    for (;;) {
        unsigned twos = (unsigned)__builtin_ctzll(x.low | UINT64_C(1) << left);
        x.low >>= twos;
        x.high >>= twos;
        y.on_a <<= twos;
        y.on_b <<= twos;
        flipped ^= HALVING_FLIP(twos, y.low);
        if ((left -= twos) == 0 || x.high - y.high + MARGIN <= 2 * MARGIN)
            break;
        uint64_t swap = -(uint64_t)(x.high < y.high);
        flipped ^= swap & SWAP_FLIP(x.low, y.low);
        step(&x.high, &y.high, swap);
        step(&x.low, &y.low, swap);
        step(&x.on_a, &y.on_a, swap);
        step(&x.on_b, &y.on_b, swap);
    }
    if (left == LIMB_BITS)
        return false;
    *flips ^= flipped;
    x = (struct partial){.on_a = x.on_a << left, .on_b = x.on_b << left};
    y = (struct partial){.on_a = y.on_a << left, .on_b = y.on_b << left};
    int128 next_a = combination(&x, a[0], b[0]), next_b = combination(&y, a[0], b[0]);
    for (size_t j = 1; j <= limbs; j++) { /* The lowest limb is 0, and is dropped. */
        next_a = (next_a >> LIMB_BITS) + combination(&x, a[j], b[j]);
        next_b = (next_b >> LIMB_BITS) + combination(&y, a[j], b[j]);
        a[j - 1] = (uint64_t)next_a & LIMB_MASK;
        b[j - 1] = (uint64_t)next_b & LIMB_MASK;
    }
    return true;
}

int limbs_jacobi(const uint64_t *x, const uint64_t *n, size_t limbs)
{
    few_limbs a = {0}, b = {0}, difference;
    uint64_t flips = 0;
    memcpy(a, x, limbs * sizeof *x);
    memcpy(b, n, limbs * sizeof *n);
    for (;;) {
        while ((a[limbs - 1] | b[limbs - 1]) == 0)
            limbs--;
        size_t bits = (limbs - 1) * LIMB_BITS + word_length(a[limbs - 1] | b[limbs - 1]);
        if (bits <= 64)
            return (flips & 1 ? -1 : 1) * word_jacobi(word_at(a, 0, 2), word_at(b, 0, 2));
        if (number_length(a, limbs) == 0)
            return 0;
        if (run_of_steps(a, b, limbs, bits, &flips))
            continue;
        if (!subtract_limbs(difference, a, b, limbs)) { /* Both are odd, and they begin alike. */
            flips ^= SWAP_FLIP(a[0], b[0]);
            subtract_limbs(difference, b, a, limbs);
            memcpy(b, a, limbs * sizeof *a);
        }
        memcpy(a, difference, limbs * sizeof *a);
    }
}
