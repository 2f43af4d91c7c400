/* Exact primality below 2^64. */
#ifndef WORDS_H
#define WORDS_H

#include "kernel.h"

/* Call once before the others. */
void words_initialize(void);

bool word_is_prime(uint64_t n);

/* Test many words, in the kernel's lanes if one is given. */
void words_are_prime(const struct kernel *kernel, const uint64_t *n, uint8_t *answers,
                     size_t count);

#endif
