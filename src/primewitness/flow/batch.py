"""The flow for many numbers."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from itertools import compress, islice
from operator import length_hint
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from primewitness import engines
from primewitness.bases import AutoBases, BaseSelector, as_selector
from primewitness.engines.gmp import GmpEngine
from primewitness.flow.probable import is_strong_lucas_probable_prime
from primewitness.flow.screen import screen
from primewitness.flow.shortcut import confirm_many, survive_first_round
from primewitness.flow.stages import try_many
from primewitness.flow.words import WORDS_BELOW, check_word
from primewitness.support.integers import as_integer
from primewitness.verdict import Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy import bool_
    from numpy.typing import NDArray

    from primewitness.support.progress import Progress


# Numbers taken at a time: enough to fill lanes and threads, few enough to keep memory flat.
_BLOCK = 4096
# Below this, a first round in scalars costs less than filling lanes from Python.
_SCALARS_BELOW = 1 << 256


@overload
def is_prime_many(  # type: ignore[overload-overlap]
    values: NDArray[Any],
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> NDArray[bool_]: ...
@overload
def is_prime_many(
    values: Iterable[SupportsIndex],
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[bool]: ...
def is_prime_many(
    values: Any,
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Any:
    """`is_prime` for each value, with the same guarantee, across lanes and threads.

    An iterable gives a list, and a NumPy integer array a bool array of the same shape.
    `progress(done, total)` counts the numbers, and `executor` runs those that are not words.

    >>> is_prime_many([1, 2, 91, 2**89 - 1])
    [False, True, False, True]
    """
    chosen = as_selector(selector)
    numpy = sys.modules.get("numpy")  # Whoever holds an array has imported NumPy.
    is_array = numpy is not None and isinstance(values, numpy.ndarray)
    total = values.size if is_array else (length_hint(values) or None) if progress else None
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        if progress is not None:
            progress(done, total)

    def decide(numbers: Iterable[SupportsIndex]) -> list[bool]:
        answers: list[bool] = []
        iterator = iter(numbers)
        waiting = progress and (lambda *_: advance(0))  # Lets the callback end a slow block.
        while block := list(islice(iterator, _BLOCK)):
            answers += _decide_block(block, selector, lucas, executor, waiting)
            advance(len(block))
        return answers

    if is_array:
        from primewitness.flow.arrays import decide_array

        return decide_array(values, decide, advance, as_words=type(chosen) is AutoBases)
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
    progress: Progress | None = None,
    trial_division: bool = True,
) -> list[Verdict]:
    """The verdict that `check` gives for each number."""
    if type(selector) is AutoBases and trial_division and not lucas:
        screened = list(map(check_word, numbers))
    else:
        screened = [screen(n, trial_division=trial_division) for n in numbers]
    left = [n for n, verdict in zip(numbers, screened, strict=True) if verdict is None]
    tried = iter(try_many(left, selector, lucas=lucas, executor=executor, progress=progress))
    return [next(tried) if verdict is None else verdict for verdict in screened]


def _decide_block(
    values: list[SupportsIndex],
    selector: BaseSelector | None,
    lucas: bool,
    executor: Executor | None,
    progress: Progress | None,
) -> list[bool]:
    # The default promises a true answer rather than particular bases, so the exact word test
    # may stand in for them, and the shortcut's round may go ahead of them.
    default = selector is None or type(selector) is AutoBases
    answers, others = (engines.current() if default else GmpEngine()).decide_list(values)
    if not others:
        return answers
    small = engines.current().small if default and executor is None else None
    left: dict[int, int] = {}
    candidates: dict[int, int] = {}
    for place in others:
        n = as_integer(values[place], "each value")
        if small is not None and WORDS_BELOW < n < _SCALARS_BELOW and n & 1:
            if small.is_candidate(n):
                candidates[place] = n
        elif (verdict := screen(n)) is None:
            left[place] = n
        else:
            answers[place] = bool(verdict)
    if default and left:
        left = dict(compress(left.items(), survive_first_round(list(left.values()), executor)))
    left |= candidates
    numbers = list(left.values())
    passed: Iterable[object]
    if selector is None:
        passed = confirm_many(numbers, executor=executor, progress=progress)
    else:
        passed = try_many(
            numbers, selector, executor=executor, progress=progress, likely_prime=default
        )
    for place, n, passing in zip(left, numbers, passed, strict=True):
        answers[place] = bool(passing) and (not lucas or is_strong_lucas_probable_prime(n))
    return answers
