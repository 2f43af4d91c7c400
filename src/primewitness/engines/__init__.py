"""Engines, and the choice of one for this process."""

import os
from collections.abc import Callable

from primewitness.engines.gmp import GmpEngine
from primewitness.engines.protocol import Engine, Finding, Job

__all__ = ["Engine", "Finding", "Job", "current", "decide_quickly", "engine_name", "use"]

_engine: Engine | None = None


def current() -> Engine:
    """The engine in use. It is chosen at the first call, so that importing never fails."""
    return _engine or use(_choose(os.environ.get("PRIMEWITNESS_ENGINE", "").strip().lower()))


def use(engine: Engine) -> Engine:
    """Make `engine` the one in use."""
    global _engine, decide_quickly
    _engine, decide_quickly = engine, engine.decide_quickly
    return engine


def engine_name() -> str:
    """The engine in use: "avx512ifma", "portable" or "gmp". It never changes a verdict.

    >>> engine_name() in ("avx512ifma", "portable", "gmp")
    True
    """
    return current().name


def _choose(forced: str) -> Engine:
    if forced not in ("", "avx512ifma", "portable", "gmp"):
        raise ValueError(f"PRIMEWITNESS_ENGINE must be avx512ifma, portable or gmp, not {forced!r}")
    if forced == "gmp":
        return GmpEngine()
    try:
        from primewitness.engines import _native, tuning
        from primewitness.engines.native import NativeEngine
    except ImportError:
        if not forced:
            return GmpEngine()
        raise ValueError(
            f"PRIMEWITNESS_ENGINE={forced} needs the C extension, which was not built: "
            "reinstall with a C compiler, or unset the variable"
        ) from None
    if forced == "portable":
        return NativeEngine(tuning.everywhere("plain"))
    if forced and forced not in _native.kernels():
        raise ValueError(
            f"PRIMEWITNESS_ENGINE={forced} cannot run here: the CPU or the operating system "
            "lacks AVX-512 IFMA. Unset the variable"
        )
    return NativeEngine(tuning.TUNED[_native.kernels()[0]])


def _decide_first(value: object) -> bool | None:
    return current().decide_quickly(value)


# The current engine's word test, bound here because one more Python call would double its cost.
decide_quickly: Callable[[object], bool | None] = _decide_first
