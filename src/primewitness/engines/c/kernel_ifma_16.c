/* The sixteen-lane half of kernel_ifma.c. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 16
#include "lanes_ifma.h"

#include "rounds.h"
#include "word_rounds.h"

void ifma_rounds_16(struct batch *batch, struct poll *poll) { run_rounds(batch, poll); }

uint64_t ifma_word_rounds(const uint64_t n[WORD_GROUP], unsigned base)
{
    return word_rounds(n, base);
}
#endif
