/* The sixteen-lane half of kernels/plain.c. */
#include "kernels/kernel.h"

#define LANES 16
#include "lanes/plain.h"

#include "arithmetic/rounds.h"
#include "words/word_rounds.h"

const struct kernel_16 plain_kernel_16 = {run_rounds, plain_formula, word_base_two, word_lucas};
