"""Which method at which size. Miller's test assumes GRH; the provers assume nothing."""

from collections.abc import Callable, Iterator
from functools import partial

from cypari import pari
from flint import fmpz

import primewitness as pw
from bench import peers
from bench.harness import best_times, duration, timed
from primewitness.flow.long_runs.run import expected_rounds

MEASURED_BITS = 1024


def miller_estimate(n: int) -> float:
    """From 128 of its bases, for sizes at which the whole run takes minutes or hours."""
    limit = pw.MillerBases().limit(n)
    sample = pw.FixedBases(range(limit - 128, limit))
    return (
        timed(partial(pw.is_prime, n, sample)) / 128 * (expected_rounds(pw.MillerBases(), n) or 0)
    )


METHODS: dict[str, Callable[[int], object]] = {
    "BPSW": pw.is_bpsw_probable_prime,
    "default": pw.is_prime,
    "Miller (GRH)": partial(pw.is_prime, selector=pw.MillerBases()),
    "`prove`": pw.prove,
    "FLINT": lambda n: fmpz(n).is_prime(),
    "PARI": lambda n: pari(n).isprime(),
}


def on_each(method: Callable[[int], object], primes: list[int]) -> None:
    assert all(map(method, primes))


def run(quick: bool) -> Iterator[str]:
    pari.allocatemem(1 << 30, silent=True)
    yield f"| bits | {' | '.join(METHODS)} |\n" + "|---" * (len(METHODS) + 1) + "|"
    for bits in (80, 128, 256) if quick else (80, 128, 256, 512, 1024, 2048, 4096):
        # A prover's time depends on how n - 1 factors, so one prime can mislead.
        primes = [peers.prime(bits, index) for index in range(8 if bits <= 512 else 1)]
        names = list(METHODS)
        if bits > MEASURED_BITS:
            names = ["BPSW", "default", *["`prove`"] * (bits <= 2048)]
        contenders = {name: partial(on_each, METHODS[name], primes) for name in names}
        times = best_times(contenders, 3 if bits <= 512 else 1)
        cells = {name: duration(seconds / len(primes)) for name, seconds in times.items()}
        if bits > MEASURED_BITS:
            cells["Miller (GRH)"] = f"{duration(miller_estimate(primes[0]))} (estimate)"
        yield f"| {bits} | {' | '.join(cells.get(name, '') for name in METHODS)} |"
