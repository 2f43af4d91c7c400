"""The C route for numbers of a few limbs, against the gmpy2 versions."""

import itertools
import random

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from primewitness.engines import _native
from primewitness.textbook import frobenius
from primewitness.textbook.lucas import run_lucas

import oracles
from machine import KERNELS
from strategies import bases_for, moduli

MOST = _native.FEW_BITS
EDGES = sorted({65, 128, MOST, *(52 * limbs - 4 + up for limbs in range(2, 12) for up in (0, 1))})
sizes = st.sampled_from(EDGES) | st.integers(65, MOST)
numbers = sizes.flatmap(lambda bits: moduli(bits=bits)).filter(lambda n: 2**64 < n < 2**MOST)
SMALL_PRIMES = gmpy2.primorial(2**15)


@given(numbers, st.randoms(use_true_random=True))
def test_jacobi(n, rng):
    shift = rng.randrange(n.bit_length())
    near = [n - 2, n + 2, n - (1 << shift), n + (1 << shift), n >> shift, 3 * n - 2, n // 3]
    for x in [0, 1, n, 2 * n, 1 << shift, *near, *(rng.randrange(4 * n) for _ in range(30))]:
        assert _native.jacobi(x, n) == gmpy2.jacobi(x, n)
    common = rng.getrandbits(shift // 2) | 1
    if (multiple := (n // common - 1 | 1) * common) > 2**64 and multiple <= n:
        x = common * rng.randrange(n // common)
        assert _native.jacobi(x, multiple) == gmpy2.jacobi(x, multiple)


@given(numbers)
def test_base_two_and_lucas(n):
    for m in (n, int(gmpy2.prev_prime(n))):
        if m > 2**64:
            if gmpy2.gcd(m, SMALL_PRIMES) == 1 or not oracles.passes(m, 2):
                assert _native.is_candidate(m) == oracles.passes(m, 2)
            assert [_native.passes_base(m, a) for a in (1, 2, 41, 2**31 - 1)] == [
                oracles.passes(m, a) for a in (1, 2, 41, 2**31 - 1)
            ]
            assert _native.passes_lucas(m) in (run_lucas(m)[0], gmpy2.is_square(m) and None)


@pytest.mark.parametrize("bits", [33, 49, 70, 130])
def test_composites_fool_each_test_exactly_where_they_should(bits):
    starts = list(filter(gmpy2.is_prime, range(2**bits + 1, 2**bits + 200_000, 2)))
    halves = [p * (2 * p - 1) for p in starts if gmpy2.is_prime(2 * p - 1)]
    twins = [p * q for p in starts for q in (p + 2, 2 * p + 1) if gmpy2.is_prime(q)]
    for test, oracle, composites in (
        (_native.is_candidate, lambda n: oracles.passes(n, 2), halves),
        (_native.passes_lucas, oracles.passes_lucas, twins),
    ):
        expected = list(map(oracle, composites))
        assert set(expected) == {True, False}
        assert list(map(test, composites)) == expected


def test_it_declines_other_numbers():
    for n in (-(2**70) - 1, 0, 2**64 - 59, 2**70, 2**MOST + 1, 1.5):
        assert _native.is_candidate(n) is _native.passes_lucas(n) is None
        assert _native.small_frobenius("plain", n, 8, random.randbytes) is None
    square = (2**61 - 1) ** 2
    assert _native.passes_lucas(square) is None
    assert _native.small_frobenius("plain", square, 8, random.randbytes) is None


def test_frobenius_rounds_begin_with_division_to_2_to_the_10():
    def no_draw(count):
        raise LookupError

    for p in filter(gmpy2.is_prime, range(3, 1024)):
        assert _native.small_frobenius("plain", p * (2**89 - 1), 8, no_draw) is False
    with pytest.raises(LookupError):
        _native.small_frobenius("plain", 1031 * (2**89 - 1), 8, no_draw)


class Bytes:
    """A source of bytes that can be read again, in the way that entropy.h reads it."""

    def __init__(self, seed):
        self.rng, self.chunks = random.Random(seed), []

    def __call__(self, count):
        self.chunks.append(self.rng.randbytes(count))
        return self.chunks[-1]

    def bits(self, count):
        if len(self.chunks[0]) < 8:
            del self.chunks[0]
        size = -(-count // 8)
        piece, self.chunks[0] = self.chunks[0][:size], self.chunks[0][size:]
        return int.from_bytes(piece, "little") % 2**count

    def below(self, n):
        while True:
            x, left = 0, n.bit_length()
            while left and x << left <= n:
                size = (left - 1) % 52 + 1
                x, left = x << size | self.bits(size), left - size
            if not left and x < n:
                return x


@given(numbers, st.integers())
def test_the_ring_and_the_draws_are_the_textbooks(n, seed):
    source = Bytes(seed)
    if gmpy2.gcd(n, 30) == 1 and (found := _native.small_draws(n, source)):
        ring = frobenius.Ring(n, c := frobenius.least_nonresidue(n))
        elements = frobenius.draw(ring, 8, lambda k: [source.below(n) for _ in range(k)])
        assert found == (c, frobenius.exponents(n), elements)


@pytest.mark.parametrize("kernel", KERNELS)
@given(n=numbers, rounds=st.integers(1, 8))
def test_the_whole_frobenius_test(kernel, n, rounds):
    for m in (n, int(gmpy2.prev_prime(n))):
        if m > 2**64 and not gmpy2.is_square(m):
            assert _native.small_frobenius(kernel, m, rounds, random.randbytes) == gmpy2.is_prime(m)


@pytest.mark.parametrize("kernel", [None, *KERNELS])
@pytest.mark.parametrize("bits", [8, 32, 64, 65, 100, 101, 200, 256, 257, 470, MOST])
def test_searches_find_the_nearest_prime_or_decline(kernel, bits):
    rng = random.Random(bits)
    for start in (2**bits - 1, 2 ** (bits - 1) + 1, rng.randrange(2 ** (bits - 1), 2**bits) | 1):
        for falling, expected in (
            (0, gmpy2.next_prime(start - 1)),
            (1, gmpy2.prev_prime(start + 1)),
        ):
            found = _native.next_candidate(kernel, start, falling)
            if found is None:
                assert expected.bit_length() != bits
            else:  # Next to a power of 2 are Mersenne and Fermat numbers, which pass base 2.
                assert found == expected or found.bit_count() in (2, found.bit_length())


def test_a_search_crosses_windows():
    before = 18470057946260698231  # A gap of 1552 follows it.
    assert _native.next_candidate(None, before + 2, False) == before + 1552
    assert _native.next_candidate(None, before + 1550, True) == before


@pytest.mark.parametrize("kernel", [None, *KERNELS])
@pytest.mark.parametrize("bits", [3, 52, 53, 64, 65, 104, 105, 256, 400])
@pytest.mark.parametrize("top", [1, 2])
def test_a_random_candidate_is_the_first_prime_drawn(kernel, bits, top):
    found = _native.random_candidate(kernel, bits, top == 2, source := Bytes(bits))

    def draw():
        x = sum(source.bits(min(52, bits - at)) << at for at in range(0, bits, 52))
        return x | 1 | 2**top - 1 << bits - top

    assert found == next(filter(gmpy2.is_prime, iter(draw, None)))


def test_a_source_that_fails_is_an_error():
    with pytest.raises(ValueError, match="bytes that are asked for"):
        _native.random_candidate(None, 100, False, lambda count: b"short")


@given(data=st.data())
def test_rounds_on_a_word(data):
    n = data.draw(moduli(64).filter(lambda n: n < 2**64) | st.just(46856248255981))
    bases = data.draw(st.lists(bases_for(n) | st.sampled_from([2, 7 % n or 1]), max_size=16))
    expected = oracles.without_repeated_roots(n, oracles.findings(n, bases))
    assert _native.word_rounds(n, tuple(bases)) == expected


def test_the_least_divisor_of_a_word():
    for n in itertools.chain(range(2, 3000), range(2**64 - 3000, 2**64), [251 * 257, 257 * 263]):
        assert _native.least_divisor(n) == next((p for p in range(2, 256) if n % p == 0), None)
