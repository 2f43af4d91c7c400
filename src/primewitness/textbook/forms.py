"""Binary quadratic forms ax² + bxy + cy² of a fundamental discriminant D < 0."""

from collections.abc import Callable
from math import isqrt

from gmpy2 import gcdext, is_square
from gmpy2 import isqrt as long_isqrt

from primewitness.textbook.modular import first_remainder_within

Form = tuple[int, int, int]


def reduced_forms(discriminant: int) -> list[Form]:
    """One form for each class, the principal one first.

    >>> reduced_forms(-23)
    [(1, 1, 6), (2, 1, 3), (2, -1, 3)]
    """
    forms = []
    for b in range(discriminant % 2, isqrt(-discriminant // 3) + 1, 2):
        ac = (b * b - discriminant) // 4
        for a in [a for a in range(max(b, 1), isqrt(ac) + 1) if not ac % a]:
            forms.append((a, b, ac // a))
            if 0 < b < a < ac // a:
                forms.append((a, -b, ac // a))
    return forms


def compose(first: Form, second: Form) -> Form:
    """The product of two classes, reduced.

    >>> compose((2, 1, 3), (2, 1, 3))
    (2, -1, 3)
    """
    (a1, b1, _), (a2, b2, c2) = first, second
    mean = (b1 + b2) // 2
    shared, _, v = map(int, gcdext(a1, a2))
    common, x, w = map(int, gcdext(shared, mean))
    a = a1 * a2 // common**2
    b = b2 + 2 * a2 // common * (v * x * (mean - b2) - w * c2)
    discriminant = b2 * b2 - 4 * a2 * c2
    while True:
        b = a - (a - b) % (2 * a)
        c = (b * b - discriminant) // (4 * a)
        if a < c or (a == c and b >= 0):
            return a, b, c
        a, b = c, -b


def cornacchia(
    discriminant: int,
    root: int,
    n: int,
    euclid: Callable[[int, int, int], int] = first_remainder_within,
) -> tuple[int, int] | None:
    """(t, v) with 4n = t² - Dv², if the prime n has one, from a square root of D mod n.

    >>> [*map(int, cornacchia(-7, 2, 11))]
    [4, 2]
    """
    start = root if (root - discriminant) % 2 == 0 else n - root
    t = euclid(2 * n, start, long_isqrt(4 * n))
    square, rest = divmod(4 * n - t * t, -discriminant)
    return (t, long_isqrt(square)) if rest == 0 and is_square(square) else None
