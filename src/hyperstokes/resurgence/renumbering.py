"""A problem whose series are in a given order, with given signs: those that following them has led to."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from flint import acb, arb

from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.adjacency import Adjacency, Levels
from hyperstokes.resurgence.definition import Definition, Formula, Method, Sides
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.following import LOST, Station
from hyperstokes.resurgence.plane import Plane
from hyperstokes.second_opinion.problem_reference import Mp


@dataclass(frozen=True)
class Renumbered(Definition["RenumberedFamily"]):
    """For the parameters of one station. Series k is series `numbers[k]` of the plain problem, times `signs[k]`."""

    plain: Definition[Any]
    numbers: tuple[int, ...]
    signs: tuple[int, ...]
    names: tuple[int | tuple[int, ...], ...]

    @classmethod
    def at(cls, station: Station, home: Family) -> "Renumbered":
        """The numbers of far sheets that are no longer listed go to those that have come into the list."""
        size = station.problem.count
        kept = [*station.numbers.tolist(), *[LOST] * size][:size]
        spare = (own for own in range(size) if own not in kept)
        numbers = tuple(next(spare) if own == LOST else own for own in kept)
        signs = tuple([*map(int, station.signs), *[1] * size][:size])
        names = tuple([*(label.name for label in home.presentation.labels), *range(len(home.exponents), size)][:size])
        return cls(station.problem.definition, numbers, signs, names)

    def __post_init__(self) -> None:
        object.__setattr__(self, "reading", self.plain.reading)

    def family(self, parameters: Mapping[str, acb]) -> "RenumberedFamily":
        return RenumberedFamily(self.plain.family(parameters), self)

    def method(self, family: "RenumberedFamily", run: int) -> Method:
        return RenumberedMethod(self.plain.method(family.plain, run), self.numbers)

    def sheet_of(self, x: Point, parameters: Mapping[str, acb]) -> Point:
        return self.plain.sheet_of(x, parameters)

    def formulas(self) -> list[Formula]:
        return self.plain.formulas()

    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: "RenumberedFamily") -> None:
        return None


class RenumberedFamily(Family):
    def __init__(self, plain: Family, order: Renumbered) -> None:
        super().__init__()
        self.plain, self.own = plain, order.numbers
        plain.sharper = self._sharper_plain
        self.depth, self.rank, self.has_known_growth = plain.depth, plain.rank, plain.has_known_growth
        self.exponents, self.powers = ([values[own] for own in self.own] for values in (plain.exponents, plain.powers))
        self.amplitudes = [sign * plain.amplitudes[own] for own, sign in zip(self.own, order.signs, strict=True)]
        self.plane = Plane(self.exponents, plain.closest)
        self.plane.clearance = [plain.plane.clearance[own] for own in self.own]
        self.adjacency = RenumberedAdjacency(self.plane, plain.adjacency, self.own)
        shown = plain.presentation
        labels = [shown.labels[own]._replace(name=name) for own, name in zip(self.own, order.names, strict=True)]
        notes = [re.sub(r"(?<=series )\d+", lambda own: str(self.own.index(int(own[0]))), note) for note in shown.notes]
        self.presentation = replace(shown, labels=labels, notes=notes)

    def _sharper_plain(self, bits: int) -> Family:
        sharper = self.sharper(bits)
        assert isinstance(sharper, RenumberedFamily)
        return sharper.plain

    def coefficients(self, k: int, count: int) -> list[acb]:
        return self.plain.coefficients(self.own[k], count)

    def _coefficients(self, k: int) -> Iterator[acb]:
        return (self.coefficients(k, r + 1)[r] for r in count())

    @property
    def growth(self) -> float:
        return self.plain.growth

    @property
    def rounding_growth(self) -> float:
        return self.plain.rounding_growth

    def terminates(self, k: int) -> bool:
        return self.plain.terminates(self.own[k])


class RenumberedAdjacency(Adjacency):
    def __init__(self, plane: Plane, plain: Adjacency, own: tuple[int, ...]) -> None:
        super().__init__(plane, plain.is_finite)
        self.plain, self.own, self.has_exact_multipliers = plain, own, plain.has_exact_multipliers
        self.has_whole_constants = plain.has_whole_constants

    def is_apart(self, k: int, j: int) -> bool:
        return self.plain.is_apart(self.own[k], self.own[j])

    def levels(self, k: int) -> Levels:
        return self.plain.levels(self.own[k])

    def refusal(self, k: int, j: int) -> str:
        return self.plain.refusal(self.own[k], self.own[j])

    def is_needed(self, k: int, j: int) -> bool:
        return self.plain.is_needed(self.own[k], self.own[j])

    def nearest_unlisted(self, k: int) -> float:
        return self.plain.nearest_unlisted(self.own[k])

    def nearest_unexpanded(self, k: int, levels: int) -> float:
        return self.plain.nearest_unexpanded(self.own[k], levels)


class RenumberedMethod(Method):
    """A multiplier and a sum belong to series that are scaled to T_0 = 1, so the signs do not touch them."""

    def __init__(self, plain: Method, own: tuple[int, ...]) -> None:
        self.plain, self.own = plain, own

    def multiplier(self, k: int, j: int) -> acb:
        return self.plain.multiplier(self.own[k], self.own[j])

    def borel_sum(self, k: int, z: Point, slack: arb) -> acb:
        return self.plain.borel_sum(self.own[k], z, slack)

    def continued(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        return self.plain.continued(self.own[k], z, start, slack)

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        return self.plain.median(self.own[k], z, start, sides)
