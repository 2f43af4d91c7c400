/* Exact 52-bit products on AVX-512 without IFMA, from double-precision fused multiply-adds.
 *
 * For a, b < 2^52, a b + 2^104 rounded toward zero is 2^104 + 2^52 high, so its mantissa is the
 * high half. Taking 2^52 high from a b and adding 2^52 is exact, and that mantissa is the low
 * half. Both are summed as integers; their exponent fields are the bias. The one inexact step
 * names its own rounding, so the thread's floating-point mode is neither read nor changed.
 */
#define TARGET "avx512f,avx512dq,bmi2"
#include "lanes/avx512.h"

#define LOW_BIAS ((UINT64_C(1023) + 52) << 52)
#define HIGH_BIAS ((UINT64_C(1023) + 104) << 52)

typedef struct {
    __m512d part[PARTS];
} limb;

KERNEL_INLINE limb as_doubles(sums a) { PARTWISE(limb, _mm512_cvtepu64_pd(a.part[i])); }
KERNEL_INLINE limb to_limb(sums a) { return as_doubles(bit_and(a, broadcast(LIMB_MASK))); }
KERNEL_INLINE sums from_limb(limb a) { PARTWISE(sums, _mm512_cvttpd_epu64(a.part[i])); }
KERNEL_INLINE limb broadcast_limb(uint64_t x) { return as_doubles(broadcast(x)); }

KERNEL_INLINE limb choose_limb(unsigned mask, limb set, limb clear)
{
    PARTWISE(limb, _mm512_mask_blend_pd((__mmask8)(mask >> 8 * i), clear.part[i], set.part[i]));
}

KERNEL_INLINE __m512d high_half(__m512d a, __m512d b)
{
    return _mm512_fmadd_round_pd(a, b, _mm512_set1_pd(0x1p104),
                                 _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
}

KERNEL_INLINE __m512d low_half(__m512d a, __m512d b, __m512d high, double offset)
{
    return _mm512_fmadd_pd(a, b, _mm512_sub_pd(_mm512_set1_pd(0x1p104 + offset), high));
}

KERNEL_INLINE limb multiply_low(limb a, limb b)
{
    PARTWISE(limb, low_half(a.part[i], b.part[i], high_half(a.part[i], b.part[i]), 0));
}

KERNEL_INLINE void multiply_add(sums *low, sums *high, limb a, limb b)
{
    EACH {
        __m512d upper = high_half(a.part[i], b.part[i]);
        __m512d lower = low_half(a.part[i], b.part[i], upper, 0x1p52);
        low->part[i] = _mm512_add_epi64(low->part[i], _mm512_castpd_si512(lower));
        high->part[i] = _mm512_add_epi64(high->part[i], _mm512_castpd_si512(upper));
    }
}
