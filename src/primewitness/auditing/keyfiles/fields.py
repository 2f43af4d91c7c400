"""An RSA key's n, e and d as text. No message here quotes the text, which is secret."""

import io
import re

from primewitness.errors import FormatError, LimitError
from primewitness.formats.decoding import read_text
from primewitness.formats.expression import parse_number

MAX_FILE_BYTES = 1 << 20

_OPENSSL_NAMES = {"modulus": "n", "publicexponent": "e", "privateexponent": "d"}
# A name before = or :, other than a byte of colon-separated hex.
_NAME = re.compile(r"""(?<![\w:-])["']?(?![a-f][0-9a-f]:)([A-Za-z][\w-]{0,30}+)["']? *+[=:]""")


def read_fields(
    stream: io.BufferedIOBase, wanted: list[str], *, hexadecimal: bool
) -> dict[str, int]:
    """Read `n = ...` lines, JSON, the output of `openssl rsa -text`, or bare numbers in order."""
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"the file is too large: the limit is {MAX_FILE_BYTES >> 20} MiB")
    text = "".join(read_text(io.BytesIO(data))).replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(r"(?<!\S)#.*|\\\n", "", text)
    _, *named = _NAME.split(text)
    if not named:
        bare = re.findall(r"[^\s,;]+", text)
        if len(bare) != len(wanted):
            names = ", ".join(wanted) + " in that order" * (len(wanted) > 1)
            flags = " ".join(f"--{name} {name.upper()}" for name in wanted)
            raise FormatError(
                f"expected a key, lines such as '{wanted[-1]} = 413', or just {names}; "
                f"or pass {flags}"
            )
        named = [part for pair in zip(wanted, bare, strict=True) for part in pair]

    fields = {}
    for label, value in zip(named[::2], named[1::2], strict=True):
        name = _OPENSSL_NAMES.get(label.lower(), label.lower())
        if name in fields:
            raise FormatError(f"{name} is given twice: the file must hold one key")
        if name in ("n", "e", "d"):
            value = re.sub(r":\s+", ":", value.strip()).partition("\n")[0]
            value = re.sub(r" \(0x\w+\)$", "", value).strip(" \t\"',;}")
            fields[name] = parse_field(name, value, hexadecimal)
    if missing := [name for name in wanted if name not in fields]:
        raise FormatError(f"no value was found for {', '.join(missing)}")
    return fields


def parse_field(name: str, text: str, hexadecimal: bool) -> int:
    try:
        return parse_number(text, hexadecimal=hexadecimal)
    except LimitError:
        raise LimitError(f"{name} is past the limits on a number's size") from None
    except FormatError:
        raise FormatError(
            f"{name} is not a number: write decimal or 0x hex, or pass --hex for bare hex digits"
        ) from None
