"""Each bare test is fooled exactly where theory says."""

import pytest
from hypothesis import given

import primewitness as pw
from primewitness import classic

import oracles
from known import listed
from strategies import moduli

FLAGS = oracles.sieve(10**6)


def disagreements(test, limit):
    return [n for n in range(limit) if test(n) != FLAGS[n]]


@pytest.mark.parametrize(
    ("name", "counts"),
    [("fermat-base-2", (22, 245)), ("strong-base-2", (5, 46)), ("carmichael", (7, 43))],
)
def test_the_lists_match_the_published_counts(name, counts):
    assert (sum(n < 10**4 for n in listed(name)), len(listed(name))) == counts


def test_the_lucas_list_starts_as_published():
    assert [n for n in listed("strong-lucas") if n < 10**5] == [
        5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199, 40309, 58519, 75077, 97439,
    ]  # fmt: skip


def test_base_two():
    assert disagreements(lambda n: pw.is_strong_probable_prime(n, 2), 10**6) == listed(
        "strong-base-2"
    )


def test_fermat():
    fooled = disagreements(lambda n: classic.is_fermat_probable_prime(n, 2), 10**6)
    assert fooled == listed("fermat-base-2")


def test_carmichael_numbers_fool_fermat_on_every_coprime_base():
    fooled = [
        n
        for n in listed("fermat-base-2")
        if all(classic.is_fermat_probable_prime(n, p) for p in range(300) if FLAGS[p] and n % p)
    ]
    assert fooled == listed("carmichael")


def test_lucas():
    assert disagreements(pw.is_strong_lucas_probable_prime, 10**6) == listed("strong-lucas")


def test_bpsw_and_lucas_on_every_engine(engine):
    assert disagreements(pw.is_bpsw_probable_prime, 70_000) == []
    assert all(map(pw.is_strong_lucas_probable_prime, listed("strong-lucas")))
    assert not any(map(pw.is_bpsw_probable_prime, listed("strong-lucas") + listed("strong-base-2")))


@given(n=moduli(800))
def test_lucas_against_its_definition(engine, n):
    assert pw.is_strong_lucas_probable_prime(n) == oracles.passes_lucas(n)


@pytest.mark.parametrize("root", [3, 1093, 3511, 2**127 - 1])
def test_lucas_ends_on_squares(root):
    assert not pw.is_strong_lucas_probable_prime(root**2)


def test_the_parameter_search_has_no_cap():
    step = 4
    for p in range(3, 600):
        step *= p if FLAGS[p] else 1
    # Every D below 600 is a square mod such a prime.
    n = next(n for n in range(1 + step, 10**9 * step, step) if pw.is_prime(n))
    assert pw.is_strong_lucas_probable_prime(n)


def test_a_base_that_is_zero_mod_n_is_an_error_and_even_numbers_fail():
    with pytest.raises(ValueError, match="0 mod n"):
        pw.is_strong_probable_prime(97, 194)
    assert not any(pw.is_strong_probable_prime(n, 1) for n in (-7, 0, 1, 4, 28))
    assert pw.is_strong_probable_prime(2, 2)
