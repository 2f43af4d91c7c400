"""From n down to a prime below 2^64, link by link."""

from __future__ import annotations

from collections.abc import Callable, Container
from math import log2
from typing import TYPE_CHECKING

from gmpy2 import is_square

from primewitness.proving.ecpp.discriminants import LAST_MIXED_SHELF, SHELVES
from primewitness.proving.ecpp.orders import Link, Orders
from primewitness.proving.ecpp.roots import NotPrimeError
from primewitness.proving.steps import LAST_BELOW

if TYPE_CHECKING:
    from concurrent.futures import Executor


def descend(
    n: int,
    avoided: Container[int],
    reached: Callable[[int], object],
    executor: Executor | None = None,
) -> list[Link] | None:
    """A chain of links that meets no q in `avoided`. `reached` hears of each number.

    At a dead end it takes the number before's next link. Every search has an end, and so has this.
    """
    searches, links = [Orders(n, SHELVES, executor)], list[Link]()
    while searches:
        reached(searches[-1].n)
        try:
            link = searches[-1].next_link()
        except (NotPrimeError, ZeroDivisionError):  # A composite passed its one round.
            link = None
        if link is None:
            del searches[-1], links[-1:]
        elif link.q in avoided or is_square(link.q):
            continue
        elif link.q >= LAST_BELOW:
            links.append(link)
            searches.append(Orders(link.q, _shelves_for(link.q), executor))
        else:
            return [*links, link]
    return None


def _shelves_for(q: int) -> range:
    """Below the first number, a search gives up after shelves that usually hold several links."""
    return range(SHELVES[0], min(LAST_MIXED_SHELF, int(1.3 * log2(q.bit_length()) - 2.3)) + 1)
