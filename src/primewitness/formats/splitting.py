"""Cuts one line of a list into the texts of its numbers."""

import re
from collections.abc import Iterator
from typing import Literal

from primewitness.errors import FormatError
from primewitness.formats import literals
from primewitness.formats.expression import MAX_NESTING
from primewitness.formats.problems import quote

Groups = Literal["join", "split"]

_PIECE = re.compile(r"""=?"([^"]*+)"|'([^']*+)'|((?:[^;\t,"]|,(?![ \t"']|$))++)|(")""")
_WRAPPED = re.compile(r"\b(?:mpz|(?:np|numpy)\.u?int\d{1,2})\((-?\d++)\)")


class Splitter:
    """Remembers what earlier lines settled: open brackets, and that spaces separate numbers."""

    def __init__(self, groups: Groups | None, *, hexadecimal: bool) -> None:
        self._groups = "split" if hexadecimal else groups
        self._hexadecimal = hexadecimal
        self._depth = 0
        self._spaces_separate = False

    def joins_groups(self, line: str) -> bool:
        """Whether groups of three digits in this line may be one number."""
        if self._groups:
            return self._groups == "join"
        listed = self._depth or self._spaces_separate or "[" in line or "{" in line
        return not listed or re.search(r"[, ]0\d\d", line) is not None

    def split(self, line: str) -> Iterator[str | FormatError]:
        """Yield each number's text, or the reason why a stretch cannot be cut up."""
        line = re.sub(r"^[A-Za-z_]\w*+ *+= *+", "", line)
        line = _WRAPPED.sub(r"\1", line) if "(" in line else line
        if line.startswith("(") and line.endswith(")") and "," in line:
            line = f"[{line[1:-1]}]"
        for part in re.split(r"([\[\]{}])", re.sub(r" {3,}", "  ", line)):
            if part in ("[", "{"):
                self._depth += 1
                if self._depth > MAX_NESTING:
                    self._depth = 0
                    yield FormatError(f"the brackets nest too deeply: the limit is {MAX_NESTING}")
                    return
            elif part in ("]", "}"):
                self._depth = max(0, self._depth - 1)
            elif part:
                yield from self._pieces(part)

    def _pieces(self, text: str) -> Iterator[str | FormatError]:
        """Quotes, semicolons, tabs and a comma before a space can only separate."""
        for match in _PIECE.finditer(re.sub(r"(^|[;\t,]) +", r"\1\t", text)):
            piece = match[match.lastindex or 0].strip().removeprefix("'")
            if match.lastindex == 3:
                yield from self._cut(piece, " ")
            elif piece:
                yield piece

    def _cut(self, text: str, separator: str) -> Iterator[str | FormatError]:
        """Cut at spaces and then at commas, unless they group the digits of one number."""
        if (grouped := literals.GROUPED.fullmatch(text)) and not self._hexadecimal:
            if self._groups == "join" or re.search("[, ]0", text):
                yield text
                return
            if not (self._groups or self._depth or (grouped[1] == " " and self._spaces_separate)):
                yield FormatError(
                    f"{quote(text)} may be one number or {text.count(grouped[1]) + 1}: pass "
                    "--groups join or --groups split, or put ', ' between numbers"
                )
                return
        if separator == " ":
            text = re.sub(r"(?<=[-+*/^(]) +| +(?=[*/^)!]|[-+] )", "", text)
        parts = list(filter(None, text.split(separator)))
        if len(parts) > 1 and (doubt := self._doubt(text, parts)):
            yield doubt
        elif separator == ",":
            yield from parts
        else:
            self._spaces_separate |= len(parts) > 1 and all(map(str.isdigit, parts))
            for part in parts:
                yield from self._cut(part, ",") if "," in part else (part,)

    def _doubt(self, text: str, parts: list[str]) -> FormatError | None:
        """Why these parts may not be a list after all."""
        if self._hexadecimal:
            return None
        if literals.ROUNDED.fullmatch(text):
            return literals.unreadable(text)
        if re.search(r"\d,\d{3}\.\d", text):
            return FormatError(
                f"{quote(text)} is not written as an integer: it has a decimal point"
            )
        if self._groups != "split" and re.search(r"\d[, ]0\d{1,2}\b", text):
            return FormatError(
                f"{quote(text)} mixes digit groups with other things: write each number without "
                "inner spaces or commas, or pass --groups split"
            )
        if re.search(r" [-+]", text) and any(re.search(r".[-+*/^!#e]", part) for part in parts):
            return FormatError(
                f"{quote(text)} may be one expression or a list: put a space on both sides of "
                "the sign or on neither, or put ', ' between numbers"
            )
        return None
