"""A verdict in plain words."""

from collections.abc import Callable

from primewitness.support.integers import decimal
from primewitness.verdict import Status, Verdict

_PROOFS = {
    "trial-division": "no divisor up to its square root",
    "lucas-lehmer": "proved by the Lucas-Lehmer test",
    "proth": "proved by Proth's theorem",
    "n-1": "proved from the factors of n - 1",
    "n+1": "proved from the factors of n + 1",
    "ecpp": "proved by elliptic curves",
    "flint": "proved by FLINT, with APR-CL or the factors of n - 1 and n + 1",
}


def describe(verdict: Verdict, show: Callable[[int], str] = decimal) -> str:
    """The status, and its evidence in brackets. `show` writes a witness or a factor."""
    if verdict.status is Status.COMPOSITE:
        return f"composite ({_exposure(verdict, show)})"
    if verdict.status is Status.NOT_PRIME:
        return "not prime (less than 2)"
    if verdict.method in _PROOFS:
        return f"prime ({_PROOFS[verdict.method]})"

    bases = "base" if verdict.rounds == 1 else "bases"
    lucas = " and a strong Lucas test" if verdict.method.endswith("+lucas") else ""
    if verdict.status is Status.PRIME:
        return f"prime (passed a proven set of {verdict.rounds} {bases}{lucas})"
    if verdict.status is Status.PRIME_UNDER_GRH:
        return f"prime if GRH holds (passed {verdict.rounds} {bases} up to Miller's bound{lucas})"
    if (bound := verdict.error_bound) is None:
        return f"probable prime (passed {verdict.rounds} fixed {bases}{lucas}; no error bound)"
    exponent = (bound.denominator // bound.numerator).bit_length() - 1
    if verdict.method == "frobenius":
        rounds = f"{verdict.rounds} Frobenius round{'s' * (verdict.rounds > 1)}"
        return f"probable prime (passed {rounds}; error at most 2^-{exponent})"
    subject = "follows from (n-1)/2, which " if verdict.method == "pocklington" else ""
    return (
        f"probable prime ({subject}passed {verdict.rounds} random {bases}{lucas}; "
        f"error at most 2^-{exponent})"
    )


def _exposure(verdict: Verdict, show: Callable[[int], str]) -> str:
    if verdict.witness is not None:
        reasons = [f"witness {show(verdict.witness)}"]
    elif verdict.method == "lucas":
        reasons = ["fails the strong Lucas test"]
    elif verdict.method == "miller-rabin":
        reasons = ["two bases gave clashing square roots of -1"]
    else:
        reasons = []
    if verdict.factor is not None:
        reasons.append(f"factor {show(verdict.factor)}")
    return "; ".join(reasons)
