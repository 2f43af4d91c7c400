"""The search for an ordinary factor: groups of curves, with p - 1 among them."""

from primewitness.factoring import effort
from primewitness.factoring.curves import run_curves


def small_divisor(n: int, factor_bits: int) -> int | None:
    """A proper divisor of an n with none below 2^16, nearly always if it has one of that size."""
    for group in range(effort.groups_for(factor_bits)):
        for sigma in effort.sigmas_of(group):
            if 1 < (divisor := run_curves(n, [sigma], effort.bounds_of(group))[0]) < n:
                return divisor
    return None
