"""RSA keys that are well-formed and broken, and what is said of groups."""

import json
import math
import pickle
import random
from itertools import count

import pytest
from asn1crypto import keys, pem
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.auditing import shared

from keyfiles import integers, jwk, problems
from known import DATA

E = 65537


def prime(bits, seed):
    return pw.random_prime(bits, rng=random.Random(seed), top_two_bits=True, public_exponent=E)


P, Q, R, S = (prime(512, seed) for seed in range(4))


def public(n, e=E):
    return integers("RSA PUBLIC KEY", n, e)


def private(*primes):
    p, q, *others = primes
    d = pow(E, -1, math.lcm(*(x - 1 for x in primes)))
    key = {"version": int(bool(others)), "modulus": math.prod(primes), "public_exponent": E}
    key |= {"private_exponent": d, "prime1": p, "prime2": q, "coefficient": pow(q, -1, p)}
    key |= {"exponent1": d % (p - 1), "exponent2": d % (q - 1)}
    if others:
        (r,) = others
        info = {"prime": r, "exponent": d % (r - 1), "coefficient": pow(p * q, -1, r)}
        key["other_prime_infos"] = [info]
    return key


def armoured(key):
    return pem.armor("RSA PRIVATE KEY", keys.RSAPrivateKey(key).dump())


@pytest.mark.parametrize(
    ("name", "cause"), [("close-primes.pem", "Fermat"), ("small-factor.pem", "small divisor")]
)
def test_a_weak_modulus_fails_and_its_factor_stays_hidden(cli, name, cause):
    path = DATA / "keys" / name
    (row,) = pw.audit(path).rows
    assert row.verdict.factor is not None
    assert row.verdict.verify()
    for flags in ([], ["--json"]):
        status, output, errors = cli("audit", path, *flags)
        assert (status, errors) == (1, "")
        assert cause in output
        assert str(row.verdict.factor)[:7] not in output + repr(row)
        assert str(row.verdict.factor) in cli("audit", path, "--show-secrets", *flags)[1]


def test_fermat_takes_hundreds_of_steps(audit_of):
    q = pw.next_prime(P + math.isqrt(8 * 900 * P))
    assert 890 < (P + q) // 2 - math.isqrt(P * q) < 910
    assert "Fermat" in problems(audit_of(public(P * q)))


def test_factors_just_past_trial_division(audit_of):
    small = [65537, *(prime(bits, seed) for bits in (20, 24) for seed in range(5))]
    for p in small:
        assert problems(audit_of(public(p * P))) == "the modulus has a small divisor"


@pytest.mark.parametrize(("a", "b"), [(2, 4), (6, 10), (2 * 61, 2 * 67), (2 * 4093, 2 * 100_003)])
def test_primes_of_one_family(audit_of, a, b):
    x = next(x for x in count(P >> 400) if pw.is_prime(a * x + 1) and pw.is_prime(b * x + 1))
    (row,) = audit_of(public((a * x + 1) * (b * x + 1))).rows
    assert ("square root" in row.problems[0], row.verdict.factor) == (True, a * x + 1)


def test_a_modulus_that_factor_finishes(audit_of):
    assert "small enough" in problems(audit_of(public(prime(48, 0) * prime(50, 1))))


def test_a_private_key_shows_a_small_prime_that_no_search_would(audit_of):
    key = private(prime(1000, 0), prime(60, 0))
    assert problems(audit_of(armoured(key))) == "q is small enough to be found by factoring"


def test_the_distance_that_fips_186_asks_for(audit_of):
    within, beyond = pw.previous_prime(P + 2**412 + 1), pw.next_prime(P + 2**412)
    for primes in [(P, within), (within, P), (P, Q, pw.next_prime(P + 2**400))]:
        assert "FIPS 186" in problems(audit_of(armoured(private(*primes))))
    assert "FIPS 186" in problems(audit_of(json.dumps(jwk(private(P, within), "n e d"))))
    small = prime(256, 0)
    for primes in [(P, beyond), (P, Q, R), (small, pw.next_prime(small + 2**150))]:
        assert audit_of(armoured(private(*primes)))


