"""Prove numbers prime or composite, with no assumption and no chance of error.

Proven sets of bases reach 3.3*10^24. Beyond, Mersenne numbers get the Lucas-Lehmer test, Proth
numbers get Proth's theorem, and the rest go to FLINT, which needs the extra 'flint'.

Exit status: 0 all prime, 1 some are not, 2 bad input.

example:
  primewitness prove 2^4423-1 2^255-19
"""

import argparse

from primewitness.cli import inputs
from primewitness.cli.output import NEGATIVE, SUCCESS, write_lines
from primewitness.cli.progress import progress_bar
from primewitness.cli.verdicts import verdict_line
from primewitness.proving.prove import prove


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    def answer(n: int) -> int:
        with progress_bar("proving", "steps") as progress:
            verdict = prove(n, progress=progress)
        write_lines([verdict_line(verdict, as_json=arguments.json)])
        return SUCCESS if verdict else NEGATIVE

    return inputs.for_each_number(arguments, answer)
