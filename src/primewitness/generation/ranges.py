"""The primes in a range: by a sieve, or where that would cost more, by a short sieve and tests."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain, compress, islice
from math import isqrt
from typing import TYPE_CHECKING, SupportsIndex

from primewitness.engines import wheel
from primewitness.flow.batch import is_prime_many
from primewitness.generation.candidates import Progression
from primewitness.generation.sieving import sieve, sieve_depth
from primewitness.parallel.tasks import map_in_order
from primewitness.support.integers import as_integer, decimal
from primewitness.textbook.small_primes import KEPT_BELOW, primes_in

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from primewitness.support.progress import Progress

# A stretch of the range: the number before which it ends, and its primes.
_Piece = tuple[int, Iterable[int]]

# Pieces start narrow, so that the first primes come soon. A rest of this width is taken at once.
_FIRST_WIDTH, _TAKEN_WHOLE = 1 << 12, 1 << 21
# The textbook sieve keeps the primes up to the root, and visits each for every segment.
_TEXTBOOK_END, _TEXTBOOK_ROOT_PER_WIDTH = 1 << 40, 32


def primes_between(
    low: SupportsIndex, high: SupportsIndex, *, executor: Executor | None = None
) -> Iterator[int]:
    """The primes in [low, high), lazily and in order. Each has the guarantee of `is_prime`.

    >>> list(primes_between(90, 110))
    [97, 101, 103, 107, 109]
    """
    low, high = as_integer(low, "low"), as_integer(high, "high")
    if high <= KEPT_BELOW:
        return primes_in(low, high)
    return chain.from_iterable(primes for _, primes in _pieces(low, high, executor))


def count_primes(
    low: SupportsIndex,
    high: SupportsIndex,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """How many primes `primes_between` gives for [low, high).

    It counts by sieve, so its time follows the width of the range. Progress counts the numbers
    of the range, and `executor` tests those that are not words.

    >>> count_primes(0, 10**6)
    78498
    """
    low, high = max(0, as_integer(low, "low")), as_integer(high, "high")
    total = 0
    with closing(_counts(low, high, executor)) as counts:
        for end, count in counts:
            total += count
            if progress is not None:
                progress(end - low, high - low)
    return total


def lines_between(low: int, high: int, executor: Executor | None) -> Iterator[tuple[int, str]]:
    """The primes as lines of text, some at a time, each time with how far the range is done."""
    for end, primes in _pieces(low, high, executor):
        if hasattr(primes, "lines"):  # C writes them ten times as fast.
            while text := primes.lines():
                yield int(text[text.rfind("\n", 0, -1) + 1 :]), text
            yield end, ""
        else:
            yield end, "".join([f"{decimal(p)}\n" for p in primes])


def _pieces(low: int, high: int, executor: Executor | None) -> Iterator[_Piece]:
    low = max(low, 0)
    if wheel.is_available():
        if low < wheel.FIRST:
            yield from _sieve_in_python(low, min(high, wheel.FIRST))
        for first, end in _cut(max(low, wheel.FIRST), min(high, wheel.END), _FIRST_WIDTH):
            yield end, wheel.sieve_range(first, end)
        low = max(low, wheel.END)
    elif low < high and isqrt(low) <= _TEXTBOOK_ROOT_PER_WIDTH * (high - low) + (1 << 13):
        yield from _sieve_in_python(low, min(high, _TEXTBOOK_END))
        low = max(low, _TEXTBOOK_END)
    yield from _sieve_and_test(low, high, executor)


def _counts(
    low: int, high: int, executor: Executor | None
) -> Generator[tuple[int, int], None, None]:
    """Like `_pieces`, with a count for each. As all are wanted, threads share the sieving."""
    first, end = max(low, wheel.FIRST), min(high, wheel.END)
    if wheel.is_available() and first < end:
        yield from _counts(low, first, executor)
        width = wheel.best_width(first)
        yield from map_in_order(_count_words, _cut(first, end, width), parallel=end - first > width)
        low = end
    for end, primes in _pieces(low, high, executor):
        yield end, len(list(primes))


def _count_words(span: tuple[int, int]) -> tuple[int, int]:
    return span[1], wheel.sieve_range(*span).count()


def _cut(low: int, high: int, width: int) -> Iterator[tuple[int, int]]:
    """Spans for the wheel, which grow from `width` to its best."""
    while low < high:
        end = high if high - low <= max(width, _TAKEN_WHOLE) else low + width
        yield low, end
        low, width = end, min(8 * width, wheel.best_width(end))


def _sieve_in_python(low: int, high: int) -> Iterator[_Piece]:
    for first in range(low, high, 1 << 17):
        end = min(high, first + (1 << 17))
        yield end, primes_in(first, end)


def _sieve_and_test(low: int, high: int, executor: Executor | None) -> Iterator[_Piece]:
    # Windows and batches start small, so that the first primes come soon, and then grow.
    first, width, batch = low | 1, 2 * low.bit_length(), 16
    while first < high:
        bits = first.bit_length()
        window = Progression(first, 2, min(width, (high - first + 1) // 2))
        candidates = sieve(window, sieve_depth(bits))
        while block := list(islice(candidates, batch)):
            yield block[-1] + 1, compress(block, is_prime_many(block, executor=executor))
            batch = min(2 * batch, 4096, max(16, (1 << 20) // bits))
        first, width = window.at(window.size), min(2 * width, 1 << 18)
    if low < high:
        yield high, ()
