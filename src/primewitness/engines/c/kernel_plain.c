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

const struct kernel plain_kernel = {
    "plain", supported, run_rounds, wide_power, wide_ladder, &plain_kernel_16,
};
