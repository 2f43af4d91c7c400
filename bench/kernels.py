"""Each way of using the best kernel, against GMP: the measurements behind engines/tuning.py."""

import random
import statistics
from collections.abc import Iterator
from functools import partial

import gmpy2

from bench.harness import interleave, repeated
from primewitness.engines import _native

SIZES = (64, 128, 192, 256, 384, 512, 640, 768, 1024, 2048, 4096, 8192, 12288, 16384)


def speedups(kernel: str, bits: int, repeats: int) -> dict[str, float]:
    limbs = -(-(bits + _native.SPARE_BITS) // _native.LIMB_BITS)
    n = random.getrandbits(bits - 1) | 1 << bits - 1 | 3
    bases = [random.randrange(n) for _ in range(16)]
    jobs = {count: [(n, bases[:count])] for count in (8, 16)}
    r_squared = (1 << 2 * limbs * _native.LIMB_BITS) % n
    contenders = {
        "gmp": partial(gmpy2.powmod, *map(gmpy2.mpz, (bases[0], n >> 1, n))),
        "8": partial(_native.rounds, kernel, limbs, 8, jobs[8], None),
        "16": partial(_native.rounds, kernel, limbs, 16, jobs[16], None),
        "1": partial(_native.power, kernel, limbs, bases[0], n >> 1, n, r_squared, None),
    }
    count = max(1, (1024 // bits) ** 2)
    times = interleave({name: repeated(work, count) for name, work in contenders.items()}, repeats)
    gmp = times.pop("gmp")
    return {
        lanes: statistics.median(int(lanes) * a / b for a, b in zip(gmp, seconds, strict=True))
        for lanes, seconds in times.items()
    }


def run(quick: bool) -> Iterator[str]:
    kernel = _native.kernels()[0]
    yield f"| bits | {kernel}, 8 lanes | 16 lanes | one number across the lanes |"
    yield "|---|---|---|---|"
    for bits in SIZES[:10] if quick else SIZES:
        ratios = speedups(kernel, bits, 31 if bits <= 2048 else 3)
        yield f"| {bits} | {' | '.join(f'{ratio:.2f}×' for ratio in ratios.values())} |"
