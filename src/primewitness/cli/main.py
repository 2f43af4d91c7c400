"""Finds the command, runs it, and turns every ending into an exit status.

A command is a module with `add_arguments(parser)` and `run(arguments) -> int`. Its docstring is
its help. Only the module that is asked for is imported.
"""

import argparse
import importlib
import io
import os
import re
import sys
import textwrap
from collections.abc import Sequence

from primewitness import __version__, engines
from primewitness.cli.output import BAD_INPUT, INTERRUPTED, PIPE_CLOSED, report_error
from primewitness.cli.words import join_arithmetic
from primewitness.parallel.tasks import thread_count

COMMANDS = {
    "check": "test numbers, and give the evidence",
    "prove": "prove a number prime, with no assumption",
    "verify": "check primality certificates",
    "explain": "show each step of the test",
    "liars": "list or plot the bases that a composite passes",
    "factor": "factor numbers into primes",
    "rsa": "recover an RSA key's primes from n, e and d",
    "generate": "generate random primes and safe primes",
    "next": "the first prime after a number",
    "previous": "the last prime before a number",
    "primes": "list or count the primes in a range",
    "audit": "check the numbers in key and parameter files",
    "info": "show the engine, the threads and the versions",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if sys.stdout is None or sys.stderr is None:  # Closed by the caller: there is no way to answer.
        return BAD_INPUT
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(sys.argv[1:] if argv is None else argv)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    except OSError as error:
        report_error(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        _discard_output()
    except MemoryError:
        report_error("out of memory")
    except ValueError as error:
        report_error(str(error))
    return BAD_INPUT


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing on output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _dispatch(argv: Sequence[str]) -> int:
    name = argv[0] if argv and argv[0] in COMMANDS else _overview().parse_args(argv[:1]).command
    command = importlib.import_module(f"primewitness.cli.{name}")
    parser = argparse.ArgumentParser(
        prog=f"primewitness {name}",
        description=_wrapped(command.__doc__ or ""),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # An abbreviation would break as soon as a later flag shared it.
    )
    # argparse takes -7 for a value but -2^5 and -0x7 for flags, and has no public way to say so.
    parser._negative_number_matcher = re.compile(r"-[\d(]")
    command.add_arguments(parser)
    parse = parser.parse_args if "--" in argv else parser.parse_intermixed_args
    arguments = parse(argv[1:] if "--hex" in argv else join_arithmetic(argv[1:]))
    engines.current()  # A wrong setting is an error at once, whatever the input.
    thread_count()
    status: int = command.run(arguments)
    return status


def _wrapped(text: str) -> str:
    """Fit the prose to a narrow terminal, and leave the examples as they are."""
    paragraphs = text.split("\n\n")
    return "\n\n".join(p if p.startswith("example") else textwrap.fill(p, 78) for p in paragraphs)


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="primewitness",
        description="Miller-Rabin primality testing in which every answer carries its evidence.",
        epilog="Exit status: 0 all prime, or done; 1 something is not prime, is left unfactored "
        "or fails the audit; 2 bad input; 130 interrupted.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"primewitness {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
