"""The flow for one number: screen, draw bases, run rounds, conclude."""

from contextlib import closing
from typing import SupportsIndex

from primewitness import engines
from primewitness.bases import BaseSelector, as_selector
from primewitness.engines.scheduling import run_jobs
from primewitness.integers import as_integer
from primewitness.screen import screen
from primewitness.trial import Trial
from primewitness.verdict import Verdict


def check(
    n: SupportsIndex,
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    trial_division: bool = True,
) -> Verdict:
    """Test n, and say how sure the answer is and why.

    By default the answer is exact below 3.3·10^24. Above, a composite passes with probability
    at most 2^-128, even if it was crafted. A composite verdict is always certain.
    `lucas=True` adds a strong Lucas test; `trial_division=False` leaves odd n > 3 to the bases.

    >>> check(2**61 - 1).status
    <Status.PRIME: 'prime'>
    >>> check(561).factor
    3
    """
    n = as_integer(n)
    selector = as_selector(selector)
    if (verdict := screen(n, trial_division=trial_division)) is not None:
        return verdict

    trial = Trial(n, selector)
    while drawn := trial.draw():
        with closing(run_jobs([(n, drawn)])) as results:
            for _, bases, findings in results:
                trial.record(bases, findings)
                if trial.verdict is not None:
                    break
    return trial.conclude(lucas=lucas)


def is_prime(
    n: SupportsIndex, selector: BaseSelector | None = None, *, lucas: bool = False
) -> bool:
    """The same answer as `bool(check(...))`, with the same guarantee, by the fastest route.

    >>> is_prime(2**127 - 1), is_prime(3215031751)
    (True, False)
    """
    if selector is None and (answer := engines.decide_word(n)) is not None:
        return answer
    return bool(check(n, selector, lucas=lucas))
