"""Fractional powers of 1 + N, for a nilpotent matrix N, by the binomial series.

On a Stokes line the sums below it are 1 + N times those above. Ecalle's median is halfway: (1 + N)^(1/2) times those
above, or (1 + N)^(-1/2) times those below. Unlike the mean of the two sides, it takes products of series to products.
"""

from collections.abc import Callable, Hashable, Mapping
from itertools import count
from typing import Any, TypeVar

from flint import fmpq

from hyperstokes.numerics.work import spend

Key = TypeVar("Key", bound=Hashable)
HALF = fmpq(1, 2)


def row_of_power(row_of: Callable[[Key], Mapping[Key, Any]], key: Key, power: fmpq) -> dict[Key, Any]:
    """A row of (1 + N)^power, from the rows of N. It is exact if their entries are whole numbers, and not balls.

    >>> row_of_power(lambda n: {n + 1: 1} if n < 3 else {}, 0, HALF)
    {0: 1, 1: 1/2, 2: -1/8, 3: 1/16}
    """
    row: dict[Key, Any] = {}
    term: dict[Key, Any] = {key: fmpq(1)}
    for n in count():
        if not term:
            break
        following: dict[Key, Any] = {}
        for source, weight in term.items():
            row[source] = row.get(source, 0) + weight
            entries, factor = row_of(source), weight * (power - n) / (n + 1)
            spend(1 + len(entries), "the median")
            for target, entry in entries.items():
                following[target] = following.get(target, 0) + entry * factor
        term = following
    return row
