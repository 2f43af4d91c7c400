"""OpenSSH's moduli lines, public keys and private keys.

The wire format is read here because key libraries refuse a key whose numbers do not agree.
"""

import re

from primewitness.auditing.keyfiles.material import (
    Foreign,
    Group,
    Material,
    RsaPrivate,
    RsaPublic,
    from_base64,
)
from primewitness.errors import FormatError
from primewitness.formats.literals import from_digits

MODULI_LINE = re.compile(r"\d{14}\s+\d")
PUBLIC_LINE = re.compile(r"(?<!\S)(?:ssh|ecdsa|sk|rsa|x509v3)-[\w.@-]{1,60}\s+(AAAA\S*)")
_WITHOUT_PRIMES = re.compile(
    r"(sk-)?(ssh-ed25519|ecdsa-sha2-\w+)(@openssh.com)?|ssh-(ed448|xmss.*)"
)
_PRIVATE_MAGIC = b"openssh-key-v1\0"
_SOPHIE_GERMAIN = 4


def parse_moduli_line(line: str) -> Group:
    """Time, type, tests, tries, size, generator and modulus, as moduli(5) has them."""
    fields = re.fullmatch(
        r"\d{14}\s+(\d)(?:\s+\d{1,9}){2}\s+(\d{1,9})\s+([0-9a-f]{1,9})\s+([0-9a-f]+)",
        line,
        re.IGNORECASE | re.ASCII,
    )
    if fields is None:
        raise FormatError("a moduli line needs seven fields, the last two in hex")
    p, bits = int(from_digits(fields[4], 16)), int(fields[2]) + 1
    if int(fields[1]) == _SOPHIE_GERMAIN:  # An unscreened candidate lists q, and no generator.
        p, bits = 2 * p + 1, bits + 1
    unscreened = int(fields[1]) != 2 and int(fields[3], 16) == 0
    return Group("DH", p, None if unscreened else int(fields[3], 16), stated_bits=bits)


def parse_public_text(text: str) -> Material:
    """The base64 field of a line that holds a public key."""
    return parse_public(from_base64(text))


def parse_public(blob: bytes) -> Material:
    """A public key or a certificate."""
    wire = _Wire(blob)
    kind = wire.string().decode("ascii", "replace")
    if "-cert-" in kind:
        kind = kind.partition("-cert-")[0]
        wire.string()  # The nonce.
    if kind == "ssh-rsa":
        e, n = wire.integers(2)
        return RsaPublic(n, e)
    if kind == "ssh-dss":
        p, q, g = wire.integers(3)
        return Group("DSA", p, g, q)
    if _WITHOUT_PRIMES.fullmatch(kind):
        return Foreign(f"an OpenSSH key of type {kind[:40]!r}")
    raise FormatError(f"an OpenSSH key of type {kind[:40]!r} cannot be read: convert it to PEM")


def parse_private(blob: bytes) -> Material | None:
    """The key, or None if it is an RSA key that must be decrypted first."""
    if not blob.startswith(_PRIVATE_MAGIC):
        raise FormatError("the OpenSSH key does not start as one should")
    wire = _Wire(blob[len(_PRIVATE_MAGIC) :])
    cipher, _, _ = wire.string(), wire.string(), wire.string()
    if int.from_bytes(wire.take(4)) != 1:
        raise FormatError("the OpenSSH file does not hold exactly one key")
    public = parse_public(wire.string())
    if not isinstance(public, RsaPublic):
        return public
    if cipher != b"none":
        return None
    secret = _Wire(wire.string()[8:])
    secret.string()  # The type again.
    n, e, d, inverse, p, q = secret.integers(6)
    return RsaPrivate(n, e, d, [p, q], [], [inverse], stated_public=public)


class _Wire:
    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0

    def take(self, size: int) -> bytes:
        self._at += size
        if self._at > len(self._data):
            raise FormatError("the OpenSSH key is cut short")
        return self._data[self._at - size : self._at]

    def string(self) -> bytes:
        return self.take(int.from_bytes(self.take(4)))

    def integers(self, count: int) -> list[int]:
        return [int.from_bytes(self.string(), signed=True) for _ in range(count)]
