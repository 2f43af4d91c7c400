"""Exit statuses, and the ways that every command writes."""

import sys
from collections.abc import Iterable, Mapping
from contextlib import nullcontext

from primewitness.cli.progress import hide_bars

SUCCESS = 0
NEGATIVE = 1  # Something is not prime, is left unfactored or fails the audit.
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141  # What a shell reports for a process that SIGPIPE ended.


def write_lines(lines: Iterable[str]) -> None:
    """Write results to stdout, and flush, so that a pipe's reader has them at once."""
    text = "".join([f"{line}\n" for line in lines])
    with hide_bars() if sys.stdout.isatty() else nullcontext():
        sys.stdout.write(text)
        sys.stdout.flush()


def json_line(record: Mapping[str, object]) -> str:
    """One line of JSON Lines."""
    import json

    return json.dumps(record)


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that a terminal cannot act on them."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def report(message: str) -> None:
    """Write a message to stderr."""
    with hide_bars():
        print(f"primewitness: {printable(message)}", file=sys.stderr)


def report_error(message: str) -> None:
    """Write an error to stderr."""
    report(f"error: {message}")
