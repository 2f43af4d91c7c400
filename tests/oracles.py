"""Slow, plain definitions that share no code with the package."""

from math import isqrt


def sieve(limit):
    """flags[n] is 1 exactly when n < limit is prime."""
    flags = bytearray([0, 0]) + bytearray([1]) * (limit - 2)
    for p in range(2, isqrt(limit) + 1):
        if flags[p]:
            flags[p * p :: p] = bytes(len(range(p * p, limit, p)))
    return flags


def chain(n, base):
    d, s = n - 1, 0
    while d % 2 == 0:
        d, s = d // 2, s + 1
    values = [pow(base, d, n)]
    for _ in range(s):
        values.append(values[-1] ** 2 % n)
    return values


def passes(n, base):
    values = chain(n, base)
    return values[0] == 1 or n - 1 in values[:-1]


def findings(n, bases):
    """What Engine.rounds must report, with no root left out."""
    found = []
    for index, base in enumerate(bases):
        values = chain(n, base)
        if not passes(n, base):
            return [*found, (index, False, [x for x in values if x != 1][-1])]
        if values[0] not in (1, n - 1):
            found.append((index, True, values[values.index(n - 1) - 1]))
    return found


def without_repeated_roots(n, found):
    repeats = (found[0][2], n - found[0][2]) if found else ()
    return found[:1] + [each for each in found[1:] if not (each[1] and each[2] in repeats)]


def jacobi(a, n):
    a, sign = a % n, 1
    while a:
        while a % 2 == 0:
            a //= 2
            sign *= -1 if n % 8 in (3, 5) else 1
        sign *= -1 if a % 4 == n % 4 == 3 else 1
        a, n = n % a, a
    return sign if n == 1 else 0


def passes_lucas(n):
    """The strong Lucas test for odd n, on U and V themselves, by the doubling formulas."""
    if isqrt(n) ** 2 == n:
        return False
    size = 5
    while jacobi(discriminant := size if size % 4 == 1 else -size, n) != -1:
        if jacobi(discriminant, n) == 0 and size % n:
            return False
        size += 2
    q, half = (1 - discriminant) // 4, (n + 1) // 2
    d, s = n + 1, 0
    while d % 2 == 0:
        d, s = d // 2, s + 1
    u, v, q_power = 0, 2, 1
    for bit in f"{d:b}":
        u, v, q_power = u * v % n, (v * v - 2 * q_power) % n, q_power**2 % n
        if bit == "1":
            u, v, q_power = (u + v) * half % n, (discriminant * u + v) * half % n, q_power * q % n
    for _ in range(s):
        if u == 0 or v == 0:
            return True
        v, q_power = (v * v - 2 * q_power) % n, q_power**2 % n
    return False
