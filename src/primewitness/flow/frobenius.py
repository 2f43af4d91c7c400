"""One number's Frobenius rounds: drawing them, running them in batches, and comparing those."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from gmpy2 import gcd, mpz

from primewitness import engines
from primewitness.bases.randomness import uniform_between
from primewitness.parallel.tasks import map_in_order
from primewitness.textbook import frobenius
from primewitness.textbook.frobenius import Element, Ring, Roots
from primewitness.textbook.small_primes import product_of_primes

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction
    from random import Random

    from primewitness.support.progress import Progress

# The theorem: a composite passes t rounds with probability at most _SLACK / _GAIN^t.
_SLACK, _GAIN = 2**12, 24**4

BATCH = 8
# Rounds are drawn this many at a time, so a generator gives the same numbers on every engine.
_CHUNK = 64


def frobenius_error(rounds: int) -> Fraction:
    """The most likely that any composite is to pass this many rounds."""
    from fractions import Fraction

    return Fraction(_SLACK, int(mpz(_GAIN) ** rounds))


@lru_cache(maxsize=64)
def frobenius_rounds(reciprocal: int) -> int:
    """The fewest rounds whose error is at most 1/reciprocal.

    >>> frobenius_rounds(2**134), frobenius_rounds(2**135)
    (8, 9)
    """
    rounds = max(1, reciprocal.bit_length() * 1000 // 18340)
    while mpz(_GAIN) ** rounds < _SLACK * reciprocal:
        rounds += 1
    return rounds


def passes_frobenius(
    n: int,
    rounds: int,
    rng: Random | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> bool:
    """The whole test, for n > 2^20. Progress counts rounds."""
    engine = engines.current()
    small = engine.small if rounds <= BATCH and rng is None else None
    if small is not None and (passed := small.passes_frobenius(n, rounds)) is not None:
        return passed
    if gcd(n, product_of_primes(frobenius.DIVISION_DEPTH)) > 1:
        return False
    if (c := frobenius.least_nonresidue(n)) is None:
        return False
    ring, plan = Ring(n, c), engine.frobenius_plan(n.bit_length())
    uniform = partial(uniform_between, 0, n, rng=rng)

    def batches() -> Generator[Roots | None, None, None]:
        for done in range(0, rounds, _CHUNK):
            drawn = frobenius.draw(ring, min(_CHUNK, rounds - done), uniform)
            starts = range(0, len(drawn), plan.lanes)
            tasks = [(n, c, drawn[start : start + plan.lanes]) for start in starts]
            parallel = plan.splits and len(tasks) > 1
            with closing(map_in_order(_run_batch, tasks, executor, parallel=parallel)) as results:
                for start, roots in zip(starts, results, strict=True):
                    yield roots
                    if progress is not None:
                        progress(min(rounds, done + start + plan.lanes), rounds)

    with closing(batches()) as found:
        return frobenius.compare(ring, found) is not None


def _run_batch(task: tuple[int, int, list[Element]]) -> Roots | None:
    return engines.current().frobenius(*task)
