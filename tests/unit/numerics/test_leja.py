"""Leja products against the capacity of a segment, which is a quarter of its length."""

import math

import pytest

from hyperstokes.numerics.leja import product_on


@pytest.mark.parametrize(("ends", "length"), [((2j,), 2), ((1 + 0j, -3 + 0j), 4)])
def test_the_product_falls_like_the_capacity(ends, length):
    product = product_on(ends)
    product.extend(200)
    least = math.log(2) + 200 * math.log(length / 4)  # that of Chebyshev's polynomial
    assert least <= product.sizes[200] < least + math.log(200)
