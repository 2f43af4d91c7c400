"""The counts in the proof of the Frobenius test's bound, on rings small enough to enumerate."""

import itertools
import random
from collections import Counter
from fractions import Fraction
from math import gcd, prod

import pytest

from primewitness.textbook import frobenius

import oracles
from known import FROBENIUS_FAILURES, FROBENIUS_N

SMALL = [(5, 7), (5, 11), (7, 11), (7, 13), (11, 13), (5, 5, 5), (5, 5, 7), (5, 29), (7, 17)]


def ring_of(primes):
    n = prod(primes)
    return frobenius.Ring(n, frobenius.least_nonresidue(n)), itertools.product(range(n), repeat=2)


@pytest.mark.parametrize("primes", SMALL)
def test_the_group_and_the_passing_share_are_as_the_proof_says(primes):
    ring, elements = ring_of(primes)
    n, c = prod(primes), int(ring.c)
    units = [z for z in elements if gcd(z[0] ** 2 - c * z[1] ** 2, n) == 1]
    group = [z for z in units if oracles.ring_power(z, n, c, n) == (z[0], -z[1] % n)]
    assert len(group) == prod(
        gcd(n // p - 1, p * p - 1) if oracles.jacobi(c, p) == -1 else gcd(n * n - 1, p - 1)
        for p in set(primes)
    )
    drawable = [z for z in units if ring.symbol(z) == -1]
    assert 2 * len(drawable) == len(units)

    passing = [z for z in set(group) & set(drawable) if frobenius.run_round(ring, z)]
    f, omega = Fraction(len(group), len(units)), len(set(primes))
    for t in (1, 2):
        tuples = itertools.product(passing, repeat=t)
        passes = sum(frobenius.run_rounds(n, c, each) is not None for each in tuples)
        assert (
            Fraction(passes, len(drawable) ** t) <= 4 ** (omega - 1) * (f / 8 ** (omega - 1)) ** t
        )


@pytest.mark.parametrize("p", [5, 7, 11, 13, 17, 19, 53])
def test_a_prime_passes_with_every_element(p):
    ring, elements = ring_of([p])
    assert frobenius.run_rounds(p, ring.c, [z for z in elements if ring.symbol(z) == -1])


@pytest.mark.parametrize("check", FROBENIUS_FAILURES)
def test_each_check_is_the_only_one_to_catch_some_elements(check):
    elements, ring = FROBENIUS_FAILURES[check], frobenius.Ring(FROBENIUS_N, 2)
    assert {ring.symbol(z) for z in elements} == {-1}
    assert oracles.frobenius(FROBENIUS_N, 2, elements)[0] == {check}
    assert all(frobenius.run_round(ring, z) for z in elements) == (len(elements) == 2)


@pytest.mark.parametrize("primes", [(5, 7), (7,), (13,), (5, 11)])
def test_draws_are_exactly_uniform(primes):
    """Fed every pair once, it gives each element whose symbol is -1 exactly twice."""
    ring, elements = ring_of(primes)
    pairs = list(elements)
    random.Random(1).shuffle(pairs)
    wanted = [z for z in pairs if ring.symbol(z) == -1]
    stream = itertools.chain.from_iterable(pairs)
    drawn = frobenius.draw(ring, 2 * len(wanted), lambda k: list(itertools.islice(stream, k)))
    assert Counter(drawn) == dict.fromkeys(wanted, 2)


def test_a_square_has_no_ring():
    assert frobenius.least_nonresidue(1093**2) is None
