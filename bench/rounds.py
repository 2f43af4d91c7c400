"""Many Miller-Rabin rounds on one prime. plain.py has the default, which is quicker."""

import random
from collections.abc import Iterator
from functools import partial

import gmpy2
from cypari import pari

import primewitness as pw
from bench import peers
from bench.harness import Row, Work, on, race, threads, without_vectors
from primewitness.engines.gmp import GmpEngine


def against_openssl(bits: int, target: float, repeats: int) -> Row:
    n, rounds = peers.prime(bits), peers.openssl_rounds(bits)
    ours = partial(pw.is_prime, n, pw.RandomBases(rounds))
    others = {
        "OpenSSL": peers.openssl_check(n),
        "gmpy2 loop": peers.gmpy2_rounds(n, rounds),
        "vectors off": on(without_vectors(), ours),
    }
    work = f"{rounds} rounds, {bits}-bit prime"
    return race(work, ours, others, repeats=repeats, target=target, against="OpenSSL")


def against_gmpy2(bits: int) -> Row:
    primes, selector = [peers.prime(bits, index) for index in range(50)], pw.AutoBases()
    return race(
        f"64 rounds, {bits}-bit prime",
        lambda: [pw.is_prime(n, selector) for n in primes],
        {"`gmpy2.is_prime` (no bound)": lambda: [gmpy2.is_prime(n) for n in primes]},
        units=len(primes),
        repeats=41,
        target=0.5,
    )


def miller(bits: int, repeats: int) -> Iterator[Row]:
    primes = [peers.prime(bits, index) for index in range(8)]
    yield race(
        f"Miller's test, {bits} bits",
        lambda: [pw.is_prime(n, pw.MillerBases()) for n in primes],
        {"PARI `isprime`": lambda: [pari(n).isprime() for n in primes]},
        units=len(primes),
        repeats=repeats,
        target=1,
    )
    if bits == 256:
        n, bases = gmpy2.mpz(primes[0]), range(2, pw.MillerBases().limit(primes[0]) + 1)
        yield race(
            f"Miller's test, {bits} bits",
            partial(pw.is_prime, n, pw.MillerBases()),
            {"gmpy2, every base": lambda: all(gmpy2.is_strong_prp(n, base) for base in bases)},
            repeats=repeats,
            target=25,
        )


def gmp_engine(bits: int, rounds: int, repeats: int) -> Row:
    # Where a prime would take long to find, bare rounds on an odd number stand in. It must be of
    # no special form, or its products would fold.
    n = gmpy2.mpz(
        peers.prime(bits) if bits <= 4096 else random.getrandbits(bits) | 1 << bits - 1 | 3
    )
    d = (n - 1) >> gmpy2.bit_scan1(n - 1)
    bases = [gmpy2.mpz(random.randrange(2, n - 1)) for _ in range(rounds)]

    def ours() -> object:
        if bits <= 4096:
            return pw.is_prime(n, pw.RandomBases(rounds))
        return [pw.is_strong_probable_prime(n, base) for base in bases]

    return race(
        f"gmp engine, {bits} bits, {rounds} round{'s' * (rounds > 1)}",
        on(GmpEngine(), ours),
        {"`powmod` loop": lambda: [gmpy2.powmod(base, d, n) for base in bases]},
        repeats=repeats,
        target=0.91,
    )


def two_threads(name: str, work: Work, repeats: int) -> Row:
    def in_parallel() -> None:
        with threads(2):
            work()

    return race(f"two threads, {name}", in_parallel, {"one thread": work}, repeats=repeats)


def run(quick: bool) -> Iterator[Row]:
    repeats = 3 if quick else 15
    for bits, target in ((512, 3), (1024, 4), (2048, 4), (3072, 3), (4096, 4)):
        yield against_openssl(bits, target, repeats if bits <= 2048 else (repeats + 2) // 3)
    for bits in (128, 256):
        yield against_gmpy2(bits)
    for bits in (128, 256):
        yield from miller(bits, repeats)
    for bits, rounds in ((1024, 64), (2048, 64), (4096, 16), (11213, 2), (21701, 1)):
        yield gmp_engine(bits, rounds, repeats if bits <= 4096 else 3)
    work = partial(pw.is_prime, peers.prime(2048), pw.RandomBases(64))
    yield two_threads("64 rounds, 2048-bit prime", work, repeats)
    yield two_threads("64 rounds, 2048-bit prime, gmp engine", on(GmpEngine(), work), repeats)
