"""Frobenius rounds as users meet them: their bound, their batches, and who gets them."""

import itertools
import json
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import gmpy2
import pytest

import primewitness as pw
from primewitness.engines.gmp import GmpEngine
from primewitness.flow import shortcut
from primewitness.flow.frobenius import frobenius_error, frobenius_rounds, passes_frobenius
from primewitness.textbook.frobenius import Ring, least_nonresidue, run_round

from known import ARNAULT, FROBENIUS_FAILURES, FROBENIUS_N
from machine import ENGINES, using

# Composites above the proven sets that pass base 2.
HALVES = filter(gmpy2.is_prime, itertools.count(2**45 + 1, 2))
LIARS = (p * (2 * p - 1) for p in HALVES if gmpy2.is_prime(2 * p - 1))
LIARS = list(itertools.islice((n for n in LIARS if gmpy2.is_strong_prp(n, 2)), 20))


class Scripted:
    def __init__(self, elements):
        self.values = itertools.chain.from_iterable(elements)

    def randrange(self, low, high):
        assert (low, high) == (0, FROBENIUS_N)
        return next(self.values)


def passes(elements, executor=None):
    return passes_frobenius(FROBENIUS_N, len(elements), Scripted(elements), executor)


@pytest.mark.parametrize("check", ["same w", "same y"])
@pytest.mark.parametrize("apart", [1, 8, 64])
def test_rounds_are_compared_across_batches(engine, check, apart):
    first, second = FROBENIUS_FAILURES[check]
    assert passes([first] * (apart + 1))
    assert passes([second] * (apart + 1))
    assert not passes([first] * apart + [second])
    with ThreadPoolExecutor(2) as pool:
        assert not passes([first] * apart + [second], pool)


def test_a_batch_with_no_cube_root_leaves_the_first_as_it_is(engine):
    first, second = FROBENIUS_FAILURES["same y"]
    ring = Ring(FROBENIUS_N, 2)
    neither = tuple(map(int, ring.power(first, 3**9)))
    assert run_round(ring, neither).cube is None
    assert passes([neither] * 8 + [second])
    assert not passes([first] * 8 + [neither] * 8 + [second])
    assert not passes([neither] * 8 + [first] * 8 + [second])


def test_division_and_squares_come_before_any_draw(engine):
    for n in (1021 * (2**89 - 1), 1021 * (2**1279 - 1), (2**89 - 1) ** 2):
        assert not passes_frobenius(n, 8, Scripted([]))


def test_the_bound_is_the_theorems():
    assert frobenius_error(8) == Fraction(2**12, 24**32) < 2**-134
    for bits in range(1, 700):
        t = frobenius_rounds(2**bits)
        assert frobenius_error(t) <= Fraction(1, 2**bits)
        assert t == 1 or frobenius_error(t - 1) > Fraction(1, 2**bits)


@pytest.mark.parametrize("rounds", [1, 8, 9])
@pytest.mark.parametrize("n", [2**89 - 1, 2**255 - 19, 2 * 3**56 - 1, 2 * 3**131 - 1, 2**607 - 1])
def test_a_primes_verdict(engine, n, rounds):
    bound = Fraction(2**12, 24 ** (4 * rounds))
    expected = pw.Verdict(n, pw.Status.PROBABLE_PRIME, None, None, rounds, bound, "frobenius")
    assert pw.check_frobenius(n, rounds) == expected
    assert pw.is_prime(n)


def test_a_prime_whose_least_c_is_thousands():
    n = 1 + 198 * 8 * int(gmpy2.primorial(2100))
    assert least_nonresidue(n) > 2100
    assert pw.check_frobenius(n, 1)


def test_a_small_prime_with_a_long_search_for_c(engine):
    n = next(filter(gmpy2.is_prime, itertools.count(1, 8 * int(gmpy2.primorial(250)))))
    assert least_nonresidue(n) > 250
    assert pw.is_prime(n)
    assert pw.is_bpsw_probable_prime(n)


def test_a_composite_has_evidence(engine):
    for n in [*LIARS, ARNAULT, 2**101 - 1, 2**128 + 1, 1021 * LIARS[0], (2**61 - 1) ** 2, 2**90]:
        verdict = pw.check_frobenius(n)
        assert verdict.status is pw.Status.COMPOSITE
        assert verdict.witness or verdict.factor
        assert verdict.verify()
        assert not pw.is_prime(n)
    assert pw.is_prime_many([*LIARS, 2**127 - 1, ARNAULT]) == [False] * 20 + [True, False]


