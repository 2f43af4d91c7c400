/* The kernel for CPUs that have AVX-512 IFMA. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 8
#include "lanes_ifma.h"

#include "rounds.h"
#include "wide.h"

static bool supported(void)
{
    /* These also ask whether the operating system saves the vector registers. */
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma") &&
           __builtin_cpu_supports("bmi2");
}

void ifma_rounds_16(struct batch *, struct poll *);
uint64_t ifma_word_rounds(const uint64_t n[WORD_GROUP], unsigned base);

const struct kernel ifma_kernel = {
    "avx512ifma", supported, run_rounds, ifma_rounds_16, wide_power, wide_ladder, ifma_word_rounds,
};
#endif
