"""A proof of primality that anyone can recheck."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

from primewitness.proving.steps import KINDS, Step
from primewitness.proving.text import pari, primo
from primewitness.proving.text.reading import read_certificate
from primewitness.proving.verification import first_fault
from primewitness.support.integers import abbreviate, as_integer
from primewitness.support.progress import Progress
from primewitness.support.record import Record

WRITERS = {"primo": primo.write, "pari": pari.write}


class Certificate(Record):
    """A chain of steps that claims to prove `n` prime. Only `verify` says whether it does.

    Each step has `n`, `s` and `q`, and shows that its n is prime if its q is.

    >>> import primewitness as pw
    >>> text = pw.certify(2**127 - 1).to_text()
    >>> certificate = pw.Certificate.from_text(text)
    >>> certificate.n == 2**127 - 1, certificate.verify()
    (True, True)
    """

    n: int
    steps: tuple[Step, ...]

    def __init__(self, n: SupportsIndex, steps: Iterable[Step] = ()) -> None:
        vars(self).update(n=as_integer(n), steps=tuple(map(_as_step, steps)))

    def __repr__(self) -> str:
        return f"<Certificate for {abbreviate(self.n)}, steps: {len(self.steps)}>"

    @classmethod
    def from_text(cls, text: str) -> Certificate:
        """Read Primo's format 3 or 4, or PARI's vector. This verifies nothing."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {type(text).__name__}: read or decode it")
        return cls(*read_certificate(text))

    def to_text(self, format: str = "primo") -> str:
        """The text of a file in Primo's format 4, or for "pari" PARI's vector."""
        if format not in WRITERS:
            raise ValueError(f"format must be 'primo' or 'pari', not {format!r}")
        if any(step.n < 2 for step in self.steps):
            raise ValueError("a certificate with a step for a number below 2 cannot be written")
        return WRITERS[format](self.n, self.steps)

    def verify(self, *, progress: Progress | None = None) -> bool:
        """Whether this proves n prime. False does not say that n is composite.

        `progress` hears of the steps that are checked.
        """
        return first_fault(self.n, self.steps, progress) is None


def _as_step(step: Step) -> Step:
    """The checks rely on plain integers."""
    if not isinstance(step, Step) or not 0 < len(step.values) == len(KINDS.get(step.kind, "")):
        raise TypeError("a certificate's steps must be taken from certificates")
    n, trace, s, q, *values = (as_integer(x, "a step's number") for x in (*step[1:5], *step.values))
    return Step(step.kind, n, trace, s, q, tuple(values))
