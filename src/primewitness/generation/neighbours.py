"""The primes next to a number, and those in a range."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, compress, count, islice
from typing import TYPE_CHECKING, SupportsIndex

from primewitness.bases.bounds import rounds_for_error
from primewitness.flow.batch import is_prime_many
from primewitness.flow.primality import is_prime
from primewitness.generation.candidates import Progression
from primewitness.generation.search import Search
from primewitness.generation.sieving import sieve, sieve_depth
from primewitness.support.integers import abbreviate, as_integer
from primewitness.textbook.small_primes import primes_in

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction

    from primewitness.support.progress import Progress

# Below this a plain sieve of Eratosthenes is exact and quickest.
_SIEVED_BELOW = 1 << 26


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


def primes_between(
    low: SupportsIndex, high: SupportsIndex, *, executor: Executor | None = None
) -> Iterator[int]:
    """The primes in [low, high), lazily and in order. Each has the guarantee of `is_prime`.

    >>> list(primes_between(90, 110))
    [97, 101, 103, 107, 109]
    """
    low, high = as_integer(low, "low"), as_integer(high, "high")
    small = primes_in(low, min(high, _SIEVED_BELOW))
    return chain(small, _sieve_and_test(max(low, _SIEVED_BELOW) | 1, high, executor))


def _sieve_and_test(first: int, high: int, executor: Executor | None) -> Iterator[int]:
    # Windows and batches start small, so that the first primes come soon, and then grow.
    width, batch = 2 * first.bit_length(), 16
    while first < high:
        bits = first.bit_length()
        window = Progression(first, 2, min(width, (high - first + 1) // 2))
        candidates = sieve(window, sieve_depth(bits))
        while block := list(islice(candidates, batch)):
            yield from compress(block, is_prime_many(block, executor=executor))
            batch = min(2 * batch, 4096, max(16, (1 << 20) // bits))
        first, width = window.at(window.size), min(2 * width, 1 << 18)
