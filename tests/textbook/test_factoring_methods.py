import math

import gmpy2
import pytest

from primewitness.textbook import ecm
from primewitness.textbook.fermat import close_divisor
from primewitness.textbook.p_minus_1 import p_minus_1
from primewitness.textbook.rho import rho

from oracles import jacobi, sieve

BIG = 2**127 - 1


def test_fermat_takes_the_steps_that_the_gap_needs():
    for n in range(1, 2000, 2):
        low = max(d for d in range(1, math.isqrt(n) + 1) if n % d == 0)
        needed = (low + n // low) // 2 - math.isqrt(n - 1)
        assert close_divisor(n, needed) == (low if low > 1 else None)
        assert close_divisor(n, needed - 1) is None


def test_rho_gives_a_divisor_and_some_walk_a_proper_one():
    for n in 15, 8051, 65537 * 65539, 1000003**2, 1000003 * BIG:
        divisors = [rho(n, c) for c in range(1, 8)]
        assert all(divisor > 1 and n % divisor == 0 for divisor in divisors)
        assert min(divisors) < n


def test_p_minus_1_needs_the_largest_prime_power_of_the_order():
    p, r, q, safe = 10 * 1009 + 1, 12 * 1009 + 1, 2**16 + 1, 2**64 - 1469
    assert [p_minus_1(p * safe, bound) for bound in (1008, 1009)] == [1, p]
    assert [p_minus_1(q * safe, bound) for bound in (2**16 - 1, 2**16)] == [1, q]
    assert p_minus_1(p * q, 2**16) == q  # Both are smooth, but q is caught first.
    assert p_minus_1(p * r, 1009) == p * r


def order_of_the_group(sigma, p):
    """By counting the points of the curve or its twist, whichever has the starting point."""
    x, a24 = map(int, ecm.suyama_curve(sigma, p))
    squares = {y * y % p for y in range(1, p)}
    values = [t * (t * t + (4 * a24 - 2) * t + 1) % p for t in range(p)]
    return p + 1 + jacobi(values[x], p) * sum(1 if v in squares else -1 for v in values if v)


@pytest.mark.parametrize("sigma", range(6, 18))
def test_a_curve_finds_the_primes_that_its_order_says(sigma):
    p = 65537
    order = order_of_the_group(sigma, p)
    assert order % 12 == 0
    x, a24 = ecm.suyama_curve(sigma, p)
    divisors = (k for k in range(1, order + 1) if order % k == 0)
    least = next(k for k in divisors if ecm.multiple(k, (x, 1), a24, p)[1] == 0)
    for first, second in (8, 100), (16, 700), (32, 6000):
        bounds = ecm.Bounds(first, second, 30)
        rest = least // math.gcd(least, math.lcm(*range(1, first + 1)))
        if rest == 1 or (first < rest <= second and gmpy2.is_prime(rest)):
            assert ecm.run_curve(p * BIG, sigma, bounds) == p
        elif rest > 2 * second + 60:
            assert ecm.run_curve(p * BIG, sigma, bounds) == 1


@pytest.mark.parametrize("bounds", [(7, 100, 30), (90, 5000, 210), (700, 60_000, 420)])
def test_stage_two_leaves_out_no_prime(bounds):
    bounds = ecm.Bounds(*bounds)
    covered = set(bounds.babies())
    for i, near in bounds.pairs():
        assert 1 <= i <= bounds.giants()
        assert near <= set(bounds.babies())
        covered |= {i * bounds.stride + sign * j for j in near for sign in (1, -1)}
    is_prime = sieve(bounds.second + 1)
    assert covered >= {q for q in range(bounds.first + 1, bounds.second + 1) if is_prime[q]}
    assert bounds.multiplier() == math.lcm(*range(1, bounds.first + 1))
