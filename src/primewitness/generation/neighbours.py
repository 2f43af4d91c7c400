"""The primes next to a number."""

from __future__ import annotations

from itertools import chain, count
from typing import TYPE_CHECKING, SupportsIndex

from primewitness.bases.bounds import rounds_for_error
from primewitness.flow.primality import is_prime
from primewitness.generation.candidates import Progression
from primewitness.generation.search import Search
from primewitness.generation.sieving import sieve, sieve_depth
from primewitness.support.integers import abbreviate, as_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction

    from primewitness.support.progress import Progress


def next_prime(
    n: SupportsIndex,
    *,
    max_error: float | Fraction = 2**-128,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """The first prime above n. No prime is ever passed over.

    The result is composite with probability at most `max_error`, even for a crafted n.

    >>> next_prime(-5), next_prime(2**64) - 2**64
    (2, 13)
    """
    n, rounds = as_integer(n), rounds_for_error(max_error)
    return 2 if n < 2 else _walk((n + 1) | 1, 2, rounds, executor, progress)


def previous_prime(
    n: SupportsIndex,
    *,
    max_error: float | Fraction = 2**-128,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """The last prime below n, like `next_prime`. For n <= 2 there is none: a ValueError.

    >>> previous_prime(3), 2**64 - previous_prime(2**64)
    (2, 59)
    """
    n, rounds = as_integer(n), rounds_for_error(max_error)
    if n <= 2:
        raise ValueError(f"there is no prime below {abbreviate(n)}: the first prime is 2")
    return 2 if n == 3 else _walk((n - 2) | 1, -2, rounds, executor, progress)


def _walk(
    start: int, step: int, rounds: int, executor: Executor | None, progress: Progress | None
) -> int:
    bits = start.bit_length()
    if bits <= 64:
        return next(filter(is_prime, count(start, step)))
    width = 2 * bits  # About six times the mean gap.
    windows = (Progression(first, step, width) for first in count(start, step * width))
    candidates = chain.from_iterable(sieve(window, sieve_depth(bits)) for window in windows)
    prime = Search(bits, rounds, executor=executor, progress=progress).first_prime(candidates)
    assert prime is not None  # The candidates never end.
    return prime
