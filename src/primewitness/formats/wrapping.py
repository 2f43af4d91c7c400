"""The lines so far of a number that goes on."""

from primewitness.formats.decoding import LINE_TOO_LONG, MAX_LINE
from primewitness.formats.items import UnreadableError


class Wrapped:
    """True while it holds a line."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._first = self._size = 0

    def __bool__(self) -> bool:
        return bool(self._parts)

    def hold(self, number: int, text: str) -> None:
        if not self._parts:
            self._first, self._size = number, 0
        self._parts.append(text)
        # Charging a few characters a line bounds the time for endless short lines too.
        self._size += max(len(text), 32)
        if self._size > MAX_LINE:
            raise UnreadableError(self._first, f"{LINE_TOO_LONG}, with the lines that continue it")

    def release(self) -> tuple[int, str]:
        """The number of the first line, and the lines joined."""
        text, self._parts = "".join(self._parts), []
        return self._first, text
