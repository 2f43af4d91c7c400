"""The ways in which an RSA modulus gives up a factor for a small, fixed effort."""

from gmpy2 import is_power

from primewitness.factoring.factor import factor
from primewitness.factoring.search import small_divisor
from primewitness.textbook.fermat import close_divisor

_FERMAT_STEPS = 1000
_FACTOR_BITS = 24
_SMALL = "the modulus has a small divisor"


def find_weakness(n: int, known: int | None) -> tuple[int, str] | None:
    """A proper divisor of a composite n, and the weakness in words that do not give it away.

    `known` is a divisor that the primality test met, if it did.
    """
    # With no curves, `factor` tries trial division, powers and roots, and finishes a word.
    found = factor(n, factor_bits=0)
    least = min([*found.primes, *found.unfactored, *([known, n // known] if known else [])])
    if least < n and is_power(n):
        return least, "the modulus is a perfect power"
    if least < n and least.bit_length() <= 32:
        return least, _SMALL
    # Close primes come before roots, which they often have as well, as they are the cause.
    if (divisor := close_divisor(n, _FERMAT_STEPS)) is not None:
        return divisor, "the modulus has close factors, which Fermat's method finds"
    if least < n:
        return least, "the modulus is split by a square root of 1 or -1"
    if (divisor := small_divisor(n, _FACTOR_BITS)) is not None:
        return divisor, _SMALL
    return None
