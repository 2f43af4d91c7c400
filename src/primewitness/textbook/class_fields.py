"""The j-invariants of curves with complex multiplication, as a tower of small equations.

The Hilbert class polynomial of D has the roots j(f), for the classes of forms f. Its degree is
large, so it is never formed. Square roots of D's prime discriminants give the genus field, over
which only the principal genus is left. A chain of subgroups of prime index splits that, as in Enge
and Morain's "Fast decomposition of polynomials with known Galois group" (2003).

Let θ(C) be the sum of j over a coset C. A floor of the tower is the polynomial

    F(X, Y) = Σ_C  Π_(c in C) (X - θ(c))  ·  Π_(C' ≠ C) (Y - θ(C'))

where C and C' are cosets of one subgroup in the genus, and c of the next smaller. With Y = θ(C) its
roots are the θ(c), and on the last floor those are values of j. Its coefficients are real integers
of the genus field, and the other genera give their conjugates.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import count
from math import log, pi, prod, sqrt
from typing import Any, TypeVar

import gmpy2
from gmpy2 import kronecker, mpc, mpfr, mpz

from primewitness.errors import PrimewitnessError
from primewitness.support.stopping import stop_if_asked
from primewitness.textbook.forms import Form, compose, reduced_forms

_Value = TypeVar("_Value")

# A number of the genus field, times a constant: a multiple of Π √p for each subset of the prime
# discriminants p. Bit i of a subset's index stands for the i-th.
Coordinates = list[int]
# floor[i][k] is the coefficient of X^i·Y^k.
Floor = list[list[Coordinates]]

_GUARD_BITS = 48


def tower(primes: Sequence[int], degrees: Sequence[int]) -> list[Floor]:
    """The floors for the product D of these prime discriminants.

    `degrees` are primes, one a floor, whose product is the number of classes in a genus. With none,
    there is one floor, of degree 1.
    """
    genera = _genera(primes, degrees)
    # |j(f)| is at most e^(π√|D|/a) + 2080.
    most = pi * sqrt(-prod(primes)) / log(2)
    height = max(sum([max(most / a, 11) + 2 for a, _, _ in forms]) for forms in genera.values())
    for extra in (0, 1):
        with gmpy2.context(precision=int(height + _GUARD_BITS) << extra):
            if (floors := _tower(primes, degrees or [1], genera)) is not None:
                return floors
    raise PrimewitnessError("a class polynomial is not integral: suspect the hardware")


def _genera(primes: Sequence[int], degrees: Sequence[int]) -> dict[int, list[Form]]:
    """The forms of each genus, with every coset in one run. A key's bits are its characters."""
    genera: dict[int, list[Form]] = {}
    for form in reduced_forms(prod(primes)):
        signs = [kronecker(p, form[0]) or kronecker(p, form[2]) for p in primes]
        genera.setdefault(sum([(sign < 0) << i for i, sign in enumerate(signs)]), []).append(form)
    if len(degrees) < 2:
        return genera
    subgroup = genera[0][:1]
    for degree in reversed(degrees):
        inside = set(subgroup)
        step = next(
            f for f in genera[0] if f not in inside and reduce(compose, [f] * degree) in inside
        )
        for place in range(len(inside) * (degree - 1)):
            subgroup.append(compose(subgroup[place], step))
    return {key: [compose(forms[0], f) for f in subgroup] for key, forms in genera.items()}


