"""Coverage-guided fuzzing of the parsers. Needs `pip install atheris`.

python tools/fuzz.py CORPUS_FOLDER -max_total_time=600 -timeout=5

The first byte of an input chooses the parser. A finding is any error but a PrimewitnessError.
"""

import contextlib
import io
import sys

import atheris

with atheris.instrument_imports(include=["primewitness"]):
    from primewitness import PrimewitnessError
    from primewitness.auditing.keyfiles.fields import read_fields
    from primewitness.auditing.keyfiles.finding import find_entries
    from primewitness.formats.expression import parse_number
    from primewitness.formats.lists import ListReader
    from primewitness.formats.tables import TableReader


def load_keys(stream: io.BytesIO) -> None:
    for _, load in find_entries(stream, lambda: None):
        with contextlib.suppress(PrimewitnessError):
            load()


PARSERS = [
    lambda stream: parse_number(stream.read().decode(errors="replace")),
    lambda stream: list(ListReader().read(stream)),
    lambda stream: list(ListReader(hexadecimal=True).read(stream)),
    lambda stream: list(ListReader(hex_blocks=True).read(stream)),
    lambda stream: list(TableReader("2").read(stream)),
    lambda stream: list(TableReader("n").read(stream)),
    lambda stream: read_fields(stream, ["n", "e", "d"], hexadecimal=False),
    load_keys,
]


def run_one(data: bytes) -> None:
    if data:
        with contextlib.suppress(PrimewitnessError):
            PARSERS[data[0] % len(PARSERS)](io.BytesIO(data[1:]))


if __name__ == "__main__":
    atheris.Setup(sys.argv, run_one)
    atheris.Fuzz()
