"""Check that the numbers in key and parameter files are what they claim to be.

It reads OpenSSH moduli, DH and DSA parameters, RSA keys and certificates, in PEM, DER, PKCS#7,
OpenSSH or JWK form. A crafted composite passes with probability at most 2^-128. All the RSA moduli
of a run are compared for shared primes, so name the files together.

Exit status: 0 all is well; 1 a composite, an inconsistency, a weak modulus, or a DH prime that
is not safe and names no subgroup; 2 something could not be read.

example:
  primewitness audit dh.pem key.pem
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from itertools import chain

from primewitness.auditing.files import audit_entry, compare_moduli, in_file
from primewitness.auditing.keyfiles.loading import Loaded, load_entries
from primewitness.auditing.keyfiles.material import Foreign
from primewitness.auditing.report import AuditReport, AuditRow
from primewitness.cli import cluster, inputs, output, passphrases
from primewitness.cli.output import BAD_INPUT, NEGATIVE, SUCCESS, printable, report_error
from primewitness.cli.progress import progress_bar
from primewitness.cli.verdicts import verdict_record
from primewitness.errors import PrimewitnessError
from primewitness.explanation.wording import describe
from primewitness.support.integers import abbreviate, decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file to audit (- is stdin)")
    passphrases.add_arguments(parser)
    parser.add_argument(
        "--show-secrets", action="store_true", help="print private primes and a modulus's factors"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object a row")
    cluster.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    stored = passphrases.read_stored(arguments)
    form = _as_json if arguments.json else _in_words
    with cluster.connect(arguments.scheduler) as executor:
        # No modulus is known to be sound until the last file has been read.
        files = list(_read_files(arguments.files, stored))
        with progress_bar("comparing", "moduli") as progress:
            partners = compare_moduli(chain(*(in_file(*file) for file in files)), progress)
        status = SUCCESS if len(files) == len(arguments.files) else BAD_INPUT
        done, total = 0, sum(len(entries) for _, entries in files)
        with progress_bar("auditing", "entries") as progress:
            for name, entries in files:
                for entry in entries:
                    if progress is not None:
                        progress(done, total)
                    done += 1
                    report = audit_entry(entry, partners, executor)
                    output.write_lines(form(name, x, arguments.show_secrets) for x in report.rows)
                    status = max(status, _conclude(name, report))
                if all(isinstance(material, Foreign) for _, material in entries):
                    report_error(f"{name}: there is nothing to audit in it")
                    status = BAD_INPUT
    return status


def _read_files(names: list[str], stored: bytes | None) -> Iterator[tuple[str, list[Loaded]]]:
    """The entries of each file that can be read. The others are reported."""
    with progress_bar("reading", "files") as progress:
        for done, name in enumerate(names):
            if progress is not None:
                progress(done, len(names))
            try:
                with inputs.open_input(name) as stream:
                    entries = load_entries(stream, passphrases.for_file(name, stored))
            except (OSError, PrimewitnessError) as error:
                report_error(f"{name}: {getattr(error, 'strerror', None) or error}")
            else:
                yield name, entries


def _conclude(name: str, report: AuditReport) -> int:
    """Write an entry's messages, and return its status."""
    for note in report.skipped:
        output.report(f"{name}, {note}")
    for error in report.errors:
        report_error(f"{name}, {error}")
    failed = any(row.problems for row in report.rows)
    return BAD_INPUT if report.errors else NEGATIVE if failed else SUCCESS


def _in_words(name: str, row: AuditRow, show_secrets: bool) -> str:
    hidden = row.secret and not show_secrets
    facts = [f"{row.bits} bits"]
    if row.secret and show_secrets:
        facts += [decimal(row.verdict.n), describe(row.verdict)]
    else:
        facts.append(describe(row.verdict, lambda x: "withheld" if hidden else abbreviate(x, 32)))
    # A prime with a named subgroup need not be safe, so that is no news in a row that passes.
    if row.safe or (row.safe is not None and row.verdict and row.problems):
        facts.append("safe" if row.safe else "not safe")
    if row.generator_order is not None:
        facts.append(f"generator of order {row.generator_order}")
    if row.divides:
        facts.append("divides p - 1")
    outcome = f"FAIL: {'; '.join(row.problems)}" if row.problems else "ok"
    return (
        f"{printable(name)}, {row.location}: {row.role}, {', '.join(facts)}: {printable(outcome)}"
    )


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
            "generator_order": row.generator_order,
        }
    )