@pytest.mark.parametrize(
    ("field", "change", "problem"),
    [
        ("coefficient", P, "coefficient for q is out of range"),
        ("coefficient", -P, "coefficient for q is out of range"),
        ("exponent1", P - 1, "not reduced mod p - 1"),
        ("exponent1", 1 - P, "not reduced mod p - 1"),
        ("exponent2", Q - 1, "not reduced mod q - 1"),
        ("private_exponent", -(P - 1) * (Q - 1), "d is not positive"),
        ("private_exponent", 2 * (P - 1) * (Q - 1), "d is not below n"),
        ("public_exponent", 2 * (P - 1) * (Q - 1), "e is not below n"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_values_that_agree_but_are_out_of_range(audit_of, field, change, problem):
    key = private(P, Q)
    found = problems(audit_of(armoured(key | {field: key[field] + change})))
    assert problem in found
    assert ";" not in found


def test_ranges_hold_for_every_form_of_key(audit_of):
    assert problems(audit_of(public(P * Q, P * Q))) == "e is not below n"
    for field, change, problem in [("coefficient", R, "not below r3"), ("exponent", R - 1, "r3")]:
        key = private(P, Q, R)
        key["other_prime_infos"][0][field] += change
        assert problem in problems(audit_of(armoured(key)))
    assert "d is not positive" in problems(
        audit_of(json.dumps(jwk(private(P, Q), "n e") | {"d": "AA"}))
    )
    for key in (private(P, Q), private(Q, P)):  # The primes are left out, but not what follows.
        assert audit_of(json.dumps(jwk(key, "n e d dp dq qi")))
        key["exponent2"] += key["prime2"] - 1
        assert "not reduced" in problems(audit_of(json.dumps(jwk(key, "n e d dp dq qi"))))


def test_a_shared_prime_fails_both_keys_across_files(cli, tmp_path):
    paths = [tmp_path / name for name in "abc"]
    paths[0].write_bytes(public(P * Q) + public(prime(512, 8) * prime(512, 9)))
    paths[1].write_bytes(public(P * Q, 3))
    paths[2].write_bytes(armoured(private(R, P)))
    assert cli("audit", *paths[:2], paths[0])[0] == 0  # One modulus, seen three times.

    status, output, _ = cli("audit", *paths)
    outcomes = [line.rpartition(": ")[2] for line in output.splitlines()]
    first, last = (f"the modulus shares a prime with the one at {x}, line 1" for x in paths[::2])
    assert (status, outcomes) == (1, [last, "ok", last, first, "ok", "ok"])
    assert str(P)[:10] not in output + cli("audit", *paths, "--json")[1]
    assert str(P) in cli("audit", *paths[::2], "--show-secrets")[1].splitlines()[0]

    rows = pw.audit(*paths).rows
    assert [row.problems for row in rows] == [(last,), (), (last,), (first,), (), ()]
    assert (rows[0].location, rows[0].verdict.factor) == (f"{paths[0]}, line 1", P)


def test_keys_that_share_all_their_primes(audit_of):
    report = audit_of(b"".join(map(public, [P * Q, Q * R, R * P, P * Q * S])))
    assert all("shares a prime" in row.problems[0] and row.secret for row in report.rows)
    assert all(row.verdict.verify() for row in report.rows)


@given(st.lists(st.integers(-2, 3000), max_size=40), st.sampled_from([16, 60, 1 << 24]))
def test_the_trees_agree_with_comparing_every_pair(moduli, tree_bits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shared, "_TREE_BITS", tree_bits)
        partners = shared.find_partners(moduli)
    pairs = {(n, m) for n in moduli for m in moduli if 1 < m != n > 1 and math.gcd(n, m) > 1}
    assert set(partners) == {n for n, _ in pairs}
    assert set(partners.items()) <= pairs


@pytest.mark.parametrize("p", [5, 7, 23, 59])
def test_the_order_of_a_generator(audit_of, p):
    generators = range(2, p - 1)
    report = audit_of(b"".join(integers("DH PARAMETERS", p, g) for g in generators))
    orders = [len({pow(g, k, p) for k in range(p)}) for g in generators]
    assert report
    assert [{"q": p // 2, "2q": p - 1}[row.generator_order] for row in report.rows] == orders
    assert pickle.loads(pickle.dumps(report)) == report


def test_groups_in_words(cli, folder, tmp_path):
    assert cli("audit", folder / "dh.pem")[1].endswith(", safe, generator of order q: ok\n")
    for name in ("dsa.pem", "x942.pem"):
        status, output, _ = cli("audit", folder / name)
        assert (status, "safe" in output, "generator of order q: ok" in output) == (0, False, True)
    path = tmp_path / "dh"
    path.write_bytes(integers("DH PARAMETERS", 23, 5) + integers("DH PARAMETERS", 29, 2))
    whole, unsafe = cli("audit", path)[1].splitlines()
    assert whole.endswith(", safe, generator of order 2q: ok")
    assert ", not safe: FAIL" in unsafe
    rows = map(json.loads, cli("audit", path, "--json")[1].splitlines())
    assert [row["generator_order"] for row in rows] == ["2q", None]
