"""Fractional powers of 1 + N."""

from flint import fmpq, fmpq_mat

from hyperstokes.numerics.binomial import HALF, row_of_power

N = [{1: 2, 2: -1, 3: 5}, {2: 3, 3: 1}, {3: -4}, {}]


def matrix(rows):
    return fmpq_mat([[row.get(j, 0) for j in range(len(N))] for row in rows])


def power(exponent):
    return matrix(row_of_power(N.__getitem__, k, exponent) for k in range(len(N)))


def test_the_square_root_squares_to_the_matrix_and_has_its_inverse():
    identity = matrix({k: 1} for k in range(len(N)))
    assert power(HALF) * power(HALF) == identity + matrix(N) == power(fmpq(1))
    assert power(HALF) * power(-HALF) == identity
