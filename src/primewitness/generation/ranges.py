"""The primes in a range."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, compress, islice
from typing import TYPE_CHECKING, SupportsIndex

from primewitness.flow.batch import is_prime_many
from primewitness.generation.candidates import Progression
from primewitness.generation.sieving import sieve, sieve_depth
from primewitness.support.integers import as_integer
from primewitness.textbook.small_primes import primes_in

if TYPE_CHECKING:
    from concurrent.futures import Executor


# Below this a plain sieve of Eratosthenes is exact and quickest.
_SIEVED_BELOW = 1 << 26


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
