"""The fundamental discriminants, in the order in which the descent tries them."""

from collections import Counter
from functools import cache
from math import isqrt, prod
from typing import NamedTuple

from primewitness.support.stopping import stop_if_asked
from primewitness.textbook.small_primes import primes_in

# Shelf k holds the ranks up to 2^k. The last reaches |D| of about three million.
SHELVES = range(5, 14)
SCALE = 3


class Discriminant(NamedTuple):
    """`rank` is the larger of its largest prime, and a measure of what its curve costs."""

    rank: float
    value: int
    primes: tuple[int, ...]  # Its prime discriminants: -4, 8, -8, and each ±p that is 1 mod 4.
    degrees: tuple[int, ...]  # The prime factors of the number of classes in a genus.
    orders: float  # How many curve orders to expect, if all its primes are squares mod n.


@cache
def shelf(k: int) -> tuple[list[Discriminant], set[int]]:
    """The discriminants of one range of ranks, and all their primes."""
    low = 0 if k == SHELVES[0] else 1 << k - 1
    tables = map(_table, range(SHELVES[0], k + 1))
    found = sorted(each for table in tables for each in table if low < each.rank <= 1 << k)
    return found, {p for each in found for p in each.primes}


def _reach(k: int) -> int:
    return int(SCALE * 2 ** (1.5 * k)) + 1 if k in SHELVES else 3


@cache
def _table(k: int) -> list[Discriminant]:
    low, high = _reach(k - 1), _reach(k)
    classes, table = _class_numbers(low, high), []
    for size, primes in _fundamental(low, high):
        degree = classes[size] >> len(primes) - 1
        degrees = _prime_factors(degree)
        cost = size * prod([max(1, (p - 1) ** 2 / 3) for p in degrees])
        rank = max((cost / SCALE) ** (2 / 3), *map(abs, primes))
        if rank <= 1 << SHELVES[-1]:
            orders = {3: 6, 4: 4}.get(size, 2) / degree
            table.append(Discriminant(rank, -size, primes, degrees, orders))
    return table


def _class_numbers(low: int, high: int) -> Counter[int]:
    """How many reduced forms each -D in [low, high) has."""
    twice: Counter[int] = Counter()  # Forms with 0 < b < a < c, which have a twin with -b.
    once: Counter[int] = Counter()
    for a in range(1, isqrt(high // 3) + 1):
        stop_if_asked()
        for b in range(a + 1):
            if b % 4 == 0 and a % 4 == 0:  # Then 16 divides D, which is not fundamental.
                continue
            if low <= (first := 4 * a * a - b * b) < high:
                once[first] += 1
            start = max(first + 4 * a, low + (first - low) % (4 * a))
            (twice if 0 < b < a else once).update(range(start, high, 4 * a))
    once.update({size: 2 * forms for size, forms in twice.items()})
    return once


def _fundamental(low: int, high: int) -> list[tuple[int, tuple[int, ...]]]:
    """Each fundamental -D in [low, high), with its prime discriminants."""
    odd: dict[int, list[int]] = {
        size: [] for size in range(low, high) if size % 4 == 3 or size % 16 in (4, 8)
    }
    for p in primes_in(3, min(high, 1 << SHELVES[-1])):
        for size in odd.keys() & range(low + -low % p, high, p):
            odd[size].append(p if p % 4 == 1 else -p)
    return [
        (size, (*primes, even) if even != 1 else tuple(primes))
        for size, primes in odd.items()
        if (even := -size // prod(primes)) in (1, -4, 8, -8)
    ]


@cache
def _prime_factors(n: int) -> tuple[int, ...]:
    p = next((p for p in range(2, n + 1) if n % p == 0), None)
    return () if p is None else (p, *_prime_factors(n // p))
