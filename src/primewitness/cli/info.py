"""Show the engine, the threads, the versions and which extras are installed."""

import argparse
import platform
from importlib.util import find_spec

import gmpy2

from primewitness import __version__, engines
from primewitness.cli.output import SUCCESS, json_line, write_lines
from primewitness.parallel.cpus import thread_count

_EXTRAS = {
    "dask": ["distributed"],
    "flint": ["flint"],
    "keys": ["asn1crypto", "cryptography", "bcrypt"],
    "plot": ["matplotlib"],
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    extras = [extra for extra, modules in _EXTRAS.items() if all(map(find_spec, modules))]
    facts = {
        "version": __version__,
        "engine": engines.engine_name(),
        "kernel": engines.kernel_name(),
        "threads": thread_count(),
        "python": platform.python_version(),
        "gmpy2": gmpy2.version(),
        "gmp": gmpy2.mp_version().removeprefix("GMP "),
        "extras": extras,
    }
    if arguments.json:
        write_lines([json_line(facts)])
    else:
        facts["extras"] = ", ".join(extras)
        write_lines(f"{name}: {value or 'none'}" for name, value in facts.items())
    return SUCCESS
