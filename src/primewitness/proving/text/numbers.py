"""The numbers of a certificate's text, and its limits."""

from gmpy2 import mpz

from primewitness.errors import LimitError
from primewitness.proving.steps import MOST_BITS, MOST_STEPS


def read_integer(digits: str, base: int, where: str) -> int:
    """The value of ASCII digits, with or without a minus sign."""
    if len(digits) <= MOST_BITS // 3 and (value := mpz(digits, base)).bit_length() <= MOST_BITS:
        return int(value)
    raise LimitError(f"{where} is too large: a certificate's numbers may have {MOST_BITS:,} bits")


def limit_steps(count: int) -> None:
    """Refuse a chain that is too long."""
    if count > MOST_STEPS:
        raise LimitError(f"there are too many steps: a certificate may have {MOST_STEPS:,}")
