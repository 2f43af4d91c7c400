"""Factoring below 2^64 in the C extension. Each function returns None for what it leaves to Python:
a larger number, or any on the gmp engine.
"""

from collections.abc import Sequence
from functools import cache
from types import ModuleType

from primewitness import engines

WORD_BITS = 64


def factor_word(n: int) -> dict[int, int] | None:
    """The primes of n >= 1, ascending, with their multiplicities."""
    if n >> WORD_BITS or engines.current().kernel is None:
        return None
    primes: dict[int, int] = _extension().factor_word(n)
    return primes


def word_equations(numbers: Sequence[int]) -> list[str] | None:
    """A line like "12 = 2^2 * 3" for each number, if all are positive words. Python would take
    many times as long to write it as the C takes to factor a small number.
    """
    if min(numbers) < 1 or max(numbers) >> WORD_BITS or engines.current().kernel is None:
        return None
    lines: list[str] = _extension().word_equations(numbers)
    return lines


@cache
def _extension() -> ModuleType:
    from primewitness.engines import _native

    return _native
