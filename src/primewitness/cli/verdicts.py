"""A verdict as a line of output."""

from primewitness.cli.output import json_line
from primewitness.explanation.wording import describe
from primewitness.support.integers import decimal
from primewitness.verdict import Verdict


def verdict_line(verdict: Verdict, *, as_json: bool) -> str:
    """The one line of output for a verdict."""
    if as_json:
        return json_line(verdict_record(verdict))
    return f"{decimal(verdict.n)}: {describe(verdict)}"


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
