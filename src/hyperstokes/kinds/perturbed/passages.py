"""One series followed along a path in x, and where the path crosses its Stokes lines."""

import cmath
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import acb

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.perturbed.definition import PosedEquation
from hyperstokes.kinds.perturbed.graph import natural_limit, natural_radius, origins, window_for
from hyperstokes.kinds.perturbed.lines import SAME, Line, place_on
from hyperstokes.kinds.perturbed.network import Network, network_at
from hyperstokes.kinds.perturbed.roots import BASE, Lost, Sheet, Singulant, nearest, same_sheet
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.numerics.polylines import Segments, crossings

MARGIN = 1.2  # of the window about the path
ON_THE_PATH = 1e-6  # of the window's radius
OVERHANG = 0.3  # of the window's step; a line is a polygon, so it is sought a little past the ends of each segment
NEWTON_STEPS = 4
END_SLACK = 1e-6  # of a segment


class Passage(NamedTuple):
    place: float  # among the indices of the path's points
    sheet: Sheet
    singulant: Singulant  # it holds on all the path's sheets
    is_rising: bool  # whether arg(chi z) rises there
    is_active: bool | None
    origins: tuple[complex, ...]

    @property
    def chi(self) -> complex:
        return self.singulant(self.sheet)


class Route:
    """`leading` picks the series at the equation's own x, from where it is followed straight to the path.

    If x has no value, it picks the series at the path's first point.
    """

    def __init__(self, posed: PosedEquation, path: Sequence[complex]) -> None:
        self.equation, self.variable, self.path = posed.equation, posed.variable, list(path)
        centre = sum(path) / len(path)
        radius = max(natural_radius(posed.points, centre), MARGIN * max(abs(x - centre) for x in path))
        self.window = window_for(self.equation, posed.points, centre, radius)
        self._require_clear(path, "the path")
        start, has_choice = path[0], max(self.equation.balance) > 1
        if posed.has_x and has_choice:
            start = complex(posed.x())
            self._require_clear(
                [start, path[0]], f"the way from {self.named(start)}, where the series is chosen, to the path"
            )
        first = complex(coefficients(self.equation, lambda: acb(start), posed.leading, 1, 53)[0])
        sheet = next(each for each in self.window.surface.sheets_over(start) if self._starts_with(each, first))
        self.own = nearest(first, sheet.qs) if self.equation.is_homogeneous else BASE
        self.sheets: list[Sheet] = []
        for x in path:
            try:
                sheet = self.window.carried(sheet, x)
            except Lost:
                cause = "a function of the equation has its cut" if self.window.surface.has_cuts else "two roots meet"
                raise RefusalError(f"{cause} on the way to {self.named(x)}; take another path") from None
            self.sheets.append(sheet)

    def named(self, x: complex) -> str:
        parts = (part if abs(part) > ON_THE_PATH * self.window.radius else 0 for part in (x.real, x.imag))
        return f"{self.variable} = {rough_text(complex(*parts), 5)}"

    def _require_clear(self, corners: Sequence[complex], name: str) -> None:
        for point in self.window.points:
            if Segments.of([corners]).distances(complex(point.place)) < ON_THE_PATH * self.window.radius:
                kind = "singular" if point.is_singular else "turning"
                place = self.named(complex(point.place))
                raise RefusalError(f"{name} runs through the {kind} point {place}; go round it")

    @staticmethod
    def _starts_with(sheet: Sheet, first: complex) -> bool:
        return not sheet.ys or nearest(first, sheet.ys) == 0

    def leading(self, sheet: Sheet) -> complex | None:
        """The series' first term there, if there is a choice."""
        return next(iter(sheet.ys), None) if self.own == BASE else sheet.qs[self.own]

    def passages(self, arg_z: float) -> list[Passage]:
        """In the order of the path."""
        network = network_at(self.equation, self.window, arg_z, natural_limit(self.window))
        found: list[Passage] = []
        for line in list(network.stretches):
            for passage in self._passages(network, line, cmath.rect(1, arg_z)):
                if not any(_is_same(passage, other) for other in found):
                    found.append(passage)
        return sorted(found, key=lambda passage: (round(passage.place, 4), abs(passage.chi)))

    def _passages(self, network: Network, line: Line, heading: complex) -> Iterator[Passage]:
        window, corners = self.window, np.array(line.points)
        for n, (start, stop) in enumerate(pairwise(self.sheets)):
            if not (way := stop.x - start.x):
                continue
            overhang = OVERHANG * min(window.step(start), window.step(stop)) * way / abs(way)
            for _, m, x in crossings(np.array([start.x - overhang, stop.x + overhang]), corners):
                with suppress(Lost, ZeroDivisionError):
                    here, there = window.carried(start, x), window.carried(line.sheets[m], x)
                    i, j = (place_on(index, there, here) for index in line.singulant[:2])
                    if i != self.own or not same_sheet(here, there):
                        continue
                    singulant = Singulant(i, j, line.singulant(there) - Singulant(i, j, 0)(here))
                    for _ in range(NEWTON_STEPS):
                        rate = (singulant.slope(here) * heading * way).imag
                        here = window.carried(here, here.x - (singulant(here) * heading).imag / rate * way)
                    share, value = ((here.x - start.x) / way).real, singulant(here) * heading
                    if -END_SLACK < share < 1 + END_SLACK and abs(value.imag) < SAME * value.real:
                        is_active = network.activity(line, abs(value)).is_active
                        yield Passage(n + share, here, singulant, rate > 0, is_active, origins(network, line))


def _is_same(first: Passage, second: Passage) -> bool:
    is_alike = first.singulant.j == second.singulant.j and abs(first.chi - second.chi) < SAME * abs(first.chi)
    return is_alike and abs(first.place - second.place) < 2 * END_SLACK + SAME
