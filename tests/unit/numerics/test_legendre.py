"""The Gauss-Legendre rule."""

from itertools import pairwise

import pytest
from flint import arb, ctx

from hyperstokes.numerics.legendre import gauss_legendre


@pytest.mark.parametrize("count", [1, 2, 7, 24])
def test_it_is_exact_to_degree_2n_minus_1_and_no_further(count):
    with ctx.workprec(200):
        rule = gauss_legendre(count)
        moments = [sum(weight * place**n for place, weight in rule) for n in range(2 * count + 1)]
        agrees = [moment.overlaps(arb(0 if n % 2 else 2) / (n + 1)) for n, moment in enumerate(moments)]
    assert agrees == [True] * (2 * count) + [False]
    assert len(rule) == count and all(left.place < right.place for left, right in pairwise(rule))


def test_a_rule_is_not_reused_at_a_higher_precision():
    for bits in (64, 400):
        with ctx.workprec(bits):
            assert gauss_legendre(5)[0].weight.rel_accuracy_bits() > bits - 10
