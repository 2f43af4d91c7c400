"""Factors from roots."""

import math
from collections.abc import Iterator
from functools import partial

from cryptography.hazmat.primitives.asymmetric.rsa import rsa_recover_prime_factors

import primewitness as pw
from bench import peers
from bench.harness import Row, race
from tests.known import ARNAULT


def run(quick: bool) -> Iterator[Row]:
    keys = []
    for index in range(0, 8 if quick else 40, 2):
        p, q = peers.prime(1024, index), peers.prime(1024, index + 1)
        keys.append((p * q, 65537, pow(65537, -1, math.lcm(p - 1, q - 1))))
    yield race(
        "`recover_rsa_primes`, 2048 bits",
        lambda: [pw.recover_rsa_primes(*key) for key in keys],
        {"cryptography": lambda: [rsa_recover_prime_factors(*key) for key in keys]},
        units=len(keys),
        repeats=3,
        target=3,
        note="ours also tests the primes",
    )
    yield race("`factor`, Arnault's 397-digit number", partial(pw.factor, ARNAULT), {})
