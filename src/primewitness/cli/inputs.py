"""Numbers from arguments."""

import argparse
from collections.abc import Callable


def number(text: str) -> int:
    """An argparse type for one number."""
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("numbers", nargs="*", metavar="N", type=number)


def for_each_block(arguments: argparse.Namespace, answer: Callable[[list[int]], int]) -> int:
    """Call `answer` on the numbers, a block at a time, and return the worst exit status."""
    return answer(arguments.numbers)
