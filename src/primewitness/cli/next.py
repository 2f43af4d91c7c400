"""Print the first prime above N. It is composite with probability at most 2^-128.

example:
  primewitness next 2^64
"""

import argparse

from primewitness.cli.neighbour import add_arguments, print_neighbour
from primewitness.generation.neighbours import next_prime

__all__ = ["add_arguments", "run"]


def run(arguments: argparse.Namespace) -> int:
    return print_neighbour(next_prime, arguments)
