import pickle
import random
import sys
from fractions import Fraction
from itertools import count

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness import Status
from primewitness.bases.proven import PROVEN_SETS

import oracles
from known import ARNAULT, listed
from machine import ENGINES, using
from strategies import bases_for, moduli

M127, M521 = 2**127 - 1, 2**521 - 1
SEMIPRIME = (2**89 - 1) * (2**107 - 1)


class Listed:
    """A user's own selector."""

    def __init__(self, bases):
        self.source, self.drawn = bases, 0

    def bases(self, n):
        for base in self.source:
            self.drawn += 1
            yield base

    def guarantee(self, n):
        return pw.Guarantee(Status.PROBABLE_PRIME)


def by_bases(n, bases):
    return pw.check(n, pw.FixedBases(bases), trial_division=False)


def test_every_number_below_a_million_against_a_sieve():
    flags = list(map(bool, oracles.sieve(10**6)))
    assert list(map(pw.is_prime, range(10**6))) == flags
    with using(ENGINES["gmp"]):
        assert [bool(pw.check(n)) for n in range(10**6)] == flags


@pytest.mark.parametrize(
    "selector",
    [None, pw.ProvenBases(), pw.MillerBases(), pw.MillerBases(primes_only=False, bound="lls")],
)
def test_the_bases_alone_decide_small_numbers(selector):
    for n, flag in enumerate(oracles.sieve(5000)):
        verdict = pw.check(n, selector, trial_division=False)
        assert bool(verdict) == flag
        assert flag or verdict.verify()


@pytest.mark.parametrize(
    ("n", "bases", "witness", "factor", "rounds"),
    [
        (221, [174, 137], 137, 17, 2),
        (341, [2], 2, 31, 1),
        (561, [2], 2, 33, 1),
        (46856248255981, [2, 7], None, 4840261, 2),
        (221, [26], 26, 13, 1),
        (7**3, [2], 2, 7, 1),
        (221, [0, 221, 1, 220, 137 + 221], 358, 17, 3),
        (221, [137 - 221], -84, 17, 1),
    ],
)
def test_worked_examples(engine, n, bases, witness, factor, rounds):
    verdict = by_bases(n, bases)
    assert verdict == pw.Verdict(n, Status.COMPOSITE, witness, factor, rounds)
    assert verdict.verify()


def test_worked_examples_that_pass(engine):
    assert by_bases(13, [5]) == pw.Verdict(13, Status.PROBABLE_PRIME, rounds=1)
    assert by_bases(221, [174])


def test_each_status_and_its_fields(engine):
    assert pw.check(-7).status is pw.check(1).status is Status.NOT_PRIME
    assert pw.check(2**61 - 1) == pw.Verdict(2**61 - 1, Status.PRIME, rounds=7)
    assert pw.check(M127) == pw.Verdict(
        M127, Status.PROBABLE_PRIME, None, None, 64, Fraction(1, 2**128)
    )
    assert pw.check(M127, pw.MillerBases()) == pw.Verdict(M127, Status.PRIME_UNDER_GRH, rounds=1810)
    assert [status.value for status in Status] == [status.name.lower() for status in Status]


def test_arnaults_number_fools_every_base_below_307():
    assert len(str(ARNAULT)) == 397
    assert all(pw.is_strong_probable_prime(ARNAULT, base) for base in range(2, 307))
    assert not pw.is_strong_probable_prime(ARNAULT, 307)
    assert not pw.is_prime(ARNAULT)
    assert not pw.is_bpsw_probable_prime(ARNAULT)
    for verdict in (pw.check(ARNAULT), pw.check(ARNAULT, pw.MillerBases())):
        assert verdict.verify()
        assert verdict.factor is not None


