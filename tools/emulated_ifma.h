/* Force-included by tools/sanitize.sh on a CPU with AVX-512F but no IFMA. It stands in for the two
 * IFMA instructions, so that the rest of that kernel is compiled and run as it is. */
#include <immintrin.h>
#include <stdint.h>

__attribute__((target("avx512f"), noinline, unused, no_sanitize("address", "undefined")))
static __m512i emulated_madd52(__m512i sum, __m512i a, __m512i b, unsigned shift)
{
    const uint64_t mask = (UINT64_C(1) << 52) - 1;
    __v8du result = (__v8du)sum;
    for (int i = 0; i < 8; i++) {
        unsigned __int128 x = (uint64_t)a[i] & mask, y = (uint64_t)b[i] & mask;
        result[i] += (uint64_t)(x * y >> shift) & mask;
    }
    return (__m512i)result;
}

#define _mm512_madd52lo_epu64(sum, a, b) emulated_madd52(sum, a, b, 0)
#define _mm512_madd52hi_epu64(sum, a, b) emulated_madd52(sum, a, b, 52)
#define __builtin_cpu_supports(feature) __builtin_cpu_supports("avx512f")
