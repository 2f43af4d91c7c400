"""Find the factors that small divisors, perfect powers and square roots of 1 and -1 give away.

This is not a general factoring method. It fully factors Carmichael numbers and others that many
bases lie about, and any number whose --exponent is known.

Exit status: 0 all factored, 1 something is left unfactored, 2 bad input.

examples:
  primewitness factor 561 318665857834031151167461
  primewitness factor 2^128+1 --finish
"""

import argparse
from collections.abc import Mapping

from primewitness.cli import inputs
from primewitness.cli.output import NEGATIVE, SUCCESS, json_line, write_lines
from primewitness.cli.progress import progress_bar
from primewitness.factoring.factor import factor
from primewitness.factoring.factorization import Factorization
from primewitness.support.integers import decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument(
        "--exponent",
        type=inputs.number,
        metavar="M",
        help="a multiple of Carmichael's lambda(N), such as phi(N) or e*d-1",
    )
    parser.add_argument(
        "--finish",
        action="store_true",
        help="hand what is left to FLINT (the extra 'flint'), however long that takes",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    def answer(n: int) -> int:
        with progress_bar("factoring"):
            found = factor(n, exponent=arguments.exponent, finish=arguments.finish)
        write_lines([_as_json(found) if arguments.json else _in_words(found)])
        return SUCCESS if found.complete else NEGATIVE

    return inputs.for_each_number(arguments, answer)


def _as_json(found: Factorization) -> str:
    primes, unfactored = (
        {decimal(m): k for m, k in part.items()} for part in (found.primes, found.unfactored)
    )
    return json_line(
        {
            "n": decimal(found.n),
            "primes": primes,
            "unfactored": unfactored,
            "complete": found.complete,
        }
    )


def _in_words(found: Factorization) -> str:
    terms = _powers(found.primes, "{}") + _powers(found.unfactored, "[{}]")
    line = f"{decimal(found.n)} = {' * '.join(terms) or 1}"
    if not found.complete:
        return (
            f"{line} (in brackets: composite, left unfactored; "
            "this is not a general factoring method, so try --finish)"
        )
    return line


def _powers(part: Mapping[int, int], form: str) -> list[str]:
    return [form.format(decimal(m)) + (f"^{k}" if k > 1 else "") for m, k in part.items()]
