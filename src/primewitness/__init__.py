"""Miller-Rabin primality testing in which every answer carries its evidence."""

import importlib as _importlib
import typing as _typing

from primewitness.bases import (
    AutoBases,
    BaseSelector,
    FixedBases,
    MillerBases,
    ProvenBases,
    RandomBases,
)
from primewitness.batch import is_prime_many
from primewitness.bounds import error_for_rounds, rounds_for_error
from primewitness.engines import engine_name
from primewitness.errors import LimitError, MissingExtraError, PrimewitnessError
from primewitness.primality import check, is_prime
from primewitness.probable import (
    is_bpsw_probable_prime,
    is_strong_lucas_probable_prime,
    is_strong_probable_prime,
)
from primewitness.verdict import Guarantee, Status, Verdict

__version__ = "0.1.0"

# Names whose modules load at first use, to keep the import quick.
_LAZY: dict[str, str] = {}

__all__ = [
    "AutoBases",
    "BaseSelector",
    "FixedBases",
    "Guarantee",
    "LimitError",
    "MillerBases",
    "MissingExtraError",
    "PrimewitnessError",
    "ProvenBases",
    "RandomBases",
    "Status",
    "Verdict",
    "check",
    "engine_name",
    "error_for_rounds",
    "is_bpsw_probable_prime",
    "is_prime",
    "is_prime_many",
    "is_strong_lucas_probable_prime",
    "is_strong_probable_prime",
    "rounds_for_error",
]

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(_importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
