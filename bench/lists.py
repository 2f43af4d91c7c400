"""Time and memory of the command line, which should be linear and flat."""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from bench.harness import duration

# Starting from a small process keeps this one's memory out of the child's peak.
MEASURE = (
    "import os, sys; sys.stdout.flush(); "
    "child = os.posix_spawn(sys.executable, [sys.executable, *sys.argv[1:]], os.environ); "
    "_, status, usage = os.wait4(child, 0); "
    "print(os.waitstatus_to_exitcode(status), usage.ru_maxrss, file=sys.stderr)"
)


def measure(work: str, *arguments: str | os.PathLike[str]) -> str:
    start = time.perf_counter()
    command = [sys.executable, "-c", MEASURE, "-m", "primewitness", "check", *arguments]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    status, kibibytes = map(int, done.stderr.split())
    assert status in (0, 1)
    return f"| {work} | {duration(time.perf_counter() - start)} | {kibibytes / 1024:.0f} MiB |"


def run(quick: bool) -> Iterator[str]:
    scale = 100 if quick else 1
    yield "| `primewitness check` on | time | peak memory |\n|---|---|---|"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "numbers")
        for lines in (10**6 // scale, 10**7 // scale):
            with path.open("w") as file:
                file.writelines(f"{random.getrandbits(64)}\n" for _ in range(lines))
            yield measure(f"{lines:,} lines of 64-bit numbers", "--file", path)
            yield measure("the same, `--only-primes`", "--file", path, "--only-primes")
    for rounds in (10**4 // scale, 10**6 // scale):
        yield measure(f"2^127 - 1, {rounds:,} rounds", "2^127-1", "--rounds", str(rounds))
    for n in ("2^127-1", "2^521-1"):
        yield measure(f"{n}, Miller's test", n, "--method", "miller")
