"""`--scheduler`: a Dask cluster as an executor."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from primewitness.cli.output import report
from primewitness.errors import import_extra

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CONNECT_SECONDS = 5


def add_arguments(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run on the Dask cluster at ADDRESS; the numbers, secret or not, are sent to it",
    )


@contextmanager
def connect(address: str | None) -> Iterator[Executor | None]:
    """Yield the cluster's executor, or None if no cluster was asked for."""
    if address is None:
        yield None
        return
    if not address.strip():  # Dask would start a cluster of its own.
        raise ValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    import logging

    distributed = import_extra("distributed", extra="dask", purpose="--scheduler")
    # Dask, Tornado and asyncio log tracebacks through handlers of their own, even at exit.
    logging.disable()
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        if not client.nthreads():
            report("the scheduler has no workers yet: waiting for some")
        yield client.get_executor(pure=False)
    except (ValueError, BrokenPipeError):
        raise
    except Exception as error:
        cause = ": ".join(filter(None, [type(error).__name__, str(error)]))
        raise ValueError(
            f"the cluster failed ({cause}): check that the scheduler is up, "
            "and that it and every worker have this version of primewitness"
        ) from None
    finally:
        with suppress(Exception):
            client.close(timeout=0.3)
