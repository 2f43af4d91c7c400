"""Folding, for numbers of the form k·2^s + c."""

import random

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.textbook import modular

ks = st.sampled_from([1, 3, 2**63 - 1, 2**64 - 1]) | st.integers(1, 2**64 - 1)
cs = st.sampled_from([1, -1, 2**255 - 1, 1 - 2**255]) | st.integers(-(2**70), 2**70)


@given(ks, st.sampled_from([2048, 3001, 4096, 5000]), cs, st.randoms(use_true_random=True))
def test_folding_is_reduction(k, s, c, rng):
    n = (k << s) + c
    found_k, found_s, found_c = modular.special_form(n)
    assert ((found_k << found_s), found_c) == (k << s, c)
    _, reduce = modular.operations(n)
    for x in (0, n, n - 1, (n - 1) ** 2, -(n * n), rng.randrange(-n * n << 20, n * n << 20)):
        assert reduce(gmpy2.mpz(x)) == x % n
    base, exponent = rng.choice([3, rng.randrange(n)]), rng.getrandbits(70)
    assert modular.power(base, exponent, n) == gmpy2.powmod(base, exponent, n)


def test_other_numbers_are_not_folded():
    assert modular.special_form(random.Random(1).getrandbits(5000)) is None
    assert modular.special_form(2**5000 + 2**2500 + 1) is None
    assert modular.special_form(2**127 - 1) is None


@pytest.mark.parametrize(
    ("n", "prime"),
    [
        (3 * 2**3912 + 1, True),
        (3 * 2**3913 + 1, False),
        (3 * 2**4204 - 1, True),
        (2**4253 - 3, False),
    ],
    ids=range(4),
)
def test_known_primes_of_the_form(n, prime):
    assert pw.is_strong_probable_prime(n, n // 7) == prime
    assert pw.is_strong_lucas_probable_prime(n) == prime
