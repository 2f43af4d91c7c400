"""Modular arithmetic on mpz that releases the GIL and can be interrupted at any size."""

import re

import gmpy2
from gmpy2 import mpz

from primewitness.support.stopping import stop_if_asked

# One call into GMP cannot be interrupted. A power of this size takes about half a second on
# a 2 GHz core, and the time grows with the exponent and about as the square of the modulus.
_LONGEST_CALL_BITS = 12_288

# Below this size, handing the GIL over costs more than the product.
_RELEASE_GIL_BITS = 4096

_releasing = gmpy2.context(allow_release_gil=True)


def multiply(x: mpz, y: mpz, n: mpz) -> mpz:
    """x·y mod n."""
    if n.bit_length() < _RELEASE_GIL_BITS:
        return x * y % n
    stop_if_asked()
    return _releasing.mod(_releasing.mul(x, y), n)


def power(base: int, exponent: int, n: int) -> mpz:
    """base^exponent mod n, for exponent >= 0."""
    if exponent.bit_length() * n.bit_length() ** 2 > _LONGEST_CALL_BITS**3:
        return _power_in_steps(mpz(base) % n, exponent, mpz(n))
    stop_if_asked()
    return gmpy2.powmod_base_list([base], exponent, n)[0]


def _power_in_steps(base: mpz, exponent: int, n: mpz) -> mpz:
    """Sliding-window exponentiation, one product a call."""
    width = 8
    square = multiply(base, base, n)
    odd_powers = [base]
    while len(odd_powers) < 1 << (width - 1):
        odd_powers.append(multiply(odd_powers[-1], square, n))

    x = mpz(1)
    for match in re.finditer(f"0|1(?:[01]{{0,{width - 2}}}1)?", f"{exponent:b}"):
        window = match.group()
        for _ in window:
            x = multiply(x, x, n)
        if window != "0":
            x = multiply(x, odd_powers[int(window, 2) >> 1], n)
    return x
