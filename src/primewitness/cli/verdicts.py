"""A verdict as a line of output."""

from functools import cache

from primewitness.cli.output import json_line
from primewitness.explanation.wording import describe
from primewitness.flow.screen import screen, smallest_divisor
from primewitness.support.integers import decimal
from primewitness.verdict import Verdict


def verdict_line(verdict: Verdict, *, as_json: bool) -> str:
    """The one line of output for a verdict."""
    if as_json:
        return json_line(verdict_record(verdict))
    return f"{decimal(verdict.n)}: {describe(verdict)}"


def divisible_lines(numbers: list[int], *, as_json: bool) -> list[str | None]:
    """The line of each word that has a small proper divisor, and None for any other number.

    Most of a long list is such, and a verdict for each would take most of the time.
    """
    lines: list[str | None] = []
    for n in numbers:
        if 1 < n < 1 << 64 and (divisor := smallest_divisor(n)) and divisor < n:
            before, after = _around_multiple(divisor, as_json)
            lines.append(f"{before}{n}{after}")
        else:
            lines.append(None)
    return lines


@cache
def _around_multiple(prime: int, as_json: bool) -> tuple[str, str]:
    """What stands around n in its line, which is the same for every n with this least divisor."""
    verdict = screen(prime * prime)
    assert verdict is not None
    before, _, after = verdict_line(verdict, as_json=as_json).partition(str(verdict.n))
    return before, after


def verdict_record(verdict: Verdict) -> dict[str, object]:
    """The verdict's fields. Large numbers are strings, so that no JSON reader rounds them."""
    bound = verdict.error_bound
    return {
        "n": decimal(verdict.n),
        "status": verdict.status.value,
        "witness": None if verdict.witness is None else decimal(verdict.witness),
        "factor": None if verdict.factor is None else decimal(verdict.factor),
        "rounds": verdict.rounds,
        "error_bound": (
            None if bound is None else f"{decimal(bound.numerator)}/{decimal(bound.denominator)}"
        ),
        "method": verdict.method,
    }
