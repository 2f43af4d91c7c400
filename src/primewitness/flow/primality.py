"""The flow for one number: screen it, try the selector's bases, conclude."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from primewitness import engines
from primewitness.bases import (
    AutoBases,
    BaseSelector,
    FixedBases,
    RandomBases,
    as_selector,
)
from primewitness.bases.proven import PROVEN_BELOW
from primewitness.bases.randomness import require_rng
from primewitness.errors import PrimewitnessError
from primewitness.flow.frobenius import frobenius_error, passes_frobenius
from primewitness.flow.probable import is_strong_lucas_probable_prime
from primewitness.flow.screen import screen
from primewitness.flow.shortcut import confirm, first_base
from primewitness.flow.tally import Tally
from primewitness.flow.words import WORDS_BELOW, check_word
from primewitness.support.integers import as_integer, as_positive
from primewitness.textbook.strong import run_round
from primewitness.verdict import Status, Verdict

if TYPE_CHECKING:
    from collections.abc import Callable
    from concurrent.futures import Executor
    from os import PathLike
    from random import Random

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
    plain = progress is None and executor is None and checkpoint is None
    by_default = (selector is None or type(selector) is AutoBases) and trial_division and not lucas
    if plain and by_default and n < WORDS_BELOW and (verdict := check_word(n)) is not None:
        return verdict
    selector = as_selector(selector)
    run: Callable[[Tally], None] = Tally.run
    if not plain:
        from primewitness.flow.long_runs import LongRun

        run = LongRun(n, selector, progress, executor, checkpoint).run

    if (verdict := screen(n, trial_division=trial_division)) is not None:
        return verdict
    tally = Tally(n, selector)
    run(tally)
    return tally.conclude(lucas=lucas)


def check_frobenius(
    n: SupportsIndex, rounds: SupportsIndex = 8, *, rng: Random | None = None
) -> Verdict:
    """Test n by Frobenius rounds. A composite passes t with probability at most 2^12·24^(-4t).

    That is below 2^-134 for 8 rounds, by this project's own proof. Below 3.3·10^24 the answer is
    exact, and a composite has a witness or a factor, both as from `check`. With `rng`, the bound
    holds only for an n that was chosen without knowing the generator's state.

    >>> verdict = check_frobenius(2**127 - 1)
    >>> verdict.method, verdict.rounds, verdict.error_bound < 2**-134
    ('frobenius', 8, True)
    """
    require_rng(rng)
    return frobenius_verdict(as_integer(n), as_positive(rounds, "rounds"), rng)


def frobenius_verdict(
    n: int,
    rounds: int,
    rng: Random | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """`check_frobenius`, with the means of a long run."""
    if n < PROVEN_BELOW:
        return check(n)
    if not (verdict := check(n, FixedBases([first_base(n)]))):
        return verdict
    if passes_frobenius(n, rounds, rng, executor, progress):
        bound = frobenius_error(rounds)
        return Verdict(n, Status.PROBABLE_PRIME, None, None, rounds, bound, "frobenius")
    return find_witness(n, rng)


def find_witness(n: int, rng: Random | None = None) -> Verdict:
    """The evidence for an odd number that is known to be composite."""
    if verdict := check(n, RandomBases(256, rng=rng), trial_division=False):
        raise PrimewitnessError("the test failed, yet no witness exists: suspect the hardware")
    return verdict


def is_prime(
    n: SupportsIndex, selector: BaseSelector | None = None, *, lucas: bool = False
) -> bool:
    """The same answer as `bool(check(...))`, with the same guarantee, by the fastest route.

    With no selector, that is nearly always Frobenius rounds above 3.3·10^24. Pass one, such as
    `AutoBases()`, for Miller-Rabin.

    >>> is_prime(2**127 - 1), is_prime(3215031751)
    (True, False)
    """
    if selector is not None and type(selector) is not AutoBases:
        return bool(check(n, selector, lucas=lucas))
    if (answer := engines.decide_quickly(n)) is not None:
        return answer
    return _is_prime_by_default(as_integer(n), selector, lucas)


def _is_prime_by_default(n: int, selector: AutoBases | None, lucas: bool) -> bool:
    small = engines.current().small
    if (survived := small.is_candidate(n) if small else None) is None:
        if (verdict := screen(n)) is not None:
            return bool(verdict)
        # A proven set begins with such a round itself.
        survived = n < PROVEN_BELOW or run_round(n, first_base(n), engines.current().power)[0]
    if not survived:
        return False
    if selector is None:
        return confirm(n) and (not lucas or is_strong_lucas_probable_prime(n))
    tally = Tally(n, selector, likely_prime=n >= PROVEN_BELOW)
    tally.run()
    return bool(tally.conclude(lucas=lucas))
