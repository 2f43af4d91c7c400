"""The factor extractor: what a round's telling value gives away."""

from gmpy2 import gcd


def factor_from_witness(n: int, witness: int, value: int) -> int | None:
    """A proper divisor of n from a failed round, if it shows one.

    Either the witness shares it with n, or it divides value - 1: always when the value is a
    nontrivial root of 1, and at times when it is witness^(n-1), as for prime powers.
    """
    for multiple in (witness, value - 1):
        divisor = int(gcd(multiple, n))
        if 1 < divisor < n:
            return divisor
    return None


def factor_from_roots(n: int, root: int, other: int) -> int | None:
    """A proper divisor of n from two square roots of -1, unless they agree up to sign."""
    if other in (root, n - root):
        return None
    return int(gcd(root - other, n))
