"""Writes Diffie-Hellman parameters as PKCS#3 PEM."""

from base64 import b64encode

# For a safe prime that is 7 mod 8, 2 is a square and so generates the subgroup of prime order.
GENERATOR = 2
RESIDUE_CLASS = (7, 8)
# OpenSSL refuses a smaller modulus.
LEAST_BITS = 512


def dhparam_lines(p: int) -> list[str]:
    """The PEM block for the modulus p and the generator 2."""
    integers = (_element(0x02, x.to_bytes(x.bit_length() // 8 + 1)) for x in (p, GENERATOR))
    text = b64encode(_element(0x30, b"".join(integers))).decode()
    body = [text[start : start + 64] for start in range(0, len(text), 64)]
    return ["-----BEGIN DH PARAMETERS-----", *body, "-----END DH PARAMETERS-----"]


def _element(tag: int, contents: bytes) -> bytes:
    length = len(contents).to_bytes((len(contents).bit_length() + 7) // 8)
    prefix = b"" if len(contents) < 0x80 else bytes([0x80 + len(length)])
    return bytes([tag]) + prefix + length + contents
