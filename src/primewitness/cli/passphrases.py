"""The passphrase of an encrypted key, from a file or the terminal."""

import argparse
import getpass
import sys
from functools import cache

from primewitness.auditing.keyfiles.encrypted import Passphrase
from primewitness.cli import inputs
from primewitness.cli.output import printable
from primewitness.cli.progress import hide_bars


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--passphrase-file", metavar="F", help="open encrypted keys with the first line of F"
    )


def read_stored(arguments: argparse.Namespace) -> bytes | None:
    if arguments.passphrase_file is None:
        return None
    with inputs.open_input(arguments.passphrase_file) as stream:
        return stream.readline(1 << 16).rstrip(b"\r\n").removeprefix(b"\xef\xbb\xbf")


def for_file(name: str, stored: bytes | None) -> Passphrase:
    """The stored passphrase, or else the one that is typed when a key first needs it."""

    @cache
    def passphrase() -> bytes | None:
        if stored is not None or sys.stdin is None or not sys.stdin.isatty():
            return stored
        with hide_bars():
            try:
                return getpass.getpass(f"Passphrase for {printable(name)}: ").encode()
            except EOFError:
                return None

    return passphrase
