"""Integer expressions, parsed without eval. Every size is bounded before it is computed.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | power
power   = atom ["!" | "#"] [("^" | "**") signed]
atom    = literal | "(" sum ")"
"""

import re
from math import lgamma, log, log2

from gmpy2 import fac, mpz, primorial

from primewitness.errors import FormatError, LimitError
from primewitness.formats import literals
from primewitness.formats.problems import quote
from primewitness.support.integers import MAX_BITS

MAX_NESTING = 100
MAX_TOKENS = 20_000
# The sizes of all of an expression's steps add up to at most this, which bounds its time.
MAX_WORK_BITS = 16 * MAX_BITS
# A step may be a little larger than a result, as in 2^1048576-1.
_MOST_STEP_BITS = MAX_BITS + 4096

_TOKEN = re.compile(r"\*\*|!!|[0-9.]++[eE][-+][0-9]++|[\w.]++|\S")


def parse_number(text: str, *, hexadecimal: bool = False) -> int:
    """The value of text that stands for exactly one integer.

    >>> parse_number("2**5 - 1"), parse_number("1,000,003"), parse_number("ff", hexadecimal=True)
    (31, 1000003, 255)
    """
    if len(text.strip()) > literals.MAX_SPELLING:
        raise LimitError(literals.SPELLING_TOO_LONG)
    text = literals.to_ascii(text)
    if not text:
        raise FormatError("a number is missing: the text is empty")
    if not hexadecimal:
        text = literals.without_exponent(text)
    if text.isdigit() and text.isascii() and not hexadecimal:
        value = literals.from_digits(text, 10)
    elif ":" in text and literals.COLON_HEX.fullmatch(text):
        if not hexadecimal and re.fullmatch(r"\d\d(:\d\d){1,2}", text):
            raise FormatError(f"{quote(text)} may be a time or hex bytes: for hex, pass --hex")
        value = literals.from_digits(text.replace(":", ""), 16)
    elif hexadecimal:
        value = _parse_hex(text)
    elif literals.GROUPED.fullmatch(text):
        value = literals.from_digits(re.sub("[, +]", "", text), 10)
    elif literals.NO_VALUE.fullmatch(text):
        raise FormatError(f"{quote(text)} is not a number, but the mark of a missing one")
    elif literals.ROUNDED.fullmatch(text):
        raise literals.unreadable(text)
    elif re.fullmatch(r"\d{4}([-/])\d\d\1\d\d|\d\d?([-/])\d\d?\2\d{4}", text):
        raise FormatError(f"{quote(text)} looks like a date: for arithmetic, put it in brackets")
    else:
        value = _Parser(text).parse()
    if value.bit_length() > MAX_BITS:
        raise literals.too_large(text)
    return int(value)


def _parse_hex(text: str) -> mpz:
    digits = re.sub("^[-+]?(0[xX])?", "", text)
    if not literals.HEX_DIGITS.fullmatch(digits):
        raise FormatError(f"{quote(text)} is not a hex number; in an expression, write 0x instead")
    value = literals.from_digits(digits, 16)
    return -value if text[0] == "-" else value


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = _TOKEN.finditer(text)
        self._next = ""
        self._taken = self._depth = self._work = 0
        self._take()

    def parse(self) -> mpz:
        value = self._sum()
        if self._next:
            raise self._unexpected()
        return value

    def _take(self) -> str:
        self._taken += 1
        if self._taken > MAX_TOKENS + 1:
            raise LimitError(f"{quote(self._text)} is too long: the limit is {MAX_TOKENS} tokens")
        match = next(self._tokens, None)
        token, self._next = self._next, match[0] if match else ""
        return token

    def _sum(self) -> mpz:
        value = self._product()
        while self._next in ("+", "-"):
            adding = self._take() == "+"
            term = self._product()
            value = value + term if adding else value - term
        return value

    def _product(self) -> mpz:
        value = self._signed()
        while self._next in ("*", "/"):
            multiplying = self._take() == "*"
            factor = self._signed()
            self._spend(value.bit_length() + multiplying * factor.bit_length())
            if multiplying:
                value *= factor
            elif factor == 0 or value % factor:
                raise self._error("is not an integer: a division is by zero or leaves a remainder")
            else:
                value //= factor
        return value

    def _signed(self) -> mpz:
        if self._depth > MAX_NESTING:
            raise LimitError(f"{quote(self._text)} nests too deeply: the limit is {MAX_NESTING}")
        self._depth += 1
        if self._next in ("+", "-"):
            value = self._signed() if self._take() == "+" else -self._signed()
        else:
            value = self._power()
        self._depth -= 1
        return value

    def _power(self) -> mpz:
        value = self._atom()
        if self._next in ("!", "#"):
            value = self._postfix(self._take(), value)
        if self._next not in ("^", "**"):
            return value
        self._take()
        exponent = int(self._signed())
        if exponent < 0:
            raise self._error("is not an integer: an exponent is negative")
        if abs(value) > 1:
            self._spend(min(exponent, 2 * MAX_BITS) * log2(abs(int(value))))
        elif exponent > 2:
            exponent = 2 - exponent % 2
        return mpz(value**exponent)

    def _postfix(self, operator: str, value: mpz) -> mpz:
        if value < 0:
            raise self._error(f"applies {operator} to a negative number")
        size = int(min(value, 2 * MAX_BITS))
        if operator == "!":
            self._spend(lgamma(size + 1) / log(2))
            return fac(size)
        self._spend(size / log(2))  # ln(x#) is a little under x throughout this range.
        return primorial(size)

    def _atom(self) -> mpz:
        if self._next == "(":
            self._take()
            value = self._sum()
            if self._next != ")":
                raise self._unexpected() if self._next else self._error("lacks a ')'")
        elif self._next[:1].isalnum() or self._next[:1] == ".":
            value = literals.parse_literal(self._next)
            self._spend(value.bit_length())
        else:
            raise self._unexpected()
        self._take()
        return value

    def _spend(self, bits: float) -> None:
        self._work += int(bits)
        if bits > _MOST_STEP_BITS:
            raise literals.too_large(self._text)
        if self._work > MAX_WORK_BITS:
            raise LimitError(
                f"{quote(self._text)} takes too much work: its steps may total {MAX_WORK_BITS} bits"
            )

    def _unexpected(self) -> FormatError:
        if not self._next:
            return self._error("ends where a number should follow")
        return self._error(f"is not a number: {quote(self._next)} is out of place")

    def _error(self, why: str) -> FormatError:
        return FormatError(f"{quote(self._text)} {why}")
