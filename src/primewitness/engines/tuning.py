"""The sizes at which each kernel beats GMP. `python -m bench kernels` measures them."""

from typing import NamedTuple

_ALL = range(1 << 30)
_NONE = range(0)


class Tuning(NamedTuple):
    """Where to use a kernel. Sizes are bits of n; what they leave out goes to GMP."""

    kernel: str
    # One number in each lane. It ends where half-empty lanes would lose to GMP.
    tall: range
    # Sixteen lanes rather than eight.
    paired: range
    # One number across the lanes, for a power.
    wide: range
    # How many times faster than GMP a round in full lanes is, roughly.
    speedup: float
    # One number across the lanes, for a Lucas ladder, which GMP lacks.
    ladder: range = range(8317)
    # Formulas and Frobenius rounds, which on GMP are loops in Python.
    loops: range = range(14001)
    # The small route's bases in lanes rather than in scalars.
    small: range = range(65, 621)
    # From here, a number of special form goes to GMP and folding rather than across the lanes.
    folds: int = _ALL.stop
    # Arrays of words in lanes rather than in scalar registers.
    words: bool = True
    # The fewest pairs for which `tall` beats running them in turn on GMP, and on `wide`.
    fewest: tuple[int, int] = (4, 5)


TUNED = {
    # IFMA runs the same code with two instructions a product in place of five, so these sizes
    # follow the ones measured for avx512f, with a margin for the faster GMP of newer CPUs.
    "avx512ifma": Tuning("avx512ifma", range(16385), range(1041), range(900, 8317), speedup=5),
    "avx512f": Tuning("avx512f", range(14001), _ALL, range(600, 8317), speedup=3.5, folds=6000),
    "avx2": Tuning("avx2", range(14001), range(153), range(600, 6237), speedup=3, folds=5000),
    # GMP beats the plain lanes at every size, unless Python stands between its products.
    "plain": Tuning("plain", _NONE, _NONE, _NONE, 1, _NONE, range(2100), _NONE, words=False),
}


def everywhere(kernel: str) -> Tuning:
    """Use the kernel for all that it can do, whatever that costs: for testing it."""
    return Tuning(kernel, _ALL, range(520), _ALL, 1, _ALL, _ALL, fewest=(2, 2))
