"""The special points of a problem's map, as numbers that can be given back as parameters."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.library.numbers import Number, to_mpmath, wanted_bits
from hyperstokes.library.problem_values import parameter_balls, whole
from hyperstokes.notation.reading import parameter_name
from hyperstokes.numerics.balls import exclusively
from hyperstokes.resurgence.map_samples import Window
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import UNDECIDED, MapCurve, map_of

GUARD_BITS = 64  # the points are right to so many more bits of a cell, so that one near 0 has all its digits too
KINDS = ("turning_point", "virtual_turning_point", "crossing")


class MapPoint(NamedTuple):
    kind: str  # turning_point, virtual_turning_point or crossing
    value: Any  # of the parameter; a pair, for two real ones
    series: tuple[int, ...]  # those whose exponents are equal; of a crossing those in phase, from the largest
    active: bool | None  # of a crossing: whether a line changes its activity there; None if undecided


def map_points(
    problem: Solver, name: str | Sequence[str], arg_z: Number, centre: Any, radius: Any, cells: int
) -> list[MapPoint]:
    """By kind, and then by real and imaginary part."""
    typed, bits = _listed(name), wanted_bits() + GUARD_BITS
    with exclusively(), ctx.workprec(bits + GUARD_BITS):
        names, known = [parameter_name(str(one)) for one in typed], list(problem.parameters())
        if not (1 <= len(set(names)) == len(names) <= 2 and set(names) <= set(known)):
            raise RefusalError(f"name one of the parameters, or two real ones; there are {', '.join(known) or 'none'}")
        (angle,), middle = _balls(arg_z, "arg_z", 1), _balls(centre, "centre", 2)
        radii = [] if radius is None else _balls(radius, "radius", 2)
        if not angle.imag.contains(0):
            raise RefusalError("arg_z must be real")
        if not all(size.imag.is_zero() and size.real > 0 for size in radii):
            raise RefusalError("radius must be positive")
        if len(middle) == 2 and not all(part.imag.is_zero() for part in middle):
            raise RefusalError("centre must be one complex number, or two real ones")
        ctx.prec = 64
        geometry = map_of(problem, names, angle.real)
        at = sum(complex(part) * way for part, way in zip(middle, (1, 1j), strict=False))
        window = geometry.window_for(at, [float(size.real) for size in radii])
        curves = geometry.features(window, whole(cells, "cells", 10, 400), bits, is_shaded=False)
        special = [curve for curve in curves if curve.ball is not None]
        special.sort(key=lambda curve: (KINDS.index(curve.part), curve.points[0].real, curve.points[0].imag))
        return [_point(curve, window) for curve in special]


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _balls(given: Any, name: str, most: int) -> list[acb]:
    if not 1 <= len(values := _listed(given)) <= most:
        raise RefusalError(f"{name} must be one number" + (", or one for each axis" if most > 1 else ""))
    return [parameter_balls({name: value})[name] for value in values]


def _point(curve: MapCurve, window: Window) -> MapPoint:
    assert curve.ball is not None
    if not curve.ball.rad() < max(window.radii) * arb(2) ** -wanted_bits():
        raise AccuracyError(
            f"the {curve.part.replace('_', ' ')} near {curve.points[0]:.4g} cannot be refined, since the problem "
            "degenerates there; choose a `centre` and `radius` that leave it out"
        )
    value, active = to_mpmath(curve.ball), None if curve.active == UNDECIDED else bool(curve.active)
    return MapPoint(curve.part, (value.real, value.imag) if window.is_real else value, curve.series, active)
