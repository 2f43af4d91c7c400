"""The engine on the C extension. It hands to GMP whatever its kernel does not speed up."""

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

from gmpy2 import mpz

from primewitness.engines import _native
from primewitness.engines.gmp import GmpEngine, rounds_in_turn
from primewitness.engines.protocol import Finding, Job
from primewitness.engines.tuning import Tuning
from primewitness.support import stopping

_Result = TypeVar("_Result")

_MOST_BITS = _native.MAX_LIMBS * _native.LIMB_BITS - _native.SPARE_BITS
_GMP = GmpEngine()


class NativeEngine:
    """Named "avx512ifma" on that kernel, and "portable" on any other."""

    in_range = staticmethod(_native.in_range)

    def __init__(self, tuning: Tuning) -> None:
        self.name = "avx512ifma" if tuning.kernel == "avx512ifma" else "portable"
        self.kernel: str | None = tuning.kernel
        self._tuning = tuning
        self._tall, self._wide, self._ladder = (
            range(sizes.start, min(sizes.stop, _MOST_BITS + 1))
            for sizes in (tuning.tall, tuning.wide, tuning.ladder)
        )
        self._word_kernel = tuning.kernel if tuning.words else None
        self.decide_quickly = _native.decide_quickly
        self.decide_buffer = partial(_native.decide_buffer, self._word_kernel)

    def rounds(self, jobs: Sequence[Job]) -> list[list[Finding]]:
        if len(jobs) == 1:
            return self._rounds_of_one_size(jobs, len(jobs[0][1]))
        places_by_size: dict[int, list[int]] = {}
        for place, (n, _) in enumerate(jobs):
            places_by_size.setdefault(limbs_for(n.bit_length()), []).append(place)
        found: dict[int, list[Finding]] = {}
        for places in places_by_size.values():
            group = [jobs[place] for place in places]
            pairs = sum([len(bases) for _, bases in group])
            found.update(zip(places, self._rounds_of_one_size(group, pairs), strict=True))
        return [found[place] for place in range(len(jobs))]

    def _rounds_of_one_size(self, jobs: Sequence[Job], pairs: int) -> list[list[Finding]]:
        bits = jobs[0][0].bit_length()
        if pairs < self._tuning.fewest[bits in self._wide] or bits not in self._tall:
            return [rounds_in_turn(job, self.power) for job in jobs]
        flag = stopping.watched_flag()
        return _finished(
            _native.rounds(self._tuning.kernel, limbs_for(bits), self.lanes(bits), jobs, flag)
        )

    def power(self, base: int, exponent: int, n: int) -> mpz:
        bits = n.bit_length()
        if bits not in self._wide or n % 2 == 0 or not _fits(exponent, bits):
            return _GMP.power(base, exponent, n)
        return mpz(_finished(_native.power(*self._wide_arguments(base, exponent, n)))) % n

    def ladder(self, w1: int, k: int, n: int) -> tuple[mpz, mpz]:
        bits = n.bit_length()
        if bits not in self._ladder or not _fits(k, bits):
            return _GMP.ladder(w1, k, n)
        low, high = _finished(_native.ladder(*self._wide_arguments(w1, k, n)))
        return mpz(low) % n, mpz(high) % n

    def _wide_arguments(
        self, x: int, exponent: int, n: int
    ) -> tuple[str, int, int, int, int, int, bytearray | None]:
        limbs = limbs_for(n.bit_length())
        r_squared = int((mpz(1) << 2 * limbs * _native.LIMB_BITS) % n)
        flag = stopping.watched_flag()
        return self._tuning.kernel, limbs, int(x % n), int(exponent), int(n), r_squared, flag

    def lanes(self, bits: int) -> int:
        return 1 if bits not in self._tall else 16 if bits in self._tuning.paired else 8

    def round_seconds(self, bits: int) -> float:
        return _GMP.round_seconds(bits) / (self._tuning.speedup if bits in self._tall else 1)

    def decide_list(self, values: Sequence[object]) -> tuple[list[bool], Sequence[int]]:
        return _native.decide_list(self._word_kernel, values)


def limbs_for(bits: int) -> int:
    """How many limbs the kernels need for a modulus of this size."""
    return -(-(bits + _native.SPARE_BITS) // _native.LIMB_BITS)


def _fits(exponent: int, bits: int) -> bool:
    return exponent.bit_length() <= limbs_for(bits) * _native.LIMB_BITS


def _finished(result: _Result | None) -> _Result:
    if result is None:
        raise stopping.Stopped
    return result
