"""Tells prose, which may be skipped above and below the data, from what could be data."""

import re
from collections.abc import Iterator

from primewitness.formats import literals
from primewitness.formats.items import UnreadableError
from primewitness.formats.problems import Problem, quote

MAX_LINES = 50
_LONGEST = 1000

# A # that follows an operand directly is the primorial sign, and 7 // 2 is no comment.
_COMMENT = re.compile(r"(?<![\w)])#.*|^//.*|(?<=\s)// *+[^\W\d].*")

# The longer patterns are compiled on first use, which a plain list never makes.
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_NUMBER = r"\d++(?:[,_]\d\d\d(?!\d)| 000(?!\d))*+(?:(?:\^|\*\*|e)\(?\d++\)?)?"
_COUNTED = (
    r"(?:\w*primes|numbers|integers|values|candidates|composites|entries|terms|rows?|lines|items"
    r"|results|records|pairs|digits|bits?|bytes|rounds|seconds|secs?|ms|minutes|million|billion)"
)
# Any number may follow a bound. After a name, a long one that is not round is more likely data.
_BOUNDING = (
    r"(?:below|under|above|over|to|upto|than|from|through|till|until|after|before|mod|modulo"
    r"|seed|job)"
)
_NAMING = (
    r"(?:first|last|top|next|smallest|largest|of|in|by|at|per|base|bits|digits|length|size|table"
    r"|page|list|batch|run|part|set|version|n[or]\.|chapter|section|figure|exercise|problem|sheet"
    r"|group|step|week|day|round|sample|experiment|homework|lab|file|rfc|fips|pkcs|cs|math)"
)
# Digits that are no number at all, and then the places in which a title uses one.
_NOT_NUMBERS = "|".join(
    [
        r"\w+://\S+|\S+@\S+|\S+\.(?:txt|csv|py|com|org|edu)\b",
        r"\b\d{4}([-/.])\d\d?\1\d\d?(?:T|\b)|\b\d\d?([-/.])\d\d?\2\d{2,4}\b",
        r"(?<![\d:])\d\d?:\d\d(?::\d\d)?(?![\d:])(?:\.\d+)?(?:Z| ?[-+]\d\d:?\d\d)?",
        rf"\b\d\d? {_MONTH},? \d{{4}}\b|\b{_MONTH} +\d\d?\b(?:, \d{{4}}\b)?",
        r"[\w^*+()-]*(?:[\d^*][k-q]\b|\^\(?[a-z]\b|\b[a-z]\)?[*^#!])[\w^*+()#!-]*(?: [-+] \d\b)?",
        r"\b\d+ \(?mod \d+\)?|\bv?\d+(?:\.\d+)+\b|\b[a-z]+-\d+\b|\bA\d{6}\b",
    ]
)
_EXPLAINED = "|".join(
    [
        rf"\b{_NUMBER}(?:st|nd|rd|th)\b(?:(?: [a-z]+)? is [\d,]+)?",
        rf"\b(?:between )?{_NUMBER} ?(?:\.\.+|to|through) ?{_NUMBER}",
        r"\bbases \d+(?:, ?\d+)*(?:,? and \d+)?",
        rf"\bbetween {_NUMBER} and {_NUMBER}|(?<![\w^*])\d+-\d+\b",
        rf"\b{_NUMBER}(?:-[a-z]+|(?: (?!is|are|has|and|or)[a-z-]+){{0,3}}? {_COUNTED}\b)",
        rf"\b{_NAMING} (?:\d{{1,3}}(?:[, ]?000)+|\d{{1,4}})(?![\w^*]|,\d)",
        rf"(?:\b{_BOUNDING} |[,(] ?[a-z]+ ?= ?|\b(?:for|with) [a-z]+ ?= ?){_NUMBER}\b",
        rf"(?<![-=<>])[<>≤≥]=? ?{_NUMBER}\b(?!>)",  # Neither an arrow nor angle brackets.
    ]
)
_SHORT_TITLE = rf"(?i)\(?{_NUMBER} {_COUNTED}\)?\.?|\d+(?:st|nd|rd|th) [a-z]+|A\d{{6}}"
_FREE = r"(?<![\w.])(?:\d[\w^*+.-]*|(?-i:M_?)\d+\b|(?=[a-f]*\d)[a-f][\da-f]{3,}\b|[a-z]_?\d{5,}\b)"
_WORD = re.compile(r"(?<![\w.])[^\W\d_]\w*+")
_SPELLED = (
    r"(?i)(?:(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|hundred"
    r"|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|thousand|million|and)\b[ ,.-]*)++"
)


def clean(line: str) -> str:
    """A line in ASCII form, without its comment."""
    text = literals.to_ascii(line)
    if ("#" in text or "//" in text) and not literals.NO_VALUE.fullmatch(text):
        return _COMMENT.sub("", text).rstrip()
    return text


def is_rule(text: str) -> bool:
    """Whether text is only a drawn line, or the fence of a block of code."""
    rule = r"[-=_*~+|: \u2500-\u257f]{3,}|```\w*"
    return re.fullmatch(rule, text) is not None and re.search(r"[-=_*~`─━═]", text) is not None