def _tower(
    primes: Sequence[int], degrees: Sequence[int], genera: dict[int, list[Form]]
) -> list[Floor] | None:
    root = gmpy2.sqrt(mpfr(-prod(primes)))
    values = {(a, b): _j(a, b, root) for forms in genera.values() for a, b, _ in forms if b >= 0}
    conjugates = {}
    for key, forms in genera.items():
        sums = [values[a, b] if b >= 0 else values[a, -b].conjugate() for a, b, _ in forms]
        floors = []
        for degree in reversed(degrees):
            cosets = _runs(sums, degree)
            sums = [sum(coset[1:], coset[0]) for coset in cosets]
            floors.append(_floor(cosets, sums))
        conjugates[key] = [x.real for floor in floors[::-1] for row in floor for x in row]

    # Π √p is real for an even number of negative p, and then has the sign of i to that number.
    scales: list[Any] = []
    for subset in range(1 << len(primes)):
        chosen = [p for i, p in enumerate(primes) if subset >> i & 1]
        negative = sum([p < 0 for p in chosen])
        scales.append(0 if negative % 2 else 2 / gmpy2.sqrt(prod(chosen)) * (1 - (negative & 2)))
    numbers: list[Coordinates] = []
    for place in range(len(conjugates[0])):
        by_genus = [conjugates[key][place] if key in genera else 0 for key in range(len(scales))]
        parts = [x * scale for x, scale in zip(_hadamard(by_genus), scales, strict=True)]
        numbers.append([mpz(gmpy2.rint(x)) for x in parts])
        if any(abs(x - k) > 0.5**10 for x, k in zip(parts, numbers[-1], strict=True)):
            return None
    flat, sizes = iter(numbers), [prod(degrees[:i]) for i in range(len(degrees))]
    return [
        [[next(flat) for _ in range(size)] for _ in range(degree + 1)]
        for degree, size in zip(degrees, sizes, strict=True)
    ]


def _j(a: int, b: int, root: Any) -> Any:
    """j((-b + i·root)/2a), from Δ(2τ)/Δ(τ) and Euler's series with pentagonal exponents."""
    stop_if_asked()
    angle = gmpy2.const_pi() / a
    q = gmpy2.exp(-angle * root)
    if b == a:
        q = -q
    elif b:
        sine, cosine = gmpy2.sin_cos(angle * b)
        q = mpc(q * cosine, -q * sine)
    reach = gmpy2.get_context().precision * 0.7 / float(angle * root) + 1
    single = double = term = power = 1  # Π (1 - q^n), Π (1 - q^2n), a term, and q^(k-1).
    for k in count(1):
        if (exponent := k * (3 * k - 1) // 2) > reach:
            break
        following = power * q
        low = -term * power * following
        term, power = low * following, following
        single += low + term
        if 2 * exponent <= reach:
            double += (low * low + term * term) * (-1) ** k
    ratio = double / single
    ratio *= ratio * ratio
    for _ in range(3):
        ratio *= ratio
    ratio *= q
    top = 256 * ratio + 1
    return top * top * top / ratio


def _floor(cosets: list[list[Any]], sums: list[Any]) -> list[list[Any]]:
    """F(X, Y), as the numerator of a sum of fractions."""
    rows: list[list[Any]] = [[] for _ in range(len(cosets[0]) + 1)]
    denominator: list[Any] = [mpfr(1)]
    for coset, total in zip(cosets, sums, strict=True):
        stop_if_asked()
        rows = [
            [x + factor * y for x, y in zip(_with_root(row, total), denominator, strict=True)]
            for row, factor in zip(rows, reduce(_with_root, coset, [1]), strict=True)
        ]
        denominator = _with_root(denominator, total)
    return rows


def _with_root(polynomial: list[Any], root: Any) -> list[Any]:
    """The polynomial times (X - root), from the constant term up."""
    if not polynomial:
        return [0]
    return [x - root * y for x, y in zip([0, *polynomial], polynomial, strict=False)] + [
        polynomial[-1]
    ]


def _hadamard(values: list[Any]) -> list[Any]:
    """For each subset of the characters, the sum of the values times those characters."""
    for _ in range(len(values).bit_length() - 1):
        pairs = _runs(values, 2)
        values = [x + y for x, y in pairs] + [x - y for x, y in pairs]
    return values


def _runs(values: list[_Value], length: int) -> list[list[_Value]]:
    return [values[start : start + length] for start in range(0, len(values), length)]
