"""The sieve of Eratosthenes, in segments, for primes small enough to enumerate."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, compress
from math import isqrt

from gmpy2 import mpz, primorial

_SEGMENT = 1 << 16


def primes_in(low: int, high: int) -> Iterator[int]:
    """The primes in [low, high), lazily, in memory proportional to the square root of high."""
    starts = range(max(low, 2), high, _SEGMENT)
    return chain.from_iterable(_segment(start, min(start + _SEGMENT, high)) for start in starts)


@cache
def primes_below_power_of_two(exponent: int) -> tuple[int, ...]:
    """The primes below 2^exponent, kept for the life of the process."""
    return tuple(primes_in(2, 1 << exponent))


@cache
def product_of_primes(exponent: int) -> mpz:
    """The product of the primes up to 2^exponent, kept likewise."""
    return primorial(1 << exponent)


def _segment(low: int, high: int) -> Iterator[int]:
    size = high - low
    alive = bytearray(b"\1") * size
    root = isqrt(high - 1)
    for p in primes_below_power_of_two(root.bit_length()) if root > 1 else ():
        if p > root:
            break
        first = max(p * p - low, -low % p)
        alive[first::p] = bytes(len(range(first, size, p)))
    return compress(range(low, high), alive)
