"""The flow for many numbers: each stage packs the survivors of the last into lanes."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, overload

from primewitness import engines
from primewitness.bases import AutoBases, BaseSelector, as_selector
from primewitness.engines.scheduling import run_jobs
from primewitness.integers import as_integer
from primewitness.screen import screen
from primewitness.trial import Trial
from primewitness.verdict import Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy import bool_
    from numpy.typing import NDArray

_T = TypeVar("_T")

# Numbers taken at a time: enough to fill lanes and threads, few enough to keep memory flat.
_BLOCK = 4096
# Numbers whose next bases are held at a time.
_STAGE = 256


@overload
def is_prime_many(  # type: ignore[overload-overlap]
    values: NDArray[Any],
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
) -> NDArray[bool_]: ...
@overload
def is_prime_many(
    values: Iterable[SupportsIndex],
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
) -> list[bool]: ...
def is_prime_many(
    values: Any,
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
) -> Any:
    """`is_prime` for each value, with the same guarantee, across lanes and threads.

    An iterable gives a list, and a NumPy integer array a bool array of the same shape.

    >>> is_prime_many([1, 2, 91, 2**89 - 1])
    [False, True, False, True]
    """
    chosen = as_selector(selector)

    def decide(numbers: Iterable[SupportsIndex]) -> list[bool]:
        answers: list[bool] = []
        for block in _blocks(numbers, _BLOCK):
            answers += _decide_block(block, chosen, lucas, executor)
        return answers

    numpy = sys.modules.get("numpy")  # Whoever holds an array has imported NumPy.
    if numpy is not None and isinstance(values, numpy.ndarray):
        from primewitness.arrays import decide_array

        return decide_array(values, decide, as_words=type(chosen) is AutoBases)
    if isinstance(values, str | bytes) or hasattr(values, "__index__"):
        raise TypeError(
            f"values must be an iterable of integers, not {type(values).__name__}: "
            "pass a list, or call is_prime for one number"
        )
    return decide(values)


def check_many(
    numbers: Sequence[int],
    selector: BaseSelector,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
) -> list[Verdict]:
    """The verdict that `check` gives for each number."""
    screened = [screen(n) for n in numbers]
    left = [n for n, verdict in zip(numbers, screened, strict=True) if verdict is None]
    tried = iter(try_many(left, selector, lucas=lucas, executor=executor))
    return [next(tried) if verdict is None else verdict for verdict in screened]


def try_many(
    numbers: Sequence[int],
    selector: BaseSelector,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
) -> list[Verdict]:
    """The verdicts of the bases alone, for odd numbers above 3."""
    trials = [Trial(n, selector) for n in numbers]
    undecided = trials
    while undecided:
        undecided = [
            trial for group in _blocks(undecided, _STAGE) for trial in _advance(group, executor)
        ]
    return [trial.conclude(lucas=lucas) for trial in trials]


def pass_base_two(numbers: Sequence[int], *, executor: Executor | None = None) -> list[bool]:
    """Whether each odd number above 3 passes base 2, the cheapest round there is."""
    with closing(run_jobs([(n, (2,)) for n in numbers], executor)) as results:
        return [not findings or findings[0][1] for _, _, findings in results]


def _advance(trials: list[Trial], executor: Executor | None) -> list[Trial]:
    """Run the next bases of each trial, and return the trials that may have more."""
    drawn = [(trial, bases) for trial in trials if (bases := trial.draw())]
    with closing(run_jobs([(trial.n, bases) for trial, bases in drawn], executor)) as results:
        for job, run, findings in results:
            drawn[job][0].record(run, findings)
    return [trial for trial, _ in drawn if trial.verdict is None]


def _decide_block(
    values: list[SupportsIndex], selector: BaseSelector, lucas: bool, executor: Executor | None
) -> list[bool]:
    if type(selector) is not AutoBases:
        numbers = [as_integer(value, "each value") for value in values]
        return list(map(bool, check_many(numbers, selector, lucas=lucas, executor=executor)))

    # The default promises a true answer rather than particular bases, so the exact word test
    # may stand in for them, and base 2 may go ahead of them.
    answers, others = engines.current().decide_words(values)
    left: dict[int, int] = {}
    for place in others:
        n = as_integer(values[place], "each value")
        if (verdict := screen(n)) is None:
            left[place] = n
        else:
            answers[place] = bool(verdict)
    passes = pass_base_two(list(left.values()), executor=executor)
    left = {place: n for (place, n), passed in zip(left.items(), passes, strict=True) if passed}
    verdicts = try_many(list(left.values()), selector, lucas=lucas, executor=executor)
    for place, verdict in zip(left, verdicts, strict=True):
        answers[place] = bool(verdict)
    return answers


def _blocks(items: Iterable[_T], size: int) -> Iterator[list[_T]]:
    iterator = iter(items)
    while block := list(islice(iterator, size)):
        yield block
