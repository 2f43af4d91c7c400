import json
import tracemalloc
from itertools import compress, islice

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.generation import ranges

import oracles
from machine import start


def expected(low, high):
    return [n for n in range(max(low, 0), high) if gmpy2.is_prime(n)]


@pytest.mark.parametrize("edge", [0, 2**16, 2**26, 2**32, 2**40, 2**63, 2**64, 2**100])
def test_both_sides_of_each_edge(engine, edge):
    for low, high in [(edge - 700, edge + 700), (edge - 99, edge), (edge, edge + 99), (edge, edge)]:
        primes = expected(low, high)
        assert list(pw.primes_between(low, high)) == primes
        assert pw.count_primes(low, high) == len(primes)
        text = "".join(text for _, text in ranges.lines_between(low, high, None))
        assert text == "".join(f"{p}\n" for p in primes)


def test_a_range_of_many_pieces(engine):
    limit = 5_000_000
    primes = list(compress(range(limit), oracles.sieve(limit)))
    assert list(pw.primes_between(-5, limit)) == primes
    assert pw.count_primes(-5, limit) == len(primes)


@given(st.integers(-9, 99), st.integers(-9, 99))
def test_counts_at_the_start(low, high):
    assert pw.count_primes(low, high) == len(expected(low, high))


@pytest.mark.parametrize("threads", ["1", "2"])
def test_known_counts(monkeypatch, threads):
    """OEIS A006880 and A007053."""
    monkeypatch.setenv("PRIMEWITNESS_THREADS", threads)
    assert pw.count_primes(0, 10**8) == 5_761_455
    assert pw.count_primes(2**27, 2**28) == 14_630_843 - 7_603_553


@pytest.mark.parametrize(("low", "high"), [(3, 10**8), (2**64 - 500, 2**64 + 500)])
def test_progress_rises_to_the_width(low, high):
    reports = []
    pw.count_primes(low, high, progress=lambda *pair: reports.append(pair))
    assert len(reports) > 1
    assert reports == sorted(reports)
    assert reports[-1] == (high - low, high - low)


def test_an_endless_range_is_lazy_and_flat():
    for low in (0, 10**12, 2**64 - 100):
        assert list(islice(pw.primes_between(low, 2**999), 9)) == expected(low, low + 999)[:9]
    tracemalloc.start()
    try:
        assert next(islice(pw.primes_between(0, 2**999), 199_999, None)) == 2_750_159
        assert tracemalloc.get_traced_memory()[1] < 1 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("value", [1e6, "9", True, None])
def test_bounds_must_be_integers(value):
    for function in (pw.count_primes, pw.primes_between):
        with pytest.raises(TypeError, match="high"):
            function(0, value)


def test_the_command(cli):
    assert cli("primes", 89, 103) == (0, "89\n97\n101\n", "")
    assert cli("primes", -7, 8, "--json")[1] == "".join(
        json.dumps({"prime": p}) + "\n" for p in "2357"
    )
    assert cli("primes", "--hex", "a", "10") == (0, "11\n13\n", "")
    assert cli("primes", 0, "1e6")[1].split() == list(map(str, pw.primes_between(0, 10**6)))
    assert cli("primes", 0, "1e6", "--count") == (0, "78498\n", "")
    assert json.loads(cli("primes", 2, 10, "--count", "--json")[1]) == {
        "low": "2",
        "high": "10",
        "count": 4,
    }
    assert cli("primes", 24, 29) == (0, "", "")
    status, output, errors = cli("primes", 1000, 10)
    assert (status, output, "is empty" in errors) == (0, "", True)
    status, output, errors = cli("primes", 0, "ten")
    assert (status, output, "HIGH: " in errors) == (2, "", True)


def test_the_command_ends_when_its_reader_does():
    with start("-m", "primewitness", "primes", "0", "2^999") as child:
        assert child.stdout.readline() == "2\n"
        child.stdout.close()
        assert (child.wait(60), child.stderr.read()) == (141, "")
