"""Tasks on local threads or on a user's executor, with results in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, TypeVar

from primewitness import stopping

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# An executor does not say how many workers it has. This many tasks in flight keep a large
# cluster busy, and still take little memory.
_EXECUTOR_WINDOW = 2048


def thread_count() -> int:
    """The CPUs that this process may use, capped by PRIMEWITNESS_THREADS."""
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cap = os.environ.get("PRIMEWITNESS_THREADS", "").strip()
    if not cap:
        return cpus or 1
    if not (cap.isascii() and cap.isdigit() and len(cap) < 10 and int(cap) > 0):
        raise ValueError(f"PRIMEWITNESS_THREADS must be a positive whole number, not {cap!r}")
    return min(int(cap), cpus or 1)


def map_in_order(
    function: Callable[[_Task], _Result],
    tasks: Iterable[_Task],
    executor: Executor | None = None,
    *,
    parallel: bool = True,
) -> Generator[_Result, None, None]:
    """`map`, on the executor if one is given, and otherwise on local threads if `parallel`.

    Tasks are drawn lazily, in the calling thread. Closing the generator cancels what is
    left and waits for the local threads to end, so no thread outlives a call or meets a fork.
    """
    if executor is not None:
        yield from _map_on(lambda task: executor.submit(function, task), tasks, _EXECUTOR_WINDOW)
    elif parallel and stopping.watched_flag() is None and (threads := thread_count()) > 1:
        yield from _map_on_threads(function, tasks, threads)
    else:
        yield from map(function, tasks)


def _map_on_threads(
    function: Callable[[_Task], _Result], tasks: Iterable[_Task], threads: int
) -> Generator[_Result, None, None]:
    try:
        from concurrent.futures import Future, ThreadPoolExecutor
    except RuntimeError:  # The pool cannot be imported once the main thread has ended.
        yield from map(function, tasks)
        return

    flag = bytearray(1)
    pool = ThreadPoolExecutor(threads, "primewitness", stopping.watch, (flag,))

    def submit(task: _Task) -> Future[_Result]:
        try:
            return pool.submit(function, task)
        except RuntimeError:  # No thread can start: the main one has ended, or a limit is met.
            done: Future[_Result] = Future()
            done.set_result(function(task))
            return done

    try:
        yield from _map_on(submit, tasks, 2 * threads)
    finally:
        flag[0] = 1
        pool.shutdown(cancel_futures=True)


def _map_on(
    submit: Callable[[_Task], Future[_Result]], tasks: Iterable[_Task], window: int
) -> Generator[_Result, None, None]:
    in_flight: deque[Future[_Result]] = deque()
    try:
        for task in tasks:
            in_flight.append(submit(task))
            while in_flight and (len(in_flight) >= window or in_flight[0].done()):
                yield in_flight[0].result()
                in_flight.popleft()
        while in_flight:
            yield in_flight[0].result()
            in_flight.popleft()
    finally:
        for future in in_flight:
            future.cancel()
