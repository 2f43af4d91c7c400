"""Points on y² = x³ + ax + b mod n, where n need not be prime.

Every slope is a quotient by a unit mod n, or the work stops. So a result is finite, and is the true
one, mod every prime factor of n. There is no point at infinity, and no special case.
"""

from gmpy2 import invert, mpz

from primewitness.support.stopping import stop_if_asked
from primewitness.textbook.modular import sliding_power, window_width

Point = tuple[int, int]


def double(point: Point, a: int, n: int) -> Point:
    """2P. A ZeroDivisionError if that is infinite mod a factor of n."""
    stop_if_asked()
    x, y = point
    return _third_point(point, x, (3 * x * x + a) % n * invert(2 * y, n) % n, n)


def add(first: Point, second: Point, n: int) -> Point:
    """P + Q. A ZeroDivisionError if P = ±Q mod a factor of n."""
    slope = (second[1] - first[1]) * invert(second[0] - first[0], n) % n
    return _third_point(first, second[0], slope, n)


def _third_point(point: Point, other_x: int, slope: int, n: int) -> Point:
    x = (slope * slope - point[0] - other_x) % n
    return x, (slope * (point[0] - x) - point[1]) % n


def multiple(k: int, point: Point, a: int, n: int) -> Point | None:
    """[k]P for k >= 1. It is None only if P's order mod some prime factor of n is at most k.

    >>> [*map(int, multiple(4, (3, 6), 2, 97))], multiple(5, (3, 6), 2, 97)
    ([3, 91], None)
    """
    modulus = mpz(n)
    start: Point = (point[0] % modulus, point[1] % modulus)
    try:
        return sliding_power(
            start,
            k,
            window_width(k),
            start,
            lambda first, second: add(first, second, modulus),
            lambda each: double(each, a, modulus),
        )
    except ZeroDivisionError:
        return None
