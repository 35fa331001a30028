import pytest
from flint import acb, acb_poly, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.polynomials import UndecidedFactor, factored, gcd, roots_of, without_repeats
from hyperstokes.numerics.rational import FREE, W, X, number


@pytest.fixture(autouse=True)
def high_precision():
    with ctx.workprec(400):
        yield


def test_roots_come_with_their_multiplicities():
    roots = {1: acb(1, 2) / 3, 2: acb.pi(), 4: acb(-1) / 7}
    polynomial = acb_poly.from_roots([root for times, root in roots.items() for _ in range(times)]) * 5
    found = factored(polynomial)
    assert [times for _, times in found] == [1, 2, 4] and without_repeats(polynomial).degree() == 3
    assert all(abs(root - roots[times]) < 1e-80 for root, times in found)


def test_tiny_roots_keep_their_relative_accuracy():
    assert all(abs(root**2 * 10**180 - 2) < 1e-80 for root in roots_of(acb_poly([-2, 0, 10**180]), 400))


def test_lost_digits_are_not_taken_for_a_common_factor():
    with ctx.workprec(128), pytest.raises(UndecidedFactor):
        polynomial = acb_poly.from_roots([acb(k) / 3 for k in range(40)])
        gcd(polynomial, polynomial.derivative())


def test_fractions_are_kept_in_lowest_terms():
    a = number(acb.pi())
    assert abs(((X**2 - a**2) / (X - a) - X).constant() - acb.pi()) < 1e-100
    with pytest.raises(RefusalError, match="divides by zero"):
        X / (a - a)


def test_a_derivative_obeys_leibniz():
    factor = X**2 / (X + number(acb(1, 1) / 3))
    assert not ((factor * W).derivative() - factor.derivative() * W - factor * W.derivative()).parts
    assert set((W / X + X).derivative().parts) == {FREE, 0, 1}
