"""Machine words, one call at a time and as arrays."""

import random
from collections.abc import Iterator
from functools import partial

import numpy as np

import primewitness as pw
from bench import peers
from bench.harness import Row, on, race, without_vectors


def run(quick: bool) -> Iterator[Row]:
    rng, count = random.Random(64), 2000 if quick else 20_000
    kinds = {
        "random odd 64-bit": ([rng.getrandbits(63) | 2**63 | 1 for _ in range(count)], 1.5, 5),
        "64-bit prime": ([pw.random_prime(64, rng=rng) for _ in range(count)], 1.5, 4),
        "32-bit prime": ([pw.random_prime(32, rng=rng) for _ in range(count)], 1, 4),
    }
    is_prime = pw.is_prime
    for kind, (numbers, one_target, array_target) in kinds.items():
        loops = peers.word_loops(numbers)
        array = partial(pw.is_prime_many, np.array(numbers, dtype=np.uint64))
        assert all(list(map(bool, loop())) == array().tolist() for loop in loops.values())

        def calls(numbers: list[int] = numbers) -> list[bool]:
            return [is_prime(n) for n in numbers]

        row = partial(race, peers=loops, units=count, repeats=5 if quick else 41)
        yield row(f"one call, {kind} (uses no vectors)", calls, target=one_target)
        yield row(f"uint64 array, {kind}", array, target=array_target)
        yield row(f"uint64 array, {kind}, vectors off", on(without_vectors(), array), target=1)
