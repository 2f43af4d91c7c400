"""The flow for one number: screen it, try the selector's bases, conclude."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from primewitness import engines
from primewitness.bases import AutoBases, BaseSelector, as_selector
from primewitness.flow.screen import DEEPER_ABOVE_BITS, screen
from primewitness.flow.tally import Tally
from primewitness.support.integers import as_integer
from primewitness.textbook.strong import run_round
from primewitness.verdict import Verdict

if TYPE_CHECKING:
    from collections.abc import Callable
    from concurrent.futures import Executor
    from os import PathLike

    from primewitness.support.progress import Progress


def check(
    n: SupportsIndex,
    selector: BaseSelector | None = None,
    *,
    lucas: bool = False,
    trial_division: bool = True,
    progress: Progress | None = None,
    executor: Executor | None = None,
    checkpoint: str | PathLike[str] | None = None,
) -> Verdict:
    """Test n, and say how sure the answer is and why.

    By default the answer is exact below 3.3·10^24. Above, a composite passes with probability
    at most 2^-128, even if it was crafted. A composite verdict is always certain.
    `lucas=True` adds a strong Lucas test; `trial_division=False` leaves odd n > 3 to the bases.

    For long runs, `progress(done, total)` hears of the rounds, `executor` runs them, and
    `checkpoint` names a file in which a run of `MillerBases` keeps its place.

    >>> check(2**61 - 1).status
    <Status.PRIME: 'prime'>
    >>> check(561).factor
    3
    """
    n = as_integer(n)
    selector = as_selector(selector)
    run: Callable[[Tally], None] = Tally.run
    if progress is not None or executor is not None or checkpoint is not None:
        from primewitness.flow.long_runs import LongRun

        run = LongRun(n, selector, progress, executor, checkpoint).run

    if (verdict := screen(n, trial_division=trial_division)) is not None:
        return verdict
    tally = Tally(n, selector)
    run(tally)
    return tally.conclude(lucas=lucas)


def is_prime(
    n: SupportsIndex, selector: BaseSelector | None = None, *, lucas: bool = False
) -> bool:
    """The same answer as `bool(check(...))`, with the same guarantee, by the fastest route.

    >>> is_prime(2**127 - 1), is_prime(3215031751)
    (True, False)
    """
    if selector is not None and type(selector) is not AutoBases:
        return bool(check(n, selector, lucas=lucas))
    if (answer := engines.decide_quickly(n)) is not None:
        return answer
    return _is_prime_by_default(as_integer(n), lucas)


def _is_prime_by_default(n: int, lucas: bool) -> bool:
    engine = engines.current()
    # The C extension has tried the small divisors already, and more pay only for a large n.
    divide = engine.kernel is None or n.bit_length() > DEEPER_ABOVE_BITS
    if (verdict := screen(n, trial_division=divide)) is not None:
        return bool(verdict)
    # Base 2 is the cheapest way to expose a composite, and comes on top of the selector's bases.
    # Mersenne and Fermat numbers pass it whether they are prime or not.
    telling = n.bit_count() not in (2, n.bit_length())
    if telling and not run_round(n, 2, engine.power)[0]:
        return False
    tally = Tally(n, as_selector(None), likely_prime=telling)
    tally.run()
    return bool(tally.conclude(lucas=lucas))
