"""`audit`: from files to their rows."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING

from primewitness.auditing.groups import audit_group
from primewitness.auditing.keyfiles.loading import Loaded, load_entries
from primewitness.auditing.keyfiles.material import Foreign, Group, RsaPrivate, RsaPublic
from primewitness.auditing.report import AuditReport
from primewitness.auditing.rsa import Partner, audit_private, audit_public
from primewitness.auditing.shared import find_partners
from primewitness.errors import FormatError, LimitError
from primewitness.flow.primality import check

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from primewitness.support.progress import Progress


def audit(
    path: str | os.PathLike[str],
    *more_paths: str | os.PathLike[str],
    passphrase: str | bytes | Callable[[], bytes | None] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> AuditReport:
    """Check the numbers in files of keys, certificates, DH or DSA parameters, or moduli.

    Each gets the default test, which a crafted composite passes with probability at most 2^-128.
    RSA moduli are compared with each other for shared primes. A file with nothing of the kind is
    a ValueError; an unreadable entry is one of the report's `errors`. With several files, each
    location starts with its file's name. A private key's primes are sent to an `executor` as they
    are. PEM and DER need the extra `keys`. Progress counts entries.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "moduli")
    ...     _ = path.write_text("20260101000000 2 6 100 9 2 3FB")
    ...     [(row.role, row.safe) for row in audit(path).rows]
    [('DH prime p', True)]
    """
    secret = passphrase.encode() if isinstance(passphrase, str) else passphrase
    ask = cache(secret) if callable(secret) else lambda: secret
    entries: list[Loaded] = []
    for each in (path, *more_paths):
        with open(each, "rb") as file:
            try:
                loaded = load_entries(file, ask)
            except (FormatError, LimitError) as error:
                raise type(error)(f"{each}: {error}" if more_paths else str(error)) from None
        entries += in_file(os.fsdecode(each), loaded) if more_paths else loaded
    partners = compare_moduli(entries)
    parts = []
    for done, entry in enumerate(entries, 1):
        parts.append(audit_entry(entry, partners, executor))
        if progress is not None:
            progress(done, len(entries))
    return AuditReport(
        tuple(row for part in parts for row in part.rows),
        tuple(error for part in parts for error in part.errors),
        tuple(note for part in parts for note in part.skipped),
    )


def in_file(name: str, entries: list[Loaded]) -> list[Loaded]:
    """The entries, with their file's name in their locations."""
    return [(f"{name}, {location}", material) for location, material in entries]


def compare_moduli(
    entries: Iterable[Loaded], progress: Progress | None = None
) -> dict[int, Partner]:
    """For each RSA modulus of a run that shares a prime, another that has it."""
    places: dict[int, str] = {}
    for location, material in entries:
        if isinstance(material, RsaPublic | RsaPrivate):
            places.setdefault(material.n, location)
    return {n: Partner(m, places[m]) for n, m in find_partners(places, progress).items()}


def audit_entry(
    entry: Loaded, partners: Mapping[int, Partner], executor: Executor | None
) -> AuditReport:
    """The report on one key or set of parameters."""
    location, material = entry
    test = partial(check, executor=executor)
    if isinstance(material, str):
        return AuditReport((), errors=(f"{location}: {material}",))
    if isinstance(material, Foreign):
        return AuditReport((), skipped=(f"{location}: {material.what} has no primes to audit",))
    if isinstance(material, Group):
        return AuditReport(tuple(audit_group(location, material, test)))
    if isinstance(material, RsaPrivate):
        return AuditReport(tuple(audit_private(location, material, test, partners.get(material.n))))
    return AuditReport((audit_public(location, material, test, partners.get(material.n)),))
