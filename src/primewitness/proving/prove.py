"""Proofs of primality that assume nothing."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING, SupportsIndex

from gmpy2 import is_square, isqrt, jacobi, mpz

from primewitness.bases import FixedBases
from primewitness.bases.proven import PROVEN_BELOW
from primewitness.flow.primality import check, find_witness
from primewitness.flow.screen import screen
from primewitness.proving.steps import MOST_BITS
from primewitness.support.integers import as_integer
from primewitness.support.progress import Progress
from primewitness.textbook.strong import decompose
from primewitness.verdict import Status, Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from primewitness.proving.certificate import Certificate


def prove(
    n: SupportsIndex, *, progress: Progress | None = None, executor: Executor | None = None
) -> Verdict:
    """Decide whether n is prime, unconditionally. The verdict's `method` names the proof.

    That is "trial-division" or "proven-bases" below 3.3·10^24, "lucas-lehmer" for 2^p - 1,
    "proth" for k·2^s + 1 with k < 2^s, "n-1" or "n+1" where a third of that number's digits are
    small factors, and otherwise "ecpp", for which `executor` is as in `certify`.
    A composite comes with a witness or a factor. `progress` hears of the proof's steps.

    >>> prove(2**127 - 1).method, prove(3 * 2**189 + 1).method, prove(2**255 - 19).method
    ('lucas-lehmer', 'proth', 'ecpp')
    """
    n = as_integer(n)
    if n < PROVEN_BELOW:
        verdict = check(n)
        return verdict._with(method="proven-bases") if verdict and verdict.rounds else verdict
    if (screened := screen(n)) is not None:
        return screened
    if n & (n + 1) == 0:
        return _prove_mersenne(n, progress)
    k, s = decompose(n - 1)
    if k.bit_length() <= s:
        return _prove_proth(n)

    # These take longer to load than many of the proofs above take to run.
    from primewitness.proving.certify import certify_probable_prime, quick_verdict
    from primewitness.proving.neighbours import prove_by_neighbour

    if not (verdict := quick_verdict(n)):
        return verdict
    if (method := prove_by_neighbour(n, progress)) is not None:
        return Verdict(n, Status.PRIME, method=method)
    if n.bit_length() <= MOST_BITS:
        certify_probable_prime(n, progress, executor)
        return Verdict(n, Status.PRIME, method="ecpp")
    from primewitness.engines.flint_calls import is_proven_prime

    return Verdict(n, Status.PRIME, method="flint") if is_proven_prime(n) else find_witness(n)


def prove_with_certificate(
    n: int, progress: Progress | None, executor: Executor | None
) -> tuple[Verdict, Certificate | None]:
    """The verdict, and for a prime its certificate."""
    from primewitness.proving.certify import certify_probable_prime, quick_verdict

    if not (verdict := quick_verdict(n)):
        return verdict, None
    certificate = certify_probable_prime(n, progress, executor)
    return Verdict(n, Status.PRIME, method="ecpp") if certificate.steps else prove(n), certificate


def _prove_mersenne(n: int, progress: Progress | None) -> Verdict:
    """For an odd prime p, 2^p - 1 is prime exactly when it divides the last of the terms below."""
    p = n.bit_length()
    divisor = next((q for q in range(2, isqrt(p) + 1) if p % q == 0), None)
    if divisor is not None:
        return Verdict(n, Status.COMPOSITE, factor=(1 << divisor) - 1, method="trial-division")

    modulus, term = mpz(n), mpz(4)
    for step in range(1, p - 1):
        term = term * term + (modulus - 2)
        term = (term & modulus) + (term >> p)  # 2^p = 1, so folding reduces.
        term = (term & modulus) + (term >> p)
        if progress is not None and (step % 64 == 0 or step == p - 2):
            progress(step, p - 2)
    if term % modulus == 0:
        return Verdict(n, Status.PRIME, method="lucas-lehmer")
    return find_witness(n)


def _prove_proth(n: int) -> Verdict:
    """Proth (1878): n is prime if a^((n-1)/2) = -1 for some a.

    A base that n passes satisfies Euler's criterion, so one with (a/n) = -1 is such an a.
    """
    if is_square(n):
        return Verdict(n, Status.COMPOSITE, factor=int(isqrt(n)), method="trial-division")
    base = next(a for a in count(2) if jacobi(a, n) != 1)
    verdict = check(n, FixedBases([base]), trial_division=False)
    return Verdict(n, Status.PRIME, rounds=1, method="proth") if verdict else verdict
