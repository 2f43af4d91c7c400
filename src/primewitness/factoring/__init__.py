"""Factors from square roots of 1 and -1, from a multiple of λ(n), and from an RSA key."""
