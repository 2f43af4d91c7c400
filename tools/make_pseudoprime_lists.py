"""Make the lists in tests/data from the definitions, with no code from the package."""

import sys
from pathlib import Path

TESTS = Path(__file__).parents[1] / "tests"
LIMIT = 10**6


def is_carmichael(n: int, primes: list[int]) -> bool:
    """Korselt's criterion, for a composite n."""
    return all(n % (p * p) and (n - 1) % (p - 1) == 0 for p in primes if n % p == 0)


def lists() -> dict[str, list[int]]:
    sys.path.insert(0, str(TESTS))
    import oracles

    flags = oracles.sieve(LIMIT)
    primes = [n for n in range(LIMIT // 2) if flags[n]]
    composites = [n for n in range(9, LIMIT, 2) if not flags[n]]
    fermat = [n for n in composites if pow(2, n - 1, n) == 1]
    return {
        "fermat-base-2": fermat,  # OEIS A001567
        "strong-base-2": [n for n in fermat if oracles.passes(n, 2)],  # A001262
        "carmichael": [n for n in fermat if is_carmichael(n, primes)],  # A002997
        "strong-lucas": [n for n in composites if oracles.passes_lucas(n)],  # A217255
    }


if __name__ == "__main__":
    for name, numbers in lists().items():
        (TESTS / "data" / f"{name}.txt").write_text("".join(f"{n}\n" for n in numbers))