def is_wording(text: str) -> bool:
    """Whether text is words, rather than a number or a mistyped one."""
    if literals.NO_VALUE.fullmatch(text) or literals.MERSENNE.fullmatch(text):
        return False
    words = _WORD.findall(text[:_LONGEST])
    if re.match(r"""[-+(\[{"' ]*+\d""", text) and len(words) < 2:
        return False
    return any(not re.fullmatch("[0-9a-fA-F]+", word) for word in words)


def is_prose(text: str, *, surely: bool = False) -> bool:
    """Whether text is words in which no number stands as data would.

    A short number in the middle of a sentence may be either. It passes, unless `surely`.
    """
    if "<" in text and len(text) <= _LONGEST:  # Tags make no words of what they enclose.
        text = re.sub(r"</?[A-Za-z]\w*+[^<>\d]*+>", " ", text).strip() or "tags"
    if len(text) < 50 and re.fullmatch(_SHORT_TITLE, text):
        return True
    if not is_wording(text) or re.fullmatch(_SPELLED, text[:_LONGEST]):
        return False
    if not re.search(r"\d", text):
        return True
    if len(text) > _LONGEST or re.fullmatch(r"[A-Za-z]_?\d\d+\W*", text):  # As in l01 for 101.
        return False
    rest = re.sub(_NOT_NUMBERS, "word", text, flags=re.IGNORECASE)
    rest = re.sub(_EXPLAINED, _as_word, rest, flags=re.IGNORECASE)
    return all(
        _is_incidental(rest[: free.start()], free[0].rstrip("."), rest[free.end() :], surely)
        for free in re.finditer(_FREE, rest, re.IGNORECASE)
    )


def _as_word(phrase: re.Match[str]) -> str:
    """Leave a mark by which a number that follows is seen to go on from this one."""
    return "§" if phrase[0][-1].isdigit() else "word"


def _is_incidental(before: str, number: str, after: str, surely: bool) -> bool:
    if re.match(r"(?:[ ,;\t|]+| and | or )\d| is\b| ?=", after):
        return False
    if re.search(r"\S[,;|]$|\t$|[=\[{][ '\"]*$|\w\($|§(?:[,;]? | and | or )$", before):
        return False
    if re.match(r"[,;|]\S|\t", after):  # Like the above, a cell of a table.
        return False
    if re.fullmatch(r"199\d|20[0-3]\d", number):
        return True
    if not _WORD.search(before):
        return False
    words = len(_WORD.findall(before + " " + after))
    if re.fullmatch(r"\d{1,3}0+", number) and words > 1:
        return True
    if surely or not number.isdigit() or len(number) > 4:
        return False
    return len(number) == 1 or (words > 2 and _WORD.search(after) is not None)


class Margins:
    """The prose above and below the data. Prose with data on both sides is an error."""

    def __init__(self) -> None:
        self.started = False
        self._refused = False
        self._held: list[tuple[int, str]] = []

    def skip(self, number: int, text: str) -> Iterator[Problem]:
        """Take a line of prose. Below the data, a lone word is more likely a lost value."""
        if self.started and not _may_close(text):
            yield from self.reach_data()
            yield _not_a_number(number, text)
            return
        self._held.append((number, text[:_LONGEST]))
        if len(self._held) <= MAX_LINES:
            return
        if self.started:
            yield from self.reach_data()
            return
        raise UnreadableError(
            self._held[0][0],
            f"no number was found within the limit of {MAX_LINES} lines of heading, from "
            f"{quote(self._held[0][1])} on: remove them, or put # before each",
        )

    def reach_data(self) -> list[Problem]:
        """Settle the prose that stands before a line of data."""
        held, self._held = self._held, []
        if self.started:
            return [_not_a_number(number, text) for number, text in held]
        self.started = True
        return [skipped(number, text) for number, text in held if re.search(r"\d", text)]

    def reach_fault(self) -> list[Problem]:
        """Like `reach_data`, for a line that is refused, and so may have been a heading too."""
        self._refused = True
        return self.reach_data() if self.started else []

    def finish(self) -> Iterator[Problem]:
        if self.started:
            for number, text in self._held:
                if not _is_end_mark(text):
                    yield Problem(number, f"skipped {quote(text)} as a footer", is_note=True)
        elif self._held and not self._refused:
            number, text = self._held[0]
            yield Problem(number, f"no number was found: {quote(text)} is not one")


def skipped(number: int, heading: str) -> Problem:
    """The note on a heading that has digits in it."""
    message = f"skipped {quote(heading)} as a heading"
    if re.search(r"[*^]\(?[a-z]\b|\b[a-z]\)?[*^]", heading) and len(heading.split()) < 4:
        message += (
            ", and read the numbers below as they are; to put them into the formula, "
            "write it as in 'ABC $a*2^189+1'"
        )
    return Problem(number, message, is_note=True)


def _is_end_mark(text: str) -> bool:
    return re.fullmatch(r"(?i)\W*(?:the )?(?:end|eof|done|fin)\W*", text) is not None


def _may_close(text: str) -> bool:
    is_phrase = len(text.split()) > 1 or text.endswith((".", "!")) or "://" in text
    return is_phrase or _is_end_mark(text)


def _not_a_number(number: int, text: str) -> Problem:
    return Problem(number, f"{quote(text)} is not a number: if it is a remark, put # before it")
