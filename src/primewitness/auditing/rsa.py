"""RSA keys."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

from gmpy2 import is_power

from primewitness.auditing.groups import Check
from primewitness.auditing.keyfiles.material import RsaPrivate, RsaPublic
from primewitness.auditing.report import AuditRow
from primewitness.bases import FixedBases
from primewitness.factoring.factor import factor
from primewitness.factoring.rsa import recover_rsa_primes
from primewitness.flow.primality import check as check_bases
from primewitness.verdict import Status


def audit_public(location: str, key: RsaPublic | RsaPrivate, check: Check) -> AuditRow:
    """The modulus must be composite, and must not fall apart under `factor`."""
    n = key.n
    verdict = check_bases(n, FixedBases([2]))  # Nearly always enough, and the same at every run.
    if verdict:
        verdict = check(n)
    problems = []
    if verdict.status is not Status.COMPOSITE:
        problems.append(f"the modulus is {'prime' if verdict else 'below 2'}")
    elif (found := factor(n)).unfactored != {n: 1}:
        least = min([*found.primes, *found.unfactored])
        verdict = verdict._with(factor=least)
        if is_power(n):
            problems.append("the modulus is a perfect power")
        elif least < 1 << 16:
            problems.append("the modulus has a small divisor")
        else:
            problems.append("the modulus is split by a square root of 1 or -1")
    elif verdict.factor is not None:
        problems.append("the modulus is split by a square root of 1 or -1")
    if key.e < 3 or key.e % 2 == 0:
        problems.append("e is not an odd number above 1")
    secret = verdict.factor is not None
    return AuditRow(
        location, "RSA modulus n", n.bit_length(), verdict, secret, problems=tuple(problems)
    )


def audit_private(location: str, key: RsaPrivate, check: Check) -> list[AuditRow]:
    """The modulus as for a public key; each prime must be prime; all the numbers must agree."""
    modulus = audit_public(location, key, check)
    if not key.primes:
        try:
            key = RsaPrivate(key.n, key.e, key.d, list(recover_rsa_primes(key.n, key.e, key.d)))
        except ValueError as error:
            return [replace(modulus, problems=(*modulus.problems, str(error)))]
    rows = [replace(modulus, problems=(*modulus.problems, *_disagreements(key)))]
    for index, prime in enumerate(key.primes):
        name = _name(index)
        verdict = check(prime)
        problems = [] if verdict else [f"{name} is not prime"]
        if prime > 1 and (key.e * key.d - 1) % (prime - 1):
            problems.append(f"e*d is not 1 mod {name} - 1")
        if prime > 1 and key.exponents and (key.exponents[index] - key.d) % (prime - 1):
            problems.append(f"the CRT exponent is not d mod {name} - 1")
        role = f"RSA prime {name}"
        rows.append(
            AuditRow(location, role, prime.bit_length(), verdict, True, problems=tuple(problems))
        )
    return rows


def _disagreements(key: RsaPrivate) -> Iterator[str]:
    primes = key.primes
    if sum(p.bit_length() - 1 for p in primes) >= key.n.bit_length() or prod(primes) != key.n:
        yield "n is not the product of the primes"
    elif min(primes) > 1:
        for index, coefficient in enumerate(key.coefficients, 1):
            # PKCS#1 inverts q mod p, and then each product so far mod the next prime.
            value, prime = primes[1::-1] if index == 1 else (prod(primes[:index]), primes[index])
            if coefficient * value % prime != 1:
                yield f"the CRT coefficient for {_name(index)} is wrong"
    if len(set(primes)) < len(primes):
        yield "a prime is repeated"
    if key.stated_public not in (None, RsaPublic(key.n, key.e)):
        yield "the public and private halves of the file differ"


def _name(index: int) -> str:
    return "pq"[index] if index < 2 else f"r{index + 1}"
