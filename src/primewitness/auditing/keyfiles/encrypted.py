"""Encrypted private keys, which `cryptography` opens with its own checks of the key turned off."""

from collections.abc import Callable
from typing import Any

from primewitness.errors import FormatError, import_extra

# Asked for only when a key needs it. None means that there is none to be had.
Passphrase = Callable[[], bytes | None]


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
    library: Any = import_extra(
        "cryptography.hazmat.primitives.serialization",
        extra="keys",
        purpose="opening an encrypted key",
    )
    from cryptography.exceptions import InternalError, InvalidTag, UnsupportedAlgorithm

    secret = passphrase()
    if not secret:
        raise FormatError(
            "the key is encrypted: give its passphrase (at the prompt on a terminal, "
            "with --passphrase-file, or as passphrase= in Python)"
        )
    try:
        key = getattr(library, loader)(data, secret, unsafe_skip_rsa_key_validation=True)
        plain: bytes = key.private_bytes(
            library.Encoding.DER, library.PrivateFormat.PKCS8, library.NoEncryption()
        )
    except (ValueError, TypeError, InternalError, InvalidTag, UnsupportedAlgorithm):
        raise FormatError(
            "the key cannot be opened: the passphrase is wrong, or the key is damaged or uses an "
            "unsupported cipher. If the passphrase is right, audit a decrypted copy"
        ) from None
    return plain
