/* Trial division and sieving of a number of several limbs, by the primes below 2^15. */
#ifndef TRIAL_DIVISION_H
#define TRIAL_DIVISION_H

#include "kernels/kernel.h"

#define MOST_DEPTH 15

/* Call once, after words_initialize. */
void trial_division_initialize(void);

/* The least prime below `bound` that divides the number, or 0. */
uint32_t least_divisor(const uint64_t *number, size_t limbs, uint32_t bound);

/* Set struck[i] where an odd prime below `bound` divides start + 2i, or start - 2i if `falling`. */
void strike_multiples(uint8_t *struck, size_t size, const uint64_t *start, size_t limbs,
                      bool falling, uint32_t bound);

#endif
