"""What an engine is: modular arithmetic for many (n, base) pairs, and no policy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from gmpy2 import mpz

if TYPE_CHECKING:
    from primewitness.engines.formulas import Formula, FormulaJob
    from primewitness.engines.small import SmallRoute
    from primewitness.textbook.frobenius import Element, Roots

# An odd n > 3 and bases in [1, n-1].
Job = tuple[int, Sequence[int]]

# A round that has a telling value (see strong.run_round): (index of the base, passed, value).
Finding = tuple[int, bool, int]


class FrobeniusPlan(NamedTuple):
    """How an engine runs Frobenius rounds of some size."""

    lanes: int  # The rounds in a batch.
    seconds: float  # Roughly what a batch costs.
    splits: bool  # Whether batches gain from threads, which they do if they release the GIL.


class Engine(Protocol):
    """Every engine gives the same numbers; they differ in speed alone."""

    name: str
    kernel: str | None
    small: SmallRoute | None

    def checked_kernel(self) -> str | None:
        """The kernel, once it has passed its known-answer check or given way to one that has."""

    def rounds(self, jobs: Sequence[Job]) -> list[list[Finding]]:
        """Each job's findings in the order of its bases, ending at its first failure.

        A root of -1 that equals the job's first up to sign may be left out.
        """

    def power(self, base: int, exponent: int, n: int) -> mpz:
        """base^exponent mod n, for exponent >= 0 and n > 1."""

    def ladder(self, w1: int, k: int, n: int) -> tuple[mpz, mpz]:
        """As `lucas.ladder`, for odd n and w1 in [0, n-1]."""

    def first_remainder_within(self, a: int, b: int, bound: int, /) -> int:
        """As `modular.first_remainder_within`, for a > b >= 0."""

    def frobenius(self, n: int, c: int, elements: Sequence[Element]) -> Roots | None:
        """As `frobenius.run_rounds`, for one to eight elements."""

    def frobenius_plan(self, bits: int) -> FrobeniusPlan:
        """How rounds of this size run."""

    def run_formula(
        self,
        formula: Formula,
        schedule: Sequence[int],
        jobs: Sequence[FormulaJob],
        outputs: Sequence[int],
    ) -> list[list[int]]:
        """Run the scheduled routines on each job, and return its `outputs` registers, mod n."""

    def lanes_pay(self, bits: int, jobs: int) -> bool:
        """Whether `run_formula` beats a Python loop over mpz, for this many jobs."""

    def in_range(self, data: bytearray, width: int, low: int, high: int, /) -> list[int]:
        """Those of the data's big-endian integers of `width` bytes that are in [low, high)."""

    def lanes(self, bits: int) -> int:
        """How many rounds of this size run side by side."""

    def round_seconds(self, bits: int) -> float:
        """Roughly what one of many rounds costs, for sizing tasks."""

    @property
    def decide_quickly(self) -> Callable[[object], bool | None]:
        """A function that says exactly whether a value is prime, if that takes a microsecond or
        so: for a machine word, or a number with a small divisor. For any other it returns None.
        """

    def decide_list(self, values: Sequence[object]) -> tuple[list[bool], Sequence[int]]:
        """`decide_quickly` for each value: the answers, and the places that it left (as False)."""

    @property
    def decide_buffer(self) -> Callable[[memoryview, memoryview], None] | None:
        """A function that tests a buffer of uint64 into a buffer of bool, if there is one."""
