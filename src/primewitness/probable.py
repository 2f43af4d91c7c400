"""The bare probable-prime tests. Pseudoprimes pass them, and none gives an error bound."""

from typing import SupportsIndex

from primewitness import engines
from primewitness.integers import abbreviate, as_integer
from primewitness.lucas import run_lucas
from primewitness.screen import screen
from primewitness.strong import run_round


def is_strong_probable_prime(n: SupportsIndex, base: SupportsIndex) -> bool:
    """One Miller-Rabin round. A base that is 0 mod an odd n > 3 is a ValueError.

    >>> is_strong_probable_prime(2047, 2), is_strong_probable_prime(2047, 3)
    (True, False)
    """
    n, base = as_integer(n), as_integer(base, "base")
    if (verdict := screen(n, trial_division=False)) is not None:
        return bool(verdict)
    if base % n == 0:
        raise ValueError(f"the base {abbreviate(base)} is 0 mod n, so it says nothing about n")
    return run_round(n, base % n, engines.current().power)[0]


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
    if (answer := engines.decide_word(n)) is not None:
        return answer
    n = as_integer(n)
    if (verdict := screen(n)) is not None:
        return bool(verdict)
    return is_strong_probable_prime(n, 2) and is_strong_lucas_probable_prime(n)
