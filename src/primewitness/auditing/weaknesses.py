"""The ways in which an RSA modulus gives up a factor for a small, fixed effort."""

from functools import cache

from gmpy2 import gcd, is_power, lcm

from primewitness.factoring.effort import COMPLETE_BITS, TRIAL_BITS
from primewitness.factoring.factor import factor
from primewitness.factoring.roots import split_by_roots
from primewitness.factoring.search import small_divisor
from primewitness.textbook.fermat import close_divisor
from primewitness.textbook.small_primes import product_of_primes

_FERMAT_STEPS = 1000
_FACTOR_BITS = 24
_LARGEST_RATIO = 4096
_SMALL = "the modulus has a small divisor"


def find_weakness(n: int, known: int | None) -> tuple[int, str] | None:
    """A proper divisor of a composite n, and the weakness in words that do not give it away.

    `known` is a divisor that the primality test met, if it did.
    """
    if is_power(n):
        return _least_piece(n), "the modulus is a perfect power"
    if gcd(n, product_of_primes(TRIAL_BITS)) > 1:
        return _least_piece(n), _SMALL
    # Close primes come before roots, which they often have as well, as they are the cause.
    if divisor := close_divisor(n, _FERMAT_STEPS):
        return divisor, "the modulus has close factors, which Fermat's method finds"
    if divisor := known or split_by_roots(n, (n - 1) * _ratios(), patience=1):
        least = min(_least_piece(divisor), _least_piece(n // divisor))
        by_roots = "the modulus is split by a square root of 1 or -1, or by a smooth p - 1"
        return least, _SMALL if least.bit_length() <= 32 else by_roots
    if divisor := small_divisor(n, _FACTOR_BITS):
        return divisor, _SMALL
    if n.bit_length() <= COMPLETE_BITS:
        return min(factor(n).primes), "the modulus is small enough to be factored at once"
    return None


def _least_piece(n: int) -> int:
    found = factor(n, factor_bits=0)
    return min([*found.primes, *found.unfactored])


@cache
def _ratios() -> int:
    """A multiple of every small k.

    If p - 1 divides k·(n - 1), one base in k has a^(n-1) = 1 mod p, and shows p. With k in the
    exponent every base does, so one longer power does the work of thousands.
    """
    return int(lcm(*range(1, _LARGEST_RATIO + 1)))
