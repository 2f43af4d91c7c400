"""What `next` and `previous` share."""

import argparse
from collections.abc import Callable

from primewitness.cli import cluster, inputs, methods
from primewitness.cli.output import SUCCESS, json_line, write_lines
from primewitness.cli.progress import progress_bar
from primewitness.support.integers import decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_number(parser)
    methods.add_error_argument(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    cluster.add_arguments(parser)


def print_neighbour(find: Callable[..., int], arguments: argparse.Namespace) -> int:
    n = inputs.one_number(arguments)
    with (
        cluster.connect(arguments.scheduler) as executor,
        progress_bar("searching", "candidates") as progress,
    ):
        prime = decimal(find(n, max_error=arguments.error, executor=executor, progress=progress))
    write_lines([json_line({"n": decimal(n), "prime": prime}) if arguments.json else prime])
    return SUCCESS
