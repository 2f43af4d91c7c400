"""Reads a text as the commands read a file."""

import io

from primewitness.formats.blocks import Block
from primewitness.formats.items import Options
from primewitness.formats.reading import read_numbers

BIG = 2**61 - 1
NUMBERS = [2, 97, 561, 1000003, BIG]


class Trickle(io.BytesIO):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, size):
        super().__init__(data)
        self.size = size

    def read1(self, size):
        return super().read1(min(size, self.size))

    def seekable(self):
        return False


def _blocks(data, column=None, chunk=None, **options):
    data = data.encode() if isinstance(data, str) else data
    stream = io.BytesIO(data) if chunk is None else Trickle(data, chunk)
    return read_numbers(stream, Options(column, **options))


def read(*arguments, **options):
    """The numbers, with (line, message) in place of each error."""
    items = []
    for block in _blocks(*arguments, **options):
        items += block.values if isinstance(block, Block) else [block[:2]] * (not block.is_note)
    return items


def notes(*arguments, **options):
    """The (line, message) of each hint, and of each mention of a skipped line."""
    blocks = _blocks(*arguments, **options)
    return [block[:2] for block in blocks if not isinstance(block, Block) and block.is_note]


def assert_items(items, expected):
    """An expected error is its line and a part of its message."""
    assert len(items) == len(expected), items
    for item, wanted in zip(items, expected, strict=True):
        if isinstance(item, int) or isinstance(wanted, int):
            assert item == wanted, items
        else:
            assert item[0] == wanted[0], items
            assert wanted[1] in item[1], items
