"""The reference engine: one round at a time on gmpy2's mpz."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import TYPE_CHECKING

from gmpy2 import mpz

from primewitness.engines.protocol import Finding, FrobeniusPlan, Job
from primewitness.textbook import frobenius, lucas, modular
from primewitness.textbook.strong import Power, run_round

if TYPE_CHECKING:
    from primewitness.engines.formulas import Formula, FormulaJob
    from primewitness.engines.small import SmallRoute


def rounds_in_turn(job: Job, power: Power) -> list[Finding]:
    """Run a job's rounds one after another, up to its first failure."""
    n, bases = mpz(job[0]), job[1]  # Converted once, rather than in every round.
    findings = []
    for index, base in enumerate(bases):
        passed, value = run_round(n, base, power)
        if value is not None:
            findings.append((index, passed, value))
        if not passed:
            break
    return findings


class GmpEngine:
    """Complete by itself, and the whole engine where the C extension is absent."""

    name = "gmp"
    kernel: str | None = None
    small: SmallRoute | None = None
    decide_buffer = None
    frobenius = staticmethod(frobenius.run_rounds)
    power = staticmethod(modular.power)
    first_remainder_within = staticmethod(modular.first_remainder_within)
    ladder = staticmethod(lucas.ladder)

    def checked_kernel(self) -> None:
        return None

    def rounds(self, jobs: Sequence[Job]) -> list[list[Finding]]:
        return [rounds_in_turn(job, modular.power) for job in jobs]

    def run_formula(
        self,
        formula: Formula,
        schedule: Sequence[int],
        jobs: Sequence[FormulaJob],
        outputs: Sequence[int],
    ) -> list[list[int]]:
        from primewitness.engines.formulas import run_in_turn

        return [run_in_turn(formula, schedule, job, outputs) for job in jobs]

    def lanes_pay(self, bits: int, jobs: int) -> bool:
        return False

    def in_range(self, data: bytearray, width: int, low: int, high: int) -> list[int]:
        pieces = struct.unpack(f"{width}s" * (len(data) // width), data)
        return [x for x in map(int.from_bytes, pieces) if low <= x < high]

    def lanes(self, bits: int) -> int:
        return 1

    def round_seconds(self, bits: int) -> float:
        return float(3e-6 + 4e-4 * (bits / 1024) ** 2.7)

    def frobenius_plan(self, bits: int) -> FrobeniusPlan:
        # A loop in Python, whose threads wait for each other unless its products are long.
        seconds = 2.7 * self.round_seconds(bits) + 1.7e-6 * bits + 1e-4
        return FrobeniusPlan(1, seconds, bits >= 2 * modular.RELEASE_GIL_BITS)

    def decide_quickly(self, value: object) -> None:
        return None

    def decide_list(self, values: Sequence[object]) -> tuple[list[bool], Sequence[int]]:
        return [False] * len(values), range(len(values))
