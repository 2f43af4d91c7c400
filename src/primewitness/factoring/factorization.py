"""The result of factoring."""

from collections.abc import Mapping
from dataclasses import dataclass

from primewitness.support.integers import decimal


@dataclass(frozen=True, slots=True)
class Factorization:
    """`primes` and `unfactored` map a number to its multiplicity, and together multiply to n.

    Each prime passed the default test. Each unfactored number is certainly composite.

    >>> Factorization(12, {2: 2, 3: 1}, {}).complete
    True
    """

    n: int
    primes: Mapping[int, int]
    unfactored: Mapping[int, int]

    @property
    def complete(self) -> bool:
        """Whether nothing is left unfactored."""
        return not self.unfactored

    def __hash__(self) -> int:
        return hash(self.n)

    def __repr__(self) -> str:
        primes, unfactored = (
            ", ".join(f"{decimal(m)}: {k}" for m, k in part.items())
            for part in (self.primes, self.unfactored)
        )
        return (
            f"Factorization(n={decimal(self.n)}, primes={{{primes}}}, unfactored={{{unfactored}}})"
        )
