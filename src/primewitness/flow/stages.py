"""The bases of many numbers at once: each stage packs the survivors of the last into lanes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from primewitness.bases import BaseSelector
from primewitness.flow.tally import Tally
from primewitness.parallel.scheduling import run_jobs
from primewitness.verdict import Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from primewitness.support.progress import Progress

_STAGE_BITS = 1 << 25


def try_many(
    numbers: Sequence[int],
    selector: BaseSelector,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    likely_prime: bool = False,
) -> list[Verdict]:
    """The verdicts of the bases alone, for odd numbers above 3. Progress counts rounds."""
    tallies = undecided = [Tally(n, selector, likely_prime=likely_prime) for n in numbers]
    done = 0
    while undecided:
        stage, undecided = undecided, []
        for drawn in _draw_in_groups(stage):
            jobs = [(tally.n, bases) for tally, bases in drawn]
            with closing(run_jobs(jobs, executor)) as results:
                for job, bases, findings in results:
                    drawn[job][0].record(bases, findings)
                    if progress is not None:
                        progress(done := done + len(bases), None)
            undecided += [tally for tally, _ in drawn]
    return [tally.conclude(lucas=lucas) for tally in tallies]


def _draw_in_groups(tallies: list[Tally]) -> Iterator[list[tuple[Tally, list[int]]]]:
    """The next bases of each tally that has more, in groups that bound the memory held."""
    group: list[tuple[Tally, list[int]]] = []
    held = 0
    for tally in tallies:
        if bases := tally.draw():
            group.append((tally, bases))
            held += len(bases) * (tally.n.bit_length() + 256)
        if held >= _STAGE_BITS:
            yield group
            group, held = [], 0
    if group:
        yield group
