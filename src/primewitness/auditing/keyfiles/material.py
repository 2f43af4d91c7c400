"""The numbers that key and parameter files hold, as the files claim them to be."""

from dataclasses import dataclass, field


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
    """Something well-formed that has no primes in it, such as an elliptic-curve key."""

    what: str


Material = Group | RsaPublic | RsaPrivate | Foreign
