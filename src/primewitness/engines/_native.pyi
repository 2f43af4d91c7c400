# The C extension. A call that takes `flag` (see stopping.py) returns None once it is raised.

from collections.abc import Callable, Iterator, Sequence

from primewitness.engines.protocol import Finding, Job

LIMB_BITS: int
SPARE_BITS: int
MAX_LIMBS: int
FEW_BITS: int
MOST_C: int

def kernels() -> list[str]:
    """The kernels that run on this CPU and operating system, fastest first."""

def rounds(
    kernel: str, limbs: int, lanes: int, jobs: Sequence[Job], flag: bytearray | None, /
) -> list[list[Finding]] | None:
    """`Engine.rounds`, with at most `lanes` (8 or 16) pairs side by side."""

def power(
    kernel: str, limbs: int, x: int, exponent: int, n: int, r2: int, flag: bytearray | None, /
) -> int | None:
    """x^exponent, in [0, n]. `r2` is the square of the Montgomery radix, mod n."""

def ladder(
    kernel: str, limbs: int, w1: int, k: int, n: int, r2: int, flag: bytearray | None, /
) -> tuple[int, int] | None:
    """W_k and W_(k+1), in [0, n]."""

def formula(
    kernel: str,
    limbs: int,
    program: tuple[bytes, bytes, int, int],
    schedule: bytes,
    jobs: tuple[tuple[int, tuple[int, ...], bytes], ...],
    outputs: bytes,
    flag: bytearray | None,
    /,
) -> list[list[int]] | None:
    """`Engine.run_formula` for 1 to 16 jobs, whose inputs are below n. See `Formula.program`."""

def frobenius(
    kernel: str,
    n: int,
    c: int,
    exponents: tuple[int, int, int, int],
    coordinates: tuple[int, ...],
    flag: bytearray | None,
    /,
) -> tuple[tuple[int, int], tuple[int, int] | None] | tuple[()] | None:
    """1 to 8 rounds, for c up to MOST_C: the first w and y, or an empty tuple if one failed."""

# These are as in small.py. `source` is like os.urandom. With no kernel, base 2 runs in scalars.
def is_candidate(n: int, /) -> bool | None: ...
def passes_base(n: int, base: int, /) -> bool | None: ...
def passes_lucas(n: int, /) -> bool | None: ...
def small_frobenius(
    kernel: str, n: int, rounds: int, source: Callable[[int], bytes], /
) -> bool | None: ...
def next_candidate(kernel: str | None, start: int, falling: bool, /) -> int | None: ...
def random_candidate(
    kernel: str | None, bits: int, top_two_bits: bool, source: Callable[[int], bytes], /
) -> int | None: ...
def least_divisor(word: int, /) -> int | None:
    """The least prime below 2^8 that divides it."""

def word_rounds(word: int, bases: tuple[int, ...], /) -> list[Finding]:
    """`Engine.rounds` for one job, of at most 16 bases."""

def small_draws(
    n: int, source: Callable[[int], bytes], /
) -> tuple[int, tuple[int, int, int, int], list[tuple[int, int]]] | None:
    """For the tests: the c, the exponents and the eight elements of `small_frobenius`."""

def jacobi(x: int, n: int, /) -> int | None:
    """For the tests: `limbs_jacobi` in jacobi.h."""

def decide_quickly(value: object, /) -> bool | None: ...
def decide_list(
    kernel: str | None, values: Sequence[object], /
) -> tuple[list[bool], list[int]]: ...
def decide_buffer(kernel: str | None, words: memoryview, answers: memoryview, /) -> None: ...
def lucas_stage(kernel: str | None, n: int, /) -> bool:
    """For the tests: `words_pass_lucas` in words.h."""

def in_range(data: bytearray, width: int, low: int, high: int, /) -> list[int]: ...

class Sieved(Iterator[int]):
    """The primes of a range, in order. Only `sieve_range` makes one."""

    def __next__(self) -> int: ...
    def count(self) -> int:
        """How many are still to come."""

    def lines(self) -> str:
        """The next few thousand, a line each in decimal, or "" at the end."""

def sieve_range(
    kernel: str | None, low: int, last: int, depth: int, flag: bytearray | None, /
) -> Sieved | None:
    """The primes above 5 in [low, last]: `wheel_sieve` in wheel.h."""

def factor_word(n: int, /) -> dict[int, int]: ...
def word_equations(numbers: Sequence[int], /) -> list[str]: ...
def word_rho(n: int, c: int, /) -> int:
    """For the tests: `rho` of textbook/rho.py."""

def word_curves(n: int, sigma: int, /) -> list[tuple[tuple[int, int, int], int]]:
    """For the tests: each of the C's bounds, with what `run_curve` of textbook/ecm.py gives."""

def advance_euclid(a: bytes, b: bytes, floor_bits: int, /) -> tuple[bytes, bytes]:
    """Two later remainders of a > b, neither below 2^floor_bits, as little-endian words."""
