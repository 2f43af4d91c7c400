"""`audit`: from a file to its rows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import astuple
from functools import cache, partial
from typing import TYPE_CHECKING

from primewitness.auditing.groups import audit_group
from primewitness.auditing.keyfiles.finding import Entry, find_entries
from primewitness.auditing.keyfiles.material import Foreign, Group, RsaPrivate, RsaPublic
from primewitness.auditing.report import AuditReport, AuditRow
from primewitness.auditing.rsa import audit_private, audit_public
from primewitness.errors import FormatError, LimitError
from primewitness.flow.primality import check
from primewitness.support.integers import as_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from os import PathLike

    from primewitness.support.progress import Progress


def audit(
    path: str | PathLike[str],
    *,
    passphrase: str | bytes | Callable[[], bytes | None] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> AuditReport:
    """Check the numbers in a file of keys, certificates, DH or DSA parameters, or moduli.

    Each gets the default test, which a crafted composite passes with probability at most 2^-128.
    A file with nothing of the kind is a ValueError; an unreadable entry is one of the report's
    `errors`. A private key's primes are sent to an `executor` as they are. PEM and DER need the
    extra `keys`. Progress counts entries.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "moduli")
    ...     _ = path.write_text("20260101000000 2 6 100 9 2 3FB")
    ...     [(row.role, row.safe) for row in audit(path).rows]
    [('DH prime p', True)]
    """
    secret = passphrase.encode() if isinstance(passphrase, str) else passphrase
    with open(path, "rb") as file:
        entries = find_entries(file, cache(secret) if callable(secret) else lambda: secret)
    parts = []
    for done, entry in enumerate(entries, 1):
        parts.append(audit_entry(entry, executor))
        if progress is not None:
            progress(done, len(entries))
    return AuditReport(
        tuple(row for part in parts for row in part.rows),
        tuple(error for part in parts for error in part.errors),
        tuple(note for part in parts for note in part.skipped),
    )


def audit_entry(entry: Entry, executor: Executor | None) -> AuditReport:
    """The report on one key or set of parameters."""
    location, load = entry
    try:
        material = load()
        if isinstance(material, Foreign):
            return AuditReport((), skipped=(f"{location}: {material.what} has no primes to audit",))
        _require_within_limit(astuple(material))
        return AuditReport(tuple(_rows(location, material, executor)))
    except (FormatError, LimitError) as error:
        return AuditReport((), errors=(f"{location}: {error}",))


def _rows(
    location: str, material: Group | RsaPublic | RsaPrivate, executor: Executor | None
) -> list[AuditRow]:
    test = partial(check, executor=executor)
    if isinstance(material, Group):
        return audit_group(location, material, test)
    if isinstance(material, RsaPrivate):
        return audit_private(location, material, test)
    return [audit_public(location, material, test)]


def _require_within_limit(value: object) -> None:
    """Refuse an oversized number before any work is spent on its neighbours."""
    if isinstance(value, tuple | list):
        for each in value:
            _require_within_limit(each)
    elif isinstance(value, int):
        as_integer(value, "a number")
