"""The fundamental discriminants, in the order in which the descent tries them."""

import sys
from collections.abc import Iterator, Sequence
from functools import cache
from math import isqrt, prod
from typing import NamedTuple

from gmpy2 import f_mod_2exp, mpz

from primewitness.support.stopping import stop_if_asked
from primewitness.textbook.small_primes import primes_in

# Shelf k holds the ranks up to 2^k.
SHELVES = range(5, 24)
# Later shelves are for an n that was chosen so that no small prime is a square mod it. They hold
# prime discriminants only, of which no n can spoil more than about as many as it has bits.
LAST_MIXED_SHELF = 13
_MOST_DEGREE = 100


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
    if k > LAST_MIXED_SHELF:
        return _shelf_of_primes(k)
    low, high = 0 if k == SHELVES[0] else 1 << k - 1, 1 << k
    reach = int(high**1.5) + 1
    classes, found = class_numbers(reach), []
    for value, primes in _fundamental(reach, high):
        degree = classes[-value] >> len(primes) - 1
        degrees, weight = _floors(degree)
        rank = _rank(-value * weight, abs(primes[-1]))
        if low < rank <= high:
            orders = {-3: 6, -4: 4}.get(value, 2) / degree
            found.append(Discriminant(rank, value, primes, degrees, orders))
    return sorted(found), {p for each in found for p in each.primes}


def _shelf_of_primes(k: int) -> tuple[list[Discriminant], set[int]]:
    classes, found = class_numbers(1 << k), []
    for p in primes_in(1 << k - 1 if k > LAST_MIXED_SHELF + 1 else 3, 1 << k):
        if p % 4 == 3:
            degrees, weight = _floors(classes[p])
            is_new = _rank(p * weight, p) > 1 << LAST_MIXED_SHELF
            if is_new and max(degrees, default=1) <= _MOST_DEGREE:
                found.append(Discriminant(p * weight, -p, (-p,), degrees, 2 / classes[p]))
    return sorted(found), {each.value for each in found}


def _rank(cost: float, largest_prime: int) -> float:
    measure: float = cost ** (2 / 3)
    return max(measure, largest_prime)


def class_numbers(limit: int) -> Sequence[int]:
    """How many reduced forms each discriminant -m has, for m below the limit.

    The counts are the 16-bit digits of one integer, so that GMP does the adding.

    >>> [class_numbers(50)[m] for m in (3, 4, 23, 47)]
    [1, 1, 3, 5]
    """
    total = mpz(0)
    for a in range(1, isqrt(limit // 3) + 1):
        stop_if_asked()
        # m = 4ac - b². First the forms with c = a, from m = 3a² up, each with b >= 0.
        digits = bytearray(2 * a * a + 2)
        for b in range(a + 1):
            digits[2 * (a * a - b * b)] = 1
        first = mpz.from_bytes(digits, "little")
        # A larger c allows -b too, unless b is 0 or a. Each doubling of the run doubles the c.
        later, span = (2 * first - 1 - (mpz(1) << 16 * a * a)) << 64 * a, 4 * a
        while span < limit - 3 * a * a:
            later, span = later + (later << 16 * span), 2 * span
        total += f_mod_2exp((first + later) << 48 * a * a, 16 * limit)
    data = total.to_bytes(2 * limit, sys.byteorder)
    return memoryview(data).cast("H")[:: 1 if sys.byteorder == "little" else -1]


def _fundamental(limit: int, largest: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each fundamental D above -limit with no prime past `largest`, and its primes, ascending."""
    odd = [p if p % 4 == 1 else -p for p in primes_in(3, largest + 1)]
    waiting: list[tuple[int, tuple[int, ...], int]] = [(1, (), 0)]
    waiting += [(even, (even,), 0) for even in (-4, 8, -8)]
    while waiting:
        value, primes, start = waiting.pop()
        if value < 0:
            yield value, primes
        for place in range(start, len(odd)):
            if abs(product := value * odd[place]) >= limit:
                break
            waiting.append((product, (*primes, odd[place]), place + 1))


@cache
def _floors(degree: int) -> tuple[tuple[int, ...], float]:
    """The degree's prime factors, and how much dearer they make a curve than twos would."""
    factors = []
    for p in primes_in(2, degree + 1):
        while degree % p == 0:
            factors.append(p)
            degree //= p
    return tuple(factors), prod([max(1, (p - 1) ** 2 / 3) for p in factors])
