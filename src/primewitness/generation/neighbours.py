"""The primes next to a number."""

from __future__ import annotations

from itertools import chain, count
from typing import TYPE_CHECKING, SupportsIndex

from primewitness import engines
from primewitness.bases.bounds import rounds_for_error
from primewitness.flow.primality import is_prime
from primewitness.flow.shortcut import confirm
from primewitness.generation.candidates import Progression
from primewitness.generation.safe import is_safe_prime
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
    safe: bool = False,
    max_error: float | Fraction = 2**-128,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """The first prime above n, or the first `safe` prime. None is ever passed over.

    The result is composite with probability at most `max_error`, even for a crafted n.

    >>> next_prime(-5), next_prime(2**64) - 2**64, next_prime(23, safe=True)
    (2, 13, 47)
    """
    n, rounds = as_integer(n), rounds_for_error(max_error)
    if safe:
        return 5 if n < 5 else _walk((n + 1) | 3, 4, rounds, executor, progress)
    return 2 if n < 2 else _walk((n + 1) | 1, 2, rounds, executor, progress)


def previous_prime(
    n: SupportsIndex,
    *,
    safe: bool = False,
    max_error: float | Fraction = 2**-128,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """The last prime below n, like `next_prime`. If there is none, that is a ValueError.

    >>> previous_prime(3), 2**64 - previous_prime(2**64)
    (2, 59)
    """
    n, rounds = as_integer(n), rounds_for_error(max_error)
    if safe:
        if n <= 5:
            raise ValueError(f"there is no safe prime below {abbreviate(n)}: the first is 5")
        return 5 if n <= 7 else _walk((n - 4) | 3, -4, rounds, executor, progress)
    if n <= 2:
        raise ValueError(f"there is no prime below {abbreviate(n)}: the first prime is 2")
    return 2 if n == 3 else _walk((n - 2) | 1, -2, rounds, executor, progress)


def _walk(
    start: int, step: int, rounds: int, executor: Executor | None, progress: Progress | None
) -> int:
    """A step of ±2 visits the odd numbers, and one of ±4 those that can be safe primes above 5."""
    bits, safe = start.bit_length(), abs(step) == 4
    small = engines.current().small
    if small is not None and not safe and progress is None and executor is None:
        # The errors sum as in `Search`, which goes on from here where the small route ends.
        while (n := small.next_candidate(start, step < 0)) is not None:
            if n.bit_length() <= 64 or confirm(n, rounds := rounds + 1):
                return n
            start = n + step
    if bits <= 64:
        return next(filter(is_safe_prime if safe else is_prime, count(start, step)))
    width = min(bits * bits // 4, 1 << 24) if safe else 2 * bits  # A few times the mean gap.
    windows = (Progression(first, step, width) for first in count(start, step * width))
    depth = sieve_depth(bits, safe=safe)
    candidates = chain.from_iterable(sieve(window, depth, safe=safe) for window in windows)
    prime = Search(bits, rounds, False, safe, executor, progress).first_prime(candidates)
    assert prime is not None  # The candidates never end.
    return prime
