# The C extension. A call that takes `flag` (see stopping.py) returns None once it is raised.

from collections.abc import Sequence

from primewitness.engines.protocol import Finding, Job

LIMB_BITS: int
SPARE_BITS: int
MAX_LIMBS: int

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

def decide_quickly(value: object, /) -> bool | None: ...
def decide_list(
    kernel: str | None, values: Sequence[object], /
) -> tuple[list[bool], list[int]]: ...
def decide_buffer(kernel: str | None, words: memoryview, answers: memoryview, /) -> None: ...
def lucas_stage(kernel: str | None, n: int, /) -> bool:
    """For the tests: `words_pass_lucas` in words.h."""

def in_range(data: bytearray, width: int, low: int, high: int, /) -> list[int]: ...
