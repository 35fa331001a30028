"""Polynomials that are small on a star of segments, by Leja's rule: each root goes where the product so far is largest.

In t = 1/xi, the cuts of a Borel transform are such a star. All of this is in doubles: any roots give exact identities,
and good ones only make them converge sooner.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]

# Places along a segment, closer at its ends as the roots are. There are several for each root of the longest product.
SHARES: Floats = np.sin(np.pi / 2 * np.arange(1, 6001) / 6000) ** 2
MOST_ROOTS = 1600


def log_moduli(values: Points) -> Floats:
    return np.log(values.real**2 + values.imag**2 + 1e-300) / 2


class LejaProduct:
    """`sizes[n]` is the logarithm of the largest value, times its weight, of the product with the first n roots.

    >>> product = product_on((1 + 0j,))
    >>> product.extend(3)
    >>> sorted(round(root.real, 3) for root in product.roots[:3])
    [0.0, 0.5, 1.0]
    """

    def __init__(self, places: Points, log_weights: Floats) -> None:
        self._places, self._logs = places, log_weights
        self.roots: list[complex] = []
        self.sizes = [float(log_weights.max())]

    def extend(self, count: int) -> None:
        while len(self.roots) < count:
            root = complex(self._places[self._logs.argmax()])
            logs = self._logs + log_moduli(self._places - root)
            self._logs, self.roots, self.sizes = logs, [*self.roots, root], [*self.sizes, float(logs.max())]


def star(ends: Sequence[complex]) -> Points:
    return np.concatenate([end * SHARES for end in ends])


@lru_cache(maxsize=64)
def product_on(ends: tuple[complex, ...]) -> LejaProduct:
    places = star(ends)
    return LejaProduct(places, np.zeros(len(places)))


def bits_cancelled(roots: Sequence[complex], radius: float, log_value: float) -> int:
    """In a sum over the product's coefficients, times numbers that grow like radius^r, that comes to exp(log_value)."""
    return max(0, math.ceil((sum(math.log(radius + abs(root)) for root in roots) - log_value) / math.log(2)))
