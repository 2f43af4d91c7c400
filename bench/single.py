"""One large number, where latency counts."""

from collections.abc import Iterator
from functools import partial

import gmpy2
from cypari import pari
from flint import fmpz

import primewitness as pw
from bench import peers
from bench.harness import Row, on, race, without_vectors


def run(quick: bool) -> Iterator[Row]:
    prime, modulus = peers.prime(2048), peers.prime(1024) * peers.prime(1024, 1)
    for work, test, n in (
        ("`is_bpsw_probable_prime`, 2048-bit prime", pw.is_bpsw_probable_prime, prime),
        ("`is_prime`, 2048-bit RSA modulus", pw.is_prime, modulus),
    ):
        others = {
            "gmpy2": partial(gmpy2.is_strong_bpsw_prp, n),
            "FLINT": fmpz(n).is_probable_prime,
            "PARI": pari(n).ispseudoprime,
        }
        assert all(bool(other()) == test(n) for other in others.values())
        ours, repeats = partial(test, n), 11 if quick else 101
        yield race(work, ours, others, repeats=repeats, target=2)
        yield race(f"{work}, vectors off", on(without_vectors(), ours), others, repeats=repeats)
