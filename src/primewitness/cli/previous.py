"""Print the last prime below N. It is composite with probability at most 2^-128.

example:
  primewitness previous 2^64
"""

import argparse

from primewitness.cli.neighbour import add_arguments, print_neighbour
from primewitness.generation.neighbours import previous_prime

__all__ = ["add_arguments", "run"]


def run(arguments: argparse.Namespace) -> int:
    return print_neighbour(previous_prime, arguments)
