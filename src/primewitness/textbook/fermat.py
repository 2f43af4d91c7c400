"""Fermat's method, which writes n as a² - b² = (a - b)(a + b)."""

from gmpy2 import is_square, isqrt

from primewitness.support.stopping import stop_if_asked


def close_divisor(n: int, steps: int) -> int | None:
    """The largest divisor of an odd n > 0 up to its square root, if `steps` values of a reach it.

    They do when it is within about (8·steps)^(1/2) · n^(1/4) of its cofactor. 1 does not count.
    """
    a = isqrt(n - 1) + 1
    excess, growth = a * a - n, 2 * a + 1
    for step in range(steps):
        if is_square(excess):
            divisor = int(a + step - isqrt(excess))
            return divisor if divisor > 1 else None
        excess, growth = excess + growth, growth + 2
        if step % 1024 == 0:
            stop_if_asked()
    return None
