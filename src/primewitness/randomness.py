"""Exactly uniform integers, from the operating system or from a user's generator."""

from __future__ import annotations

import os
import struct
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from random import Random


def require_rng(rng: Random | None) -> None:
    """Refuse an `rng` argument that cannot be drawn from."""
    if rng is not None and not hasattr(rng, "randrange"):
        raise TypeError(
            f"rng must be a random.Random, not {type(rng).__name__}: pass random.Random(seed)"
        )


def uniform_between(low: int, high: int, count: int, rng: Random | None = None) -> list[int]:
    """`count` independent integers, each uniform in the nonempty range [low, high).

    Nothing is buffered between calls, so a forked child cannot repeat its parent.
    """
    if rng is not None:
        return [rng.randrange(low, high) for _ in range(count)]
    span = high - low
    width = span.bit_length() // 8 + 2
    # Every residue mod span is equally common below this multiple of it. The rest is redrawn.
    cutoff = (1 << 8 * width) // span * span
    drawn: list[int] = []
    while missing := count - len(drawn):
        pieces = struct.unpack(f"{width}s" * missing, os.urandom(width * missing))
        drawn += [low + x % span for x in map(int.from_bytes, pieces) if x < cutoff]
    return drawn
