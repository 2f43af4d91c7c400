"""The progress callback."""

from collections.abc import Callable

# Called in the caller's thread with the work done so far and the total, or None if that is not
# known. An exception from it ends the work, and reaches the caller.
Progress = Callable[[int, int | None], object]