@given(data=st.data())
def test_engines_agree_on_the_whole_verdict(data):
    n = data.draw(moduli(600))
    odd_ones = st.sampled_from([0, n, n + 1, 2 * n - 1, n + 2, -2, n * n + 3])
    liars = st.sampled_from([1, n - 1])
    bases = [
        *data.draw(st.lists(liars, max_size=70)),
        *data.draw(st.lists(bases_for(n) | odd_ones)),
        2,
    ]
    verdicts = set()
    for engine in ENGINES.values():
        with using(engine):
            verdicts.add(pw.check(n, Listed(bases), trial_division=False, lucas=True))
    (verdict,) = verdicts
    tried = [base for base in bases if base % n][: verdict.rounds]
    assert all(oracles.passes(n, base) for base in tried[:-1])
    assert verdict.witness == (None if oracles.passes(n, tried[-1]) else tried[-1])
    assert bool(verdict) == gmpy2.is_prime(n)
    assert verdict or verdict.verify()


@pytest.mark.parametrize("place", [1, 2, 8, 9, 17, 63, 64, 65, 300])
def test_the_first_witness_is_reported_on_any_number_of_threads(engine, monkeypatch, place):
    n = (2**127 - 1) * (2**521 - 1)
    for threads in ("1", "2"):
        monkeypatch.setenv("PRIMEWITNESS_THREADS", threads)
        verdict = by_bases(n, [n - 1] * place + [5, 3, 7] * 20)
        assert (verdict.witness, verdict.rounds) == (5, place + 1)


def test_roots_that_clash_across_batches(engine):
    verdict = by_bases(46856248255981, [1, 2, *[1] * 2000, 7])
    assert (verdict.factor, verdict.rounds) == (4840261, 2003)


def test_a_composite_draws_one_base(engine):
    selector = Listed(count(3))
    assert pw.check(SEMIPRIME, selector).witness == 3
    assert selector.drawn == 1
    assert pw.check(SEMIPRIME, pw.RandomBases(10**30)).rounds == 1


def test_is_prime_on_numbers_that_always_pass_base_two(engine):
    assert [p for p in range(82, 620) if pw.is_prime(2**p - 1)] == [89, 107, 127, 521, 607]
    assert not any(pw.is_prime(2**2**k + 1) for k in range(5, 11))


def test_a_seeded_generator_ends_in_the_same_state_on_every_engine():
    states = set()
    for engine in ENGINES.values():
        rng = random.Random(5)
        with using(engine):
            verdicts = [
                pw.check(1891, pw.RandomBases(rng=rng), trial_division=False) for _ in range(40)
            ]
        states.add((tuple(verdicts), rng.random()))
    assert len(states) == 1


@pytest.mark.parametrize("bases", [[], [0], [SEMIPRIME, -2 * SEMIPRIME]])
def test_no_usable_base_is_an_error_and_never_a_pass(bases):
    with pytest.raises(ValueError, match="no base"):
        pw.check(SEMIPRIME, Listed(bases), lucas=True)


def test_the_lucas_test_catches_what_base_two_misses():
    n = 3317044064679887385961981
    verdict = pw.check(n, pw.FixedBases([2]), lucas=True)
    assert (verdict.status, verdict.witness, verdict.method) == (Status.COMPOSITE, None, "lucas")
    assert verdict.verify()
    assert pw.is_prime(n, pw.FixedBases([2]))
    assert not pw.is_prime(n, pw.FixedBases([2]), lucas=True)
    assert pw.check(1093**2, pw.FixedBases([2]), lucas=True).factor == 1093


def test_false_evidence_does_not_verify():
    for fields in (
        {"witness": 174},
        {"witness": 221},
        {"factor": 1},
        {"factor": 221},
        {"factor": 7},
        {},
    ):
        assert not pw.Verdict(221, Status.COMPOSITE, **fields).verify()
    assert not pw.Verdict(221, Status.COMPOSITE, witness=137, factor=7).verify()
    assert not pw.Verdict(97, Status.COMPOSITE, method="lucas").verify()
    assert not pw.Verdict(97, Status.NOT_PRIME).verify()
    with pytest.raises(ValueError, match="evidence"):
        pw.check(97).verify()


