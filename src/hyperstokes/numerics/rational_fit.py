"""Several functions that are dear to evaluate, as rational functions with one denominator, if that is what they are.

f_k q = p_k is linear in the coefficients. With V the monomials at the points, p_k is the projection of f_k q on V. So q
is the least singular vector of what those projections leave, stacked over k. Degrees are tried from the lowest, since
a higher one would add a common factor. A fit counts only if it also holds at points that had no part in it.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.complex128]
HIGHEST_DEGREE = 8
AGREEMENT = 1e-13  # over each function's size: a few hundred roundings
ROUNDING = 2.0**-50  # likewise, of evaluating the fit
FITTED_SHARE = 2 / 3  # of the points; the rest are the check


class RationalFit(NamedTuple):
    powers: NDArray[np.intp]  # a row for each monomial
    tops: Values  # a column for each function
    under: Values
    noise: NDArray[np.float64]  # of each numerator

    def __call__(self, points: Values) -> tuple[Values, NDArray[np.float64]]:
        """The values, and estimates of their errors."""
        monomials = _monomials(points, self.powers)
        under = (monomials @ self.under)[:, None]
        return monomials @ self.tops / under, self.noise / abs(under)


def rational_fit(points: Values, values: Values) -> RationalFit | None:
    """Each row has a point's coordinates, of size about 1, and the functions' values there.

    >>> x = np.linspace(-1, 1, 30)[:, None] + 0.1j
    >>> fit = rational_fit(x, np.c_[x**2, 1 / (x - 2)])
    >>> fit(np.array([[3.0]]))[0].real.round(9).tolist(), rational_fit(x, abs(x))
    ([[9.0, 1.0]], None)
    """
    used = int(FITTED_SHARE * len(points))
    for degree in range(HIGHEST_DEGREE + 1):
        powers = np.array([row for row in product(range(degree + 1), repeat=points.shape[1]) if sum(row) <= degree])
        if len(powers) > FITTED_SHARE * used:
            break
        monomials = _monomials(points, powers)
        under = _denominator(monomials[:used], values[:used])
        cleared = values * (monomials @ under)[:, None]
        tops = np.linalg.lstsq(monomials[:used], cleared[:used], rcond=None)[0].astype(complex)
        sizes, misses = abs(cleared).max(axis=0), abs(monomials @ tops - cleared).max(axis=0)
        if (misses <= AGREEMENT * sizes).all():
            return RationalFit(powers, tops, under, misses + ROUNDING * sizes)
    return None


def _monomials(points: Values, powers: NDArray[np.intp]) -> Values:
    return (points[:, None, :] ** powers).prod(axis=-1)  # type: ignore[no-any-return]


def _denominator(monomials: Values, values: Values) -> Values:
    basis, _ = np.linalg.qr(monomials)
    blocks = [column[:, None] / abs(column).max() * monomials for column in values.T if column.any()]
    left = np.concatenate([block - basis @ (basis.conj().T @ block) for block in blocks])
    return np.linalg.svd(left, full_matrices=False)[2][-1].conj()  # type: ignore[no-any-return]
