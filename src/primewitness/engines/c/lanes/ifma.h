/* Products by AVX-512 IFMA: one instruction for each half. */
#define TARGET "avx512f,avx512ifma,bmi2"
#include "lanes/avx512.h"

#define LOW_BIAS UINT64_C(0)
#define HIGH_BIAS UINT64_C(0)

typedef sums limb;

KERNEL_INLINE limb to_limb(sums a) { return bit_and(a, broadcast(LIMB_MASK)); }
KERNEL_INLINE sums from_limb(limb a) { return a; }
KERNEL_INLINE limb broadcast_limb(uint64_t x) { return broadcast(x); }
KERNEL_INLINE limb choose_limb(unsigned mask, limb a, limb b) { return choose(mask, a, b); }

KERNEL_INLINE limb multiply_low(limb a, limb b)
{
    PARTWISE(limb, _mm512_madd52lo_epu64(_mm512_setzero_si512(), a.part[i], b.part[i]));
}

KERNEL_INLINE void multiply_add(sums *low, sums *high, limb a, limb b)
{
    EACH {
        low->part[i] = _mm512_madd52lo_epu64(low->part[i], a.part[i], b.part[i]);
        high->part[i] = _mm512_madd52hi_epu64(high->part[i], a.part[i], b.part[i]);
    }
}
