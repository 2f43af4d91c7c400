#include "arithmetic/frobenius.h"

#include <stdlib.h>

#define LANES FROBENIUS_LANES

/* A lane's element among the batch's values. Its limbs lie LANES words apart. */
static const uint64_t *value(const struct frobenius *f, enum frobenius_value which, size_t lane)
{
    return f->batch.value + 2 * which * f->batch.limbs * LANES + lane;
}

static bool same(const uint64_t *x, const uint64_t *y, size_t limbs)
{
    uint64_t apart = 0;
    for (size_t j = 0; j < limbs; j++)
        apart |= x[j * LANES] ^ y[j * LANES];
    return apart == 0;
}

/* Whether x + y + carry = 0 mod n, for x and y below n. A null y is 0. */
static bool cancel(const uint64_t *x, const uint64_t *y, uint64_t carry, const struct frobenius *f)
{
    uint64_t any = 0, off_n = 0;
    for (size_t j = 0; j < f->batch.limbs; j++) {
        uint64_t total = x[j * LANES] + (y ? y[j * LANES] : 0) + carry;
        carry = total >> LIMB_BITS;
        any |= total;
        off_n |= (total & LIMB_MASK) ^ f->batch.n[j * LANES];
    }
    return any == 0 || off_n == 0;
}

/* Whether y + z + constant = 0 in the ring. */
static bool elements_cancel(const uint64_t *y, const uint64_t *z, uint64_t constant,
                            const struct frobenius *f)
{
    size_t b = f->batch.limbs * LANES;
    return cancel(y, z, constant, f) && cancel(y + b, z ? z + b : NULL, 0, f);
}

static bool same_up_to_sign(const uint64_t *y, const uint64_t *z, const struct frobenius *f)
{
    return same(y, z, 2 * f->batch.limbs) || elements_cancel(y, z, 0, f);
}

/* Steps 1 to 3 for one lane. `first` is the first lane that has a y. */
static bool lane_passes(const struct frobenius *f, size_t lane, size_t first)
{
    size_t limbs = f->batch.limbs, b = limbs * LANES;
    const uint64_t *z = value(f, DRAWN, lane), *power = value(f, NTH_POWER, lane);
    if (!same(z, power, limbs) || !cancel(z + b, power + b, 0, f))
        return false;

    const uint64_t *w = value(f, EIGHTH_ROOT, lane);
    if (!elements_cancel(value(f, EIGHTH_ROOT_TO_THE_FOURTH, 0), NULL, 1, f) ||
        !(same_up_to_sign(w, value(f, EIGHTH_ROOT, 0), f) ||
          same_up_to_sign(w, value(f, EIGHTH_ROOT_CUBED, 0), f)))
        return false;

    if (!(f->with_cube_root >> lane & 1))
        return true;
    const uint64_t *y = value(f, CUBE_ROOT, lane), *y1 = value(f, CUBE_ROOT, first);
    const uint64_t *y1_squared = value(f, CUBE_ROOT_SQUARED, first);
    return elements_cancel(y1_squared, y1, 1, f) &&
           (same(y, y1, 2 * limbs) || same(y, y1_squared, 2 * limbs));
}

enum judgement judge_rounds(const struct kernel *kernel, struct frobenius *f, const uint64_t *n,
                            uint64_t *elements, size_t count, struct poll *poll)
{
    size_t limbs = f->batch.limbs, size = 2 * limbs, number = limbs * LANES;
    size_t numbers = 1 + 2 * FROBENIUS_VALUES + FROBENIUS_SCRATCH;
    uint64_t *memory = aligned_alloc(ALIGNMENT, numbers * number * sizeof *memory);
    if (memory == NULL)
        return OUT_OF_MEMORY;
    f->used = count;
    f->bits = number_length(n, limbs);
    f->batch.n = memory;
    f->batch.value = memory + number;
    f->batch.scratch = f->batch.value + 2 * FROBENIUS_VALUES * number;
    for (size_t lane = 0; lane < LANES; lane++) {
        const uint64_t *z = elements + (lane < count ? lane : 0) * size; /* Spare lanes repeat. */
        for (size_t j = 0; j < limbs; j++)
            memory[j * LANES + lane] = n[j];
        for (size_t j = 0; j < size; j++)
            f->batch.value[j * LANES + lane] = z[j];
    }
    kernel->frobenius(f, poll);

    size_t first = f->with_cube_root ? (size_t)__builtin_ctz(f->with_cube_root) : 0;
    bool passed = !poll->stopped;
    for (size_t lane = 0; lane < count; lane++)
        passed = passed && lane_passes(f, lane, first);
    for (size_t j = 0; j < size; j++) {
        elements[j] = value(f, EIGHTH_ROOT, 0)[j * LANES];
        elements[size + j] = value(f, CUBE_ROOT, first)[j * LANES];
    }
    free(memory);
    return !passed ? COMPOSITE : f->with_cube_root ? PASSED_WITH_CUBE_ROOT : PASSED;
}
