from itertools import islice

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw

EDGES = [2**16, 2**26, 2**32, 2**64, 3317044064679887385961981, 2**128]
starts = st.builds(sum, st.tuples(st.sampled_from(EDGES), st.integers(-300, 300))) | st.integers(
    3, 2**300
)


def test_small_numbers():
    assert [pw.next_prime(n) for n in range(-3, 3000)] == [
        gmpy2.next_prime(n) for n in range(-3, 3000)
    ]
    assert [pw.previous_prime(n) for n in range(3, 3000)] == [
        gmpy2.prev_prime(n) for n in range(3, 3000)
    ]
    for n in (2, 0, -5):
        with pytest.raises(ValueError, match="no prime below"):
            pw.previous_prime(n)


@given(n=starts)
def test_against_gmpy2(engine, n):
    assert (pw.next_prime(n), pw.previous_prime(n)) == (gmpy2.next_prime(n), gmpy2.prev_prime(n))


def test_a_gap_that_spans_several_windows():
    before = 18361375334787046697  # A record gap of 1550 follows it.
    assert pw.next_prime(before) == before + 1550
    assert pw.previous_prime(before + 1550) == before
    before = 18470057946260698231  # And one of 1552, just above 2^64.
    assert pw.next_prime(before) == gmpy2.next_prime(before) == before + 1552
    assert pw.previous_prime(before + 1552) == before


@given(starts | st.integers(-10, 10), st.integers(-5, 1500))
def test_a_range(low, width):
    expected = [n for n in range(max(low, 0), low + width) if gmpy2.is_prime(n)]
    assert list(pw.primes_between(low, low + width)) == expected


def test_a_range_is_lazy():
    assert list(islice(pw.primes_between(0, 2**5000), 3)) == [2, 3, 5]
    assert next(pw.primes_between(2**521 - 2, 2**5000)) == 2**521 - 1
