"""What an audit returns."""

from dataclasses import dataclass, field

from primewitness.verdict import Verdict


@dataclass(frozen=True, slots=True)
class AuditRow:
    """One number of a file. It fails the audit when it has `problems`.

    `safe` and `divides` (q divides p - 1) are None where the question does not arise. When
    `secret` is true, the verdict's n or factor would give away a private key; no other field
    ever does, and the verdict is never part of the repr.
    """

    location: str
    role: str
    bits: int
    verdict: Verdict = field(repr=False)
    secret: bool = False
    safe: bool | None = None
    divides: bool | None = None
    problems: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class AuditReport:
    """The rows of one file, the parts of it that were unreadable, and those that hold no primes.

    It is true when there are rows, none has a problem, and nothing was unreadable.
    """

    rows: tuple[AuditRow, ...]
    errors: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows) and not self.errors and not any(row.problems for row in self.rows)
