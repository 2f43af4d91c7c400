"""How long computations in worker threads learn that nobody waits for them any more.

Ctrl-C reaches only the main thread. Each worker thread watches a one-byte flag instead,
which the C kernels can read without the GIL.
"""

import threading


class Stopped(BaseException):
    """Unwinds a worker thread whose flag was raised. It never reaches a caller."""


class _Worker(threading.local):
    flag: bytearray | None = None


_worker = _Worker()


def watch(flag: bytearray | None) -> None:
    """Make the current thread a worker that stops when `flag[0]` is set, or no worker."""
    _worker.flag = flag


def watched_flag() -> bytearray | None:
    """The current thread's flag, or None when it is not a worker."""
    return _worker.flag


def stop_if_asked() -> None:
    """Call between the steps of any loop that can outlast a fraction of a second."""
    flag = _worker.flag
    if flag is not None and flag[0]:
        raise Stopped
