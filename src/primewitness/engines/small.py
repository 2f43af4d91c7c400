"""Whole tests in C for numbers of up to 620 bits, where Python between the steps costs most."""

import os
from collections.abc import Callable

from primewitness.engines import _native
from primewitness.engines.tuning import Tuning


class SmallRoute:
    """Each method returns None for a number that it leaves to the general route.

    A *candidate* has no small divisor and passes base 2. One below 2^64 is proven prime.
    """

    # Above 2^64 only.
    is_candidate = staticmethod(_native.is_candidate)
    passes_lucas = staticmethod(_native.passes_lucas)
    # Below 2^64 only.
    least_divisor = staticmethod(_native.least_divisor)
    word_rounds = staticmethod(_native.word_rounds)

    def __init__(self, checked_kernel: Callable[[], str], tuning: Tuning) -> None:
        self._kernel, self._lanes_pay = checked_kernel, tuning.searches
        self.bits = min(_native.FEW_BITS, tuning.loops.stop - 1)  # For Frobenius rounds.

    def passes_bases(self, n: int, bases: tuple[int, ...]) -> bool:
        """Whether an odd n below 2^100 passes all of these, side by side."""
        found = _native.rounds(self._kernel(), 2, 16, ((n, bases),), None)
        return found is not None and (not found[0] or found[0][-1][1])

    def passes_frobenius(self, n: int, rounds: int) -> bool | None:
        """The whole test of docs/frobenius.md, for 1 to 8 rounds and n above 2^64."""
        if n.bit_length() > self.bits:
            return None
        return _native.small_frobenius(self._kernel(), n, rounds, os.urandom)

    def next_candidate(self, start: int, falling: bool) -> int | None:
        """The first candidate of start, start ± 2, ..., for an odd start above 2."""
        return _native.next_candidate(self._search_kernel(start.bit_length()), start, falling)

    def random_candidate(self, bits: int, top_two_bits: bool) -> int | None:
        """The first candidate of a stream of uniform odd numbers of this length."""
        return _native.random_candidate(self._search_kernel(bits), bits, top_two_bits, os.urandom)

    def _search_kernel(self, bits: int) -> str | None:
        return self._kernel() if bits in self._lanes_pay else None
