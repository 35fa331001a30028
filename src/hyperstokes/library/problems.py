"""`Problem`: what the calls for equations and integrals return."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import acb, ctx
from mpmath import mp

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.library.following import followed
from hyperstokes.library.map_points import MapPoint, map_points
from hyperstokes.library.numbers import Number, wanted_bits
from hyperstokes.library.problem_values import (
    HEAVY,
    accurate,
    kept_parameter,
    mpmath_value,
    parameter_balls,
    whole,
)
from hyperstokes.library.series import Series
from hyperstokes.library.summaries import plain_summary, typeset_summary
from hyperstokes.notation.refusals import shortened
from hyperstokes.numerics.balls import exclusively
from hyperstokes.numerics.work import budget
from hyperstokes.resurgence.definition import Definition
from hyperstokes.resurgence.renumbering import Renumbered
from hyperstokes.resurgence.solver import Solver

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Which = int | tuple[int, ...] | Series
SUMMARY_DIGITS = 12


class Problem:
    """A family of series, with their Stokes multipliers. Results are mpmath numbers, at `mp.dps` when asked for.

    Make one with `linear_ode`, `nonlinear_ode`, `saddle_integral` or `contour_integral`. It has `series`, a list;
    `notes`, on what was done to the problem; and `rank`, the power of the typed variable that z stands for.

    Exponents, powers and coefficients are certified. The errors of multipliers and Borel sums are estimated: from
    two runs with different paths, steps and precisions, or from the last terms of a series.
    """

    def __init__(self, definition: Definition[Any], parameters: Mapping[str, Any], keys: Mapping[str, Any]) -> None:
        """`keys` would define the same problem under `problems:`."""
        self.title = "; ".join(formula.text for formula in definition.formulas())
        self._keys = dict(keys)
        with exclusively(), budget(wanted_bits(), times=HEAVY):
            ctx.prec = 64
            self.parameters = {name: kept_parameter(value) for name, value in parameters.items()}
            self.core = Solver(definition, partial(parameter_balls, dict(self.parameters)))
            self.notes: list[str] = list(self.core.family.presentation.notes)
            self.rank = self.core.family.rank
            self.series: list[Series] = [Series(self.core, k) for k in range(self.core.count)]

    def stokes_multiplier(self, k: Which, j: Which) -> Number:
        """K_kj of (2.5): how series k switches on series j, and 0 if j is not adjacent to k.

        k and j are places in `series`, or the series themselves, or their `index`. With a third exponent exactly
        between them K_kj depends on the side. This is the one that goes with `hyperterminant`'s side +1: that of a
        path from k to j which passes to the left of the third.
        """
        return accurate(lambda: [self._multiplier(self._number(k, "k"), self._number(j, "j"))])[0]

    def stokes_constant(self, k: Which, j: Which) -> Number:
        """K_kj amplitude_k / amplitude_j, which is the number that papers print: 0, 1 or -1 between simple saddles."""
        start, end = self._number(k, "k"), self._number(j, "j")

        def constant() -> list[acb]:
            self._multiplier(start, end)  # refuses a zero that is not decided
            return [self.core.stokes_constant(start, end)]

        return accurate(constant)[0]

    def map_points(
        self, name: str | Sequence[str], *, arg_z: Number = 0, centre: Any = 0, radius: Any = None, cells: int = 80
    ) -> list[MapPoint]:
        """The turning points, virtual turning points and crossing points of the map in this parameter, or in two.

        Each has its `kind`, its `value` to `mp.dps`, its `series`, and whether it is `active`. The keywords are the
        map's keys. The errors are estimated, by the last step of Newton's method.
        """
        return map_points(self.core, name, arg_z, centre, radius, cells)

    def follow(self, **paths: Any) -> list[Problem]:
        """The problem at each of a parameter's values, as in `follow(x=[1, 1j])`, with the series numbered as here.

        They are followed straight from each value to the next, so that amplitudes keep their signs and logarithms
        at saddles their branches. At an end point the integrand is on its principal branch: crossing a cut of f there
        raises ValueError, as a turning point does, and crossing one of g changes the amplitude's phase. A picture
        numbers the series afresh.
        """
        return [self._renumbered(*each) for each in followed(self.core, self.parameters, paths)]

    def _renumbered(self, definition: Renumbered, parameters: Mapping[str, Any]) -> Problem:
        return Problem(definition, parameters, self._keys)

    def plot(self, view: str, ax: Axes | None = None, **keys_and_style: Any) -> Figure:
        """The picture "borel", "terms", "smoothing", "along" or "map", or with a path "paths" or "whole".

        The keywords are keys of a block under `problems:`, such as abs_z=20 or map="y", and those of `style`.
        """
        from hyperstokes.pipeline.interactive import problem_picture

        values = {name: mpmath_value(value) for name, value in self.parameters.items()}
        return problem_picture(view, {**self._keys, "parameters": values}, ax, **keys_and_style)

    def _multiplier(self, k: int, j: int) -> acb:
        value = self.core.multiplier(k, j)
        if value.is_zero() and not (zero := self.core.zero(k, j)).is_decided:
            raise AccuracyError(
                f"the multiplier from {k} to {j} is under {zero.bound.str(1, radius=False)}, but at this problem's "
                "scale it could be smaller still and not be 0; shift the variable towards its singular points"
            )
        return value

    def _number(self, which: Which, name: str) -> int:
        if isinstance(which, Series):
            if which._core.definition != self.core.definition:
                raise RefusalError(f"{name} is a series of another problem")
            return which.number
        if isinstance(which, tuple):
            numbers = {series.index: series.number for series in self.series}
            if which not in numbers:
                raise RefusalError(f"no series has the index {shortened(str(which))}; there are {list(numbers)}")
            return numbers[which]
        count = len(self.series)
        return whole(which, name, -count, count - 1) % count

    def __repr__(self) -> str:
        with exclusively(), mp.workdps(SUMMARY_DIGITS):
            return plain_summary(self.core, self.parameters, self.series)

    def _repr_markdown_(self) -> str:
        with exclusively(), mp.workdps(SUMMARY_DIGITS):
            return typeset_summary(self.core, self.parameters, self.series)
