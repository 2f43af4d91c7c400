"""Runs a certificate's checks, in batches on lanes and threads."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from primewitness import engines
from primewitness.parallel.tasks import map_in_order
from primewitness.proving.checks import Fault, faults_of_chain, faults_of_groups
from primewitness.proving.steps import Step
from primewitness.support.progress import Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor

_LANES = 8
# Below this size the work is mostly Python's, which threads cannot share.
THREADS_PAY_BITS = 600


def first_fault(n: int, steps: Sequence[Step], progress: Progress | None = None) -> Fault | None:
    """Why the steps do not prove n prime, or None if they do. The quick checks come first."""
    if (fault := next(faults_of_chain(n, steps), None)) is not None:
        return fault
    with closing(group_faults(list(enumerate(steps, 1)), progress)) as faults:
        return next(faults, None)


def group_faults(
    steps: Sequence[tuple[int, Step]],
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Generator[Fault, None, None]:
    """The faults of numbered steps from a sound chain, in order."""
    batches, start = [], 0
    while start < len(steps):
        in_lanes = engines.current().lanes_pay(steps[start][1].n.bit_length(), _LANES)
        batches.append(steps[start : start + (_LANES if in_lanes else 1)])
        start += len(batches[-1])
    parallel = len(batches) > 1 and steps[0][1].n.bit_length() >= THREADS_PAY_BITS
    done = 0
    with closing(map_in_order(_check, batches, executor, parallel=parallel)) as results:
        for batch, faults in zip(batches, results, strict=True):
            yield from faults
            done += len(batch)
            if progress is not None:
                progress(done, len(steps))


def _check(batch: Sequence[tuple[int, Step]]) -> list[Fault]:
    return sorted(faults_of_groups(batch), key=lambda fault: fault.step or 0)
