/* The sixteen-lane half of kernel_avx512f.c. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 16
#include "lanes_avx512f.h"

#include "rounds.h"
#include "word_rounds.h"

void avx512f_rounds_16(struct batch *batch, struct poll *poll) { run_rounds(batch, poll); }

uint64_t avx512f_word_rounds(const uint64_t n[WORD_GROUP], unsigned base)
{
    return word_rounds(n, base);
}
#endif
