"""Pade approximants of every order at once, as the convergents of a continued fraction (Viskovatov's algorithm).

With f_(-1) = 1 and f_0 the series over its first term, f_(k-1) - f_k = a_k w^(m_k) f_(k+1) defines series f_k that
start with 1, and f_0 = 1 / (1 + a_0 w^(m_0) / (1 + a_1 w^(m_1) / ...)). It takes n^2 operations for n terms.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx


class Convergent(NamedTuple):
    top: acb_poly
    bottom: acb_poly


class ContinuedFraction:
    """Of the first `count` terms of a series of balls. It stops where the balls have lost their digits.

    >>> ((top, bottom),) = ContinuedFraction(acb_poly([1, 1, 0.5]), 3, 30).convergents([3])
    >>> complex(top(1) / bottom(1))  # (2 + w) / (2 - w) for exp(w)
    (3+0j)
    """

    def __init__(self, series: acb_poly, count: int, needed_bits: int) -> None:
        self.precision = ctx.prec
        self.steps: list[tuple[acb, int]] = []
        self.is_exhausted = False  # so a higher precision would take it further
        earlier, remainder, left = acb_poly([1]), series, count
        while left > 0:
            shift = next((n for n in range(left) if not remainder[n].contains(0)), left)
            is_vague = any(remainder[n].rad() > arb((1, -needed_bits)) for n in range(shift))
            if is_vague or (shift < left and remainder[shift].rel_accuracy_bits() < needed_bits):
                self.is_exhausted = True
                break
            if shift == left:  # the function is rational
                break
            self.steps.append((remainder[shift].mid(), shift + 1 if self.steps else shift))
            left -= shift + 1
            later = remainder.right_shift(shift) * (1 / remainder[shift])
            earlier, remainder = later, (earlier - later).right_shift(1).truncate(left)
        self.matched = count - left if self.is_exhausted else count

    def convergents(self, counts: list[int]) -> list[Convergent]:
        """For each count, the approximant that uses no more terms than that."""
        found: dict[int, Convergent] = {}
        before, last, used = Convergent(acb_poly([1]), acb_poly()), Convergent(acb_poly(), acb_poly([1])), 1
        with ctx.workprec(self.precision):
            for weight, shift in self.steps:
                used += shift
                found |= {count: last for count in counts if count < used and count not in found}
                if len(found) == len(set(counts)):
                    break
                parts = (new + (old * weight).left_shift(shift) for new, old in zip(last, before, strict=True))
                before, last = last, Convergent(*parts)
        return [found.get(count, last) for count in counts]
