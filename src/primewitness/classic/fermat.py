"""Fermat's test."""

from typing import SupportsIndex

from primewitness.flow.probable import one_round
from primewitness.textbook.modular import power


def is_fermat_probable_prime(n: SupportsIndex, base: SupportsIndex) -> bool:
    """Whether base^(n-1) = 1 mod n. A Carmichael number passes every base coprime to it.

    >>> is_fermat_probable_prime(561, 2), is_fermat_probable_prime(341, 3)
    (True, False)
    """
    return one_round(n, base, lambda n, a: power(a, n - 1, n) == 1)