def test_small_numbers_get_the_exact_answer():
    for n in (-3, 0, 2, 97, 561, 2**61 - 1, 318665857834031151167461):
        assert pw.check_frobenius(n) == pw.check(n)


def test_a_seed_gives_the_same_verdict_on_every_engine():
    found = set()
    for engine in ENGINES.values():
        with using(engine):
            rng = random.Random(1)
            verdicts = [pw.check_frobenius(n, 20, rng=rng) for n in (*LIARS[:3], 2**127 - 1)]
            found.add((*verdicts, rng.random()))
    assert len(found) == 1


def test_bad_arguments():
    with pytest.raises(ValueError, match="at least 1"):
        pw.check_frobenius(97, 0)
    with pytest.raises(TypeError, match="rng"):
        pw.check_frobenius(97, rng=5)
    with pytest.raises(TypeError, match="integer"):
        pw.check_frobenius(97.0)


@pytest.fixture
def calls(monkeypatch):
    """The (n, rounds) of each run of Frobenius rounds on the shortcut, on one thread."""
    heard = []
    monkeypatch.setenv("PRIMEWITNESS_THREADS", "1")
    monkeypatch.setattr(
        shortcut,
        "passes_frobenius",
        lambda *given: heard.append(given[:2]) or passes_frobenius(*given),
    )
    return heard


@pytest.mark.parametrize("n", [2**127 - 1, 2**1279 - 1], ids=["small", "large"])
def test_who_gets_frobenius_rounds(calls, cli, n):
    for call in (
        lambda: pw.is_prime(n),
        lambda: pw.is_prime(n, lucas=True),
        lambda: pw.is_prime_many([n]),
        lambda: pw.next_prime(n - 1),
        lambda: pw.previous_prime(n + 1),
        lambda: list(pw.primes_between(n, n + 1)),
        lambda: pw.factor(n),
    ):
        assert call()
        assert calls == [(n, 8)]
        calls.clear()
    assert pw.check(n).rounds == 64
    assert pw.is_prime(n, pw.AutoBases())
    assert pw.is_prime_many([n], pw.AutoBases()) == [True]
    assert cli("check", n, n, "--only-primes")[0] == 0
    assert calls == []


def test_a_search_sums_its_errors(calls, monkeypatch):
    """Each candidate that fails makes the next pass a test with a quarter of the error."""
    asked, start = [], LIARS[0]
    real = shortcut.frobenius_rounds
    monkeypatch.setattr(shortcut, "frobenius_rounds", lambda r: asked.append(r) or real(r))
    for options in ({}, {"progress": lambda *_: None}):
        asked.clear()
        assert pw.next_prime(start - 1, max_error=2**-200, **options) == gmpy2.next_prime(start)
        assert sorted(set(asked)) == [2**202, 2**204]


def test_random_bases_take_over_where_they_are_quicker(calls, monkeypatch):
    assert pw.is_prime(2 * 3**696 + 1)  # Each Frobenius round would take six powers.
    with using(GmpEngine()):
        assert pw.is_prime(2**127 - 1)
    monkeypatch.setattr(shortcut, "usable_threads", lambda: 64)
    assert pw.is_prime(2**1279 - 1)
    assert calls == []


def test_the_command(cli):
    def check(*flags):
        return cli("check", "--method", "frobenius", *flags)

    status, output, _ = check("2^89-1", 97, LIARS[0])
    assert status == 1
    first, second, third = output.splitlines()
    assert first.endswith("probable prime (passed 8 Frobenius rounds; error at most 2^-134)")
    assert second.startswith("97: prime")
    assert "composite (witness" in third or "factor" in third
    record = json.loads(check("2^89-1", "--rounds", 1, "--json")[1])
    assert (record["method"], record["rounds"], record["error_bound"]) == ("frobenius", 1, "1/81")
    assert "15 Frobenius rounds" in check("2^89-1", "--error", "2^-256")[1]
    assert check("2^89-1", "2^89+1", "--only-primes")[1] == f"{2**89 - 1}\n"
    for flags in (["--no-trial-division"], ["--bases", 2], ["--rounds", 0], ["--checkpoint", "x"]):
        assert check("2^89-1", *flags)[:2] == (2, "")
