"""RSA keys."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise, permutations
from math import prod

from gmpy2 import gcd

from primewitness.auditing.groups import Check
from primewitness.auditing.keyfiles.material import RsaPrivate, RsaPublic
from primewitness.auditing.report import AuditRow
from primewitness.auditing.weaknesses import find_weakness
from primewitness.bases import FixedBases
from primewitness.factoring.rsa import recover_rsa_primes
from primewitness.flow.primality import check as check_bases
from primewitness.verdict import Status

# FIPS 186's rule: the primes of a modulus of b bits differ by more than 2^(b/2 - 100).
_CLOSE_BITS = 100
# A smaller modulus is a toy, and the sizes of its primes are not judged.
_JUDGED_FROM_BITS = 1024
# `factor` finds a prime of this size in any modulus, given minutes.
_SMALL_PRIME_BITS = 64


@dataclass(frozen=True, repr=False)
class Partner:
    """Another modulus of the run, which has a prime in common with this one."""

    n: int
    location: str


def audit_public(
    location: str, key: RsaPublic | RsaPrivate, check: Check, partner: Partner | None
) -> AuditRow:
    """The modulus must be composite, and no cheap method may split it."""
    n = key.n
    verdict = check_bases(n, FixedBases([2]))  # Nearly always enough, and the same at every run.
    if verdict:
        verdict = check(n)
    problems = []
    if verdict.status is not Status.COMPOSITE:
        problems.append(f"the modulus is {'prime' if verdict else 'below 2'}")
    elif (weakness := find_weakness(n, verdict.factor)) is not None:
        verdict = verdict._with(factor=weakness[0])
        problems.append(weakness[1])
    if partner is not None:
        problems.append(f"the modulus shares a prime with the one at {partner.location}")
        if verdict.factor is None and (common := int(gcd(n, partner.n))) < n:
            verdict = verdict._with(factor=common)
    if key.e < 3 or key.e % 2 == 0:
        problems.append("e is not an odd number above 1")
    if key.e >= n:
        problems.append("e is not below n")
    # A modulus that divides another is itself a factor.
    secret = verdict.factor is not None or partner is not None
    return AuditRow(
        location, "RSA modulus n", n.bit_length(), verdict, secret, problems=tuple(problems)
    )


def audit_private(
    location: str, key: RsaPrivate, check: Check, partner: Partner | None
) -> list[AuditRow]:
    """The modulus as for a public key; each prime must be prime; all the numbers must agree."""
    modulus = audit_public(location, key, check, partner)
    problems = [*modulus.problems]
    if not 0 < key.d < key.n:
        problems.append("d is not positive" if key.d <= 0 else "d is not below n")
    if not key.primes and key.d > 0:
        try:
            key = _with_primes(key)
        except ValueError as error:
            problems.append(str(error))
    if key.primes:
        problems += _disagreements(key)
    rows = [replace(modulus, problems=tuple(problems))]
    for index, prime in enumerate(key.primes):
        name, verdict = _name(index), check(prime)
        faults = (*([] if verdict else [f"{name} is not prime"]), *_prime_faults(key, index))
        rows.append(
            AuditRow(
                location, f"RSA prime {name}", prime.bit_length(), verdict, True, problems=faults
            )
        )
    return rows


def _with_primes(key: RsaPrivate) -> RsaPrivate:
    """The key with the primes that d gives, in the order that its CRT values fit, if it has any."""
    primes = list(recover_rsa_primes(key.n, key.e, key.d))
    count = len(primes)
    if len(key.exponents) not in (0, count) or len(key.coefficients) not in (0, count - 1):
        raise ValueError("the key does not have one set of CRT values for each prime")

    def misfits(key: RsaPrivate) -> int:
        return len([*_disagreements(key), *_prime_faults(key, 0)])

    # No key in use has more than four primes.
    orders = islice(permutations(primes), 24 if key.exponents or key.coefficients else 1)
    return min((replace(key, primes=list(order)) for order in orders), key=misfits)


def _prime_faults(key: RsaPrivate, index: int) -> Iterator[str]:
    name, prime = _name(index), key.primes[index]
    if prime < 2:
        return
    if prime.bit_length() <= _SMALL_PRIME_BITS and key.n.bit_length() >= _JUDGED_FROM_BITS:
        yield f"{name} is small enough to be found by factoring"
    if (key.e * key.d - 1) % (prime - 1):
        yield f"e*d is not 1 mod {name} - 1"
    if key.exponents and (key.exponents[index] - key.d) % (prime - 1):
        yield f"the CRT exponent is not d mod {name} - 1"
    elif key.exponents and not 0 < key.exponents[index] < prime:
        yield f"the CRT exponent is out of range: it is not reduced mod {name} - 1"


def _disagreements(key: RsaPrivate) -> Iterator[str]:
    primes = key.primes
    if sum(p.bit_length() - 1 for p in primes) >= key.n.bit_length() or prod(primes) != key.n:
        yield "n is not the product of the primes"
    elif min(primes) > 1:
        for index, coefficient in enumerate(key.coefficients, 1):
            # PKCS#1 inverts q mod p, and then each product so far mod the next prime.
            value, prime = primes[1::-1] if index == 1 else (prod(primes[:index]), primes[index])
            subject = f"the CRT coefficient for {_name(index)}"
            if coefficient * value % prime != 1:
                yield f"{subject} is wrong"
            elif not 0 < coefficient < prime:
                bound = _name(0 if index == 1 else index)
                yield f"{subject} is out of range: it is negative or not below {bound}"
        if key.n.bit_length() >= _JUDGED_FROM_BITS and _has_close_primes(primes):
            yield "two primes are too close: FIPS 186 has them differ by over 2^(bits/2 - 100)"
    if len(set(primes)) < len(primes):
        yield "a prime is repeated"
    if key.stated_public not in (None, RsaPublic(key.n, key.e)):
        yield "the public and private halves of the file differ"


def _has_close_primes(primes: list[int]) -> bool:
    """The rule is for two primes. Of more, each pair is held to it as a modulus of its own."""
    return any(
        (q - p) ** 2 << 2 * _CLOSE_BITS <= 1 << (p * q).bit_length()
        for p, q in pairwise(sorted(set(primes)))
    )


def _name(index: int) -> str:
    return "pq"[index] if index < 2 else f"r{index + 1}"
