"""Makes a certificate for any prime."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, SupportsIndex

from primewitness.bases import RandomBases
from primewitness.errors import LimitError, PrimewitnessError
from primewitness.flow.primality import check, find_witness, is_prime
from primewitness.parallel.tasks import map_in_order
from primewitness.proving.certificate import Certificate
from primewitness.proving.checks import faults_of_chain
from primewitness.proving.ecpp.curves import curve_for, steps_on
from primewitness.proving.ecpp.descent import descend
from primewitness.proving.ecpp.orders import Link
from primewitness.proving.steps import LAST_BELOW, MOST_BITS, Step
from primewitness.proving.verification import THREADS_PAY_BITS, group_faults
from primewitness.support.integers import abbreviate, as_integer, decimal
from primewitness.support.progress import Progress
from primewitness.verdict import Status, Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

# The percentages of the work at which the descent, and then the curves, are done.
_DESCENDED, _BUILT = 70, 85
# Mod a prime, a point on the right twist fails with a chance of 1/q.
_MOST_POINTS = 6
_MOST_DESCENTS = 8


def certify(
    n: SupportsIndex, *, progress: Progress | None = None, executor: Executor | None = None
) -> Certificate:
    """A verified certificate that n is prime. If n is not, a ValueError gives the evidence.

    The same n always gives the same certificate. `progress` hears a rough percentage.

    >>> certify(2**255 - 19).verify()
    True
    >>> certify(561)
    Traceback (most recent call last):
    ValueError: 561 is not prime: it has the factor 3
    """
    n = as_integer(n)
    _require_prime(quick_verdict(n))
    return certify_probable_prime(n, progress, executor)


def quick_verdict(n: int) -> Verdict:
    """Tell composites, with a witness or a factor, for far less than a proof costs."""
    if n < LAST_BELOW:
        return check(n)
    verdict = check(n, RandomBases(1), lucas=True)
    return find_witness(n) if verdict.method == "lucas" else verdict


def _require_prime(verdict: Verdict) -> None:
    if verdict:
        return
    if verdict.status is Status.NOT_PRIME:
        evidence = "it is less than 2"
    elif verdict.factor is not None:
        evidence = f"it has the factor {decimal(verdict.factor)}"
    else:
        evidence = f"the base {decimal(verdict.witness or 0)} is a witness"
    raise ValueError(f"{abbreviate(verdict.n)} is not prime: {evidence}")


def certify_probable_prime(
    n: int, progress: Progress | None = None, executor: Executor | None = None
) -> Certificate:
    """`certify`, for a number that has passed `quick_verdict`."""
    if n.bit_length() > MOST_BITS:
        raise LimitError(f"n has {n.bit_length():,} bits; a certificate's limit is {MOST_BITS:,}")
    best = 0

    def report(percent: float) -> None:
        nonlocal best
        best = max(best, int(percent))
        if progress is not None:
            progress(best, 100)

    def reached(m: int) -> None:
        report(_DESCENDED * (1 - (m.bit_length() / n.bit_length()) ** 4))

    avoided: set[int] = set()
    for _ in range(_MOST_DESCENTS):
        links = descend(n, avoided, reached, executor) if n >= LAST_BELOW else []
        if links is None:
            _require_prime(check(n))
            raise LimitError("no discriminant within the search's limit leads to a certificate")
        steps = _checked_steps(links, report, executor)
        if failed := [link for place, link in enumerate(links) if place not in steps]:
            # Either a composite passed its one round, or a tower's roots met mod this n.
            avoided.update(link.q if is_prime(link.n) else link.n for link in failed)
            continue
        chain = [steps[place] for place in range(len(links))]
        if not any(faults_of_chain(n, chain)):
            report(100)
            return Certificate(n, chain)
    raise PrimewitnessError("the certificate that was made does not verify: suspect the hardware")


def _checked_steps(
    links: list[Link], report: Callable[[float], None], executor: Executor | None
) -> dict[int, Step]:
    """For each link's place, a step in which the verifier finds no fault."""
    parallel = len(links) > 1 and links[0].n.bit_length() >= THREADS_PAY_BITS
    untried = {}
    with closing(map_in_order(curve_for, links, executor, parallel=parallel)) as curves:
        for place, curve in enumerate(curves):
            report(_BUILT - (_BUILT - _DESCENDED) * (1 - (place + 1) / len(links)) ** 3)
            if curve is not None:
                untried[place] = steps_on(curve, links[place])

    def checking(done: int, _: int | None) -> None:
        report(99 - (99 - _BUILT) * (1 - done / len(links)) ** 3)

    steps: dict[int, Step] = {}
    for _ in range(_MOST_POINTS):
        tried = {place: next(options) for place, options in untried.items()}
        failed = {fault.step for fault in group_faults([*tried.items()], checking, executor)}
        steps |= {place: step for place, step in tried.items() if place not in failed}
        untried = {place: options for place, options in untried.items() if place in failed}
    return steps
