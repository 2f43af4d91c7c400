"""The numbers that key and parameter files hold, as the files claim them to be."""

import binascii
from collections.abc import Callable
from dataclasses import dataclass, field

from primewitness.errors import FormatError


@dataclass(frozen=True, repr=False)
class Group:
    """Diffie-Hellman or DSA parameters. `q` is the subgroup's order, if the file names one."""

    kind: str
    p: int
    g: int | None
    q: int | None = None
    stated_bits: int | None = None


@dataclass(frozen=True, repr=False)
class RsaPublic:
    n: int
    e: int


@dataclass(frozen=True, repr=False)
class RsaPrivate:
    """`exponents[i]` is d mod (primes[i] - 1), and `coefficients` are as in PKCS#1.

    The lists are empty where the format leaves them out.
    """

    n: int
    e: int
    d: int
    primes: list[int]
    exponents: list[int] = field(default_factory=list)
    coefficients: list[int] = field(default_factory=list)
    stated_public: RsaPublic | None = None  # A second copy of n and e, where the format has one.


@dataclass(frozen=True)
class Foreign:
    """Something that is known to have no primes in it, such as an elliptic-curve key."""

    what: str


Material = Group | RsaPublic | RsaPrivate | Foreign

# Where an entry is, such as "line 3", and how to load it. One that fails spoils no other.
Entry = tuple[str, Callable[[], Material]]


def unreadable(where: str, cause: str) -> Entry:
    """An entry that fails to load."""

    def fail() -> Material:
        raise FormatError(cause)

    return where, fail


def from_base64(text: str) -> bytes:
    try:
        return binascii.a2b_base64("".join(text.split()), strict_mode=True)
    except ValueError:
        raise FormatError("the base64 text is damaged") from None
