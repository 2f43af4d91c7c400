import pytest

import primewitness as pw
from primewitness import classic
from primewitness.classic.aks import _congruent

import oracles
from known import listed


@pytest.mark.parametrize(
    ("test", "limit"),
    [(classic.trial_division, 20_000), (classic.solovay_strassen, 2000), (classic.aks, 400)],
)
def test_against_a_sieve(test, limit):
    assert [test(n) for n in range(-3, limit)] == [False] * 3 + list(
        map(bool, oracles.sieve(limit))
    )


def test_solovay_strassen_rejects_carmichael_numbers():
    assert not any(map(classic.solovay_strassen, listed("carmichael")))


def test_aks_on_numbers_that_reach_its_polynomials():
    assert classic.aks(10007)
    assert not classic.aks(1009 * 1013)
    assert not classic.aks(829 * 1657)


@pytest.mark.parametrize("n", [13, 15, 91, 97, 561])
def test_the_packed_polynomials_against_lists(n):
    for r, a in ((4, 1), (11, 5), (8, 12)):
        power = [1] + [0] * (r - 1)
        for _ in range(n):
            power = [(a * power[k] + power[k - 1]) % n for k in range(r)]
        assert _congruent(n, r, a) == (power == [a * (k == 0) + (k == n % r) for k in range(r)])


@pytest.mark.parametrize(("test", "bits"), [(classic.trial_division, 48), (classic.aks, 32)])
def test_the_slow_ones_refuse_past_their_size(test, bits):
    assert not test(2**bits - 1)
    with pytest.raises(pw.LimitError, match=f"{bits} bits"):
        test(2**bits + 1)
