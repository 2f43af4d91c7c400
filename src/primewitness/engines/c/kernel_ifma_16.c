/* The sixteen-lane half of kernel_ifma.c. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 16
#include "lanes_ifma.h"

#include "rounds.h"
#include "word_rounds.h"

const struct kernel_16 ifma_kernel_16 = {run_rounds, word_base_two, word_lucas};
#endif
