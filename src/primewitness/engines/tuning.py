"""The sizes at which each kernel beats GMP. `python -m bench kernels` measures them."""

from typing import NamedTuple

_ALL = range(1 << 30)
_NONE = range(0)


class Tuning(NamedTuple):
    """Where to use a kernel. Sizes are bits of n; what they leave out goes to GMP."""

    kernel: str
    # One number in each lane, and the fewest pairs for which that beats running them in turn.
    tall: range
    fewest: int
    # Sixteen lanes rather than eight.
    paired: range
    # One number across the lanes.
    wide: range
    # Arrays of words in lanes rather than in scalar registers.
    words: bool
    # How many times faster than GMP a round in full lanes is, roughly.
    speedup: float


TUNED = {
    "avx512ifma": Tuning("avx512ifma", _ALL, 3, range(520), range(768, 16385), True, 5),
    "avx512f": Tuning("avx512f", _ALL, 4, range(2100), range(1024, 8193), True, 3),
    # GMP beats the plain lanes at every size, so only the scalar word test is left.
    "plain": Tuning("plain", _NONE, 1, _NONE, _NONE, False, 1),
}


def everywhere(kernel: str) -> Tuning:
    """Use the kernel for all that it can do, whatever that costs: for testing it."""
    return Tuning(kernel, _ALL, 2, range(520), _ALL, True, min(1, TUNED[kernel].speedup))
