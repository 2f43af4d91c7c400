"""Pollard's rho method, with Brent's search for the cycle."""

from gmpy2 import gcd, mpz

_STEPS_A_GCD = 64


def rho(n: int, c: int) -> int:
    """A divisor of n > 1 from the walk x → x² + c, in about as many steps as the square root of
    its least prime. It is n itself when the walk closes mod every prime at once.
    """
    modulus, x, length = mpz(n), mpz(0), _STEPS_A_GCD
    while True:
        anchor = x
        for _ in range(length // _STEPS_A_GCD):
            product, walk = mpz(1), []
            for _ in range(_STEPS_A_GCD):
                x = (x * x + c) % modulus
                product = product * (x - anchor) % modulus
                walk.append(x)
            if gcd(product, n) > 1:
                return next(int(divisor) for y in walk if (divisor := gcd(y - anchor, n)) > 1)
        length *= 2
