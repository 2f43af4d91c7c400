import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness import classic

import oracles
from known import ARNAULT, ARNAULT_FACTORS

FLAGS = oracles.sieve(4000)
composites = st.sampled_from([n for n in range(9, 4000, 2) if not FLAGS[n]])


@pytest.mark.parametrize(("n", "count"), [(9, 2), (91, 18), (221, 6), (561, 10), (1891, 450)])
def test_published_counts(n, count):
    assert len(pw.strong_liars(n)) == pw.count_strong_liars(pw.factor(n)) == count


@given(composites)
def test_the_liars_nest_are_few_and_match_moniers_count(n):
    strong = [base for base in range(1, n) if oracles.passes(n, base)]
    euler = {base for base in range(1, n) if classic.is_euler_jacobi_probable_prime(n, base)}
    fermat = {base for base in range(1, n) if classic.is_fermat_probable_prime(n, base)}
    units = sum(math.gcd(base, n) == 1 for base in range(n))
    assert pw.strong_liars(n) == strong
    assert set(strong) <= euler <= fermat
    assert euler == {a for a in fermat if pow(a, n // 2, n) == oracles.jacobi(a, n) % n}
    assert len(strong) <= (n - 1) / 4
    assert len(euler) <= units / 2
    assert pw.count_strong_liars(pw.factor(n)) == len(strong)


def test_the_liars_of_arnaults_number_are_counted(cli):
    count = int(json.loads(cli("liars", ARNAULT, "--json")[1])["count"])
    assert count == pw.count_strong_liars(dict.fromkeys(ARNAULT_FACTORS, 1))
    assert 0 < count <= math.prod(p - 1 for p in ARNAULT_FACTORS) // 4


@pytest.mark.parametrize("n", [-9, 1, 10, 97, 10**7 + 1])
def test_numbers_whose_liars_are_not_listed(n):
    with pytest.raises(ValueError, match=r"odd composite|only up to"):
        pw.strong_liars(n)


def test_a_count_needs_true_primes():
    with pytest.raises(ValueError, match="not prime"):
        pw.count_strong_liars({9: 1, 5: 1})
    with pytest.raises(ValueError, match="complete"):
        pw.count_strong_liars(pw.factor(2**128 + 1, factor_bits=0))


def test_the_command_says_why_it_lists_none_and_what_to_do_without_factors(cli):
    p, q = 2**521 - 1, 2**607 - 1
    status, _, errors = cli("liars", p * q)
    assert status == 2
    assert "--factors" in errors
    status, output, errors = cli("liars", p * q, "--factors", p)
    assert status == 0
    assert f": {pw.count_strong_liars({p: 1, q: 1})} strong liars" in output
    assert "(0%" not in output
    assert "only up to N = 10^7" in errors


def test_the_command_and_its_plot(cli, tmp_path):
    status, output, _ = cli("liars", 221, "--plot", tmp_path / "liars.svg")
    assert (status, output.splitlines()[1]) == (0, "1 21 47 174 200 220")
    picture = (tmp_path / "liars.svg").read_text()
    for label in ("strong liar (6)", "Euler liar, not strong (2)", "Fermat liar only (8)"):
        assert label in picture
