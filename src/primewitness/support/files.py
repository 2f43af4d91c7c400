"""Writing a file in one step."""

import os
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, text: str, mode: int = 0o666) -> None:
    """Replace the file, so that a crash leaves the old text or the new. The umask limits `mode`."""
    temporary = path.with_name(f".{path.name[:50]}.{os.urandom(8).hex()}.tmp")
    handle = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with open(handle, "w", encoding="ascii") as file:
            file.write(text)
            file.flush()
            os.fsync(handle)
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.unlink(temporary)
