"""Finds the keys and parameters in a file, by its content."""

import binascii
import io
import re
from collections.abc import Callable, Iterator
from functools import partial

from primewitness.auditing.keyfiles import jwk, openssh
from primewitness.auditing.keyfiles.der import parse_der
from primewitness.auditing.keyfiles.encrypted import Passphrase, decrypt_openssh, decrypt_pem
from primewitness.auditing.keyfiles.material import Foreign, Material
from primewitness.errors import FormatError, LimitError
from primewitness.formats.decoding import read_text

MAX_FILE_BYTES = 1 << 22

# Where an entry is, such as "line 3", and how to load it. One that fails spoils no other.
Entry = tuple[str, Callable[[], Material]]

# A SEQUENCE with a long length, or a short one whose first field is an INTEGER or an algorithm.
_DER_START = re.compile(rb"\x30(?:[\x81-\x84]|.\x02|.\x30.\x06)", re.DOTALL)
_BEGIN = re.compile(r"-{4,5} ?BEGIN ([A-Z0-9. #]{1,40}?) ?-{4,5}")
_END = re.compile(r"-{4,5} ?END ")
_KNOWN_LABELS = re.compile(r"(?!EC |PGP ).*(KEY|PARAMETERS|CERTIFICATE|CERTIFICATE REQUEST)")


def find_entries(stream: io.BufferedIOBase, passphrase: Passphrase) -> list[Entry]:
    """The entries of one file, in order."""
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"the file is too large: the limit is {MAX_FILE_BYTES >> 20} MiB")
    if _DER_START.match(data):
        return [("DER", partial(parse_der, data, None, passphrase))]
    try:
        text = "".join(read_text(io.BytesIO(data)))
    except FormatError:
        text = ""
    if re.match(r"\s*(\{|\[\s*\{)", text) and "-----BEGIN" not in text:
        keys = enumerate(jwk.split_keys(text), 1)
        entries: list[Entry] = [(f"key {i}", partial(jwk.parse_jwk, key)) for i, key in keys]
    else:
        entries = list(_in_lines(text, passphrase))
    if not entries:
        raise FormatError(
            "no key or parameters were found: it is not PEM, DER, JWK, an OpenSSH key or moduli"
        )
    return entries


def _in_lines(text: str, passphrase: Passphrase) -> Iterator[Entry]:
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text)]
    has_moduli = any(map(openssh.MODULI_LINE.match, lines))
    has_keys = "BEGIN " not in text and any(map(openssh.PUBLIC_LINE.search, lines))
    block: list[str] = []
    where = ""
    for number, whole in enumerate(lines, 1):
        # A block inside a JSON or shell string has its line ends spelled out.
        for line in re.split(r"(?:\\r)?\\n", whole) if "BEGIN " in whole else [whole]:
            if not line or line.startswith("#"):
                continue
            begin = _BEGIN.search(line)
            if block and (begin or _END.search(line)):
                yield where, partial(_parse_block, block, not begin, passphrase)
                block = []
            elif block:
                block.append(line)
            elif openssh.MODULI_LINE.match(line) or (has_moduli and not begin):
                yield f"line {number}", partial(openssh.parse_moduli_line, line)
            elif (key := openssh.PUBLIC_LINE.search(line)) or has_keys:
                yield f"line {number}", partial(_parse_public_line, key[1] if key else "")
            if begin:
                block, where = [begin[1]], f"line {number}"
    if block:
        yield where, partial(_parse_block, block, False, passphrase)


def _parse_public_line(text: str) -> Material:
    if not text:
        raise FormatError("the line is no OpenSSH public key")
    return openssh.parse_public(_from_base64(text))


def _parse_block(block: list[str], ended: bool, passphrase: Passphrase) -> Material:
    label, *lines = block
    if not ended:
        raise FormatError(f"the {label} block is cut short: it has no END line")
    if not _KNOWN_LABELS.fullmatch(label):
        return Foreign(f"a block of {label}")
    headers = [line for line in lines if ":" in line]
    body = [line for line in lines if ":" not in line]
    data = _from_base64("".join(body))
    header_lines = [*headers, ""] if headers else []
    pem = "\n".join([f"-----BEGIN {label}-----", *header_lines, *body, f"-----END {label}-----\n"])

    if label == "SSH2 PUBLIC KEY":
        return openssh.parse_public(data)
    if label == "OPENSSH PRIVATE KEY":
        key = openssh.parse_private(data)
        return key or parse_der(decrypt_openssh(pem, passphrase), None, passphrase)
    if any("ENCRYPTED" in header for header in headers):
        return parse_der(decrypt_pem(pem, passphrase), None, passphrase)
    return parse_der(data, label, passphrase)


def _from_base64(text: str) -> bytes:
    try:
        return binascii.a2b_base64("".join(text.split()), strict_mode=True)
    except ValueError:
        raise FormatError("the base64 text is damaged") from None
