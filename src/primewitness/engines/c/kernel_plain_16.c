/* The sixteen-lane half of kernel_plain.c. */
#include "kernel.h"

#define LANES 16
#include "lanes_plain.h"

#include "rounds.h"
#include "word_rounds.h"

const struct kernel_16 plain_kernel_16 = {run_rounds, word_base_two, word_lucas};
