"""Check that the numbers in key and parameter files are what they claim to be.

It reads OpenSSH moduli, DH and DSA parameters, RSA keys and certificates, in PEM, DER, OpenSSH
or JWK form. A crafted composite passes with probability at most 2^-128.

Exit status: 0 all is well; 1 a composite, an inconsistency, a weak modulus, or a DH prime that
is not safe and names no subgroup; 2 something could not be read.

example:
  primewitness audit dh.pem key.pem
"""

from __future__ import annotations

import argparse
import getpass
import sys
from functools import cache
from typing import TYPE_CHECKING

from primewitness.auditing.files import audit_entry
from primewitness.auditing.keyfiles.finding import find_entries
from primewitness.auditing.report import AuditRow
from primewitness.cli import cluster, inputs, output
from primewitness.cli.output import BAD_INPUT, NEGATIVE, SUCCESS, printable, report_error
from primewitness.cli.progress import hide_bars, progress_bar
from primewitness.cli.verdicts import verdict_record
from primewitness.errors import PrimewitnessError
from primewitness.explanation.wording import describe
from primewitness.support.integers import abbreviate, decimal

if TYPE_CHECKING:
    from concurrent.futures import Executor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file to audit (- is stdin)")
    parser.add_argument(
        "--passphrase-file", metavar="F", help="open encrypted keys with the first line of F"
    )
    parser.add_argument(
        "--show-secrets", action="store_true", help="print private primes and a modulus's factors"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object a row")
    cluster.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    stored = None
    if arguments.passphrase_file is not None:
        with inputs.open_input(arguments.passphrase_file) as stream:
            stored = stream.readline(1 << 16).rstrip(b"\r\n").removeprefix(b"\xef\xbb\xbf")

    status = SUCCESS
    with cluster.connect(arguments.scheduler) as executor:
        for name in arguments.files:
            try:
                status = max(status, _audit_file(name, stored, executor, arguments))
            except BrokenPipeError:
                raise
            except (OSError, PrimewitnessError) as error:
                report_error(f"{name}: {getattr(error, 'strerror', None) or error}")
                status = BAD_INPUT
    return status


def _audit_file(
    name: str, stored: bytes | None, executor: Executor | None, arguments: argparse.Namespace
) -> int:
    @cache
    def passphrase() -> bytes | None:
        if stored is not None or sys.stdin is None or not sys.stdin.isatty():
            return stored
        with hide_bars():
            try:
                return getpass.getpass(f"Passphrase for {printable(name)}: ").encode()
            except EOFError:
                return None

    with inputs.open_input(name) as stream:
        entries = find_entries(stream, passphrase)
    statuses = set()
    with progress_bar("auditing", "entries") as progress:
        for done, entry in enumerate(entries):
            if progress is not None:
                progress(done, len(entries))
            report = audit_entry(entry, executor)
            form = _as_json if arguments.json else _in_words
            output.write_lines([form(name, row, arguments.show_secrets) for row in report.rows])
            statuses |= {NEGATIVE if row.problems else SUCCESS for row in report.rows}
            for note in report.skipped:
                output.report(f"{name}, {note}")
            for error in report.errors:
                report_error(f"{name}, {error}")
                statuses.add(BAD_INPUT)
    if not statuses:
        raise PrimewitnessError("there is nothing to audit in it")
    return max(statuses)


def _in_words(name: str, row: AuditRow, show_secrets: bool) -> str:
    hidden = row.secret and not show_secrets
    facts = [f"{row.bits} bits"]
    if row.secret and show_secrets:
        facts += [decimal(row.verdict.n), describe(row.verdict)]
    else:
        facts.append(describe(row.verdict, lambda x: "withheld" if hidden else abbreviate(x, 32)))
    if row.safe is not None and row.verdict:
        facts.append("safe" if row.safe else "not safe")
    if row.divides:
        facts.append("divides p - 1")
    outcome = f"FAIL: {'; '.join(row.problems)}" if row.problems else "ok"
    return f"{printable(name)}, {row.location}: {row.role}, {', '.join(facts)}: {outcome}"


def _as_json(name: str, row: AuditRow, show_secrets: bool) -> str:
    verdict = verdict_record(row.verdict)
    if row.secret and not show_secrets:
        verdict |= dict.fromkeys(["n", "witness", "factor"])
    return output.json_line(
        {
            "file": name,
            "location": row.location,
            "role": row.role,
            "bits": row.bits,
            **verdict,
            "secret": row.secret,
            "safe": row.safe,
            "divides": row.divides,
            "problems": row.problems,
        }
    )
