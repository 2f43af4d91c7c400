"""Which method meets a composite piece next."""

from itertools import count

from primewitness.engines.word_factors import WORD_BITS
from primewitness.factoring import effort
from primewitness.factoring.roots import split_by_roots
from primewitness.factoring.search import Meter, search
from primewitness.support.progress import Progress
from primewitness.textbook.fermat import close_divisor
from primewitness.textbook.rho import rho

# Up to here a loop of rho in Python is quicker than curves in Python.
_RHO_BITS = 50


class Splitter:
    """Splits the pieces of n. Each is composite and no power, with no divisor below 2^16."""

    def __init__(
        self, n: int, factor_bits: int | None, finish: bool, progress: Progress | None
    ) -> None:
        self._n, self._factor_bits, self._finish = n, factor_bits, finish
        self._meter = Meter(progress)

    def split(self, m: int, group: int) -> tuple[int | None, int]:
        """A proper divisor of m or None, and the group of curves that was reached.

        The groups before `group` have failed on a multiple of m, and are not run again.
        """
        size = m.bit_length()
        if size <= _RHO_BITS:
            return next(shown for c in count(1) if (shown := rho(m, c)) < m), group
        stop = self._groups(size)
        if stop != 0:
            divisor = close_divisor(m, steps=size) or self._by_roots(m, patience=1)
            if divisor is None:
                divisor, group = search(m, group, stop, self._meter)
            if divisor is not None:
                return divisor, group
        divisor = self._by_roots(m, patience=max(2, min(64, 2**28 // size**2)))
        return self._to_the_end(m, group) if divisor is None and self._finish else (divisor, group)

    def _groups(self, size: int) -> int | None:
        """How many groups of curves a piece gets, or None for as many as it takes."""
        bounded = self._factor_bits is not None and not self._finish
        if size <= (WORD_BITS if bounded else effort.COMPLETE_BITS):
            return None
        if self._factor_bits is None:
            return effort.groups_for(effort.default_factor_bits(size))
        return effort.groups_for(min(self._factor_bits, (size + 1) // 2))

    def _by_roots(self, m: int, patience: int) -> int | None:
        # The divisors of a Carmichael number n need n - 1; other numbers do better with their own.
        return split_by_roots(m, self._n - 1, patience) or (
            split_by_roots(m, m - 1, patience) if m < self._n else None
        )

    def _to_the_end(self, m: int, group: int) -> tuple[int | None, int]:
        """Curves while they are the better bet, and then FLINT's sieve."""
        from primewitness.engines.flint_calls import SIEVE_BITS, require_flint, sieved_divisor

        require_flint()  # Now, and not after hours of curves.
        size = m.bit_length()
        stop = effort.groups_for(size // 4) if size <= SIEVE_BITS else None
        divisor, group = search(m, group, stop, self._meter)
        return divisor or sieved_divisor(m), group
