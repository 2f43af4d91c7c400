"""Dask against local threads, the cost of a task, and what that suggests for a large cluster."""

import time
from collections.abc import Iterator
from functools import partial

from distributed import Client, LocalCluster

import primewitness as pw
from bench import peers
from bench.harness import Row, duration, race, threads, timed
from bench.proofs import miller_estimate
from primewitness.parallel.scheduling import task_seconds
from primewitness.parallel.tasks import map_in_order
from primewitness.textbook.small_primes import primes_in

CORES = 1000


def run(quick: bool) -> Iterator[Row | str]:
    bits = 512 if quick else 1280
    n = peers.prime(bits)

    def on_threads() -> None:
        with threads(2):
            assert pw.check(n, pw.MillerBases())

    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor(pure=False)
        assert pw.check(2**521 - 1, executor=executor)  # The workers import the package.
        yield race(
            f"Miller's test, {bits} bits, two Dask workers",
            partial(pw.check, n, pw.MillerBases(), executor=executor),
            {"two threads": on_threads},
            repeats=2,
            target=0.8,
        )
        count, start = 100 if quick else 2000, time.process_time()
        sum(map_in_order(abs, [n] * count, executor))
        overhead = (time.process_time() - start) / count  # The client and the scheduler, together.

    yield f"\nA task costs the client and the scheduler {duration(overhead)} of CPU time.\n"
    yield f"| bits | one core (estimate) | task | {CORES} cores (estimate) |\n|---|---|---|---|"
    for size, prime in ((4096, peers.prime(4096)), (8192, 2**8192 - 2439))[: 1 if quick else 2]:
        total = miller_estimate(prime)
        task = task_seconds(total, executor)
        listing = timed(lambda p=prime: sum(1 for _ in primes_in(2, pw.MillerBases().limit(p))))
        # The slower of the workers and the dispatcher, plus a task for each doubling of the window.
        scaled = max(total / CORES, total / task * overhead + listing) + 8 * task
        yield f"| {size} | {duration(total)} | {duration(task)} | {duration(scaled)} |"
