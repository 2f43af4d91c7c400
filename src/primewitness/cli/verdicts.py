"""A verdict in plain words, and as JSON."""

from primewitness.cli.output import json_line
from primewitness.integers import decimal
from primewitness.verdict import Status, Verdict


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


def describe(verdict: Verdict) -> str:
    """The status, and its evidence in brackets."""
    if verdict.status is Status.COMPOSITE:
        return f"composite ({_exposure(verdict)})"
    if verdict.status is Status.NOT_PRIME:
        return "not prime (less than 2)"
    if verdict.method == "trial-division":
        return "prime (no divisor up to its square root)"

    bases = "base" if verdict.rounds == 1 else "bases"
    lucas = " and a strong Lucas test" if verdict.method.endswith("+lucas") else ""
    if verdict.status is Status.PRIME:
        return f"prime (passed a proven set of {verdict.rounds} {bases}{lucas})"
    if verdict.status is Status.PRIME_UNDER_GRH:
        return f"prime if GRH holds (passed {verdict.rounds} {bases} up to Miller's bound{lucas})"
    if (bound := verdict.error_bound) is None:
        return f"probable prime (passed {verdict.rounds} fixed {bases}{lucas}; no error bound)"
    exponent = (bound.denominator // bound.numerator).bit_length() - 1
    return (
        f"probable prime (passed {verdict.rounds} random {bases}{lucas}; "
        f"error at most 2^-{exponent})"
    )


def _exposure(verdict: Verdict) -> str:
    if verdict.witness is not None:
        reasons = [f"witness {decimal(verdict.witness)}"]
    elif verdict.method == "lucas":
        reasons = ["fails the strong Lucas test"]
    elif verdict.method == "miller-rabin":
        reasons = ["two bases gave clashing square roots of -1"]
    else:
        reasons = []
    if verdict.factor is not None:
        reasons.append(f"factor {decimal(verdict.factor)}")
    return "; ".join(reasons)
