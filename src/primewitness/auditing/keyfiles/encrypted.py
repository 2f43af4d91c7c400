"""Encrypted private keys, which `cryptography` opens with its own checks of the key turned off."""

import re
import warnings
from collections.abc import Callable

from primewitness.errors import FormatError, import_extra

# Asked for only when a key needs it. None means that there is none to be had.
Passphrase = Callable[[], bytes | None]

_WAY_OUT = "a decrypted copy, such as openssl pkey or ssh-keygen -p writes"
# The library tells its causes apart by their words alone.
_CAUSES = (
    ("Incorrect password|Corrupt data: broken checksum", "the passphrase is wrong"),
    (
        "Invalid key$",
        "the passphrase is right, but cryptography opens no RSA key of more than two primes "
        f"(multi-prime), nor one of an unknown version. Use {_WAY_OUT}",
    ),
    (
        "Key encrypted with unknown cipher|Unknown key encryption|Unsupported (cipher|KDF)",
        f"cryptography does not support its cipher. Use {_WAY_OUT}",
    ),
    ("Curve |Unknown key type", f"cryptography does not support its algorithm. Use {_WAY_OUT}"),
)
_ANY_CAUSE = (
    "the passphrase is wrong, or the key is damaged or has more than two primes. "
    f"If the passphrase is right, use {_WAY_OUT}"
)


def decrypt_der(data: bytes, passphrase: Passphrase) -> bytes:
    """Encrypted PKCS#8 as plain PKCS#8."""
    return _decrypt("load_der_private_key", data, passphrase)


def decrypt_pem(block: str, passphrase: Passphrase) -> bytes:
    """A traditional encrypted PEM block as plain PKCS#8."""
    return _decrypt("load_pem_private_key", block.encode(), passphrase)


def decrypt_openssh(block: str, passphrase: Passphrase) -> bytes:
    """An encrypted OpenSSH block as plain PKCS#8."""
    import_extra("bcrypt", extra="keys", purpose="opening an encrypted OpenSSH key")
    return _decrypt("load_ssh_private_key", block.encode(), passphrase)


def _decrypt(loader: str, data: bytes, passphrase: Passphrase) -> bytes:
    utils = import_extra("cryptography.utils", extra="keys", purpose="opening an encrypted key")
    secret = passphrase()
    if not secret:
        raise FormatError(
            "the key is encrypted: give its passphrase (at the prompt on a terminal, "
            "with --passphrase-file, or as passphrase= in Python)"
        )
    # An old algorithm is a reason to audit a key, so warnings of one are of no use here.
    with warnings.catch_warnings(action="ignore", category=utils.CryptographyDeprecationWarning):
        from cryptography.exceptions import InternalError, InvalidTag, UnsupportedAlgorithm
        from cryptography.hazmat.primitives import serialization

        try:
            key = getattr(serialization, loader)(data, secret, unsafe_skip_rsa_key_validation=True)
            plain: bytes = key.private_bytes(
                serialization.Encoding.DER,
                serialization.PrivateFormat.PKCS8,
                serialization.NoEncryption(),
            )
        except (ValueError, TypeError, InternalError, InvalidTag, UnsupportedAlgorithm) as error:
            causes = (cause for words, cause in _CAUSES if re.match(words, str(error)))
            raise FormatError(f"the key cannot be opened: {next(causes, _ANY_CAUSE)}") from None
    return plain
