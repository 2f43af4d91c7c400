"""Random primes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, SupportsIndex

from primewitness import engines
from primewitness.bases.bounds import rounds_for_error
from primewitness.flow.primality import is_prime
from primewitness.flow.shortcut import confirm, frobenius_is_cheaper, passes_random_bases
from primewitness.generation.candidates import Progression, Wanted
from primewitness.generation.draws import draw_indices
from primewitness.generation.rounds import as_bits, generation_rounds
from primewitness.generation.safe import is_safe_prime
from primewitness.generation.search import Search
from primewitness.generation.sieving import screen_in_bulk, sieve, sieve_depth
from primewitness.support.integers import as_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction
    from random import Random

    from primewitness.support.progress import Progress

# Up to here, the small route rules out the worst case in less time than choosing would save.
_WORST_CASE_BITS = 256


def random_prime(
    bits: SupportsIndex,
    *,
    safe: bool = False,
    rng: Random | None = None,
    max_error: float | Fraction = 2**-128,
    top_two_bits: bool = False,
    public_exponent: SupportsIndex | None = None,
    residue_class: tuple[SupportsIndex, SupportsIndex] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """A prime of exactly `bits` bits, composite with probability at most `max_error`.

    It is uniform over the primes that meet the conditions: the second bit set too, gcd(p - 1,
    `public_exponent`) = 1, and p = r mod m for `residue_class=(r, m)`. If none does, that is a
    ValueError. A `safe` prime above 64 bits is the first after a uniform start instead.

    Randomness is from the operating system. With `rng` the result depends on its state alone,
    and is no more secret than that. Candidates are sent to an `executor` as they are.

    >>> random_prime(256, top_two_bits=True, public_exponent=65537) >> 254
    3
    """
    bits, small = as_bits(bits), engines.current().small
    free = not safe and public_exponent is None and residue_class is None
    plain = free and rng is None and executor is None and progress is None
    if plain and small is not None and 2 < bits <= small.bits:
        rounds = rounds_for_error(max_error)  # The errors sum as in `Search`.
        few = None if top_two_bits or bits <= _WORST_CASE_BITS else _average_case(bits, max_error)
        while (n := small.random_candidate(bits, bool(top_two_bits))) is not None:
            rounds += 1
            if bits <= 64 or (passes_random_bases(n, few) if few else confirm(n, rounds)):
                return n
    low = (3 if top_two_bits else 2) << bits - 2
    wanted = Wanted.of(low, 1 << bits, safe, public_exponent, residue_class)
    return _draw(wanted, rng, max_error, executor, progress)


def random_prime_between(
    low: SupportsIndex,
    high: SupportsIndex,
    *,
    safe: bool = False,
    rng: Random | None = None,
    max_error: float | Fraction = 2**-128,
    public_exponent: SupportsIndex | None = None,
    residue_class: tuple[SupportsIndex, SupportsIndex] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """A prime uniform over those in [low, high). The rest is as for `random_prime`.

    That includes `safe`: where high is above 2^64, the prime is the first after a uniform start.

    >>> random_prime_between(90, 100)
    97
    """
    low, high = as_integer(low, "low"), as_integer(high, "high")
    wanted = Wanted.of(low, high, safe, public_exponent, residue_class)
    return _draw(wanted, rng, max_error, executor, progress)


def _draw(
    wanted: Wanted,
    rng: Random | None,
    max_error: float | Fraction,
    executor: Executor | None,
    progress: Progress | None,
) -> int:
    bits, safe = max(2, wanted.high - 1).bit_length(), wanted.safe
    # The average-case bounds are for candidates uniform over all odd numbers of one size.
    uniform = wanted == Wanted(1 << bits - 1, 1 << bits, False, 1, 0, 1)
    few = _average_case(bits, max_error) if uniform and bits > 64 else None
    search = Search(bits, few or rounds_for_error(max_error), bool(few), safe, executor, progress)

    candidates: Iterator[int]
    terms = wanted.progression()
    if terms is None:
        listed = wanted.exceptions()
        candidates = map(listed.__getitem__, draw_indices(len(listed), rng))
    elif safe and bits > 64:
        candidates = _scan(wanted, rng, bits)
    else:
        candidates = map(terms.at, draw_indices(terms.size, rng))
    if wanted.e > 1:
        candidates = filter(wanted.admits, candidates)

    if bits <= 64:
        prime = next(filter(is_safe_prime if safe else is_prime, candidates), None)
    else:
        prime = search.first_prime(candidates if safe else screen_in_bulk(candidates, bits))
    if prime is None:
        raise wanted.nothing_found()
    return prime


def _average_case(bits: int, max_error: float | Fraction) -> int | None:
    """The bases that uniform candidates need, unless the worst case is cheaper to rule out."""
    bases = generation_rounds(bits, max_error)
    return None if frobenius_is_cheaper(bits, rounds_for_error(max_error) + 1, bases) else bases


def _scan(wanted: Wanted, rng: Random | None, bits: int) -> Iterator[int]:
    """What the sieve leaves of the terms, from a uniform start to the end and round to it again."""
    terms = replace(wanted, low=max(wanted.low, 7)).progression()
    assert terms is not None  # Whether there is one does not depend on the range.
    start = next(draw_indices(terms.size, rng), 0)
    width = min(bits * bits // 4, 1 << 24)
    for begin, end in ((start, terms.size), (0, start)):
        for at in range(begin, end, width):
            window = Progression(terms.at(at), terms.step, min(width, end - at))
            yield from sieve(window, sieve_depth(bits, safe=True), safe=True)
    yield from filter(wanted.admits, [5])  # The one safe prime that is not 3 mod 4.
