"""The calls that most users make, with their default guarantee, against the peers' plain calls."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import gmpy2
from flint import fmpz

import primewitness as pw
from bench import peers
from bench.harness import Row, on, race, without_vectors

Call = Callable[[int], object]


def each(
    work: str,
    numbers: Sequence[int],
    ours: Call,
    others: dict[str, Call],
    repeats: int,
    target: float | None = None,
) -> Row:
    """Race plain loops over the same Python ints."""

    def loop(call: Call) -> Callable[[], object]:
        return lambda: [call(n) for n in numbers]

    loops = {name: loop(call) for name, call in others.items()}
    return race(work, loop(ours), loops, units=len(numbers), repeats=repeats, target=target)


def primes(bits: int) -> list[int]:
    """Enough to even out the ring's constant, which decides the limbs at some sizes."""
    return [peers.prime(bits, i) for i in range(100 if bits <= 256 else 20 if bits <= 1024 else 2)]


def odd_numbers(bits: int, count: int) -> list[int]:
    rng = random.Random(bits)
    return [rng.getrandbits(bits - 1) | 1 << bits - 1 | 1 for _ in range(count)]


def testing(repeats: int) -> Iterator[Row]:
    gmp = {"gmpy2": gmpy2.is_prime}
    # With IFMA the targets are 1.2 from 128 bits, and 10 against OpenSSL.
    ifma = pw.kernel_name() == "avx512ifma"
    for bits in (76, 128, 256, 512, 1024, 2048, 4096):
        target = 1 if bits == 76 else 1.2 if ifma else 0.9 if bits <= 256 else 0.55
        yield each(f"`is_prime`, {bits}-bit prime", primes(bits), pw.is_prime, gmp, repeats, target)
    n = peers.prime(2048)
    ours, openssl = partial(pw.is_prime, n), {"OpenSSL": peers.openssl_check(n)}
    work = "`is_prime`, 2048-bit prime"
    yield race(work, ours, openssl, repeats=repeats, target=10 if ifma else 5)
    scalar = on(without_vectors(), ours)
    yield race(f"{work}, vectors off", scalar, openssl, repeats=repeats, target=1.4)
    for bits in (100, 256):
        composites = [n for n in odd_numbers(bits, 2000) if not gmpy2.is_prime(n)]
        yield each(
            f"`is_prime`, odd {bits}-bit composites", composites, pw.is_prime, gmp, repeats, 1
        )
    flint: dict[str, Call] = {"FLINT": lambda n: fmpz(n).is_probable_prime()}
    bpsw = pw.is_bpsw_probable_prime
    yield each("Baillie-PSW, 120-bit prime", primes(120), bpsw, flint, repeats, 1)


def words(repeats: int) -> Iterator[Row]:
    gmp = {"`gmpy2.is_prime`": gmpy2.is_prime}
    yield each("`check`, 64-bit prime", primes(64), pw.check, gmp, repeats)
    yield each("`check`, odd 64-bit numbers", odd_numbers(64, 2000), pw.check, gmp, repeats)
    yield each(
        "`is_strong_probable_prime`, 64-bit prime",
        primes(64),
        lambda n: pw.is_strong_probable_prime(n, 3),
        {"gmpy2": lambda n: gmpy2.is_strong_prp(n, 3)},
        repeats,
    )


def searching(repeats: int) -> Iterator[Row]:
    gmp = {"gmpy2": gmpy2.next_prime}
    for bits, target in ((30, 1), (62, 1), (128, 0.7), (256, 0.9), (512, 0.9), (1024, None)):
        starts = odd_numbers(bits, max(20, 20_000 // bits))
        yield each(f"`next_prime`, {bits} bits", starts, pw.next_prime, gmp, repeats, target)
    starts = odd_numbers(2048, 2 * repeats)
    yield each("`next_prime`, 2048 bits", starts, pw.next_prime, gmp, 1, 1.6)

    def from_a_random_start(bits: int) -> object:
        return gmpy2.next_prime(random.getrandbits(bits - 1) | 1 << bits - 1)

    for bits, target in ((62, 0.7), (128, 0.5), (512, 0.9)):
        sizes, peer = [bits] * (30_000 // bits), {"`gmpy2.next_prime`": from_a_random_start}
        yield each(f"`random_prime`, {bits} bits", sizes, pw.random_prime, peer, repeats, target)


def huge(repeats: int) -> Iterator[Row]:
    for name, n, target in (
        ("3·2^20909 + 1", 3 * 2**20909 + 1, 1.5),
        ("2^21701 - 1", 2**21701 - 1, None),
    ):
        ours = partial(pw.is_strong_probable_prime, n, base := n // 7)
        bare = {"a bare `powmod`": partial(gmpy2.powmod, base, n // 2, n)}
        yield race(f"one round on {name}", ours, bare, repeats=repeats, target=target)


def run(quick: bool) -> Iterator[Row]:
    repeats = 5 if quick else 15
    yield from testing(repeats)
    yield from words(repeats)
    yield from searching(repeats)
    yield from huge(1 if quick else 3)