def test_a_verdict_is_immutable_and_pickles():
    verdict = pw.check(M127)
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    with pytest.raises(AttributeError):
        verdict.status = Status.PRIME
    with pytest.raises(AttributeError):
        del verdict.n


@pytest.mark.parametrize("kind", [int, gmpy2.mpz, np.int64, np.uint64])
def test_any_integer_type_goes_in_and_plain_ints_come_out(engine, kind):
    verdict = by_bases(kind(561), [kind(2)])
    assert {type(verdict.n), type(verdict.witness), type(verdict.factor)} == {int}
    assert pw.is_prime(kind(2**61 - 1)) is True


FUNCTIONS = [
    pw.is_prime,
    pw.check,
    pw.is_bpsw_probable_prime,
    pw.is_strong_lucas_probable_prime,
    lambda n: pw.is_strong_probable_prime(n, 2),
    lambda n: pw.is_strong_probable_prime(97, n),
    lambda n: pw.is_prime_many([n]),
    lambda n: pw.FixedBases([n]),
    lambda n: pw.check(M127, Listed([n])),
    lambda n: pw.primes_between(0, n),
    lambda n: pw.random_prime_between(0, n),
    lambda n: pw.recover_rsa_primes(n, 3, 3),
    *(getattr(pw, name) for name in ("factor", "prove", "explain", "strong_liars", "random_prime")),
    *(
        getattr(pw, name)
        for name in ("next_prime", "previous_prime", "is_safe_prime", "RandomBases")
    ),
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_bad_types_and_sizes_are_refused_everywhere(function):
    for value in (True, 7.0, "7", None, np.float64(7), np.True_, Fraction(7), gmpy2.mpfr(7)):
        with pytest.raises(TypeError, match="must be an integer"):
            function(value)
    for value in (1 << 2**20, -(1 << 2**20), gmpy2.mpz(1) << 2**21):
        with pytest.raises(pw.LimitError, match=r"2\^20"):
            function(value)


@pytest.mark.parametrize("selector", [64, [2, 3], pw.MillerBases, "miller"])
def test_a_wrong_selector_says_what_to_do(selector):
    with pytest.raises(TypeError, match="selector must"):
        pw.is_prime(97, selector)


def test_any_size_prints_and_no_global_state_changes():
    before = (sys.get_int_max_str_digits(), random.getstate(), repr(gmpy2.get_context()))
    n = 10**5000 + 5
    for thing in (pw.check(n), pw.FixedBases([n]), pw.factor(10**5000), pw.explain(n + 1)):
        assert "0" * 10 in repr(thing) or "5001 digits" in repr(thing)
    assert "digits" in repr(pw.check(2**89 - 1, pw.RandomBases(8000)))
    pw.check(M127, pw.MillerBases(), lucas=True), pw.random_prime(100)
    pw.factor(SEMIPRIME, factor_bits=28)
    assert (sys.get_int_max_str_digits(), random.getstate(), repr(gmpy2.get_context())) == before


def test_every_pseudoprime_is_rejected_with_evidence(engine):
    for name in ("fermat-base-2", "strong-lucas"):
        for n in listed(name):
            assert not pw.is_prime(n)
            assert pw.check(n, trial_division=False).verify()


def test_the_quick_routes_agree_with_the_whole_flow(engine):
    fooling = [bound for bound, _ in PROVEN_SETS] + listed("strong-base-2") + [46856248255981]
    fooling += [2**p - 1 for p in (59, 67, 71, 101, 137, 251)]
    numbers = fooling + [2**bits + k for bits in (16, 32, 64, 81, 256) for k in range(-300, 300)]
    expected = list(map(gmpy2.is_prime, numbers))
    assert list(map(pw.is_prime, numbers)) == pw.is_prime_many(numbers) == expected
    assert [pw.is_prime(n, pw.AutoBases()) for n in numbers] == expected
    for n in numbers:
        assert n >= 2**64 or pw.check(n) == pw.check(n, pw.ProvenBases())
