"""PARI's vector of [N, t, s, a, [x, y]], bare or as CM assigns it to a name."""

import re
from collections.abc import Sequence

from primewitness.errors import FormatError
from primewitness.formats.problems import quote
from primewitness.proving.steps import Step, curve_of, step_of
from primewitness.proving.text.numbers import limit_steps, read_integer
from primewitness.support.integers import decimal


def _pattern(template: str) -> re.Pattern[str]:
    return re.compile(template.replace(" ", r"\s*+").replace("#", "(-?[0-9]++)"), re.ASCII)


_NAME = r"(?: \\\\[^\n]*+)*+ (?:[%\w]++ = )?+"  # Comment lines, then "c =" or "%1 =".
_SMALL = _pattern(_NAME + "# ;? ")
_OPEN = _pattern(_NAME + r"\[(?= \[)")
_ROW = _pattern(r" \[ # , # , # , # , \[ # , # \] \] ([,\]])")
_END = _pattern(" ;? ")


def recognizes(text: str) -> bool:
    """Whether the text begins as this format does."""
    return bool(_OPEN.match(text) or _SMALL.fullmatch(text))


def read(text: str) -> tuple[int, list[Step]]:
    """The number, and the steps that claim to prove it."""
    if (match := _OPEN.match(text)) is None:
        return read_integer(_SMALL.findall(text)[0], 10, "the number"), []
    steps: list[Step] = []
    while not steps or match[7] == ",":
        where, place = f"step {len(steps) + 1}", match.end()
        limit_steps(len(steps) + 1)
        if (match := _ROW.match(text, place)) is None:
            start = quote(text[place : place + 80].strip())
            raise FormatError(f"{where} is cut short, or is not [N, t, s, a, [x, y]]: {start}")
        n, trace, s, *values = (
            read_integer(digits, 10, f"a number in {where}") for digits in match.groups()[:6]
        )
        steps.append(step_of("curve-point", n, trace, s, tuple(values)))
    if not _END.fullmatch(text, match.end()):
        rest = text[match.end() : match.end() + 200].strip("; \t\r\n")
        raise FormatError(f"more text follows the certificate: {quote(rest)}")
    return steps[0].n, steps


def write(n: int, steps: Sequence[Step]) -> str:
    """One line, which GP's `read` takes."""
    rows = []
    for number, step in enumerate(steps, 1):
        if not step.kind.startswith("curve"):
            raise ValueError(
                f"PARI's format holds curve steps only, and step {number} is an {step.kind} step: "
                "use Primo's"
            )
        a, _, x, y = curve_of(step)
        numbers = map(decimal, (step.n, step.trace, step.s, a, x, y))
        rows.append("[{}, {}, {}, {}, [{}, {}]]".format(*numbers))
    return f"[{', '.join(rows)}]\n" if rows else f"{decimal(n)}\n"
