import decimal
import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.bases.proven import PROVEN_SETS
from primewitness.bases.randomness import uniform_between
from primewitness.textbook.small_primes import primes_in

import oracles

PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41]
PUBLISHED = {
    2047: [2],
    1373653: [2, 3],
    9080191: [31, 73],
    25326001: [2, 3, 5],
    3215031751: [2, 3, 5, 7],
    4759123141: [2, 7, 61],
    1122004669633: [2, 13, 23, 1662803],
    2152302898747: PRIMES[:5],
    3474749660383: PRIMES[:6],
    341550071728321: PRIMES[:7],
    3825123056546413051: PRIMES[:9],
    318665857834031151167461: PRIMES[:12],
    3317044064679887385961981: PRIMES,
}


@pytest.mark.parametrize(("bound", "bases"), PUBLISHED.items())
def test_each_bound_fools_its_set_and_is_caught(engine, bound, bases):
    assert all(pw.is_strong_probable_prime(bound, base) for base in bases)
    assert not pw.is_prime(bound)
    if bound == max(PUBLISHED):
        with pytest.raises(ValueError, match="no proven set"):
            pw.check(bound, pw.ProvenBases())
    else:
        assert pw.check(bound, pw.ProvenBases(), trial_division=False).verify()


def test_only_published_sets_are_used_and_the_smallest_is_taken():
    sinclair = [2, 325, 9375, 28178, 450775, 9780504, 1795265022]
    sets = PUBLISHED | {2**64: sinclair}
    assert all(sets[bound] == list(bases) for bound, bases in PROVEN_SETS)
    for n in (edge + off for edge in sets for off in (-2, 0) if edge + off < max(sets)):
        assert len(pw.ProvenBases().bases(n)) == min(
            len(sets[bound]) for bound in sets if n < bound
        )


@pytest.mark.parametrize("prime", [73, 193, 407521, 299210837])
def test_a_base_that_a_prime_divides_is_skipped(prime):
    verdict = pw.check(prime, pw.FixedBases(dict(PROVEN_SETS)[2**64]), trial_division=False)
    assert verdict
    assert verdict.rounds == (5 if prime == 73 else 6)


@pytest.mark.parametrize(
    ("n", "limit", "count"),
    [(2**127 - 1, 15498, 1810), (2**255 - 19, 62482, 6273), (2**521 - 1, 260829, 22899)],
)
def test_millers_published_bounds(n, limit, count):
    assert list(pw.MillerBases(primes_only=False).bases(n)) == list(range(2, limit + 1))
    assert len(list(pw.MillerBases().bases(n))) == count
    assert pw.MillerBases(bound="lls").limit(n) == limit // 2


@given(st.integers(200, 200_000), st.sampled_from(["bach", "lls"]))
def test_millers_bound_is_exact_where_it_steps(k, bound):
    context = decimal.Context(prec=400)
    n = int(context.exp(context.sqrt(context.divide(k, 2 if bound == "bach" else 1))))
    selector = pw.MillerBases(bound=bound)
    assert (selector.limit(n), selector.limit(n + 1)) == (k - 1, k)


def test_millers_bound_for_small_numbers():
    assert pw.MillerBases().limit(5) == 3
    assert pw.MillerBases(bound="lls").limit(2999) == pw.MillerBases().limit(2999) == 128
    assert pw.MillerBases(bound="lls").limit(3001) == 64


@given(st.integers(-5, 200_000), st.integers(0, 140_000))
def test_the_segmented_sieve(low, width):
    flags = oracles.sieve(max(2, low + width))
    assert list(primes_in(low, low + width)) == [
        n for n in range(max(0, low), low + width) if flags[n]
    ]


@pytest.mark.parametrize("high", [4, 6, 100, 255, 256, 257, 300, 5000])
def test_every_random_byte_string_gives_each_value_equally_often(engine, monkeypatch, high):
    width = ((high - 1).bit_length() + 7) // 8
    everything = b"".join(x.to_bytes(width) for x in range(256**width))
    monkeypatch.setattr("os.urandom", lambda size: everything)
    each = 256**width >> (high - 1).bit_length()
    drawn = uniform_between(2, high, each * (high - 2))
    assert Counter(drawn) == dict.fromkeys(range(2, high), each)


@pytest.mark.parametrize("rng", [None, random.Random(1)])
def test_random_bases_cover_exactly_their_range(rng):
    bases = list(pw.RandomBases(2000, rng=rng).bases(11))
    assert len(bases) == 2000
    assert set(bases) == set(range(2, 10))
    assert len(set(pw.RandomBases(100, rng=rng).bases(2**521 - 1))) == 100


@given(st.fractions(0, 1).filter(lambda x: 0 < x < 1) | st.floats(5e-324, 0.999))
def test_rounds_for_an_error_are_the_fewest(error):
    rounds = pw.RandomBases.for_error(error).rounds
    assert pw.error_for_rounds(rounds) <= error < Fraction(1, 4 ** (rounds - 1))


def test_the_posterior_follows_bayes_rule():
    prior = Fraction(1, 355)
    passing_composites = (1 - prior) / 4**5
    assert pw.posterior_error(5, prior) == passing_composites / (prior + passing_composites)
    assert pw.posterior_error(5, prior) < Fraction(354, 4**5)


@pytest.mark.parametrize(
    "make",
    [
        lambda: pw.RandomBases(0),
        lambda: pw.FixedBases([]),
        lambda: pw.MillerBases(bound="other"),
        lambda: pw.Guarantee(pw.Status.COMPOSITE),
        lambda: pw.Guarantee(pw.Status.PRIME, Fraction(1, 4)),
        *(
            lambda x=x: pw.RandomBases.for_error(x)
            for x in (0, 1, -0.5, float("nan"), float("inf"))
        ),
    ],
)
def test_bad_values(make):
    with pytest.raises(ValueError, match=r"must|needs|goes with"):
        make()


@pytest.mark.parametrize(
    "selector",
    [
        pw.AutoBases(),
        pw.ProvenBases(),
        pw.RandomBases(3),
        pw.MillerBases(),
        pw.FixedBases(iter([2])),
    ],
)
def test_selectors_are_small_immutable_values(selector):
    assert isinstance(selector, pw.BaseSelector)
    assert {pickle.loads(pickle.dumps(selector)), eval(repr(selector), vars(pw))} == {selector}
    with pytest.raises(AttributeError):
        selector.rounds = 1


def test_the_sieve_at_its_edges():
    flags = oracles.sieve(400_000)
    primes = [n for n, flag in enumerate(flags) if flag]
    edges = [-3, 0, 1, 2, 3, 4, 5, 9, 10, 25, 26, 257, 258, 2**16, 2**16 + 1, 2**16 + 2]
    edges += [257**2, 257**2 + 1, 2**17 + 3, 2**17 + 4, 400_000]
    for low in edges:
        for high in edges:
            assert list(primes_in(low, high)) == [p for p in primes if low <= p < high]
