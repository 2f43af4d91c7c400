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
    return one_round(n, base, _passes_round)


def _passes_round(n: int, base: int) -> bool:
    engine = engines.current()
    if engine.small is not None and n.bit_length() <= 64:
        findings = engine.small.word_rounds(n, (base,))
        return not findings or findings[0][1]
    return run_round(n, base, engine.power)[0]


def one_round(n: SupportsIndex, base: SupportsIndex, passes: Callable[[int, int], bool]) -> bool:
    """Settle small and even n, and give `passes` an odd n > 3 with a base in [1, n-1]."""
    n, base = as_integer(n), as_integer(base, "base")
    if n < 4 or n % 2 == 0:
        return n in (2, 3)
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
    engine = engines.current()
    passed = engine.small.passes_lucas(n) if engine.small else None
    return run_lucas(n, engine.ladder)[0] if passed is None else passed


def is_bpsw_probable_prime(n: SupportsIndex) -> bool:
    """Baillie-PSW: trial division, base 2, then the strong Lucas test.

    It is exact below 2^64. Above, it has no known counterexample and no error bound.

    >>> is_bpsw_probable_prime(2**89 - 1), is_bpsw_probable_prime(5459)
    (True, False)
    """
    if (answer := engines.decide_quickly(n)) is not None:
        return answer
    n, small = as_integer(n), engines.current().small
    if (passed := small.is_candidate(n) if small else None) is None:
        if (verdict := screen(n)) is not None:
            return bool(verdict)
        passed = _passes_round(n, 2)
    return passed and is_strong_lucas_probable_prime(n)
