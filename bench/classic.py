"""The classic tests beside Miller-Rabin: time on a prime, and composites missed."""

from collections.abc import Callable, Iterator
from functools import partial

import primewitness as pw
from bench import peers
from bench.harness import best_times, duration
from primewitness import classic

SIZES = (16, 24, 32, 48, 256, 2048)

# Each test, and the most bits at which it is timed.
TESTS: dict[str, tuple[Callable[[int], bool], int]] = {
    "trial division": (classic.trial_division, 48),
    "AKS": (classic.aks, 24),
    "Fermat, base 2": (partial(classic.is_fermat_probable_prime, base=2), 2048),
    "Euler-Jacobi, base 2": (partial(classic.is_euler_jacobi_probable_prime, base=2), 2048),
    "Miller-Rabin, base 2": (partial(pw.is_strong_probable_prime, base=2), 2048),
    "Solovay-Strassen, 2^-128": (classic.solovay_strassen, 2048),
    "Miller-Rabin, 2^-128": (partial(pw.is_prime, selector=pw.RandomBases()), 2048),
}


def run(quick: bool) -> Iterator[str]:
    limit = 10**4 if quick else 10**6
    composites = [n for n in range(9, limit, 2) if not pw.is_prime(n)]
    times: dict[str, list[str]] = {name: [] for name in TESTS}
    for bits in SIZES:
        most = {name: 16 if quick and name == "AKS" else most for name, (_, most) in TESTS.items()}
        contenders = {
            name: partial(test, peers.prime(bits))
            for name, (test, _) in TESTS.items()
            if bits <= most[name]
        }
        measured = best_times(contenders, 3)
        for name, cells in times.items():
            cells.append(duration(measured[name]) if name in measured else "")

    sizes = " | ".join(f"{bits} bits" for bits in SIZES)
    yield f"| test | {sizes} | odd composites missed below {limit:,} |"
    yield "|---" * (len(SIZES) + 2) + "|"
    for name, (test, _) in TESTS.items():
        missed = sum(map(test, composites[:5000] if name == "AKS" else composites))
        scope = " (of the first 5,000)" if name == "AKS" and len(composites) > 5000 else ""
        yield f"| {name} | {' | '.join(times[name])} | {missed}{scope} |"
