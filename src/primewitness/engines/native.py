"""The engine on the C extension. It hands to GMP whatever its kernel does not speed up."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeVar

from gmpy2 import mpz

from primewitness.engines import _native
from primewitness.engines.gmp import GmpEngine, rounds_in_turn
from primewitness.engines.protocol import Finding, FrobeniusPlan, Job
from primewitness.engines.small import SmallRoute
from primewitness.engines.tuning import TUNED, Tuning
from primewitness.errors import PrimewitnessError
from primewitness.support import stopping
from primewitness.textbook.frobenius import Element, Roots, exponents
from primewitness.textbook.modular import special_form

if TYPE_CHECKING:
    from primewitness.engines.formulas import Formula, FormulaJob

_Result = TypeVar("_Result")

_MOST_BITS = _native.MAX_LIMBS * _native.LIMB_BITS - _native.SPARE_BITS
_GMP = GmpEngine()
# With no more words than this, the C leaves them all to scalars.
_FEW_WORDS = 32


class NativeEngine:
    """Named "avx512ifma" on that kernel, and "portable" on any other.

    A vector kernel is checked just before its first use. If it fails, the first of `fallbacks`
    takes its place; with none, every use of it is an error.
    """

    in_range = staticmethod(_native.in_range)
    decide_quickly = staticmethod(_native.decide_quickly)

    def __init__(self, tuning: Tuning, fallbacks: Sequence[str] = ()) -> None:
        self._choices = [tuning, *(TUNED[kernel] for kernel in fallbacks)]
        self._failures: dict[str, object] = {}
        self._trusted: str | None = None
        self._adopt(tuning)

    def _adopt(self, tuning: Tuning) -> None:
        self.name = "avx512ifma" if tuning.kernel == "avx512ifma" else "portable"
        self.kernel: str | None = tuning.kernel
        self.small: SmallRoute | None = SmallRoute(self.checked_kernel, tuning.small)
        self._tuning = tuning
        self._tall, self._wide, self._ladder = (
            range(sizes.start, min(sizes.stop, _MOST_BITS + 1))
            for sizes in (tuning.tall, tuning.wide, tuning.ladder)
        )

    def checked_kernel(self) -> str:
        return self._trusted or self._check()

    def _check(self) -> str:
        """It takes no lock, which a fork could inherit. Threads that race here agree."""
        from primewitness.engines.known_answers import first_failure

        faults = []
        for tuning in self._choices:
            if tuning.kernel == "plain" or (routine := first_failure(tuning.kernel)) is None:
                break
            faults.append(f"the {tuning.kernel} kernel failed its known-answer check ({routine})")
        else:
            raise PrimewitnessError(
                f"{faults[-1]}: unset PRIMEWITNESS_KERNEL and PRIMEWITNESS_ENGINE to use another"
            )
        self._adopt(tuning)
        self._trusted = tuning.kernel
        if faults and self._failures.setdefault(tuning.kernel, faults) is faults:
            message = f"{'; '.join(faults)}. The {tuning.kernel} kernel takes its place"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return tuning.kernel

    def rounds(self, jobs: Sequence[Job]) -> list[list[Finding]]:
        if len(jobs) == 1:
            return self._rounds_of_one_size(jobs, len(jobs[0][1]))
        sizes = [limbs_for(n.bit_length()) for n, _ in jobs]
        waiting = sorted(range(len(jobs)), key=sizes.__getitem__)
        found: dict[int, list[Finding]] = {}
        while waiting:
            limbs, lanes = sizes[waiting[-1]], self.lanes(jobs[waiting[-1]][0].bit_length())
            places, pairs = [], 0
            # Numbers that are a little shorter ride for nothing in lanes that would be spare.
            while waiting and (
                sizes[waiting[-1]] == limbs
                or (sizes[waiting[-1]] >= limbs - 2 and len(jobs[waiting[-1]][1]) <= -pairs % lanes)
            ):
                places.append(waiting.pop())
                pairs += len(jobs[places[-1]][1])
            group = [jobs[place] for place in places]
            found.update(zip(places, self._rounds_of_one_size(group, pairs), strict=True))
        return [found[place] for place in range(len(jobs))]

    def _rounds_of_one_size(self, jobs: Sequence[Job], pairs: int) -> list[list[Finding]]:
        bits = jobs[0][0].bit_length()
        if pairs < self._tuning.fewest[bits in self._wide] or bits not in self._tall:
            return [rounds_in_turn(job, self.power) for job in jobs]
        flag = stopping.watched_flag()
        return _finished(
            _native.rounds(self.checked_kernel(), limbs_for(bits), self.lanes(bits), jobs, flag)
        )

    def power(self, base: int, exponent: int, n: int) -> mpz:
        bits = n.bit_length()
        if bits not in self._wide or n % 2 == 0 or not _fits(exponent, bits) or self._folds(n):
            return _GMP.power(base, exponent, n)
        return mpz(_finished(_native.power(*self._wide_arguments(base, exponent, n)))) % n

    def ladder(self, w1: int, k: int, n: int) -> tuple[mpz, mpz]:
        bits = n.bit_length()
        if bits not in self._ladder or not _fits(k, bits) or self._folds(n):
            return _GMP.ladder(w1, k, n)
        low, high = _finished(_native.ladder(*self._wide_arguments(w1, k, n)))
        return mpz(low) % n, mpz(high) % n

    def first_remainder_within(self, a: int, b: int, bound: int) -> int:
        size = -(-a.bit_length() // 64) * 8
        first, second = _native.advance_euclid(
            a.to_bytes(size, "little"), b.to_bytes(size, "little"), bound.bit_length()
        )
        a, b = mpz.from_bytes(first, "little"), mpz.from_bytes(second, "little")
        return _GMP.first_remainder_within(a, b, bound)

    def _folds(self, n: int) -> bool:
        return n.bit_length() >= self._tuning.folds and special_form(n) is not None

    def _wide_arguments(
        self, x: int, exponent: int, n: int
    ) -> tuple[str, int, int, int, int, int, bytearray | None]:
        limbs = limbs_for(n.bit_length())
        r_squared = int((mpz(1) << 2 * limbs * _native.LIMB_BITS) % n)
        flag = stopping.watched_flag()
        return self.checked_kernel(), limbs, int(x % n), int(exponent), int(n), r_squared, flag

    def frobenius(self, n: int, c: int, elements: Sequence[Element]) -> Roots | None:
        if c > _native.MOST_C or not self._rings_in_lanes(n.bit_length()):
            return _GMP.frobenius(n, c, elements)
        coordinates, flag = tuple([int(x) for z in elements for x in z]), stopping.watched_flag()
        found = _native.frobenius(self.checked_kernel(), n, c, exponents(n), coordinates, flag)
        return Roots(*roots) if (roots := _finished(found)) else None

    def frobenius_plan(self, bits: int) -> FrobeniusPlan:
        if not self._rings_in_lanes(bits):
            return _GMP.frobenius_plan(bits)
        if self.kernel == "plain":  # It takes its lanes in turn.
            return FrobeniusPlan(1, 3.5 * _GMP.round_seconds(bits), True)
        return FrobeniusPlan(8, 8 * 2.6 * self.round_seconds(bits), True)

    def _rings_in_lanes(self, bits: int) -> bool:
        return bits in self._tuning.loops and bits <= _MOST_BITS - _native.LIMB_BITS

    def run_formula(
        self,
        formula: Formula,
        schedule: Sequence[int],
        jobs: Sequence[FormulaJob],
        outputs: Sequence[int],
    ) -> list[list[int]]:
        from primewitness.engines.formulas import pack

        steps, wanted, flag = pack("H", schedule), pack("H", outputs), stopping.watched_flag()
        waiting = sorted(range(len(jobs)), key=lambda place: jobs[place][0].bit_length())
        found: dict[int, list[int]] = {}
        while waiting:
            bits = jobs[waiting[-1]][0].bit_length()
            limbs = limbs_for(bits, formula.spare_bits)
            lanes = 16 if bits in self._tuning.paired else 8
            places, waiting = waiting[-lanes:], waiting[:-lanes]
            batch = [jobs[place] for place in places]
            if self.lanes_pay(bits, len(batch)) and limbs <= _native.MAX_LIMBS:
                plain = tuple(
                    (int(n), tuple([int(x % n) for x in inputs]), bytes(digits))
                    for n, inputs, digits in batch
                )
                kernel, program = self.checked_kernel(), formula.program
                values = _native.formula(kernel, limbs, program, steps, plain, wanted, flag)
                found.update(zip(places, _finished(values), strict=True))
            else:
                found.update(
                    zip(places, _GMP.run_formula(formula, schedule, batch, outputs), strict=True)
                )
        return [found[place] for place in range(len(jobs))]

    def lanes_pay(self, bits: int, jobs: int) -> bool:
        # The plain kernel takes its lanes in turn; the others take as long for one job as for all.
        margin = 2 if self.kernel == "plain" else 1 if jobs > 1 else 8
        return margin * bits in self._tuning.loops

    def lanes(self, bits: int) -> int:
        return 1 if bits not in self._tall else 16 if bits in self._tuning.paired else 8

    def round_seconds(self, bits: int) -> float:
        return _GMP.round_seconds(bits) / (self._tuning.speedup if bits in self._tall else 1)

    def decide_list(self, values: Sequence[object]) -> tuple[list[bool], Sequence[int]]:
        return _native.decide_list(self._word_kernel(len(values)), values)

    def decide_buffer(self, words: memoryview, answers: memoryview) -> None:
        _native.decide_buffer(self._word_kernel(len(answers)), words, answers)

    def _word_kernel(self, count: int) -> str | None:
        return self.checked_kernel() if self._tuning.words and count > _FEW_WORDS else None


def limbs_for(bits: int, spare_bits: int = _native.SPARE_BITS) -> int:
    """How many limbs the kernels need for a modulus of this size."""
    return -(-(bits + spare_bits) // _native.LIMB_BITS)


def _fits(exponent: int, bits: int) -> bool:
    return exponent.bit_length() <= limbs_for(bits) * _native.LIMB_BITS


def _finished(result: _Result | None) -> _Result:
    if result is None:
        raise stopping.Stopped
    return result
