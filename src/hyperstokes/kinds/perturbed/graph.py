"""The Stokes graph of an equation with a small parameter, as its users see it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.higher_order import higher_order_lines, stretches
from hyperstokes.kinds.perturbed.lines import SAME, Line, Window
from hyperstokes.kinds.perturbed.network import TILT, Network, network_at
from hyperstokes.kinds.perturbed.points import SpecialPoints
from hyperstokes.kinds.perturbed.roots import BASE, Surface
from hyperstokes.progress import with_progress

MOST_POINTS = 60
CROWDED = 30  # with more Stokes lines, only the higher-order lines through their own crossings are traced
MARGIN = 2  # by default the window is so many times as wide as the special points
SAME_POINT = 1e-6  # of the radius
ROUNDING = 1e-9  # of the radius; a smaller part of a point is 0


class GraphLine(NamedTuple):
    """A stretch of a line, all of which is active, or inactive, or undecided (None)."""

    kind: str  # stokes or higher-order
    points: list[complex]
    active: bool | None
    singulants: list[complex]  # chi at each point of a Stokes line, where exp(-chi / eps) is switched on
    origins: tuple[complex, ...] = ()  # the points that a Stokes line comes from: one, or several for a new line

    def __repr__(self) -> str:
        state = {True: "active", False: "inactive", None: "undecided"}[self.active]
        return f"<{state} {self.kind} line from {rough_text(self.points[0], 4)} to {rough_text(self.points[-1], 4)}>"


@dataclass(frozen=True)
class StokesGraph:
    """Within a square of half-width `radius` about `centre`. Points are complex doubles, right to about 1e-7.

    `lines` are those of the equation's series. `auxiliary_lines` are where one exponential switches on another, in an
    equation that is not homogeneous; they matter through their crossings with `lines`. No line is traced where its
    singulant passes `singulant_limit` in modulus.
    """

    arg_z: float
    centre: complex
    radius: float
    singulant_limit: float
    turning_points: list[complex]
    singular_points: list[complex]
    crossings: list[complex]
    virtual_turning_points: list[complex]
    lines: list[GraphLine]
    auxiliary_lines: list[GraphLine]
    notes: list[str]
    is_tilted: bool  # the lines are those of a slightly smaller arg z, since one runs into a turning point

    def __repr__(self) -> str:
        names = ("turning_points", "singular_points", "crossings", "virtual_turning_points")
        listed = {name.replace("_", " ").capitalize(): getattr(self, name) for name in names}
        rows = [f"{name}: {', '.join(map(rough_text, points))}" for name, points in listed.items() if points]
        heading = f"Stokes graph for arg z = {self.arg_z:g}, within {self.radius:g} of {rough_text(self.centre)}"
        return "\n".join([heading, *self.notes, *rows, *(f"  {repr(line)[1:-1]}" for line in self.lines)])


def natural_radius(points: SpecialPoints, centre: complex) -> float:
    distances = [abs(complex(row.nearest(centre)) - centre) for row in (*points.turning, *points.singular)]
    return float(f"{MARGIN * max(distances, default=0) or MARGIN:.2g}")


def window_for(equation: PerturbedEquation, points: SpecialPoints, centre: complex, radius: float) -> Window:
    if radius > MOST_POINTS * points.period or len(points.within(centre, 3 * radius)) > MOST_POINTS:
        raise RefusalError(
            f"over {MOST_POINTS} turning and singular points bear on this window, the limit; take a smaller radius"
        )
    return Window(Surface(equation, points), points, centre, radius)


def stokes_graph(
    equation: PerturbedEquation,
    points: SpecialPoints,
    arg_z: float,
    centre: complex,
    radius: float,
    limit: float | None,
) -> StokesGraph:
    window = window_for(equation, points, centre, radius)
    network = network_at(equation, window, arg_z, natural_limit(window) if limit is None else limit)
    own = [line for line in network.stretches if equation.is_homogeneous or line.singulant.i == BASE]
    lines = [stretch for line in with_progress(own, "the Stokes lines") for stretch in _stretches(network, line)]
    others = (line for line in network.stretches if line not in own)
    crossings = [each.first for each, is_active in network.crossings if is_active is not False]

    def inside(places: Iterable[complex | None]) -> list[complex]:
        found: list[complex] = []
        for x in (x for x in places if x is not None and window.holds(x)):
            if all(abs(x - other) > SAME_POINT * radius for other in found):
                found.append(complex(*(part if abs(part) > ROUNDING * radius else 0 for part in (x.real, x.imag))))
        return found

    poles = [complex(place) for row in points.poles_of_y0 for place in row.within(centre, 2 * radius)]
    return StokesGraph(
        arg_z=arg_z,
        centre=centre,
        radius=radius,
        singulant_limit=network.limit,
        turning_points=inside(complex(point.place) for point in window.points if point.is_turning),
        singular_points=inside([*(complex(point.place) for point in window.points if point.is_singular), *poles]),
        crossings=inside(arm.sheet.x for arm in crossings if arm.line in own),
        virtual_turning_points=inside(line.zero for line in own if not line.source),
        lines=[*lines, *_higher_order(network, arg_z)],
        auxiliary_lines=[each for line in others for each in _stretches(network, line) if each.active is not False],
        notes=list(_notes(network)),
        is_tilted=network.is_tilted,
    )


def natural_limit(window: Window) -> float:
    """With a row of points, about the least size that the lines from those which are left out can have."""
    if window.period == math.inf:
        return math.inf
    sheet = next(window.surface.sheets_over(window.centre + window.period * (0.137 + 0.091j)))
    return 2 * window.radius * max(abs(first - second) for first in sheet.qs for second in sheet.qs)


def origins(network: Network, line: Line) -> tuple[complex, ...]:
    if line.source:
        return (complex(line.source.point.place),)
    return tuple(dict.fromkeys(x for arm in network.parents[line] for x in origins(network, arm.line)))


def _stretches(network: Network, line: Line) -> Iterator[GraphLine]:
    """Neighbours with one verdict are joined."""
    own, corners = network.stretches[line], []
    for stretch, end in zip(own, [*(each.size for each in own[1:]), network.limit], strict=True):
        inner = [(x, size) for x, size in zip(line.points, line.sizes, strict=True) if stretch.size < size < end]
        start = line.zero if stretch.start is None else stretch.start
        inner = inner if start is None else [(start, stretch.size), *inner]
        if inner and end > stretch.size * (1 + SAME):
            is_seen = any(network.window.holds(x) for x, _ in inner)
            is_active = network.activity(line, min(end, line.sizes[-1]), stretch).is_active if is_seen else None
            corners += [(x, size, is_active) for x, size in inner]
    segments = pairwise(corners)
    for (is_active, is_seen), group in groupby(segments, lambda ends: (ends[0][2], _is_seen(network.window, *ends))):
        if is_seen:
            first, *others = group
            places, sizes, _ = zip(first[0], first[1], *(end for _, end in others), strict=True)
            singulants = [size / network.heading for size in sizes]
            yield GraphLine("stokes", list(places), is_active, singulants, origins(network, line))


def _is_seen(
    window: Window, start: tuple[complex, float, bool | None], stop: tuple[complex, float, bool | None]
) -> bool:
    return window.holds(start[0]) or window.holds(stop[0])


def _higher_order(network: Network, arg_z: float) -> Iterator[GraphLine]:
    """They do not depend on arg z, and one may have no crossing for this arg z, so other networks are searched too."""
    equation, window = network.equation, network.window
    if len(window.surface.base) + equation.order < 3:
        return
    # Half a turn only reverses the lines of a homogeneous equation.
    quarters = range(1, 2 if equation.is_homogeneous else 4)
    if len(network.stretches) > CROWDED:
        quarters = range(0)
    others = [network_at(equation, window, arg_z + n * math.pi / 2, network.limit) for n in quarters]
    lines = higher_order_lines([network, *others])
    shown = [line for line in lines if equation.is_homogeneous or line.walks[0][0].i == BASE]
    for line in with_progress(shown, "the higher-order lines"):
        for points, is_active in stretches(network, line, lines):
            for is_seen, group in groupby(points, window.holds):
                if is_seen and len(inside := list(group)) > 1:
                    yield GraphLine("higher-order", inside, is_active, [])


def _notes(network: Network) -> Iterator[str]:
    if network.is_tilted:
        yield f"At this arg z a Stokes line runs into a turning point, so the lines are those of about {TILT:g} less."
    if network.limit < math.inf:
        yield f"Lines are traced while their singulants are under {network.limit:.3g} in modulus."
    if not network.window.knows_infinity:
        yield "Lines that come in from infinity are not sought, as the coefficients mix powers with exponentials."
    if network.window.surface.has_cuts:
        yield "Functions have their principal values. A line ends at a cut, and none enters through one."
    if not network.equation.is_linear and network.equation.order > 1:
        yield "Lines that arise where one root q is a sum of others are left out."
