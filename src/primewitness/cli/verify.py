"""Verify primality certificates, from Primo, PARI, CM or 'primewitness prove'.

It reads Primo's formats 3 and 4 and PARI's vector, and prints the number that each file proves
prime: see that it is yours. A failure names the step and the check, and does not mean "composite".

Exit status: 0 all are proofs, 1 one is not, 2 one is unreadable.

example:
  primewitness prove 2^255-19 --certificate proof.out
  primewitness verify proof.out
"""

import argparse

from primewitness.cli.inputs import open_input
from primewitness.cli.output import (
    BAD_INPUT,
    NEGATIVE,
    SUCCESS,
    json_line,
    printable,
    report_error,
    write_lines,
)
from primewitness.cli.progress import progress_bar
from primewitness.proving.checks import Fault
from primewitness.proving.text.reading import read_certificate, text_of
from primewitness.proving.verification import first_fault
from primewitness.support.integers import abbreviate, decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate (- is stdin)")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    return max([_verify(name, arguments.json) for name in arguments.files])


def _verify(name: str, as_json: bool) -> int:
    try:
        with open_input(name) as stream:
            n, steps = read_certificate(text_of(stream))
    except (OSError, ValueError) as error:
        report_error(f"{name}: {getattr(error, 'strerror', None) or error}")
        return BAD_INPUT
    with progress_bar("verifying", "steps") as progress:
        fault = first_fault(n, steps, progress)
    if as_json:
        record = {"file": name, "n": decimal(n), "proven": fault is None, "steps": len(steps)}
        record["failed_step"], record["failed_check"] = fault or (None, None)
        write_lines([json_line(record)])
    else:
        write_lines([f"{printable(name)}: {_in_words(n, len(steps), fault)}"])
    return SUCCESS if fault is None else NEGATIVE


def _in_words(n: int, steps: int, fault: Fault | None) -> str:
    if fault is None:
        return f"proves that {decimal(n)} is prime ({steps} step{'s' * (steps != 1)})"
    where = "the end of the chain" if fault.step is None else f"step {fault.step}"
    return f"not a proof for {abbreviate(n)}: {where} fails the check '{fault.condition}'"
