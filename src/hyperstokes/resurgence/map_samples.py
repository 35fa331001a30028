"""The window of a map, and a problem's marks and exponents at many points of it at once, in doubles.

They are roots and values of a few polynomials, whose coefficients are nearly always rational in the parameters. So the
formulas are evaluated at a hundred points, and a rational fit that holds to rounding gives the coefficients elsewhere.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.rational_fit import RationalFit, rational_fit
from hyperstokes.numerics.zero_curves import Reals, Roots
from hyperstokes.progress import with_progress

Coefficients = list[list[acb]]  # of each polynomial, from the constant term
FORMULA_BITS = 128
FIT_POINTS = 72
MARGIN = 1.25  # half-widths of the window, out to which the fit is made; the grid reaches a little past the frame
SPOT_CHECK = 1e-8  # the agreement at two points that lets the fit be used far outside, where only roots are counted
MANY = 1000  # points, which are worth a report of progress
ROUNDING = 2.0**-50
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Window:
    """A `value` is that of one parameter, or x + iy for two real ones. A `point` is that, stretched to a square."""

    centre: complex
    radii: tuple[float, float]  # across and up
    is_real: bool = False

    @property
    def stretch(self) -> float:
        return self.radii[0] / self.radii[1]

    def point(self, value: Any) -> Any:
        return value.real + 1j * (value.imag * self.stretch)

    def value(self, point: Any) -> Any:
        return point.real + 1j * (point.imag / self.stretch)

    def coordinates(self, value: Any) -> Roots:
        """Along a new last axis, each parameter's value. Two real ones may leave the real axis, round a caustic."""
        value = np.asarray(value, complex)
        return np.stack([value.real + 0j, value.imag + 0j] if self.is_real else [value], -1)


class Sampler:
    """Called with points, it gives a sample for each: a row of marks, one of exponents, and any more that a map needs.

    They are NaN where the problem degenerates.
    """

    def __init__(
        self, coefficients: Callable[[list[acb]], Coefficients], finish: Callable[[list[Roots]], Roots], window: Window
    ) -> None:
        self._coefficients, self._finish, self.window = coefficients, finish, window
        self._centre = window.coordinates(window.centre)
        self._scales = np.array(window.radii if window.is_real else [max(window.radii)])

    def __call__(self, points: Any, is_perturbed: bool = False) -> Roots:
        """Perturbed, the coefficients are moved by about their errors."""
        return self.at(self.window.coordinates(self.window.value(np.asarray(points, complex))), is_perturbed)

    def at(self, coordinates: Roots, is_perturbed: bool = False) -> Roots:
        with np.errstate(all="ignore"):
            values, errors = self._values(coordinates.reshape(-1, len(self._scales)))
            if is_perturbed:
                values = values + errors * np.exp(1j * np.arange(values.shape[1]) ** 2)
            samples = self._finish(np.split(values, np.cumsum(self._lengths)[:-1], axis=1))
        samples[~np.isfinite(samples).all((1, 2))] = np.nan
        return samples.reshape(*coordinates.shape[:-1], *samples.shape[1:])

    def _values(self, coordinates: Roots) -> tuple[Roots, Reals]:
        if self._fit:
            scaled = (coordinates - self._centre) / self._scales
            values, errors = self._fit(scaled)
            if not (np.maximum(abs(scaled.real), abs(scaled.imag)) > MARGIN).any():
                return values, errors
            spots = [0, len(values) // 3]
            if len(values) > len(spots) and np.allclose(values[spots], self._direct(coordinates[spots]), SPOT_CHECK, 0):
                return values, errors
        values = self._direct(coordinates)
        return values, (ROUNDING * abs(values)).astype(float)

    def _evaluated(self, coordinates: Roots) -> Coefficients:
        try:
            with ctx.workprec(FORMULA_BITS):
                return self._coefficients(list(map(acb, coordinates.tolist())))
        except RefusalError:
            return []

    def _direct(self, coordinates: Roots) -> Roots:
        values = np.full((len(coordinates), sum(self._lengths)), np.nan, complex)
        rows: Sequence[int] = range(len(values))
        for row in with_progress(rows, "the map's grid") if len(rows) > MANY else rows:
            if list(map(len, parts := self._evaluated(coordinates[row]))) == self._lengths:
                values[row] = [complex(value) for part in parts for value in part]
        return values

    @cached_property
    def _spread(self) -> Roots:
        """Coordinates all over the window, from its corners on, by an additive recurrence with no symmetry."""
        turns = np.arange(1, FIT_POINTS + 1)[:, None] * np.sqrt([2, 3]) % 1
        turns[-4:] = [(0.013, 0.002), (0.004, 0.991), (0.997, 0.011), (0.986, 0.995)]
        offsets = (2 * turns - 1) * MARGIN * (self._scales if self.window.is_real else self._scales[0])
        return self.window.coordinates(self.window.centre + offsets @ [1, 1j])

    @cached_property
    def _lengths(self) -> list[int]:
        """Of the polynomials, as they are at almost every point."""
        for coordinates in self._spread:
            if parts := self._evaluated(coordinates):
                return list(map(len, parts))
        raise RefusalError("the problem is degenerate everywhere in the map's window but at the parameter's own value")

    @cached_property
    def _fit(self) -> RationalFit | None:
        values = self._direct(self._spread)
        fit = rational_fit((self._spread - self._centre) / self._scales, values) if np.isfinite(values).all() else None
        _log.debug("the map's coefficients are %s", "fitted" if fit else "not rational, so each point is evaluated")
        return fit


def roots_of_rows(coefficients: Roots) -> Roots:
    """Of the polynomial in each row, as the eigenvalues of its companion matrix."""
    count, degree = len(coefficients), coefficients.shape[1] - 1
    if degree < 1:
        return np.zeros((count, 0), complex)
    top = -coefficients[:, -2::-1] / coefficients[:, -1:]
    is_finite = np.isfinite(top).all(axis=1, keepdims=True)
    companions = np.tile(np.eye(degree, k=-1, dtype=complex), (count, 1, 1))
    companions[:, 0] = np.where(is_finite, top, 0)
    return np.where(is_finite, np.linalg.eigvals(companions), np.nan)
