"""From the entries of a file to their numbers."""

import io

from primewitness.auditing.keyfiles.encrypted import Passphrase
from primewitness.auditing.keyfiles.finding import find_entries
from primewitness.auditing.keyfiles.material import Material
from primewitness.errors import FormatError, LimitError
from primewitness.support.integers import as_integer

# Where an entry is, and what it holds or why it cannot be read.
Loaded = tuple[str, Material | str]


def load_entries(stream: io.BufferedIOBase, passphrase: Passphrase) -> list[Loaded]:
    """Every entry of one file, in order."""
    loaded: list[Loaded] = []
    for location, load in find_entries(stream, passphrase):
        try:
            material = load()
            _require_within_limit(list(vars(material).values()))
            loaded.append((location, material))
        except (FormatError, LimitError) as error:
            loaded.append((location, str(error)))
    return loaded


def _require_within_limit(value: object) -> None:
    """Refuse an oversized number before any work is spent on its neighbours."""
    if isinstance(value, list):
        for each in value:
            _require_within_limit(each)
    elif isinstance(value, int):
        as_integer(value, "a number")
