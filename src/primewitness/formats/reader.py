"""What the readers of lists and of tables share: blocks, headings and bad lines."""

import abc
import io
import re
from collections.abc import Iterable, Iterator

from primewitness.errors import FormatError, PrimewitnessError
from primewitness.formats import decoding, literals
from primewitness.formats.expression import parse_number
from primewitness.formats.problems import Problem, quote

Item = int | Problem

# What programs write in place of a number. It is a lost value, never a heading or a comment.
NO_VALUE = re.compile(
    r"(?i:-?(?:nan|inf|infinity|n/?a|null|none))|#(?:N/A|NAME\?|(?:DIV/0|NUM|REF|VALUE)!)"
)

MAX_HEADING_LINES = 50
_BLOCK_ITEMS = 4096
_BLOCK_BITS = 1 << 20


class Reader(abc.ABC):
    """Turns lines into numbers and problems, in order."""

    def __init__(self, *, hexadecimal: bool) -> None:
        self.line = 0
        self._hexadecimal = hexadecimal
        self._started = False
        self._headings: list[str] = []

    def read(self, stream: io.BufferedIOBase, encoding: str | None = None) -> Iterator[list[Item]]:
        """Yield blocks of bounded size, and all that is complete before waiting for input."""
        try:
            for lines in decoding.read_lines(stream, encoding):
                yield from in_blocks(self._feed_all(lines))
            yield from in_blocks(self.finish())
        except _Abandoned as error:
            yield [Problem(self.line, str(error))]
        except PrimewitnessError as error:
            yield [Problem(self.line + 1, str(error))]
        else:
            if self._headings and not self._started:
                yield [Problem(1, self._nothing_found())]

    def _feed_all(self, lines: list[str]) -> Iterator[Item]:
        for line in lines:
            self.line += 1
            if len(line) > literals.MAX_SPELLING and (refusal := self._too_long(line)):
                yield Problem(self.line, refusal)
            else:
                yield from self.feed(line)

    @abc.abstractmethod
    def feed(self, line: str) -> Iterable[Item]:
        """Take one line."""

    @abc.abstractmethod
    def finish(self) -> Iterable[Item]:
        """Give up whatever still waits for a further line."""

    def _too_long(self, line: str) -> str | None:
        """Why a line is refused unread, if it is."""
        if len(line) > decoding.MAX_LINE:
            return decoding.LINE_TOO_LONG
        if literals.has_overlong_spelling(line, grouped=False):
            return literals.SPELLING_TOO_LONG
        return None

    def _nothing_found(self) -> str:
        return f"no number was found: {quote(self._headings[0])} is not one"

    def _parse(self, text: str, line: int, *, hexadecimal: bool = False) -> Item:
        self._started = True
        hexadecimal |= self._hexadecimal
        if len(text) < 200 and text.isdigit() and text.isascii() and not hexadecimal:
            return int(text)
        try:
            return parse_number(text, hexadecimal=hexadecimal)
        except PrimewitnessError as error:
            return Problem(line, str(error))

    def _skip_heading(self, line: str) -> Iterator[Problem]:
        """Pass over a line above the first number, and say so if it might have held one."""
        self._headings.append(line[:1000])
        if len(self._headings) > MAX_HEADING_LINES:
            raise self._abandon(f"{self._nothing_found()} (in {MAX_HEADING_LINES} lines)")
        if re.search(r"\d", line):
            yield Problem(self.line, f"skipped {quote(line)} as a heading", is_note=True)

    def _abandon(self, message: str) -> FormatError:
        """An error to raise when the rest of the file cannot be read either."""
        return _Abandoned(message)


class _Abandoned(FormatError):
    pass


def is_wording(text: str) -> bool:
    """Whether text is words or a rule, as in a title, rather than a number or a mistyped one."""
    if re.fullmatch(r"[-=_*~+| ]{3,}", text):
        return True
    if NO_VALUE.fullmatch(text):
        return False
    words = re.findall(r"(?<![\w.])[^\W\d_]\w*+", text[:1000])
    if re.match(r"""[-+(\[{"' ]*+\d""", text) and len(words) < 2:
        return False
    return any(not re.fullmatch("[0-9a-fA-F]+", word) for word in words)


def in_blocks(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Group items into lists that are bounded in count and in bits."""
    block: list[Item] = []
    bits = 0
    for item in items:
        block.append(item)
        bits += item.bit_length() if isinstance(item, int) else 0
        if len(block) >= _BLOCK_ITEMS or bits >= _BLOCK_BITS:
            yield block
            block, bits = [], 0
    if block:
        yield block
