import sys
from itertools import count
from math import factorial

import gmpy2
import pytest

import primewitness as pw
from primewitness.proving import neighbours
from primewitness.proving.neighbours import prove_by_neighbour

from known import ARNAULT


def assert_proof(n, method):
    verdict = pw.prove(n)
    if gmpy2.is_prime(n):
        assert (verdict.status, verdict.method, verdict.error_bound) == (
            pw.Status.PRIME,
            method,
            None,
        )
    else:
        assert verdict.verify()
        assert verdict.witness or verdict.factor


def test_mersenne_numbers():
    for p in [*range(82, 700), 1277, 1279]:
        assert_proof(2**p - 1, "lucas-lehmer")


def test_proth_numbers():
    for n in [*(k * 2**90 + 1 for k in range(1, 1500, 2)), 2**128 + 1, (2**89 - 1) ** 2]:
        assert_proof(n, "proth")


def test_other_numbers():
    assert_proof(97, "trial-division")
    assert_proof(2**64 + 13, "proven-bases")
    for n in (2**255 - 19, 10**40 + 121, ARNAULT, 3317044064679887385961981):
        assert_proof(n, "ecpp")
    assert pw.prove(-7).status is pw.Status.NOT_PRIME


def test_smooth_neighbours(engine):
    for n in (3 * 2**827 - 1, factorial(94) - 1, gmpy2.primorial(317) - 1, 2**448 - 2**224 - 1):
        assert gmpy2.is_prime(n)
        assert_proof(n, "n+1")
    for n in (factorial(116) + 1, gmpy2.primorial(379) + 1, 2 * 3**132 + 1):
        assert gmpy2.is_prime(n)
        assert_proof(n, "n-1")


def test_a_power_of_a_large_base():
    n = next(filter(gmpy2.is_prime, (k * (2**61 - 1) ** 8 - 1 for k in count(2, 2))))
    assert_proof(n, "n+1")


def test_neighbours_prove_primes_alone():
    """At this size every n - 1 is smooth enough, and no earlier test has removed the composites."""
    assert [n for n in range(5, 6000) if prove_by_neighbour(n)] == list(pw.primes_between(5, 6000))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_third_of_the_digits_is_enough_only_without_two_factors(sign, monkeypatch):
    """Suppose that the powers pass. Every product of two factors that they allow must be found."""
    part = 2**6
    monkeypatch.setattr(neighbours, "_has_orders", lambda *_: True)
    monkeypatch.setattr(
        neighbours, "_enough_factors", lambda m, _: None if m % part else (part, [2])
    )
    products = {(a * part + 1) * (b * part + sign) for a in range(1, part) for b in range(1, part)}
    for n in range(part + sign, (part - 1) ** 3, part):
        assert (prove_by_neighbour(n) is None) == (n in products or gmpy2.is_square(n))


def test_progress_is_heard():
    for n in (2**521 - 1, factorial(116) + 1, 2**255 - 19):
        heard = []
        pw.prove(n, progress=lambda *report, heard=heard: heard.append(report))
        assert heard == sorted(heard)
        assert heard[-1][0] == heard[-1][1]


def test_only_a_number_past_the_certificates_limit_needs_flint(monkeypatch):
    n = 2**255 - 19
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "flint", None)
        assert pw.prove(n)
        monkeypatch.setattr("primewitness.proving.prove.MOST_BITS", 200)
        with pytest.raises(pw.MissingExtraError, match=r"\.\[flint\]"):
            pw.prove(n)
    assert_proof(n, "flint")
