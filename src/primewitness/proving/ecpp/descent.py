"""From n down to a prime below 2^64, link by link."""

from __future__ import annotations

from collections.abc import Callable, Container
from math import inf
from typing import TYPE_CHECKING

from gmpy2 import is_square

from primewitness.errors import LimitError
from primewitness.flow.primality import is_prime
from primewitness.proving.ecpp.orders import Link, Orders
from primewitness.proving.ecpp.roots import NotPrimeError
from primewitness.proving.steps import LAST_BELOW

if TYPE_CHECKING:
    from concurrent.futures import Executor

# A number is a dead end once its search should have given this many links.
_PATIENCE = 8.0


def descend(
    n: int,
    avoided: Container[int],
    reached: Callable[[int], object],
    executor: Executor | None = None,
) -> list[Link]:
    """A chain of links that meets no q in `avoided`. `reached` hears of each number.

    At a dead end it takes the number before's next link. Every search has an end, and so has this.
    """
    searches, links = [Orders(n, executor)], list[Link]()
    while searches:
        reached(searches[-1].n)
        try:
            link = searches[-1].next_link(_PATIENCE if links else inf)
        except (NotPrimeError, ZeroDivisionError):  # A composite passed its one round.
            link = None
        if link is None:
            del searches[-1], links[-1:]
        elif link.q in avoided or is_square(link.q):
            continue
        elif link.q >= LAST_BELOW:
            links.append(link)
            searches.append(Orders(link.q, executor))
        elif is_prime(link.q):
            return [*links, link]
    raise LimitError("no discriminant within the search's limit leads to a certificate")
