"""The wheel sieve in C, against the textbook sieve and GMP."""

from itertools import islice

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from primewitness.textbook.small_primes import primes_in

from machine import KERNELS

_native = pytest.importorskip("primewitness.engines._native")
FULL = 2**32 - 1


def sieved(low, last, depth=FULL, kernel=None):
    return _native.sieve_range(kernel, low, last, depth, None)


def test_every_start_and_end_in_the_first_bytes():
    for low in range(125):
        for last in range(low, 125):
            assert list(sieved(low, last)) == list(primes_in(max(low, 7), last + 1))


@given(st.integers(0, 36), st.integers(0, 2**36), st.integers(0, 17), st.integers(0, 2**17))
def test_a_full_sieve_matches_the_textbook(bits, low, width_bits, width):
    low, width = low >> 36 - bits, width >> 17 - width_bits
    assert list(sieved(low, low + width)) == list(primes_in(max(low, 7), low + width + 1))


@given(
    st.integers(7, 2**64 - 1) | st.integers(2**64 - 3000, 2**64 - 1) | st.integers(7, 10**7),
    st.integers(0, 2000),
    st.integers(0, 100) | st.integers(0, 10**5),
    st.sampled_from([None, *KERNELS]),
)
def test_the_depth_changes_nothing(low, width, depth, kernel):
    last = min(low + width, 2**64 - 1)
    primes = [n for n in range(low, last + 1) if gmpy2.is_prime(n)]
    assert list(sieved(low, last, depth, kernel)) == primes


@pytest.mark.parametrize("p", [73, 79, 89, 97, 8191, 8209, 65521, 65537, 3932209, 3932237])
def test_the_square_of_a_prime_at_the_edge_of_each_tier(p):
    assert gmpy2.is_prime(p)
    assert list(sieved(p * p, p * p)) == []
    assert list(sieved(p * p - 900, p * p)) == list(
        filter(gmpy2.is_prime, range(p * p - 900, p * p))
    )


def test_all_tiers_across_blocks():
    low, last = 2**33 + 1, 2**33 + 9_000_000  # Over 2^18 bytes, with primes above 2^16.
    assert list(sieved(low, last)) == list(primes_in(low, last + 1))


@pytest.mark.exhaustive
def test_a_full_sieve_at_the_top_of_the_words():
    low = 2**64 - 10**7
    assert list(sieved(low, 2**64 - 1)) == list(filter(gmpy2.is_prime, range(low + 1, 2**64, 2)))


def test_reading_counting_and_writing_share_one_place():
    primes = sieved(7, 100)
    assert (list(islice(primes, 19)), primes.count()) == (list(primes_in(7, 80)), 3)
    assert (primes.lines(), primes.lines(), primes.count()) == ("83\n89\n97\n", "", 0)


def test_a_flag_stops_it():
    assert _native.sieve_range(None, 2**64 - 2**27, 2**64 - 1, FULL, bytearray(b"\1")) is None


@pytest.mark.parametrize("arguments", [(9, 8), (0, 2**40), (-1, 9), (0, 2**64), (0, 9, 2**32)])
def test_bad_arguments(arguments):
    with pytest.raises((ValueError, OverflowError)):
        sieved(*arguments)
