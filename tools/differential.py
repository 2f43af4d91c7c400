"""A long comparison of every kernel with the gmp engine, at every limb count.

python tools/differential.py [PAIRS [MOST_LIMBS]]
"""

import random
import sys
from collections.abc import Iterator

import gmpy2

from primewitness.engines import Finding, Job, _native, tuning
from primewitness.engines.gmp import GmpEngine
from primewitness.engines.native import NativeEngine

EVERY_SIZE_UP_TO = 160
LARGER_SIZES = (200, 270, 316)
# The plain lanes are slow, and the code that they test does not change with the size from here on.
PLAIN_UP_TO = 48
MERSENNE_EXPONENTS = (3217, 4253, 4423)


def modulus(rng: random.Random, limbs: int) -> int:
    most = 52 * limbs - 4
    bits = rng.choice([most, max(4, most - 51), rng.randint(max(4, most - 51), most)])
    top, noise, s = 1 << bits - 1, rng.getrandbits(bits - 1), rng.randrange(1, bits)
    ones = sum(rng.choice([0, 2**52 - 1]) << at for at in range(0, bits, 52))
    rest = rng.choice(
        [noise, noise, noise, top - 1 - noise % 64, noise % 64, noise >> s << s, ones]
    )
    return top | rest % top | 1


def jobs_of_size(rng: random.Random, limbs: int) -> Iterator[list[Job]]:
    """Batches for each path: a base a lane, base 2, and long and short bases of one prime."""
    count = 64 if limbs <= 12 else 9 if limbs <= 40 else 2
    numbers = [modulus(rng, limbs) for _ in range(count)]
    yield [(n, [rng.choice([rng.randrange(1, n)] * 9 + [1, n - 1, n - 2])]) for n in numbers]
    yield [(n, [2]) for n in numbers]
    # Only a prime keeps a job going past its first base.
    n = int(gmpy2.prev_prime(numbers[0])) if limbs <= 40 else numbers[0]
    for top in (n, min(n, 2 ** rng.randint(2, 44))):
        yield [(n, [rng.randrange(1, top) for _ in range(count)])]


def essence(n: int, findings: list[Finding]) -> list[Finding]:
    """Without the repeated roots that an engine may leave out."""
    repeats = (findings[0][2], n - findings[0][2]) if findings else ()
    return findings[:1] + [each for each in findings[1:] if not each[1] or each[2] not in repeats]


def main(wanted: int = 10**7, most_limbs: int = max(LARGER_SIZES)) -> None:
    rng, reference = random.Random(wanted), GmpEngine()
    engines = [NativeEngine(tuning.everywhere(kernel)) for kernel in _native.kernels()]
    total = 0

    def compare(jobs: list[Job]) -> int:
        expected = reference.rounds(jobs)
        n, (base, *_) = jobs[0]
        for engine in engines[: -1 if n.bit_length() > 52 * PLAIN_UP_TO else None] or engines:
            for job, ours, theirs in zip(jobs, engine.rounds(jobs), expected, strict=True):
                assert essence(job[0], ours) == essence(job[0], theirs), (engine.kernel, job)
            exponent = n % 2**200
            assert engine.power(base, exponent, n) == gmpy2.powmod(base, exponent, n), (base, n)
        failed = [found and not found[-1][1] and found[-1][0] + 1 for found in expected]
        return sum(tried or len(bases) for tried, (_, bases) in zip(failed, jobs, strict=True))

    weights = {limbs: limbs**-3.8 for limbs in [*range(2, EVERY_SIZE_UP_TO + 1), *LARGER_SIZES]}
    weights[1] = weights[2]
    for limbs in sorted(size for size in weights if size <= most_limbs):
        goal = total + max(1, wanted * weights[limbs] / sum(weights.values()))
        while total < goal:
            total += sum(map(compare, jobs_of_size(rng, limbs)))
        print(f"{limbs} limbs: {total:,} pairs so far", flush=True)
    for n in (2**p - 1 for p in MERSENNE_EXPONENTS if p < 52 * most_limbs):
        total += compare([(n, [rng.randrange(1, n) for _ in range(9)])])
    print(f"{total:,} pairs agree on gmp and {', '.join(_native.kernels())}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
