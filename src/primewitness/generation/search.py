"""Finding the first prime in a stream of screened candidates."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import compress, islice
from typing import TYPE_CHECKING

from primewitness import engines
from primewitness.bases.proven import PROVEN_BELOW
from primewitness.flow.primality import is_prime
from primewitness.flow.shortcut import confirm, passes_random_bases, survive_first_round
from primewitness.generation.safe import is_prime_if_half_is
from primewitness.parallel.scheduling import task_seconds
from primewitness.parallel.tasks import map_in_order
from primewitness.support.progress import Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Below this size a search is over before threads would pay.
_THREADS_FROM_BITS = 700
_SAFE_THREADS_FROM_BITS = 400


@dataclass(frozen=True)
class Search:
    """How to search. `rounds` sets the error, as that many random bases would.

    If the candidates are `uniform`, a result passes just those bases. Otherwise nothing is known of
    the composites among them. The i-th to pass the first round is then confirmed to
    4^-(rounds + i), so that all their chances sum to under 4^-rounds.
    """

    bits: int
    rounds: int
    uniform: bool = False
    safe: bool = False
    executor: Executor | None = None
    progress: Progress | None = None

    def first_prime(self, candidates: Iterator[int]) -> int | None:
        """The first candidate that is prime, or a safe prime. Progress counts candidates."""
        engine = engines.current()
        size = engine.lanes(self.bits)
        if self.executor is not None or self.safe:
            each = engine.round_seconds(self.bits)
            tests = self.bits**2 / 1000 if self.safe else self.bits / 30
            size *= max(1, int(task_seconds(each * tests / 32, self.executor) / each / size))
        batches = iter(lambda: list(islice(candidates, size)), [])
        parallel = self.bits >= (_SAFE_THREADS_FROM_BITS if self.safe else _THREADS_FROM_BITS)
        task = partial(_test_batch, safe=self.safe)

        tried = extra_rounds = 0
        with closing(map_in_order(task, batches, self.executor, parallel=parallel)) as results:
            for count, passed in results:
                for n in passed:
                    extra_rounds += not self.uniform
                    if self._confirm(n, self.rounds + extra_rounds):
                        return n
                tried += count
                if self.progress is not None:
                    self.progress(tried, None)
        return None

    def _confirm(self, n: int, rounds: int) -> bool:
        if self.safe:
            if not is_prime_if_half_is(n):
                return False
            n //= 2
        if n.bit_length() <= 64:
            return is_prime(n)
        if self.uniform and n >= PROVEN_BELOW:
            return passes_random_bases(n, rounds, self.executor)
        return confirm(n, rounds, self.executor)


def _test_batch(batch: list[int], *, safe: bool) -> tuple[int, list[int]]:
    """The batch's size, and those of it that pass a round, with their halves if `safe`."""
    passed = _filter(batch)
    if safe:
        passed = [2 * q + 1 for q in _filter([n // 2 for n in passed])]
    return len(batch), passed


def _filter(numbers: list[int]) -> list[int]:
    if not all(n > 3 and n & 1 for n in numbers):  # The engines take no others.
        return list(filter(is_prime, numbers))
    return list(compress(numbers, survive_first_round(numbers)))
