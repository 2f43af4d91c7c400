"""JSON Web Keys (RFC 7517 and 7518)."""

import json
import re
from base64 import urlsafe_b64decode

from primewitness.auditing.keyfiles.material import Foreign, Material, RsaPrivate, RsaPublic
from primewitness.errors import FormatError


def split_keys(text: str) -> list[object]:
    """The keys of a JWK set or of a list, or the one key."""
    try:
        document = json.loads(text, parse_int=float)  # A key has no use for them, at any length.
    except json.JSONDecodeError as error:
        raise FormatError(f"the JSON is damaged at line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise FormatError("the JSON nests too deeply to be a key") from None
    keys = document.get("keys", [document]) if isinstance(document, dict) else document
    return keys if isinstance(keys, list) else [keys]


def parse_jwk(key: object) -> Material:
    if not isinstance(key, dict) or not isinstance(key.get("kty"), str):
        raise FormatError("this JSON is no JWK: it has no 'kty'")
    if key["kty"] in ("EC", "OKP", "AKP", "oct"):
        return Foreign(f"a JWK of type {key['kty']!r}")
    if key["kty"] != "RSA":
        raise FormatError(f"a JWK of type {key['kty'][:40]!r} cannot be read: only 'RSA' can")
    n, e = _number(key, "n"), _number(key, "e")
    if not key.keys() & {"d", "p", "q", "dp", "dq", "qi", "oth"}:
        return RsaPublic(n, e)
    others = key.get("oth", [])
    if not isinstance(others, list):
        raise FormatError("the JWK's 'oth' is not a list")

    def numbers(names: tuple[str, ...], other_name: str) -> list[int]:
        if not key.keys() & names:
            return []
        return [_number(key, name) for name in names] + [_number(o, other_name) for o in others]

    primes, exponents = numbers(("p", "q"), "r"), numbers(("dp", "dq"), "d")
    return RsaPrivate(n, e, _number(key, "d"), primes, exponents, numbers(("qi",), "t"))


def _number(key: object, name: str) -> int:
    text = key.get(name) if isinstance(key, dict) else None
    digits = text.rstrip("=") if isinstance(text, str) else ""
    if not re.fullmatch(r"[\w+/-]+", digits, re.ASCII) or len(digits) % 4 == 1:
        raise FormatError(f"the JWK's {name!r} is missing or is not base64url")
    return int.from_bytes(urlsafe_b64decode(digits + "=="))
