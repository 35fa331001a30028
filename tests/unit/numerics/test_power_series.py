"""Series about a point, against binomial series."""

import pytest
from flint import acb, acb_series, ctx, fmpq

from hyperstokes.numerics.power_series import composed, first_terms, laurent, local_inverse, truncated_to
from hyperstokes.numerics.rational import X, number

ONE = number(acb(1))


@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_the_local_inverse_at_a_point_of_any_order(order):
    """f = (y / (1 + y))^order with y = x - 2, so y = v / (1 - v)."""
    y = X - number(acb(2))
    with ctx.workprec(300):
        terms = local_inverse(((y / (ONE + y)) ** order).derivative(), acb(2), order, acb(1), 21)
    assert len(terms) == 21 and terms[0].is_zero()
    assert all(term.contains(1) and term.rad() < 1e-30 for term in terms[1:])


def test_a_laurent_series_at_a_double_pole():
    with truncated_to(4):
        power, series = laurent(ONE / (X**2 * (X + number(acb(2)))), acb(0))
    assert power == -2 and first_terms(series, 4) == [acb(fmpq((-1) ** n, 2 ** (n + 1))) for n in range(4)]


def test_composition_keeps_the_zeros_at_the_end_and_restores_the_length():
    before = ctx.cap
    with truncated_to(7):
        assert first_terms(composed(X**2, acb(1), acb_series([0, 0, 1])), 7) == [1, 0, 2, 0, 1, 0, 0]
    assert ctx.cap == before
