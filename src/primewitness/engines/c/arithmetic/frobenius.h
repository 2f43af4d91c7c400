/* A batch of Frobenius rounds: filling the lanes, and judging what the kernel reports. */
#ifndef FROBENIUS_H
#define FROBENIUS_H

#include "kernels/kernel.h"

#define FROBENIUS_LANES 8
/* c times a limb must fit in a column beside the rest. */
#define MOST_C 2047

enum judgement { OUT_OF_MEMORY, COMPOSITE, PASSED, PASSED_WITH_CUBE_ROOT };

/* The limbs that ring.h needs for an n of this length. */
static inline size_t frobenius_limbs(size_t bits, uint32_t c)
{
    size_t spare = SPARE_BITS;
    while (36 * (uint64_t)c > UINT64_C(1) << 2 * spare)
        spare++;
    return (bits + spare + LIMB_BITS - 1) / LIMB_BITS;
}

/* Run 1 to 8 rounds. The caller sets the batch's limbs, c, u, k, m and e. An element is its a and
 * then its b, each below n. After a pass the first two elements are the first w and the first y,
 * so there must be room for two. */
enum judgement judge_rounds(const struct kernel *kernel, struct frobenius *f, const uint64_t *n,
                            uint64_t *elements, size_t count, struct poll *poll);

#endif
