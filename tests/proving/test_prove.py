import sys

import gmpy2
import pytest

import primewitness as pw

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
    for n in (2**255 - 19, 2**448 - 2**224 - 1, ARNAULT, 3317044064679887385961981):
        assert_proof(n, "flint")
    assert pw.prove(-7).status is pw.Status.NOT_PRIME


def test_without_flint_only_what_needs_it_fails(monkeypatch, cli):
    monkeypatch.setitem(sys.modules, "flint", None)
    assert not pw.prove(ARNAULT)
    with pytest.raises(pw.MissingExtraError, match=r"\.\[flint\]"):
        pw.prove(2**255 - 19)
    status, output, errors = cli("prove", "2^255-19", "2^127-1")
    assert status == 2
    assert "Lucas-Lehmer" in output
    assert "[flint]" in errors
