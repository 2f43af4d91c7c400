"""The bare probable-prime tests. Pseudoprimes pass them, and none gives an error bound."""

from collections.abc import Callable
from typing import SupportsIndex

from primewitness import engines
from primewitness.flow.screen import screen
from primewitness.support.integers import abbreviate, as_integer
from primewitness.textbook.lucas import run_lucas
from primewitness.textbook.strong import run_round


def is_strong_probable_prime(n: SupportsIndex, base: SupportsIndex) -> bool:
    """One Miller-Rabin round. A base that is 0 mod an odd n > 3 is a ValueError.

    >>> is_strong_probable_prime(2047, 2), is_strong_probable_prime(2047, 3)
    (True, False)
    """
    return one_round(n, base, lambda n, a: run_round(n, a, engines.current().power)[0])


def one_round(n: SupportsIndex, base: SupportsIndex, passes: Callable[[int, int], bool]) -> bool:
    """Settle small and even n, and give `passes` an odd n > 3 with a base in [1, n-1]."""
    n, base = as_integer(n), as_integer(base, "base")
    if (verdict := screen(n, trial_division=False)) is not None:
        return bool(verdict)
    if base % n == 0:
        raise ValueError(f"the base {abbreviate(base)} is 0 mod n, so it says nothing about n")
    return passes(n, base % n)


def is_strong_lucas_probable_prime(n: SupportsIndex) -> bool:
    """The strong Lucas test with Selfridge's parameters.

    >>> is_strong_lucas_probable_prime(5459), is_strong_lucas_probable_prime(2047)
    (True, False)
    """
    n = as_integer(n)
    if (verdict := screen(n, trial_division=False)) is not None:
        return bool(verdict)
    return run_lucas(n, engines.current().ladder)[0]


def is_bpsw_probable_prime(n: SupportsIndex) -> bool:
    """Baillie-PSW: trial division, base 2, then the strong Lucas test.

    It is exact below 2^64. Above, it has no known counterexample and no error bound.

    >>> is_bpsw_probable_prime(2**89 - 1), is_bpsw_probable_prime(5459)
    (True, False)
    """
    if (answer := engines.decide_quickly(n)) is not None:
        return answer
    n = as_integer(n)
    if (verdict := screen(n)) is not None:
        return bool(verdict)
    return is_strong_probable_prime(n, 2) and is_strong_lucas_probable_prime(n)
