/* The sixteen-lane half of kernels/avx512f.c. */
#include "kernels/kernel.h"

#ifdef HAVE_X86_KERNELS
#define LANES 16
#include "lanes/avx512f.h"

#include "arithmetic/formulas.h"
#include "arithmetic/rounds.h"
#include "words/word_rounds.h"

const struct kernel_16 avx512f_kernel_16 = {run_rounds, run_formula, word_base_two, word_lucas};
#endif
