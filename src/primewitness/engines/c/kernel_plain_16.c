/* The sixteen-lane half of kernel_plain.c. */
#include "kernel.h"

#define LANES 16
#include "lanes_plain.h"

#include "rounds.h"
#include "word_rounds.h"

void plain_rounds_16(struct batch *batch, struct poll *poll) { run_rounds(batch, poll); }

uint64_t plain_word_rounds(const uint64_t n[WORD_GROUP], unsigned base)
{
    return word_rounds(n, base);
}
