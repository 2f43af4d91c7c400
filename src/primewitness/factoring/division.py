"""The factors that take no search: small primes, and the roots of perfect powers."""

from collections.abc import Iterator

from gmpy2 import gcd, iroot, mpz, remove

from primewitness.engines.word_factors import factor_word
from primewitness.textbook.small_primes import primes_in, product_of_primes


def divide_out_small_primes(n: int, depth: int) -> tuple[dict[int, int], int]:
    """n's primes below 2^depth, ascending, with their multiplicities, and what is left of n."""
    primes, rest = {}, mpz(n)
    common = int(gcd(rest, product_of_primes(depth)))
    for p in factor_word(common) or _primes_of(common, depth):
        rest, primes[p] = remove(rest, p)
    return primes, int(rest)


def _primes_of(squarefree: int, depth: int) -> Iterator[int]:
    for p in primes_in(2, 1 << depth) if squarefree > 1 else ():
        if p * p > squarefree:
            break
        if squarefree % p == 0:
            squarefree //= p
            yield p
    if squarefree > 1:
        yield squarefree


def as_power(m: int) -> tuple[int, int]:
    """A root of the perfect power m, and its prime exponent."""
    roots = ((iroot(m, k), k) for k in primes_in(2, m.bit_length() + 1))
    return next((int(root), k) for (root, exact), k in roots if exact)
