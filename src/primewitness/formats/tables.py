"""One column of a CSV, TSV or semicolon file, or of columns that spaces separate."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from primewitness.errors import FormatError
from primewitness.formats.problems import Problem, quote
from primewitness.formats.reader import NO_VALUE, Item, Reader, is_wording

# The delimiters, best first, each with the sign that a line is not split by it after all.
_SPEAKS_AGAINST = {
    **dict.fromkeys("\t;|", re.compile("^$")),
    ",": re.compile(r"^\d++ ++\d|^\d{1,3}(?:,[1-9]\d\d)*+,0\d\d(?:,\d{3})*+$"),
    " ": re.compile(r"[\t;|]|,\D"),
}
_DELIMITERS = tuple(_SPEAKS_AGAINST)
_MOST_ROW_LINES = 100
_SAMPLE_LINES = 100


class TableReader(Reader):
    """`column` is a name, in any letter case, or a position from 1."""

    def __init__(self, column: str, *, hexadecimal: bool = False) -> None:
        super().__init__(hexadecimal=hexadecimal)
        by_position = re.fullmatch(r"-?[0-9]{1,9}", column.strip())
        if not column.strip() or (by_position and int(column) < 1):
            raise FormatError(f"--column takes a name or a position from 1, not {quote(column)}")
        self._name = None if by_position else column
        self._index = int(column) - 1 if by_position else None
        self._delimiter = ","
        self._width = 0
        self._below_header = False
        self._open: list[str] = []  # The lines so far of a row whose quoted cell goes on.

    def _feed_all(self, lines: list[str]) -> Iterator[Item]:
        if self._name is None and not self._started:
            self._choose_delimiter([line for line in lines[:_SAMPLE_LINES] if _has_content(line)])
        return super()._feed_all(lines)

    def _choose_delimiter(self, sample: list[str]) -> None:
        """Take the delimiter that splits the most rows, and the usual number of cells."""
        most = 0
        self._width = 1
        for delimiter in _DELIMITERS:
            lines = [line for line in sample if not _SPEAKS_AGAINST[delimiter].search(line)]
            rows = [_cells(line, delimiter) or [] for line in lines]
            widths = Counter(len(row) for row in rows if len(row) > 1 and self._has_number(row))
            if widths.total() > most:
                most, self._delimiter = widths.total(), delimiter
                self._width = widths.most_common(1)[0][0]

    def _has_number(self, row: list[str]) -> bool:
        cell = self._cell(row)
        return bool(cell) and not is_wording(cell) and not re.search(r"[;\t|]|, ", cell)

    def _cell(self, row: list[str]) -> str:
        cell = row[self._index] if self._index is not None and self._index < len(row) else ""
        return re.sub(r"""^="(.*)"$|^'""", r"\1", cell.strip())  # Spreadsheets mark text so.

    def feed(self, line: str) -> Iterator[Item]:
        if not self._open:
            if self._name is not None and not self._started and self._take_header(line, self._name):
                return
            if not _has_content(line):
                return
            if self._index is None:
                yield from self._skip_heading(line)
                return
        self._open.append(line)
        row = _cells("\n".join(self._open), self._delimiter)
        if row is not None:
            first_line, self._open = self.line - len(self._open) + 1, []
            yield from self._take_row(row, first_line)
        elif len(self._open) >= _MOST_ROW_LINES:
            yield from self.finish()

    def finish(self) -> Iterator[Item]:
        """Report the row whose quotes never closed, and read the lines after it afresh."""
        while self._open:
            (first, *rest), self._open = self._open, []
            self.line -= len(rest)
            self._started = self._started or self._name is not None
            yield Problem(self.line, f"the quotes in {quote(first)} do not pair up")
            for line in rest:
                self.line += 1
                row = _cells(line, self._delimiter)
                if row is None:
                    yield Problem(self.line, f"the quotes in {quote(line)} do not pair up")
                elif _has_content(line):
                    yield from self._take_row(row, self.line)

    def _take_header(self, line: str, name: str) -> bool:
        # A line with spaces is a header only if they align it; otherwise it may be a title.
        for delimiter in _DELIMITERS if "  " in line.strip() else _DELIMITERS[:-1]:
            row = _cells(line, delimiter) or []
            if delimiter == " " and row[:1] == ["#"]:
                del row[0]
            places = [i for i, cell in enumerate(row) if _folded(cell) == _folded(name)]
            if len(places) > 1:
                raise self._abandon(f"several columns are called {quote(name)}: give a position")
            if places:
                self._index, self._delimiter, self._width = places[0], delimiter, len(row)
                return True
        return False

    def _take_row(self, row: list[str], line: int) -> Iterator[Item]:
        cell = self._cell(row)
        whole = self._delimiter.join(row)
        if self._name is None and not self._started:
            known_width = self._width > (self._index or 0)
            titled = (known_width and len(row) != self._width) or not cell
            if not self._below_header and (is_wording(cell) or (titled and is_wording(whole))):
                self._below_header = not titled and len(row) > 1 and self._delimiter != " "
                yield from self._skip_heading(whole)
                return
        if not self._started and self._width <= (self._index or 0):
            self._width = len(row)  # No row of the sample had a number to go by.
        self._started = True
        # Only a real delimiter can mark an empty cell, so rows that spaces split must be full.
        short = self._delimiter == " " and len(row) < self._width
        if not cell:
            yield Problem(line, f"{quote(whole)} has nothing in the chosen column")
        elif short or any(map(str.strip, row[self._width :])):
            advice = "" if self._delimiter == " " else ": put quotes around a cell that holds one"
            cells = f"{len(row)} cells rather than {self._width}, split at {self._delimiter!r}"
            yield Problem(line, f"{quote(whole)} has {cells}{advice}")
        else:
            yield self._parse(cell, line)

    def _nothing_found(self) -> str:
        if self._name is None:
            return f"no number was found in that column, below {quote(self._headings[0])}"
        if self._index is not None:
            return f"no number was found in the column {quote(self._name)}"
        header = max(self._headings[:10], key=lambda line: len(re.findall(r"[,;\t|] *+\D", line)))
        return f"no column is called {quote(self._name)}: the header seems to be {header[:200]!r}"


def _has_content(line: str) -> bool:
    is_comment = line.lstrip().startswith("#") and not NO_VALUE.match(line.lstrip())
    return not is_comment and bool(line.strip(' \t,;|"\ufeff\xa0'))


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().strip("# \ufeff").split())


def _cells(text: str, delimiter: str) -> list[str] | None:
    """The cells of a row, or None while one of them has an open quote."""
    if delimiter == " ":
        return re.sub(r"\s#.*", "", text).split()
    if '"' not in text:
        return text.split(delimiter)
    try:
        # A reader that asks for a second line is inside a quoted cell.
        reader = csv.reader([text, ""], delimiter=delimiter, skipinitialspace=True)
        row = next(reader)
    except csv.Error:
        return None
    return row if reader.line_num == 1 else None
