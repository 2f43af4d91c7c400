"""The Euler-Jacobi test, and Solovay and Strassen's use of it."""

from random import Random
from typing import SupportsIndex

from gmpy2 import jacobi

from primewitness.bases import RandomBases
from primewitness.flow.probable import one_round
from primewitness.support.integers import as_integer
from primewitness.textbook.modular import power


def is_euler_jacobi_probable_prime(n: SupportsIndex, base: SupportsIndex) -> bool:
    """Whether base^((n-1)/2) equals the Jacobi symbol (base/n), and that is not 0.

    >>> is_euler_jacobi_probable_prime(561, 2), is_euler_jacobi_probable_prime(341, 2)
    (True, False)
    """
    return one_round(n, base, lambda n, a: 0 != jacobi(a, n) % n == power(a, n // 2, n))


def solovay_strassen(n: SupportsIndex, rounds: int = 128, *, rng: Random | None = None) -> bool:
    """The Euler-Jacobi test on random bases. A composite passes with probability <= 2^-rounds.

    >>> solovay_strassen(2**61 - 1), solovay_strassen(1729)
    (True, False)
    """
    n, selector = as_integer(n), RandomBases(rounds, rng=rng)
    if n < 4:
        return n > 1
    return all(is_euler_jacobi_probable_prime(n, base) for base in selector.bases(n))
