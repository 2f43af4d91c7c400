"""Base selectors: which bases to try, and what passing them proves."""

from primewitness.bases.auto import AutoBases, as_selector
from primewitness.bases.fixed import FixedBases
from primewitness.bases.miller import MillerBases
from primewitness.bases.protocol import BaseSelector
from primewitness.bases.proven import ProvenBases
from primewitness.bases.random import RandomBases

__all__ = [
    "AutoBases",
    "BaseSelector",
    "FixedBases",
    "MillerBases",
    "ProvenBases",
    "RandomBases",
    "as_selector",
]
