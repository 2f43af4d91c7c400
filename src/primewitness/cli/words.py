"""Arithmetic that the shell has cut into words, as it does with an unquoted 2^61 - 1."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from primewitness.formats.problems import quote

_OPERAND = re.compile(r"[-+(]*+\d[\w^*/+()!#-]*+")
_ARITHMETIC = re.compile(r"[\^*/!#]|\de\d|[⁰¹²³⁴-⁹]")
_OPERATORS = ("+", "*", "/", "^", "**", "×", "−")


def join_arithmetic(words: Sequence[str]) -> list[str]:
    """Put each expression back together.

    A lone - also means stdin, so it is a minus only beside a power or the like.

    >>> join_arithmetic(["2^61", "-", "1", "97", "-", "7"])
    ['2^61 - 1', '97', '-', '7']
    """
    joined: list[str] = []
    at = 0
    while at < len(words):
        word, after = words[at], "".join(words[at + 1 : at + 2])
        left = joined[-1] if joined and _is_operand(joined[-1].rpartition(" ")[2]) else ""
        if left and _is_operand(after) and _is_operator(left, word, after):
            joined[-1] += f" {word} {after}"
            at += 1
        elif left and (
            (left[-1] in "+-*/^" and _is_operand(word)) or re.fullmatch(r"[*^]+\d.*", word)
        ):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
        at += 1
    return joined


def hints(words: Sequence[str]) -> Iterator[str]:
    """What to say of neighbours that are read apart, but may be meant as one number."""
    for at, (left, right) in enumerate(pairwise(words), 2):
        after = "".join(words[at : at + 1])
        if right == "-" and _is_operand(left) and _is_operand(after):
            yield f"a lone - reads stdin: to subtract, write {quote(f'{left}-{after}')}"
        elif re.match(r"[-+]\d", right) and _awaits_a_term(left):
            yield (
                f"{quote(left)} and {quote(right)} are read as two numbers: "
                f"for one, write {quote(left + right)}"
            )
        elif re.fullmatch(r"\d{1,3}", left) and re.fullmatch(r"0\d\d", right):
            yield (
                f"{quote(left)} and {quote(right)} are read as two numbers: "
                "for one, leave out the spaces"
            )
            return


def _is_operand(word: str) -> bool:
    return _OPERAND.fullmatch(re.sub("[⁰¹²³⁴-⁹×]", "^", word)) is not None


def _is_operator(left: str, word: str, right: str) -> bool:
    if word != "-":
        return word in _OPERATORS
    return " " in left or _awaits_a_term(left) or (left.isdigit() and _awaits_a_term(right))


def _awaits_a_term(word: str) -> bool:
    """Whether this is a power or the like, to which nothing has been added yet."""
    is_bare = not re.search(r".[-+]", re.sub(r"\([^()]*\)", "0", word))
    return is_bare and _is_operand(word) and _ARITHMETIC.search(word) is not None
