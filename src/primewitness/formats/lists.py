"""Lists of numbers: one or several a line, with comments, headings and wrapped numbers."""

import re
from collections.abc import Iterator

from primewitness.formats import literals
from primewitness.formats.decoding import LINE_TOO_LONG, MAX_LINE
from primewitness.formats.problems import Problem, quote
from primewitness.formats.reader import NO_VALUE, Item, Reader, is_wording
from primewitness.formats.splitting import Groups, Splitter

# A # that follows an operand directly is the primorial sign.
_COMMENT = re.compile(r"(?<![\w)])#.*")
_ASSIGNMENT = re.compile(r"[A-Za-z_]\w*+ *+= *+[-\d(\[{]|\[(?:mpz|np|numpy)")
# As `openssl -text` puts above each number.
_LABEL = re.compile(r"[A-Za-z][\w -]{0,40}:")


class ListReader(Reader):
    """With `hex_blocks`, each paragraph is one hex number, as RFCs print them."""

    def __init__(
        self, *, hexadecimal: bool = False, hex_blocks: bool = False, groups: Groups | None = None
    ) -> None:
        super().__init__(hexadecimal=hexadecimal or hex_blocks)
        self._hex_blocks = hex_blocks
        self._splitter = Splitter(groups, hexadecimal=hexadecimal)
        self._wrapped: list[str] = []  # The lines so far of a number that goes on.
        self._wrapped_from = self._wrapped_size = 0

    def _feed_all(self, lines: list[str]) -> Iterator[Item]:
        """Take the usual case, nothing but short decimals, in one step."""
        digits = "".join(lines)
        plain = digits.isascii() and digits.isdigit() and max(map(len, lines)) < 200
        if not plain or self._hexadecimal or self._wrapped:
            return super()._feed_all(lines)
        self.line += len(lines)
        self._started = True
        return map(int, filter(None, lines))

    def _too_long(self, line: str) -> str | None:
        if refusal := super()._too_long(line):
            return refusal
        if literals.has_overlong_spelling(line, grouped=True) and self._splitter.joins_groups(line):
            return f"{literals.SPELLING_TOO_LONG}; if these are many numbers, pass --groups split"
        return None

    def feed(self, line: str) -> Iterator[Item]:
        if not self._wrapped and line.isascii() and line.isdigit() and not self._hex_blocks:
            yield self._parse(line, self.line)
            return
        text = literals.to_ascii(line)
        if "#" in text and not NO_VALUE.fullmatch(text):
            text = _COMMENT.sub("", text).rstrip()
        if self._hex_blocks:
            yield from self._feed_block(text, ends=not line.strip())
        elif text.endswith("\\"):
            self._hold(text[:-1])
        elif text.endswith(":") and literals.COLON_HEX.fullmatch(text[:-1]):
            self._hold(text)
        elif self._wrapped and (not text or _LABEL.fullmatch(text)):
            yield from self.finish()
        elif self._wrapped:
            self._hold(text)
            yield from self.split(self._release(), self._wrapped_from)
        elif not self._started and is_wording(text) and not _ASSIGNMENT.match(text):
            yield from self._skip_heading(text)
        elif _LABEL.fullmatch(text):
            return
        elif not re.search(r"\d", text) and is_wording(text):
            yield Problem(self.line, f"{quote(text)} is not a number")
        elif text:
            self._refuse_table(text)
            yield from self.split(text, self.line)

    def _feed_block(self, text: str, *, ends: bool) -> Iterator[Item]:
        if ends:
            yield from self.finish()
        elif not (self._started or self._wrapped) and is_wording(text) and not _has_hex_word(text):
            yield from self._skip_heading(text)
        elif text:
            self._hold(re.sub(r"[\s:\\]", "", text))

    def finish(self) -> Iterator[Item]:
        if self._wrapped and self._hex_blocks:
            yield self._parse(self._release(), self._wrapped_from)
        elif self._wrapped:
            message = f"{quote(self._release())} is cut short: its last line promises another"
            yield Problem(self._wrapped_from, message)

    def split(self, text: str, line: int) -> Iterator[Item]:
        """The numbers in one whole line that is in ASCII form."""
        self._started = True
        for piece in self._splitter.split(text):
            yield self._parse(piece, line) if isinstance(piece, str) else Problem(line, str(piece))

    def _hold(self, text: str) -> None:
        if not self._wrapped:
            self._wrapped_from, self._wrapped_size = self.line, 0
        self._wrapped.append(text)
        # Charging a few characters a line bounds the time for endless short lines too.
        self._wrapped_size += max(len(text), 32)
        if self._wrapped_size > MAX_LINE:
            raise self._abandon(f"{LINE_TOO_LONG}, with the lines that continue it")

    def _release(self) -> str:
        text, self._wrapped = "".join(self._wrapped), []
        return text

    def _refuse_table(self, first_row: str) -> None:
        """Under a header with as many cells, not every cell is a number to test."""
        if self._started or not self._headings:
            return
        for delimiter in ",;\t":
            header, row = (text.rstrip(delimiter) for text in (self._headings[-1], first_row))
            if 0 < header.count(delimiter) == row.count(delimiter):
                raise self._abandon(
                    f"this is a table with the header {quote(header)}: "
                    "pass --column with a name or a position"
                )


def _has_hex_word(text: str) -> bool:
    return re.search(r"\b[0-9a-fA-F]{8}", text) is not None
