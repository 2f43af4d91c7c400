"""Print `_GROUPS_FOR_BITS` of factoring/effort.py: python tools/make_curve_counts.py

A curve finds p if its order is B1-smooth but for one prime up to B2. Dickman's function gives that
chance, for a random number of about p/23, as which the order of one of Suyama's curves behaves
(GMP-ECM's estimate). `python -m bench factoring` counts the misses on real primes.
"""

from functools import cache
from itertools import count
from math import log

from primewitness.factoring.effort import MOST_FACTOR_BITS, bounds_of, sigmas_of

MISSES = 0.005
STEPS = 1000

RHO = [1.0] * (STEPS + 1)
for k in range(STEPS + 1, 25 * STEPS):  # u·rho(u) is the integral of rho from u - 1 to u.
    RHO.append((RHO[k - STEPS] / 2 + sum(RHO[k - STEPS + 1 : k])) / (k - 0.5))


def rho(u: float) -> float:
    return RHO[round(u * STEPS)] if u > 0 else 0.0


@cache
def chance(bits: int, first: int, second: int) -> float:
    u, v = (bits * log(2) - log(23)) / log(first), log(second) / log(first)
    places = [1 + (v - 1) * (i + 0.5) / STEPS for i in range(STEPS)]
    return min(1.0, rho(u) + sum(rho(u - t) / t for t in places) * (v - 1) / STEPS)


def groups_for(bits: int) -> int:
    missed = 1.0
    for group in count():
        if missed <= MISSES:
            break
        missed *= (1 - chance(bits, *bounds_of(group)[:2])) ** len(sigmas_of(group))
    return group


if __name__ == "__main__":
    print([groups_for(bits) for bits in range(20, MOST_FACTOR_BITS + 1, 4)])
