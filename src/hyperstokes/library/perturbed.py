"""`perturbed_ode`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.kinds.coefficients.terms import GivenTerms
from hyperstokes.kinds.perturbed.definition import subject_of, variable_in
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.graph import StokesGraph, natural_radius, stokes_graph
from hyperstokes.kinds.perturbed.local import LATE_COUNT, plain_sum, term_counts, terms_at, traced
from hyperstokes.kinds.perturbed.points import Row, SpecialPoints
from hyperstokes.kinds.perturbed.reading import read_perturbed
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.library.coefficients import KnownTerms, Singularity
from hyperstokes.library.estimates import Estimate, estimate_of
from hyperstokes.library.evaluation import is_array
from hyperstokes.library.numbers import Number, to_ball, to_mpmath, wanted_bits
from hyperstokes.library.problem_values import (
    kept_parameter,
    mpmath_value,
    named_parameters,
    number_text,
    parameter_balls,
    point_of,
    whole,
)
from hyperstokes.notation.reading import parameter_name
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.writing import as_text
from hyperstokes.numerics.balls import exclusively

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_COEFFICIENTS = 1000
COMPARABLE = 10  # a sum whose error is within this factor of the least may be the better one
CONVERGED = 1e-3  # the later half of a convergent series' terms is under this share of its sum


def perturbed_ode(text: str, small: str = "eps", **parameters: Any) -> PerturbedProblem:
    """A differential equation up to order 4, in the limit as its parameter `small` tends to 0.

    It must be a polynomial in that parameter, the unknown and its derivatives, and algebraic when the parameter is 0.
    A homogeneous linear equation stands for its Riccati equation: its series are those of eps y'/y. Parameters are as
    for `linear_ode`.

    >>> from mpmath import nstr
    >>> problem = perturbed_ode("eps^2 y'' + y = 1/(1 + x^2)", small="eps")
    >>> [nstr(c.real, 6) for c in problem.coefficients(0, 5)]
    ['1.0', '0.0', '2.0', '0.0', '24.0']

    Raises RefusalError, with the cause, for an equation that is not supported.
    """
    if not isinstance(small, str):
        raise TypeError(f'small must be the name of the small parameter, such as "eps", not {shortened(repr(small))}')
    return PerturbedProblem(text, parameter_name(small), named_parameters(parameters))


def _ball(value: Any, name: str) -> acb:
    return parameter_balls({name: value})[name]


def _leading_value(leading: Any) -> complex | None:
    with ctx.workprec(64):
        return None if leading is None else complex(_ball(kept_parameter(leading), "leading"))


class PerturbedProblem:
    """What `perturbed_ode` gives. A value of the variable is a number, or text such as "1/3 + i"."""

    def __init__(self, text: str, small: str, parameters: Mapping[str, Any]) -> None:
        self._text, self.small = text, small
        with exclusively():
            self.parameters = {name: kept_parameter(value) for name, value in parameters.items()}
            reading = read_perturbed(text, small, self.parameters)
            self.core = PerturbedEquation(reading, small, partial(parameter_balls, dict(self.parameters)))
        self.variable = reading.variable

    def __reduce__(self) -> tuple[Any, ...]:
        return PerturbedProblem, (self._text, self.small, self.parameters)

    @cached_property
    def _points(self) -> SpecialPoints:
        with exclusively():
            return SpecialPoints(self.core)

    def _listed(self, rows: list[Row]) -> list[Number]:
        places: list[acb] = []
        with exclusively():
            for row in rows:
                if not any(map(row.place.overlaps, places)):
                    places.append(row.place)
            return sorted(map(to_mpmath, places), key=lambda place: (place.real, place.imag))

    @property
    def turning_points(self) -> list[Number]:
        """Where two exponentials, or two series, meet. Of a periodic row of them, it has one."""
        return self._listed(self._points.turning)

    @property
    def singular_points(self) -> list[Number]:
        """Where a coefficient, a root q or y_0 is singular. Of a periodic row of them, it has one."""
        return self._listed([*self._points.singular, *self._points.poles_of_y0])

    def coefficients(self, x: Any, n: int, leading: Any = None) -> list[Number]:
        """y_0(x) to y_(n-1)(x), of the series in powers of eps. They are certified, and right to `mp.dps`.

        If several series are possible, `leading` is a value near the y_0(x) that is wanted.
        """
        count = whole(n, "n", 0, MOST_COEFFICIENTS)
        with exclusively():
            place, first = partial(_ball, kept_parameter(x), self.variable), _leading_value(leading)
            return list(map(to_mpmath, coefficients(self.core, place, first, count, wanted_bits())))

    def at(self, x: Any, leading: Any = None) -> LocalSeries:
        """The series at one x, in z = 1/eps, with its Borel singularities and its Borel sum."""
        return LocalSeries(self, x, leading)

    def stokes_graph(
        self, arg_z: Any = 0, radius: Any = None, centre: Any = 0, singulant_limit: Any = None
    ) -> StokesGraph:
        """The Stokes lines in the plane of the variable, for z = 1/eps with this argument, and which are active.

        It covers a square of half-width `radius`, which by default takes in the turning points and singular points.
        Lines end where their singulant passes `singulant_limit`; by default that is set only if lines would not end.
        """
        with exclusively():
            ctx.prec = 64
            middle = complex(_ball(centre, "centre"))
            width = (
                natural_radius(self._points, middle) if radius is None else _real(radius, "radius", is_positive=True)
            )
            limit = None if singulant_limit is None else _real(singulant_limit, "singulant_limit", is_positive=True)
            return stokes_graph(self.core, self._points, _real(arg_z, "arg_z"), middle, width, limit)

    def plot(self, view: str = "map", ax: Axes | None = None, **keys_and_style: Any) -> Figure:
        """The picture "map", which is the Stokes graph, or "along", as the workflow draws it.

        The keywords are keys of a block under `problems:`, such as arg_z=0.2 or along={"x": [1, 1j]}, and those of
        `style`. Here `leading` is at the first point of the path. For "borel" and "terms", see `at`.
        """
        if view in ("borel", "terms"):
            raise RefusalError(f'that picture is of the series at one {self.variable}; call at(...).plot("{view}")')
        return self._plot(view, ax, {}, keys_and_style)

    def _plot(self, view: str, ax: Axes | None, place: Mapping[str, Any], keywords: Mapping[str, Any]) -> Figure:
        from hyperstokes.pipeline.interactive import problem_picture

        values = {name: mpmath_value(value) for name, value in {**self.parameters, **place}.items()}
        if (other := variable_in(self._text, self.small, values)) != self.variable:
            named = f"{self.core.reading.unknown}({self.variable})"
            raise RefusalError(f"a picture would take {other} for the variable; write {named} once in the equation")
        block = {"equation": self._text, "small": self.small, "parameters": values, "map": self.variable}
        return problem_picture(view, block, ax, **keywords)

    @property
    def _title(self) -> str:
        given = "".join(f", {name} = {shortened(str(value))}" for name, value in self.parameters.items())
        fixed = " and ".join([self.variable, *self.parameters])
        return (
            f"{as_text(self.core.reading)}{given}\n"
            f"The limit is {self.small} to 0, with {fixed} fixed; "
            f"the series are those of {subject_of(self.core)}, summed at 1/{self.small}."
        )

    def __repr__(self) -> str:
        try:
            listed = {"Turning points": self.turning_points, "Singular points": self.singular_points}
        except RefusalError as refusal:
            return f"{self._title}\nIt has no Stokes graph: {refusal}."
        rows = [f"{name}: {', '.join(map(number_text, points)) or 'none'}" for name, points in listed.items()]
        periodic = ["These repeat with the period of the coefficients."] if self._points.period < math.inf else []
        return "\n".join([self._title, *rows, *periodic])


def _real(value: Any, name: str, is_positive: bool = False) -> float:
    number = complex(_ball(value, name))
    if number.imag or (is_positive and not 1e-100 < number.real < 1e100):
        raise RefusalError(f"{name} must be {'positive' if is_positive else 'real'}, not {rough_text(number)}")
    return number.real


class TracedSingularity(NamedTuple):
    """Of the Borel transform, at the singulant t = -exponent. It switches on multiplier exp(exponent z) z^power.

    `origins` has the turning point or singular point that it comes from, or the several points if it comes from a
    crossing of Stokes lines. It is empty if none was found, and the exponent is then only as good as the terms make it.
    """

    exponent: Estimate
    power: Estimate
    multiplier: Estimate
    origins: tuple[Number, ...] = ()


class LocalSeries:
    """What `at` gives: the sum of y_r(x) / z^r, analysed from as many terms as each question needs."""

    def __init__(self, problem: PerturbedProblem, x: Any, leading: Any) -> None:
        self.problem, self._analyses = problem, dict[tuple[int, int], KnownTerms | None]()
        problem.core.require_one_level()
        with exclusively():
            self.x, self._leading = kept_parameter(x), kept_parameter(leading)
        self._first = complex(self.coefficients(1)[0])

    def coefficients(self, n: int) -> list[Number]:
        """y_0(x) to y_(n-1)(x)."""
        return self.problem.coefficients(self.x, n, self._leading)

    def _terms(self, count: int) -> GivenTerms:
        x, leading = partial(_ball, self.x, self.problem.variable), _leading_value(self._leading)
        return terms_at(self.problem.core, x, leading, count, wanted_bits())

    def _analysis(self, count: int) -> KnownTerms | None:
        """None if the terms do not grow like r!."""
        if (count, mp.prec) not in self._analyses:
            with exclusively():
                terms, self._analyses[count, mp.prec] = self._terms(count), None
                with suppress(RefusalError):
                    self._analyses[count, mp.prec] = KnownTerms(terms)
        return self._analyses[count, mp.prec]

    def _sum(self, count: int, z: Any, side: int | str | None) -> Any:
        if analysis := self._analysis(count):
            return analysis.borel_sum(z, side)
        with exclusively():
            ctx.prec = 2 * wanted_bits()
            found = estimate_of(plain_sum(self._terms(count).values(range(count)), point_of(_ball(z, "z")).value))
        if not found.error < CONVERGED * abs(found.value) and found.error:
            raise AccuracyError("the terms do not fall")
        return found

    def borel_sum(self, z: Any, side: int | str | None = None) -> Estimate | list[Estimate]:
        """The solution at eps = 1/z, as an `Estimate`; a list of them for a sequence of z.

        Terms are added until the error is under `mp.dps` digits, or there are 243 (108 for a nonlinear equation), so
        at a small z look at the error. `side` is as for a list of coefficients.
        """
        if is_array(z):
            return [self._best_sum(point, side) for point in z]
        return self._best_sum(z, side)

    def _best_sum(self, z: Any, side: int | str | None) -> Estimate:
        found: list[Estimate] = []
        for count in term_counts(self.problem.core):
            with suppress(AccuracyError):
                found.append(self._sum(count, z, side))
                if found[-1].error <= mp.eps * abs(found[-1].value):
                    return found[-1]
        if not found:
            raise AccuracyError(f"{count} terms do not determine the sum at z = {z}; take a larger z")
        # The least of several errors is likely to be too small, so it is widened to take in the next best values.
        best, *others = sorted(found, key=lambda each: each.error)
        errors = [best.error, *(abs(best.value - each.value) for each in others[:1])]
        errors += [abs(best.value - each.value) + each.error for each in others if each.error < COMPARABLE * best.error]
        return Estimate(best.value, max(errors))

    @property
    def singularities(self) -> list[TracedSingularity]:
        """Those that the late terms show, nearest first."""
        analysis = self._analysis(LATE_COUNT)
        return list(map(self._traced, analysis.singularities)) if analysis else []

    @property
    def notes(self) -> list[str]:
        """What the terms leave undetermined, and why."""
        analysis = self._analysis(LATE_COUNT)
        return (
            analysis.notes
            if analysis
            else [f"The first {LATE_COUNT} terms do not diverge like r!, so they show no singularity."]
        )

    def _traced(self, found: Singularity) -> TracedSingularity:
        problem, (value, error) = self.problem, found.exponent
        with exclusively():
            ctx.prec = wanted_bits() + 16
            x, measured = _ball(self.x, problem.variable), Measured(to_ball(value, "exponent"), arb(float(error)))
            exponent, origins, _ = traced(problem.core, lambda: problem._points, x, self._first, measured)
            sharpest = found.exponent if exponent is measured else estimate_of(exponent)
            places = tuple(to_mpmath(place) if place.is_finite() else mp.inf for place in origins)
            return TracedSingularity(sharpest, found.power, found.multiplier, places)

    def plot(self, view: str = "borel", ax: Axes | None = None, **keys_and_style: Any) -> Figure:
        """The picture "borel" or "terms" of this series; or "map" or "along", as the problem's, with this x on it."""
        leading = {} if self._leading is None else {"leading": mpmath_value(self._leading)}
        return self.problem._plot(view, ax, {self.problem.variable: self.x}, leading | keys_and_style)

    def __repr__(self) -> str:
        variable = self.problem.variable
        lines = [
            self.problem._title,
            f"At {variable} = {shortened(str(self.x))} the series starts with {rough_text(self._first)}.",
        ]
        if singularities := self.singularities:
            lines.append("Singularities of the Borel transform at -exponent, nearest first, with estimated errors:")
        for number, each in enumerate(singularities):
            named = [
                f"{name:<10} {value}" for name, value in zip(("exponent", "power", "multiplier"), each, strict=False)
            ]
            named += (
                [f"{'from':<10} {variable} = {' and '.join(map(number_text, each.origins))}"] if each.origins else []
            )
            lines.append(f"  {number}: " + "\n     ".join(named))
        return "\n".join(lines + self.notes)
