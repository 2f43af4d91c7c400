/* The kernel in plain C. It runs anywhere, so that the kernels' logic can be tested anywhere. */
#include "kernel.h"

#define LANES 8
#include "lanes_plain.h"

#include "rounds.h"
#include "wide.h"

static bool supported(void)
{
    return true;
}

void plain_rounds_16(struct batch *, struct poll *);
uint64_t plain_word_rounds(const uint64_t n[WORD_GROUP], unsigned base);

const struct kernel plain_kernel = {
    "plain", supported, run_rounds, plain_rounds_16, wide_power, wide_ladder, plain_word_rounds,
};
