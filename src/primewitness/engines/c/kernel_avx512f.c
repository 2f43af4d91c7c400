/* The kernel for CPUs that have AVX-512 but no IFMA. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 8
#include "lanes_avx512f.h"

#include "rounds.h"
#include "wide.h"

static bool supported(void)
{
    /* These also ask whether the operating system saves the vector registers. */
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("bmi2");
}

void avx512f_rounds_16(struct batch *, struct poll *);
uint64_t avx512f_word_rounds(const uint64_t n[WORD_GROUP], unsigned base);

const struct kernel avx512f_kernel = {
    "avx512f", supported, run_rounds, avx512f_rounds_16, wide_power, wide_ladder, avx512f_word_rounds,
};
#endif
