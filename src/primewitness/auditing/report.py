"""What an audit returns."""

from dataclasses import dataclass, field, fields

from primewitness.verdict import Verdict


@dataclass(frozen=True, slots=True)
class AuditRow:
    """One number of a file. It fails the audit when it has `problems`.

    `safe`, `divides` (q divides p - 1) and `generator_order` ("q" or "2q") are None where the
    question does not arise. When `secret` is true, the verdict's n or factor would give away a
    private key; no other field ever does, and the verdict is never part of the repr.
    """

    location: str
    role: str
    bits: int
    verdict: Verdict = field(repr=False)
    secret: bool = False
    safe: bool | None = None
    divides: bool | None = None
    problems: tuple[str, ...] = ()
    generator_order: str | None = None


def _restore(row: AuditRow, state: list[object]) -> None:
    """A pickle lists the fields in order, and an older one ends early."""
    for index, each in enumerate(fields(row)):
        object.__setattr__(row, each.name, state[index] if index < len(state) else each.default)


# Early releases of Python 3.11 replace a method of this name in the class body.
AuditRow.__setstate__ = _restore  # type: ignore[attr-defined]


@dataclass(frozen=True, slots=True)
class AuditReport:
    """The rows of an audit, the entries that were unreadable, and those that hold no primes.

    It is true when there are rows, none has a problem, and nothing was unreadable.
    """

    rows: tuple[AuditRow, ...]
    errors: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows) and not self.errors and not any(row.problems for row in self.rows)
