"""Factoring: small divisors first, and then pieces that are split until they are prime."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, SupportsIndex

from gmpy2 import gcd, is_power

from primewitness.engines.word_factors import factor_word
from primewitness.errors import PrimewitnessError
from primewitness.factoring.division import as_power, divide_out_small_primes
from primewitness.factoring.effort import TRIAL_BITS, as_factor_bits
from primewitness.factoring.factorization import Factorization
from primewitness.factoring.roots import split_by_roots
from primewitness.flow.primality import is_prime
from primewitness.support.integers import as_positive

if TYPE_CHECKING:
    from primewitness.support.progress import Progress

# Takes a piece and the first group of curves that it has not met. Returns a proper divisor or
# None, and the group that was reached.
_Split = Callable[[int, int], tuple[int | None, int]]


class WrongExponent(PrimewitnessError):
    """The exponent is not a multiple of λ(n)."""


def factor(
    n: SupportsIndex,
    *,
    exponent: SupportsIndex | None = None,
    finish: bool = False,
    factor_bits: SupportsIndex | None = None,
    progress: Progress | None = None,
) -> Factorization:
    """Factor n >= 1: completely below 2^128, and above that as far as a bounded effort reaches.

    What is left is in `unfactored`. The result is the same on every engine and thread count.
    `factor_bits` sets the effort: primes of up to that many bits are nearly always found. The
    default gives up within about a second, at 52 bits for a 512-bit n and 40 for a 2048-bit one.
    `finish=True` never gives up, and needs the extra `flint` once that effort is spent.
    `exponent`, any multiple of λ(n), gives the full factorization at once; one that is not is a
    ValueError. `progress(done, total)` hears of the curves' work.

    >>> factor(2**101 - 1).primes
    {7432339208719: 1, 341117531003194129: 1}
    """
    n = as_positive(n, "n")
    bits = None if factor_bits is None else as_factor_bits(factor_bits)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function of (done, total), not {progress!r}")
    if exponent is not None:
        return _with_exponent(n, as_positive(exponent, "exponent"))
    if (primes := factor_word(n)) is not None:
        return Factorization(n, primes, {})
    from primewitness.factoring.splitting import Splitter

    return _in_pieces(n, Splitter(n, bits, finish, progress).split)


def _with_exponent(n: int, multiple: int) -> Factorization:
    found = _in_pieces(n, lambda m, group: (split_by_roots(m, multiple, patience=1), group))
    if found.unfactored or any(multiple % _order(*pk) for pk in found.primes.items()):
        raise WrongExponent("the exponent is not a multiple of λ(n), Carmichael's function of n")
    return found


def _in_pieces(n: int, split: _Split) -> Factorization:
    primes, rest = divide_out_small_primes(n, min(TRIAL_BITS, n.bit_length() // 2 + 1))
    unfactored: dict[int, int] = {}
    # The pieces are always pairwise coprime, so none is met twice.
    pieces = [(rest, 1, 0)] if rest > 1 else []
    while pieces:
        m, times, group = pieces.pop()
        if (in_word := factor_word(m)) is not None:
            primes |= {p: times * k for p, k in in_word.items()}
        elif is_power(m):
            root, k = as_power(m)
            pieces.append((root, times * k, group))
        elif is_prime(m):
            primes[m] = times
        else:
            divisor, group = split(m, group)
            if divisor is None:
                unfactored[m] = times
                continue
            # Primes that one curve caught together need weaker curves to tell them apart.
            for part, k in _coprime_parts(divisor, m // divisor).items():
                pieces.append((part, times * k, group if divisor % part else 0))
    return Factorization(n, dict(sorted(primes.items())), dict(sorted(unfactored.items())))


def _coprime_parts(a: int, b: int) -> Counter[int]:
    """Write a·b as a product of powers of pairwise coprime numbers."""
    parts: Counter[int] = Counter()
    waiting = [(a, 1), (b, 1)]
    while waiting:
        x, k = waiting.pop()
        other = next((y for y in parts if gcd(x, y) > 1), None)
        if other is not None:
            common, j = int(gcd(x, other)), parts.pop(other)
            waiting += [(common, k + j), (x // common, k), (other // common, j)]
        elif x > 1:
            parts[x] = k
    return parts


def _order(p: int, k: int) -> int:
    """λ(p^k)."""
    return int((p - 1) * p ** (k - 1 - (p == 2 and k > 2)))
