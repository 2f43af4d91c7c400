"""Whole tests in C for numbers of up to 620 bits, where Python between the steps costs most."""

import os
from collections.abc import Callable

from primewitness.engines import _native


class SmallRoute:
    """Each method returns None for a number that it leaves to the general route.

    A *candidate* has no small divisor and passes base 2. One below 2^64 is proven prime.
    """

    bits = _native.FEW_BITS

    # Above 2^64 only.
    is_candidate = staticmethod(_native.is_candidate)
    passes_lucas = staticmethod(_native.passes_lucas)
    # Below 2^64 only.
    least_divisor = staticmethod(_native.least_divisor)
    word_rounds = staticmethod(_native.word_rounds)

    def __init__(self, checked_kernel: Callable[[], str], lanes_pay: range) -> None:
        self._kernel, self._lanes_pay = checked_kernel, lanes_pay

    def passes_bases(self, n: int, bases: tuple[int, ...]) -> bool:
        """Whether an odd n of 65 to 100 bits passes all of these short bases."""
        if (kernel := self._lanes(n.bit_length())) is None:
            return all(_native.passes_base(n, base) for base in bases)
        found = _native.rounds(kernel, 2, 16, ((n, bases),), None)
        return found is not None and (not found[0] or found[0][-1][1])

    def passes_frobenius(self, n: int, rounds: int) -> bool | None:
        """The whole test of docs/frobenius.md, for 1 to 8 rounds and n above 2^64."""
        return _native.small_frobenius(self._kernel(), n, rounds, os.urandom)

    def next_candidate(self, start: int, falling: bool) -> int | None:
        """The first candidate of start, start ± 2, ..., for an odd start above 2."""
        return _native.next_candidate(self._lanes(start.bit_length()), start, falling)

    def random_candidate(self, bits: int, top_two_bits: bool) -> int | None:
        """The first candidate of a stream of uniform odd numbers of this length."""
        return _native.random_candidate(self._lanes(bits), bits, top_two_bits, os.urandom)

    def _lanes(self, bits: int) -> str | None:
        return self._kernel() if bits in self._lanes_pay else None
