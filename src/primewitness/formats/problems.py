"""What a reader says about input that it cannot take."""

from typing import NamedTuple


class Problem(NamedTuple):
    """A fault on one line, after which reading goes on. A mere note loses no number."""

    line: int
    message: str
    is_note: bool = False


def quote(text: str) -> str:
    """The start of some input, safe to put in a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
