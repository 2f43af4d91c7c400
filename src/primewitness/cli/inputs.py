"""Numbers from arguments, files and stdin."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import groupby
from typing import cast

from primewitness.cli.output import BAD_INPUT, SUCCESS, report, report_error
from primewitness.cli.progress import progress_bar
from primewitness.errors import PrimewitnessError
from primewitness.formats.expression import parse_number
from primewitness.formats.lists import ListReader
from primewitness.formats.literals import to_ascii
from primewitness.formats.problems import Problem
from primewitness.formats.reader import Item, Reader, in_blocks
from primewitness.support.integers import abbreviate

Answer = Callable[[list[int]], int]


def number(text: str) -> int:
    """An argparse type for one number."""
    try:
        return parse_number(text)
    except PrimewitnessError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_number(parser: argparse.ArgumentParser) -> None:
    """Add the argument of a command that takes one number, which `one_number` reads."""
    parser.add_argument("n", metavar="N", help="decimal, 0x hex, or an expression such as 2^127-1")
    parser.add_argument("--hex", action="store_true", help="read N as hex digits")


def one_number(arguments: argparse.Namespace) -> int:
    return parse_number(arguments.n, hexadecimal=arguments.hex)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of a command that takes a list, which `for_each_block` reads."""
    parser.add_argument(
        "numbers",
        nargs="*",
        metavar="N",
        help="decimal, 0x hex, or an expression such as 2^127-1; with none, read stdin",
    )
    group = parser.add_argument_group("input")
    group.add_argument(
        "--file", action="append", metavar="F", help="read a list from F (- is stdin); repeatable"
    )
    group.add_argument(
        "--column", metavar="NAME|K", help="read one column of a table, by name or position from 1"
    )
    group.add_argument("--hex", action="store_true", help="read the numbers as hex digits")
    group.add_argument(
        "--hex-block",
        action="store_true",
        help="read each paragraph as one hex number, as RFCs print them",
    )
    group.add_argument(
        "--groups",
        choices=["join", "split"],
        help="whether 101,103,107 and 101 103 107 are one number or three",
    )
    group.add_argument("--encoding", metavar="NAME", help="the files' encoding, if not detected")


def for_each_block(arguments: argparse.Namespace, answer: Answer) -> int:
    """Call `answer` on the numbers, a block at a time, and return the worst exit status."""
    texts = [text for text in arguments.numbers if text != "-"]
    names = (arguments.file or []) + ["-"] * (len(texts) < len(arguments.numbers))
    if arguments.column is not None and (texts or arguments.hex_block):
        raise ValueError("--column reads a table from --file or stdin, and excludes --hex-block")
    statuses = [_answer_all(in_blocks(_from_arguments(arguments, texts)), None, answer)]
    statuses += [_answer_file(arguments, name, answer) for name in names or ["-"] * (not texts)]
    if statuses.count(None) == len(statuses):
        raise ValueError("no number was given: pass some as arguments, with --file or on stdin")
    return max(status or SUCCESS for status in statuses)


def for_each_number(arguments: argparse.Namespace, answer: Callable[[int], int]) -> int:
    """Like `for_each_block`, one number at a time."""
    return for_each_block(arguments, lambda numbers: max(attempt(answer, n) for n in numbers))


def attempt(answer: Callable[[int], int], n: int) -> int:
    """Answer for n. If it is refused, say why, so that the other numbers still get their turn."""
    try:
        return answer(n)
    except ValueError as error:
        report_error(f"{abbreviate(n)}: {error}")
        return BAD_INPUT


def only_number(arguments: argparse.Namespace, flag: str) -> int:
    """The list's number, when `flag` allows just one."""
    found: list[int] = []
    refusal = ValueError(f"{flag} needs exactly one number")

    def collect(numbers: list[int]) -> int:
        found.extend(numbers)
        if len(found) > 1:
            raise refusal
        return SUCCESS

    if for_each_block(arguments, collect) != SUCCESS:
        raise refusal
    return found[0]


def open_input(name: str) -> AbstractContextManager[io.BufferedIOBase]:
    """Open a file, or stdin for "-"."""
    if name != "-":
        return open(name, "rb")
    if sys.stdin is None:
        raise ValueError("stdin is closed")
    return nullcontext(cast(io.BufferedIOBase, sys.stdin.buffer))


def _from_arguments(arguments: argparse.Namespace, texts: list[str]) -> Iterator[Item]:
    if arguments.hex_block and texts:
        texts = ["".join("".join(texts).split())]
    for text in texts:
        reader = ListReader(
            hexadecimal=arguments.hex or arguments.hex_block, groups=arguments.groups
        )
        items = reader.split(to_ascii(text).replace("\\\n", "").replace("\n", "\t"), 0)
        yield next(items, Problem(0, "an argument has no number in it"))
        yield from items
        if os.path.isfile(text) and not text.isdigit():
            yield Problem(0, f"to read that file, pass --file {text}", is_note=True)


def _answer_file(arguments: argparse.Namespace, name: str, answer: Answer) -> int | None:
    reader: Reader
    if arguments.column is not None:
        from primewitness.formats.tables import TableReader

        reader = TableReader(arguments.column, hexadecimal=arguments.hex)
    else:
        reader = ListReader(
            hexadecimal=arguments.hex, hex_blocks=arguments.hex_block, groups=arguments.groups
        )
    try:
        opened = open_input(name)
    except OSError as error:
        report_error(f"{name}: {error.strerror}")
        return BAD_INPUT

    with opened as stream:
        if stream.isatty():
            report("reading numbers from the terminal; end with Ctrl-D")
        size = os.path.getsize(name) if name != "-" and stream.seekable() else 0
        unit = "bytes" if size else "lines"
        with progress_bar("reading", unit, wanted=not stream.isatty()) as progress:

            def blocks() -> Iterator[list[Item]]:
                for block in reader.read(stream, arguments.encoding):
                    yield block
                    if progress is not None:
                        progress(stream.tell() if size else reader.line, size or None)

            return _answer_all(blocks(), "<stdin>" if name == "-" else name, answer)


def _answer_all(blocks: Iterator[list[Item]], name: str | None, answer: Answer) -> int | None:
    """The worst exit status, or None if there was neither a number nor an error."""
    worst = None
    for block in blocks:
        for kind, items in groupby(block, type):
            if kind is int:
                worst = max(worst or SUCCESS, answer(cast(list[int], list(items))))
                continue
            for problem in cast(Iterator[Problem], items):
                where = f"{name}, line {problem.line}: " if name else ""
                (report if problem.is_note else report_error)(where + problem.message)
                worst = worst if problem.is_note else BAD_INPUT
    return worst
