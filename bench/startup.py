"""What starting up costs, beyond what gmpy2 does."""

import compileall
import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import primewitness
from bench.harness import duration, interleave

PROGRAMS = {
    "import gmpy2": "import gmpy2",
    "import primewitness": "import primewitness",
    "primewitness check 97": "from primewitness.cli.main import main; main(['check', '97'])",
}


def run(quick: bool) -> Iterator[str]:
    compileall.compile_dir(Path(primewitness.__file__).parent, quiet=1)
    start = partial(subprocess.run, check=True, stdout=subprocess.DEVNULL)
    contenders = {
        name: partial(start, [sys.executable, "-c", code]) for name, code in PROGRAMS.items()
    }
    times = interleave(contenders, 7 if quick else 61)
    baseline = times.pop("import gmpy2")
    yield f"| start | over `import gmpy2` ({duration(statistics.median(baseline))}) | target |"
    yield "|---|---|---|"
    for (name, seconds), target in zip(times.items(), (30, 60), strict=True):
        extra = statistics.median(a - b for a, b in zip(seconds, baseline, strict=True))
        yield f"| `{name}` | {duration(extra)} | {target} ms |"
