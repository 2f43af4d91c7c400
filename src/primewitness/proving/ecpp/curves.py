"""The curve that a link promises, and a point on it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from operator import mul

from gmpy2 import invert, isqrt, jacobi

from primewitness import engines
from primewitness.proving.ecpp.orders import Link, traces
from primewitness.proving.ecpp.powers import powers
from primewitness.proving.ecpp.roots import NotPrimeError
from primewitness.proving.steps import Step, coefficients_from_j, step_of
from primewitness.textbook.class_fields import tower
from primewitness.textbook.polynomials import find_root, value_at

# A tower depends on the discriminant alone, and small ones come up again and again.
known_tower = lru_cache(256)(tower)

# The kind of step, and its values before T.
Curve = tuple[str, tuple[int, ...]]


def curve_for(link: Link) -> Curve | None:
    """A curve with the link's order, or its quadratic twist. None if n is not prime."""
    try:
        if link.discriminant.value in (-3, -4):
            return "curve-ab", _special_coefficients(link)
        return "curve-j", (_invariant(link),)
    except (NotPrimeError, ZeroDivisionError):
        return None


def steps_on(curve: Curve, link: Link) -> Iterator[Step]:
    """Steps to try. A point's T also picks the twist, so they take turns where that is unknown."""
    (kind, values), n = curve, link.n
    a, b = coefficients_from_j(values[0], n) if kind == "curve-j" else values
    wanted = 1
    for t in count():
        if jacobi((t * t + a) * t + b, n) == wanted:
            yield step_of(kind, n, link.trace, (n + 1 - link.trace) // link.q, (*values, t))
            wanted = -wanted if kind == "curve-j" else 1


def _invariant(link: Link) -> int:
    """Climb the tower mod n: each floor's root gives the next floor's equation."""
    n, basis = link.n, [1]
    for root in link.roots:
        basis += [x * root % n for x in basis]
    theta = 0
    for floor in known_tower(link.discriminant.primes, link.discriminant.degrees):
        rows = [[sum(map(mul, number, basis)) for number in row] for row in floor]
        equation = [value_at(row, theta, n) for row in rows]
        found = find_root(equation, n, link.square_roots.one, engines.current().ladder)
        if found is None:
            raise NotPrimeError
        theta = found
    if theta in (0, 1728):  # These give no curve.
        raise NotPrimeError
    return theta - n if theta > n // 2 else theta  # As Primo's format writes it.


def _special_coefficients(link: Link) -> tuple[int, int]:
    """(A, B) for j = 0 or 1728, which have 6 and 4 twists. Gauss told them apart:

    y² = x³ + B has the trace -t·(4B)^((n-1)/6) mod n, where 4n = t² + 27v² and t = 1 mod 3.
    y² = x³ + Ax has the trace 2u·(-A)^((n-1)/4) mod n, where n = u² + 4v² and u + 2v = 1 mod 4.
    """
    n, d = link.n, link.discriminant.value
    options = traces(d, link.trace, isqrt((4 * n - link.trace**2) // -d))
    if d == -3:
        first = -next(t for t in options if t % 3 == 1 and (4 * n - t * t) % 27 == 0)
    else:
        first = next(t for t in options if t % 4 == 2 and (t // 2 + (n - 1) // 2) % 4 == 1)
    wanted, factor = link.trace * invert(first, n) % n, 4 if d == -3 else -1
    # Only half of all numbers have the right Jacobi symbol.
    sign = 1 if pow(wanted, len(options) // 2, n) == 1 else -1
    fitting = (c for c in range(1, 1 << 20) if jacobi(factor * c, n) == sign)
    for batch in zip(*[fitting] * 8, strict=False):
        symbols = powers([factor * c for c in batch], (n - 1) // len(options), n)
        if wanted in symbols:
            c = batch[symbols.index(wanted)]
            return (0, c) if d == -3 else (c, 0)
        if any(pow(symbol, len(options), n) != 1 for symbol in symbols):
            break
    raise NotPrimeError
