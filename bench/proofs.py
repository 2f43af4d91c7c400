"""Which method at which size. Miller's test assumes GRH; the provers assume nothing."""

from collections.abc import Iterator
from functools import partial

from cypari import pari
from flint import fmpz

import primewitness as pw
from bench import peers
from bench.harness import best_times, duration, timed
from primewitness.long_runs.run import expected_rounds

MEASURED_BITS = 1024


def miller_estimate(n: int) -> float:
    """From 128 of its bases, for sizes at which the whole run takes minutes or hours."""
    limit = pw.MillerBases().limit(n)
    sample = pw.FixedBases(range(limit - 128, limit))
    return (
        timed(partial(pw.is_prime, n, sample)) / 128 * (expected_rounds(pw.MillerBases(), n) or 0)
    )


def run(quick: bool) -> Iterator[str]:
    pari.allocatemem(1 << 30, silent=True)
    names = ["BPSW", "default", "Miller (GRH)", "`prove`", "FLINT", "PARI"]
    yield f"| bits | {' | '.join(names)} |\n" + "|---" * (len(names) + 1) + "|"
    for bits in (80, 128, 256) if quick else (80, 128, 256, 512, 1024, 2048, 4096):
        n = peers.prime(bits)
        works = [
            partial(pw.is_bpsw_probable_prime, n),
            partial(pw.is_prime, n),
            partial(pw.is_prime, n, pw.MillerBases()),
            partial(pw.prove, n),
            fmpz(n).is_prime,
            pari(n).isprime,
        ]
        contenders = dict(zip(names, works, strict=True))
        if bits > MEASURED_BITS:
            kept = [*names[:2], *names[3:4] * (bits <= 2048)]
            contenders = {name: contenders[name] for name in kept}
        times = best_times(contenders, 5 if bits <= 512 else 1)
        cells = {name: duration(seconds) for name, seconds in times.items()}
        cells.setdefault("Miller (GRH)", f"{duration(miller_estimate(n))} (estimate)")
        yield f"| {bits} | {' | '.join(cells.get(name, '') for name in names)} |"
