"""Convergents of the continued fraction against mpmath's Pade approximants."""

import pytest
from flint import acb_poly, arb, ctx
from mpmath import mp

from hyperstokes.numerics.pade import ContinuedFraction


@pytest.mark.parametrize("count", [4, 7, 12])
def test_a_convergent_is_the_pade_approximant(count):
    with ctx.workprec(300), mp.workdps(50):
        series = acb_poly([1 / arb(n + 1).sqrt() for n in range(12)])
        ((top, bottom),) = ContinuedFraction(series, 12, 60).convergents([count])
        p, q = mp.pade([1 / mp.sqrt(n + 1) for n in range(count)], (count - 1) // 2, count // 2)
        true = sum(c * (-3) ** n for n, c in enumerate(p)) / sum(c * (-3) ** n for n, c in enumerate(q))
        assert complex(top(-3) / bottom(-3)) == pytest.approx(complex(true), rel=1e-14)


def test_it_says_when_the_balls_have_lost_their_digits():
    with ctx.workprec(80):
        fraction = ContinuedFraction(acb_poly([1 / arb(n + 1).sqrt() for n in range(40)]), 40, 40)
    assert fraction.is_exhausted and 0 < fraction.matched < 40
