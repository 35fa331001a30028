"""The Gauss-Legendre rule on [-1, 1], DLMF 3.5(v). Every quadrature of the package takes its nodes from here."""

from functools import lru_cache
from typing import NamedTuple

from flint import arb, ctx

KEPT_RULES = 256  # a sweep uses a few dozen; the limit only bounds the memory


class Node(NamedTuple):
    place: arb
    weight: arb


def gauss_legendre(count: int) -> tuple[Node, ...]:
    """From left to right, at the present precision. The rule is exact to degree 2 count - 1.

    >>> sum(weight * place**4 for place, weight in gauss_legendre(3)).overlaps(arb(2) / 5)
    True
    """
    return _rule(count, ctx.prec)


@lru_cache(maxsize=KEPT_RULES)
def _rule(count: int, precision: int) -> tuple[Node, ...]:
    # Arb numbers the roots from the right, and the rule is symmetric.
    right = [Node(*arb.legendre_p_root(count, k, weight=True)) for k in range((count + 1) // 2)]
    left = [Node(-place, weight) for place, weight in right[: count // 2]]
    return (*left, *reversed(right))
