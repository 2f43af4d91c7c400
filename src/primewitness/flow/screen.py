"""What can be settled before any base: small n, even n and small divisors."""

from gmpy2 import gcd, mpz

from primewitness import engines
from primewitness.textbook.small_primes import primes_below_power_of_two, product_of_primes
from primewitness.verdict import Status, Verdict

# (bits of n, k): above that size, dividing by the primes below 2^k saves more than it costs.
_DEPTHS = ((0, 5), (0, 8), (400, 11), (1500, 13), (4000, 16))

# A number with no divisor below 2^8 is prime if it is below 2^16.
DIVISION_PROVES_BELOW = 1 << 16


def screen(n: int, *, trial_division: bool = True) -> Verdict | None:
    """Return the verdict, or None when n is odd, above 3 and left to the bases."""
    if n < 2:
        return Verdict(n, Status.NOT_PRIME, method="definition")
    divisor = smallest_divisor(n) if trial_division or n % 2 == 0 else None
    if divisor is not None and divisor < n:
        return Verdict(n, Status.COMPOSITE, factor=divisor, method="trial-division")
    if n < (DIVISION_PROVES_BELOW if trial_division else 4):
        return Verdict(n, Status.PRIME, method="trial-division")
    return None


def smallest_divisor(n: int) -> int | None:
    """The least prime factor of n > 1, if it is within the depth for n's size."""
    if n % 2 == 0:
        return 2
    if (bits := n.bit_length()) <= 64 and (small := engines.current().small) is not None:
        return small.least_divisor(n)
    number = mpz(n)
    for size, depth in _DEPTHS:
        if bits <= size:
            break
        if (common := int(gcd(number, product_of_primes(depth)))) > 1:
            return next(p for p in primes_below_power_of_two(depth) if common % p == 0)
    return None
