"""What may stand before a line's numbers: a label, a bullet or a rank."""

import re

from primewitness.errors import FormatError
from primewitness.formats import literals, prose
from primewitness.formats.problems import quote

_LABEL = re.compile(
    r"""(?!dtype=|shape=)(["']?[^\W\d][^:=]{0,99}?|%\d+)(?<![<>!~]) *+(:=|<-|=(?!=)|:(?!//)) *+"""
)
_NAME = r"""["']?[%\w.]+(?:[(\[]\w*[)\]])?["']?"""
_DECLARATION = rf"(?:[A-Za-z_][\w<>\[\]]* ){{0,5}}{_NAME}"
# The last word of a label whose value is about the list, and is no part of it.
_ABOUT = (
    r"(?i)(?:^|[ _-])(?:count|total|sum|mean|average|limit|bound|range|size|length|bits|digits"
    r"|rounds|seed|version|year|date|time|elapsed|page|rows|lines|id|author|source|title|note"
    r"|generated|created|updated|exported|unnamed)$|^(?:number of|no\. of|how many|total) "
)
_MARKER = re.compile(r"(?:([-+*•◦▪‣])|(\d{1,9})[.):]|\((\d{1,9})\))[ \t]++(?=[\w(`*-])")
# R starts each line of a vector with the index of its first element.
_R_INDEX = re.compile(r'\[\d++\] ++(?=[-\d"])')


def split(text: str) -> tuple[str, str]:
    """The label, with its sign, and the rest. With no label, the first is empty.

    >>> split("Primes below 100: 2, 3"), split("00:c3:5f")
    (('Primes below 100:', '2, 3'), ('', '00:c3:5f'))
    """
    label = _LABEL.match(text)
    if label is None or literals.COLON_HEX.fullmatch(text.removesuffix(":")):
        return "", text
    name, value = label[1].strip(), text[label.end() :]
    if not re.fullmatch(_NAME, name):
        if label[2] == ":":
            is_time = re.match(r"\d:\d", text[label.start(2) - 1 :])
            is_label = not is_time and prose.is_prose(name)
        else:
            is_title = re.search(r"\b(?:for|with|where|when)\b", name)
            is_label = not is_title and bool(
                re.fullmatch(_DECLARATION, name) or prose.is_prose(name)
            )
        if not is_label or name.count("(") != name.count(")") or "[" in name.partition("]")[2]:
            return "", text
    return name + label[2], value


def without_labels(text: str) -> str:
    """The values of `p = 91, q = 97`, or of OpenSSL's `65537 (0x10001)`, once the first is off."""
    if both := re.fullmatch(r"(-?\d{1,99}) \((-?0x[0-9a-fA-F]{1,99})\)", text):
        return both[2] if int(both[1]) == int(both[2], 16) else text
    return re.sub(r"(?<=[,; \t])(?!dtype|shape)[A-Za-z_]\w{0,40}+ *+(?:=|: ) *+", "; ", text)


def is_heading(text: str, *, hexadecimal: bool, surely: bool = False) -> bool:
    """Whether a line is prose, such as a title or `Date: 2024-12-20`, and holds no value."""
    label, value = split(text)
    if not label:
        return not (hexadecimal and _has_hex_word(text)) and prose.is_prose(text, surely=surely)
    if not value:
        return False
    if is_about_the_list(label):
        if not re.search(r"\d", value) and not literals.NO_VALUE.fullmatch(value):
            return True
        if not surely and not re.search(r"\d[,; ] *\d+\b(?![-:])", re.sub(r",\d\d\d\b", "", value)):
            return True
    if re.fullmatch(r"\d{4}-\d\d-\d\d.{0,20}|\d\d?([./])\d\d?\1\d{4}.{0,20}", value):
        return True
    if len(label) <= 3 or (hexadecimal and _has_hex_word(value)):
        return False
    if label.endswith(":") and re.fullmatch(r"[01] ?- ?\d+", value):  # A range, not a difference.
        return True
    return prose.is_prose(value, surely=surely) or bool(re.fullmatch(r"\d+ \(?mod \d+\)?", value))


def is_about_the_list(label: str) -> bool:
    """Whether a label is one such as `Total:`, whose value is no member of the list."""
    is_named = re.search(_ABOUT, label[:-1]) and not re.search(r"\d", label)
    return label.endswith(":") and bool(is_named)


def _has_hex_word(text: str) -> bool:
    return re.search(r"\b[0-9a-fA-F]{8,}\b", text) is not None


class Markers:
    """Takes off bullets and ranks, where the lines before show that they are no numbers."""

    def __init__(self) -> None:
        self._may_be_bullet = True
        self._rank: int | None = None

    def restart(self) -> None:
        """A label begins a new list."""
        self._may_be_bullet = True

    def strip(self, text: str) -> str:
        if index := _R_INDEX.match(text):
            return text[index.end() :]
        marker = _MARKER.match(text)
        if marker is None:
            self._may_be_bullet = False
            return text
        if marker[1] is None:
            rank, before = int(marker[2] or marker[3]), self._rank
            if rank > 1 and rank - 1 != before:
                self._rank = None if before is None else rank  # Only the gap is refused.
                raise FormatError(
                    f"{quote(text)} starts with a number that may be its rank, but does not count "
                    "on from 1: remove it, or pass --column 2"
                )
            self._rank = rank
        elif marker[1] in "-+*" and not self._may_be_bullet:
            raise FormatError(
                f"{quote(text)} starts with a sign or a bullet, unlike the line before: "
                "remove it or the space after it, or join the lines"
            )
        return re.sub(r"^(`|\*\*)(.+)\1$", r"\2", text[marker.end() :])
