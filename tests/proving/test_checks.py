"""False certificates. Accepting one is the worst fault that there is."""

from itertools import count, product

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.proving.checks import Fault, faults_of_chain, faults_of_groups
from primewitness.proving.steps import Step, step_of
from primewitness.proving.verification import first_fault

FINITE = "U = [s]P is finite mod every factor of N"
INFINITE = "[q - 1]U = -U mod every factor of N"


def all_faults(n, steps):
    """What the verifier would find if it did not stop at the first."""
    faults = [*faults_of_chain(n, steps), *faults_of_groups(list(enumerate(steps, 1)))]
    return [fault.condition for fault in faults]


# Without the named check, each would prove a composite prime.
COMPOSITES = [
    ("N - 1 = s*q", Step("n-1", 1541, 2, 4, 11, (662,))),
    ("0 < s < q", Step("n-1", 39, 2, 19, 2, (38,))),
    ("B^s - 1 is prime to N", Step("n-1", 15, 2, 2, 7, (14,))),
    ("B^s - 1 is prime to N", Step("n-1", 27, 2, 2, 13, (1,))),
    ("B^(N-1) = 1", Step("n-1", 15, 2, 2, 7, (12,))),
    ("the last number is prime", Step("n-1", 9, 2, 1, 8, (8,))),
    ("N + 1 = s*q", Step("n+1", 161, 0, 10, 13, (54,))),
    ("(2q - 1)^2 > N", Step("n+1", 209, 0, 42, 5, (63,))),
    ("Q is prime to N", Step("n+1", 21, 0, 2, 11, (18,))),
    ("V_((N+1)/2) = 0", Step("n+1", 21, 0, 2, 11, (11,))),
    ("V_(s/2) is not 0", Step("n+1", 27, 0, 4, 7, (14,))),
    ("the last number is prime", Step("n+1", 209, 0, 14, 15, (71,))),
    ("q > (N^(1/4) + 1)^2", Step("curve-point", 407, 0, 24, 17, (299, 358, 100))),
    (FINITE, Step("curve-point", 25, 4, 2, 11, (24, 24, 15))),
    (INFINITE, Step("curve-point", 25, 9, 1, 17, (24, 24, 6))),
    ("the last number is prime", Step("curve-point", 55, 14, 2, 21, (32, 7, 39))),
]
# These numbers are prime, but the theorems do not cover their steps.
NO_PROOFS = [
    ("1 < q < N", Step("curve-point", 5, -1, 1, 7, (2, 4, 4))),
    ("4a^3 + 27b^2 is prime to N", Step("curve-point", 23, 2, 2, 11, (22, 21, 15))),
    ("N + 1 - t = s*q", Step("curve-point", 13, 0, 18, 11, (7, 12, 5))),
    ("t^2 < 4N", Step("curve-point", 13, -8, 2, 11, (11, 11, 9))),
    ("s is even and q is odd", Step("n+1", 3, 0, 2, 2, (2,))),
]


@pytest.mark.parametrize(("condition", "step"), COMPOSITES + NO_PROOFS)
def test_a_false_step_that_one_check_alone_rejects(engine, condition, step):
    assert gmpy2.is_prime(step.n) == ((condition, step) in NO_PROOFS)
    assert all_faults(step.n, [step]) == [condition]
    assert not pw.Certificate(step.n, [step]).verify()


@pytest.mark.parametrize(
    ("condition", "step"),
    [
        ("N is odd", Step("n-1", 22, 2, 3, 7, (3,))),
        ("N is odd", Step("curve-point", 44, 7, 2, 19, (1, 2, 3))),
        ("N is prime to 3", Step("curve-point", 45, 8, 2, 19, (1, 2, 3))),
        ("q is odd", Step("curve-point", 43, 4, 2, 20, (1, 2, 3))),
        ("P^2 - 4Q has Jacobi symbol -1", Step("n+1", 13, 0, 2, 7, (6,))),
    ],
)
def test_a_check_that_later_ones_imply_still_speaks_first(engine, condition, step):
    assert first_fault(step.n, [step]) == Fault(1, condition)


