"""Frobenius rounds on every engine, against the test as it is defined."""

import itertools
import random

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from primewitness.textbook import frobenius

import oracles
from known import FROBENIUS_FAILURES, FROBENIUS_N
from strategies import moduli


def assert_rounds(engine, n, c, elements):
    failed, w, y = oracles.frobenius(n, c, elements)
    assert engine.frobenius(n, c, elements) == (None if failed else (w, y))
    return not failed


def drawn(n, c, count, rng):
    ring = frobenius.Ring(n, c)
    elements = frobenius.draw(ring, count, lambda k: [rng.randrange(n) for _ in range(k)])
    return [(int(a), int(b)) for a, b in elements]


def nonresidue(n, start, step=1):
    return next(c for c in itertools.count(start, step) if c < 2 or gmpy2.jacobi(c, n) == -1)


@given(moduli(420), st.booleans(), st.integers(1, 8), st.randoms(use_true_random=True))
def test_any_number(engine, n, prime, count, rng):
    n = int(gmpy2.next_prime(n)) if prime else n
    if n % 3 and not gmpy2.is_square(n):
        c = nonresidue(n, rng.choice([2, 2, 2, 20, 300, 2000]))
        assert assert_rounds(engine, n, c, drawn(n, c, count, rng)) or not prime


@pytest.mark.parametrize("check", FROBENIUS_FAILURES)
def test_each_check_in_each_lane(engine, check):
    *first, last = FROBENIUS_FAILURES[check]
    for lane in range(8):
        elements = [first[0] if first else last] * 8
        elements[lane] = last
        assert not assert_rounds(engine, FROBENIUS_N, 2, elements)
    for z in (*first, last):
        assert assert_rounds(engine, FROBENIUS_N, 2, [z]) == bool(first)


@pytest.mark.slow
@pytest.mark.parametrize("n", [35, 55, 65, 77])
def test_every_element_of_a_small_ring(engine, n):
    """Here many elements fail step 1 alone, some of them in one coordinate."""
    ring = frobenius.Ring(n, c := frobenius.least_nonresidue(n))
    for z in itertools.product(range(n), repeat=2):
        if ring.symbol(z) == -1:
            assert_rounds(engine, n, c, [z])


def test_the_first_cube_root_need_not_be_in_the_first_lane(engine):
    n, rng = 2**61 - 1, random.Random(1)
    elements = drawn(n, 3, 100, rng)
    without = [z for z in elements if oracles.frobenius(n, 3, [z])[2] is None]
    assert assert_rounds(engine, n, 3, without[:3])
    assert assert_rounds(engine, n, 3, without[:3] + elements[:5])


@pytest.mark.parametrize("u", [18, 19, 35, 56, 131])
def test_large_powers_of_three(engine, u):
    for sign in (1, -1):
        n = next(filter(gmpy2.is_prime, itertools.count(2 * 3**u + sign, 6 * 3**u)))
        assert frobenius.exponents(n)[0] == u
        c = nonresidue(n, 2)
        assert assert_rounds(engine, n, c, drawn(n, c, 2, random.Random(u)))


@pytest.mark.parametrize("limbs", [2, 3, 4, 5, 6, 7, 12])
@pytest.mark.parametrize(("spare", "most_c"), [(4, 7), (5, 28), (6, 113), (8, 1820), (9, 2047)])
def test_the_largest_c_and_n_that_share_some_limbs(engine, limbs, spare, most_c):
    n = int(gmpy2.prev_prime(2 ** (52 * limbs - spare)))
    while (c := nonresidue(n, most_c, -1)) < most_c - 1:
        n = int(gmpy2.prev_prime(n))
    ring = frobenius.Ring(n, c)
    edges = [z for k in range(1, 30) if ring.symbol(z := (n - k, n - 1)) == -1][:2]
    assert assert_rounds(engine, n, c, edges)


@pytest.mark.slow
@pytest.mark.parametrize("start", [2, 40, 2030, 5000])
def test_a_large_number(engine, start):
    n = 2**1279 - 1
    c = nonresidue(n, start)
    elements = drawn(n, c, 2, random.Random(start))
    assert engine.frobenius(n, c, elements) == frobenius.run_rounds(n, c, elements) is not None
