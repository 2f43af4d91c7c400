"""Test numbers for primality, and give the evidence for each answer.

The default is exact below 3.3*10^24. Above that, a composite passes with probability at most
2^-128, even if it was crafted. Exit status: 0 all prime, 1 some are not, 2 bad input.

examples:
  primewitness check 341 2^127-1
  primewitness check 2^521-1 --method miller
  seq 1000 | primewitness check --only-primes
"""

import argparse
from itertools import compress

from primewitness.batch import check_many, is_prime_many
from primewitness.cli import inputs, methods
from primewitness.cli.output import NEGATIVE, SUCCESS, write_lines
from primewitness.cli.verdicts import verdict_line
from primewitness.integers import decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    methods.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    parser.add_argument(
        "--only-primes", action="store_true", help="print just the numbers that pass"
    )


def run(arguments: argparse.Namespace) -> int:
    selector, lucas = methods.choose(arguments)

    def answer(numbers: list[int]) -> int:
        if arguments.only_primes and not arguments.json:
            passes = is_prime_many(numbers, selector, lucas=lucas)
            write_lines(map(decimal, compress(numbers, passes)))
            return SUCCESS if all(passes) else NEGATIVE
        verdicts = check_many(numbers, selector, lucas=lucas)
        shown = filter(None, verdicts) if arguments.only_primes else verdicts
        write_lines([verdict_line(verdict, as_json=arguments.json) for verdict in shown])
        return SUCCESS if all(verdicts) else NEGATIVE

    return inputs.for_each_block(arguments, answer)