def test_the_chain_must_join_and_end():
    good, composite = pw.certify(2**255 - 19), 2**255 - 21
    joins = "N is the number that is left to prove"
    assert all_faults(composite, good.steps) == [joins]
    assert first_fault(good.n, good.steps[:2] + good.steps[3:]) == Fault(3, joins)
    assert all_faults(good.n, good.steps[:-1]) == ["the last number is below 2^64"]
    assert all_faults(2**64 + 13, []) == ["the last number is below 2^64"]
    for n in (-7, 0, 1, 561, 3825123056546413051):
        assert first_fault(n, []) == Fault(None, "the last number is prime")


@given(st.integers(2, 10**30), st.integers(-3, 3))
def test_the_bound_on_q_is_exact(root, offset):
    q, n = (root + 1) ** 2, root**4 + offset
    faults = faults_of_chain(n, [Step("curve-point", n, 0, 1, q, (0, 0, 0))])
    assert (Fault(1, "q > (N^(1/4) + 1)^2") in faults) == (offset >= 0)


def jacobian_multiple(k, point, a, n):
    """What a careless verifier runs. Z = 0 mod a factor stays so, and then passes for infinity."""
    x, y, z = x1, y1, z1 = point
    for bit in f"{k:b}"[1:]:
        m, s = 3 * x * x + a * z**4, 4 * x * y * y
        x, y, z = (m * m - 2 * s) % n, (m * (3 * s - m * m) - 8 * y**4) % n, 2 * y * z % n
        if bit == "1":
            u, v = x * z1**2, y * z1**3
            h, r = x1 * z * z - u, y1 * z**3 - v
            x = (r * r - h**3 - 2 * u * h * h) % n
            y, z = (r * (u * h * h - x) - v * h**3) % n, z * z1 * h % n
    return x, y, z


def point_on_x_cubed_plus_x(p):
    x = next(x for x in count(2) if gmpy2.jacobi(x**3 + x, p) == 1)
    return x, pow(x**3 + x, (p + 1) // 4, p)


@pytest.mark.parametrize("small", [100003, 1000003, 268435459])
@pytest.mark.parametrize("condition", [FINITE, INFINITE])
def test_a_point_that_is_infinite_mod_one_factor_only(engine, condition, small):
    """y² = x³ + x has p + 1 points mod each factor p, and large + 1 = 4q.

    Mod `small`, either the point has order 2, or the leading bits of q take it to infinity.
    """
    start = small + 1 << 63 - small.bit_length()
    q = next(q for q in count(start) if gmpy2.is_prime(q) and gmpy2.is_prime(4 * q - 1))
    large = 4 * q - 1
    on_small = (0, 0) if condition == FINITE else point_on_x_cubed_plus_x(small)
    a, n = 1, small * large
    x, y = (
        (u + large * (v - u) * pow(large, -1, small)) % n
        for u, v in zip(point_on_x_cubed_plus_x(large), on_small, strict=True)
    )
    step = step_of("curve-point", n, 1 - small, 4 * small, (a, x, y))
    u = jacobian_multiple(step.s, (x, y, 1), a, n)
    assert u[2] != 0
    assert jacobian_multiple(q, u, a, n)[2] == 0

    assert all_faults(n, [step]) == [condition]
    honest = list(enumerate(pw.certify(2**127 - 1).steps, 2))  # It shares lanes with these.
    assert list(faults_of_groups([(1, step), *honest])) == [Fault(1, condition)]
    for form in ("primo", "pari"):
        assert not pw.Certificate.from_text(pw.Certificate(n, [step]).to_text(form)).verify()


def test_no_step_at_all_proves_a_small_composite():
    proven = set()
    for n in range(3, 80):
        for s, value in product(range(1, n), range(n)):
            for kind, trace in (("n-1", 2), ("n+1", 0)):
                step = step_of(kind, n, trace, s, (value,))
                if step.s * step.q == n + 1 - trace and first_fault(n, [step]) is None:
                    proven.add(n)
    assert len(proven) > 10
    assert all(map(gmpy2.is_prime, proven))


def test_every_changed_number_is_noticed(engine):
    good = pw.certify(2**160 - 47)
    good = pw.Certificate.from_text(good.to_text("pari"))
    assert good.verify()
    for place, step in enumerate(good.steps):
        changes = [{name: getattr(step, name) + 2} for name in ("n", "trace", "s", "q")]
        changes += [
            {"values": tuple(value + (i == k) for i, value in enumerate(step.values))}
            for k in range(3)
        ]
        for change in changes:
            steps = [*good.steps[:place], step._replace(**change), *good.steps[place + 1 :]]
            assert first_fault(good.n, steps).step == place + 1
