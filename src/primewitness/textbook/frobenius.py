"""Frobenius rounds in R = Z_n[x]/(x² - c). docs/frobenius.md has the test and its proof.

The error bound holds for exactly this test: a change to any step needs a change to the proof.
"""

from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple

from gmpy2 import is_square, jacobi, mpz, remove

from primewitness.textbook import modular

# a + bx, fully reduced.
Element = tuple[int, int]

# n must have no prime factor below 2^DIVISION_DEPTH.
DIVISION_DEPTH = 10

_ONE = (1, 0)


class Roots(NamedTuple):
    """What some passing rounds must share with all others: their first w, and their first y."""

    eighth: Element
    cube: Element | None


class Ring:
    """R, for an odd n and a c with (c/n) = -1."""

    def __init__(self, n: int, c: int) -> None:
        self.n, self.c = mpz(n), mpz(c)
        self._times, self._reduce = modular.operations(n)

    def multiply(self, y: Element, z: Element) -> Element:
        (a, b), (d, e), times, reduce = y, z, self._times, self._reduce
        ad, be = times(a, d), times(b, e)
        return reduce(ad + self.c * be), reduce(times(a + b, d + e) - ad - be)

    def square(self, z: Element) -> Element:
        (a, b), c, times, reduce = z, self.c, self._times, self._reduce
        ab = times(a, b)
        return reduce(times(a + b, a + c * b) - (c + 1) * ab), reduce(ab + ab)

    def power(self, z: Element, exponent: int) -> Element:
        width = modular.window_width(exponent)
        return modular.sliding_power(z, exponent, width, _ONE, self.multiply, self.square)

    def conjugate(self, z: Element) -> Element:
        return z[0], -z[1] % self.n

    def negative(self, z: Element) -> Element:
        return -z[0] % self.n, -z[1] % self.n

    def symbol(self, z: Element) -> int:
        """The Jacobi symbol of z's norm."""
        a, b = mpz(z[0]), mpz(z[1])
        return jacobi(a * a - self.c * (b * b), self.n)


def least_nonresidue(n: int) -> int | None:
    """The least c with (c/n) = -1, for odd n. A square has none."""
    modulus = mpz(n)
    return None if is_square(modulus) else next(c for c in count(2) if jacobi(c, modulus) == -1)


def draw(ring: Ring, rounds: int, uniform: Callable[[int], list[int]]) -> list[Element]:
    """Elements that are independent, and uniform among those whose symbol is -1.

    `uniform(k)` gives k integers uniform in [0, n). Multiplying by one fixed element whose symbol
    is -1 maps those with +1 onto those with -1, so they need not be drawn again.
    """
    turn = next(z for t in count() if ring.symbol(z := (t, 1)) == -1)
    drawn: list[Element] = []
    while (missing := rounds - len(drawn)) > 0:
        values = list(map(mpz, uniform(2 * missing)))
        for z in zip(values[::2], values[1::2], strict=True):
            if symbol := ring.symbol(z):
                drawn.append(z if symbol == -1 else ring.multiply(z, turn))
    return drawn


def exponents(n: int) -> tuple[int, int, int, int]:
    """(u, k, m, e), with 3^u exactly dividing n² - 1, M = 8·3^u, n = Mk + m and m² - 1 = Me."""
    u = remove(n - 1 if n % 3 == 1 else n + 1, 3)[1]
    k, m = divmod(mpz(n), period := 8 * mpz(3**u))
    return u, int(k), int(m), int((m * m - 1) // period)


def run_round(ring: Ring, z: Element) -> Roots | None:
    """One round, judged alone: its w and y, or None if it fails. It takes one long power."""
    u, k, m, e = exponents(ring.n)
    times, power = ring.multiply, ring.power
    v = power(z, k)
    if times(power(v, 8 * 3**u), power(z, m)) != ring.conjugate(z):  # Step 1: z^n = z̄.
        return None
    g = times(times(ring.conjugate(v), power(v, m)), power(z, e))  # z^((n² - 1)/M)

    w = power(g, 3**u)
    if power(w, 4) != ring.negative(_ONE):  # Step 2.
        return None

    y, x = None, power(g, 8)
    while x != _ONE:  # After step 1, within u cubings.
        y, x = x, times(ring.square(x), x)
    if y is not None and ring.square(y) != ring.negative((y[0] + 1, y[1])):  # Step 3.
        return None
    return Roots(w, y)


def compare(ring: Ring, found: Iterable[Roots | None]) -> Roots | None:
    """The rest of steps 2 and 3: the first roots, if all passed and agree with them.

    Agreeing is an equivalence, so a batch that agrees within itself stands for all its rounds.
    """
    eighth = cube = None
    for roots in found:
        if roots is None:
            return None
        w, y = roots
        if eighth is not None and not {eighth, ring.power(eighth, 3)} & {w, ring.negative(w)}:
            return None
        if cube is not None and y not in (None, cube, ring.square(cube)):
            return None
        eighth, cube = eighth or w, cube or y
    return eighth and Roots(eighth, cube)


def run_rounds(n: int, c: int, elements: Iterable[Element]) -> Roots | None:
    """A batch of at least one round. It ends at the first that fails."""
    ring = Ring(n, c)
    return compare(ring, (run_round(ring, (mpz(a), mpz(b))) for a, b in elements))
