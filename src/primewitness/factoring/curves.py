"""Many curves of textbook/ecm.py."""

from collections.abc import Sequence

from primewitness.textbook.ecm import Bounds, run_curve


def run_curves(n: int, sigmas: Sequence[int], bounds: Bounds) -> list[int]:
    """`run_curve` for each sigma."""
    return [run_curve(n, sigma, bounds) for sigma in sigmas]
