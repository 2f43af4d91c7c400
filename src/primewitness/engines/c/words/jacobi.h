/* Jacobi symbols, by the binary method: halve a, and take the smaller odd number from the larger. */
#ifndef JACOBI_H
#define JACOBI_H

#include "kernels/kernel.h"

/* (a/b) for odd b. */
int word_jacobi(uint64_t a, uint64_t b);
/* (x/n) for odd n, on 2 to FEW_LIMBS limbs. */
int limbs_jacobi(const uint64_t *x, const uint64_t *n, size_t limbs);

#endif
