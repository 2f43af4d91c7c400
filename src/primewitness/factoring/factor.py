"""Factoring as far as small divisors, perfect powers and roots reach."""

from collections import Counter
from typing import SupportsIndex

from gmpy2 import gcd, iroot, is_power, mpz, remove

from primewitness.errors import PrimewitnessError
from primewitness.factoring.effort import as_factor_bits
from primewitness.factoring.factorization import Factorization
from primewitness.factoring.roots import split_by_roots
from primewitness.factoring.search import small_divisor
from primewitness.flow.primality import is_prime
from primewitness.support.integers import as_positive
from primewitness.textbook.small_primes import (
    primes_below_power_of_two,
    primes_in,
    product_of_primes,
)

_DEPTH = 16  # Trial division covers the primes below 2^16.


class WrongExponent(PrimewitnessError):
    """The exponent is not a multiple of λ(n)."""


def factor(
    n: SupportsIndex,
    *,
    exponent: SupportsIndex | None = None,
    finish: bool = False,
    factor_bits: SupportsIndex | None = None,
) -> Factorization:
    """Factor n >= 1 as far as the Miller-Rabin test's own by-products allow.

    This is not a general factoring method. It finds small divisors and perfect powers, and fully
    factors Carmichael numbers and others that many bases lie about; the rest is `unfactored`.
    `exponent`, any multiple of λ(n), gives the full factorization; one that is not is a
    ValueError. `finish=True` hands the rest to FLINT (the extra `flint`), however long that takes.

    >>> factor(318665857834031151167461).primes
    {399165290221: 1, 798330580441: 1}
    """
    n = as_positive(n, "n")
    multiple = None if exponent is None else as_positive(exponent, "exponent")
    bits = 0 if factor_bits is None else as_factor_bits(factor_bits)
    primes, rest = _divide_out_small_primes(n)
    unfactored: dict[int, int] = {}

    # The pieces are always pairwise coprime, so none is met twice.
    pieces = {rest: 1} if rest > 1 else {}
    while pieces:
        m, times = pieces.popitem()
        if is_power(m):
            root, k = _as_power(m)
            pieces[root] = times * k
        elif is_prime(m):
            primes[m] = times
        elif divisor := _split(m, n, multiple) or small_divisor(m, bits):
            pieces |= {part: times * k for part, k in _coprime_parts(divisor, m // divisor).items()}
        else:
            unfactored[m] = times

    if multiple is not None and (
        unfactored or any(multiple % _order(*pk) for pk in primes.items())
    ):
        raise WrongExponent("the exponent is not a multiple of λ(n), Carmichael's function of n")
    while finish and unfactored:
        from primewitness.engines.flint_calls import prime_factors

        m, times = unfactored.popitem()
        for p, k in prime_factors(m):
            if not is_prime(p):
                raise PrimewitnessError("FLINT gave a factor that is not prime")
            primes[p] = times * k
    return Factorization(n, dict(sorted(primes.items())), dict(sorted(unfactored.items())))


def _divide_out_small_primes(n: int) -> tuple[dict[int, int], int]:
    primes, rest = {}, mpz(n)
    depth = min(_DEPTH, n.bit_length() // 2 + 1)
    common = int(gcd(rest, product_of_primes(depth)))
    for p in primes_below_power_of_two(depth):
        if common == 1:
            break
        if p * p > common:
            p = common
        if common % p == 0:
            common //= p
            rest, primes[p] = remove(rest, p)
    return primes, int(rest)


def _as_power(m: int) -> tuple[int, int]:
    roots = ((iroot(m, k), k) for k in primes_in(2, m.bit_length() + 1))
    return next((int(root), k) for (root, exact), k in roots if exact)


def _split(m: int, n: int, multiple: int | None) -> int | None:
    if multiple is not None:
        return split_by_roots(m, multiple, patience=1)
    # The divisors of a Carmichael number n need n - 1; other numbers do better with their own.
    patience = max(2, min(64, 2**28 // m.bit_length() ** 2))
    return split_by_roots(m, n - 1, patience) or (
        split_by_roots(m, m - 1, patience) if m < n else None
    )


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
