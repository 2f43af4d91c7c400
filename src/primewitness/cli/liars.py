"""Count and list the bases that an odd composite passes.

Past 10^7 they are only counted, by Monier's formula, and only if 'factor' can factor N.

examples:
  primewitness liars 221
  primewitness liars 1729 --plot liars.png
"""

import argparse
from fractions import Fraction

from primewitness.cli import inputs
from primewitness.cli.output import SUCCESS, json_line, write_lines
from primewitness.cli.progress import progress_bar
from primewitness.explanation import liars
from primewitness.factoring.factor import factor
from primewitness.support.integers import decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_number(parser)
    parser.add_argument(
        "--plot",
        metavar="FILE",
        help="draw the strong, Euler and Fermat liars into a .png, .svg or .pdf file "
        "(N up to 10^6; needs the extra 'plot')",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    n = inputs.one_number(arguments)
    with progress_bar("counting"):
        liars.require_odd_composite(n)
        if arguments.plot is not None:
            from primewitness.explanation.plot import plot_liars

            plot_liars(n, arguments.plot)
        count = liars.count_strong_liars(factor(n))
        listed = list(map(decimal, liars.strong_liars(n))) if n <= liars.MAX_LISTED else None

    if arguments.json:
        write_lines([json_line({"n": decimal(n), "count": decimal(count), "liars": listed})])
    else:
        share = f"{float(Fraction(100 * count, n - 1)):.3g}%"
        summary = f"{decimal(n)}: {decimal(count)} strong liars ({share} of the bases)"
        write_lines([summary, " ".join(listed)] if listed else [summary])
    return SUCCESS
