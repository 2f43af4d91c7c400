/* The sixteen-lane half of kernel_avx512f.c. */
#include "kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 16
#include "lanes_avx512f.h"

#include "rounds.h"
#include "word_rounds.h"

const struct kernel_16 avx512f_kernel_16 = {run_rounds, word_base_two, word_lucas};
#endif
