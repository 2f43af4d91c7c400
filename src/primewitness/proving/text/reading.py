"""Tells a certificate's format, and reads it."""

import io
import re

from primewitness.errors import FormatError, LimitError
from primewitness.formats.decoding import read_text
from primewitness.proving.steps import MOST_CHARACTERS, Step
from primewitness.proving.text import pari, primo

_OTHER_FORMATS = {
    r"\[MPU - Primality Certificate\]": "a certificate of Math::Prime::Util",
    r"\A\s*+\[\s*+\*": "a certificate for Magma",
    r"\A\s*+\[\s*+\d++\s*+,\s*+\[": "PARI's N-1 certificate, from primecert(N, 1)",
    r"\A\s*+\[1\]\s++N = ": "PARI's export for reading, from primecertexport(c, 0)",
    r"CertificatePrime": "a certificate of Mathematica",
    r"N\[0\] = ": "the output of GMP-ECPP",
    r"\[Candidate\]": "Primo's input file, or a certificate without its header",
    r"-----BEGIN ": "a PEM file, such as 'primewitness audit' reads",
}
_READABLE = "Primo's formats 3 and 4 and PARI's vector can be read"


def read_certificate(text: str) -> tuple[int, list[Step]]:
    """The number, and the steps that claim to prove it."""
    _limit_length(len(text))
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    if f"[{primo.HEADER}]" in text:
        return primo.read(text)
    if pari.recognizes(text):
        return pari.read(text)
    for pattern, name in _OTHER_FORMATS.items():
        if re.search(pattern, text[: 1 << 16]):
            raise FormatError(f"this is {name}: only {_READABLE}")
    what = "this is no primality certificate" if text.strip() else "it is empty"
    raise FormatError(f"{what}: {_READABLE}")


def text_of(stream: io.BufferedIOBase) -> str:
    """A file's text, in whatever encoding, up to the limit."""
    pieces, length = [], 0
    for piece in read_text(stream):
        pieces.append(piece)
        _limit_length(length := length + len(piece))
    return "".join(pieces)


def _limit_length(length: int) -> None:
    if length > MOST_CHARACTERS:
        raise LimitError(f"it is too long: a certificate may have {MOST_CHARACTERS >> 20} MiB")
