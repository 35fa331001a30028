"""What a kind of problem gives to the shared code.

A `Definition` is what was typed. Given its parameters' values it makes a `Family` of formal series, and a `Method`
that finds their multipliers and sums. `solver.Solver` holds the three together, at any precision.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from flint import acb, acb_poly, arb

from hyperstokes.errors import RefusalError
from hyperstokes.notation.trees import Reading
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.family import Family
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

if TYPE_CHECKING:
    from hyperstokes.resurgence.stokes_map import StokesMap


class Sides(NamedTuple):
    """The slacks that put a z which is on a Stokes line, to within its rounding, below that line and above it."""

    below: arb
    above: arb


class Method(ABC):
    """One numerical run, at one precision. Two runs that differ in every free choice give an estimate of the error.

    Only the midpoints of its results are used.
    """

    @abstractmethod
    def multiplier(self, k: int, j: int) -> acb:
        """K_kj of (2.5), along a path that passes to the left of any exponent exactly in the way."""

    @abstractmethod
    def borel_sum(self, k: int, z: Point, slack: arb) -> acb:
        """T^(k) of (2.4), as a Laplace integral. z is on the side of each Stokes line that arg z - slack is on."""

    def continued(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        """The sum at arg z = start, continued to z. Asked only if the adjacency is not finite."""
        raise RefusalError("this sum cannot be continued; give z as a plain number")

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        """The same for the median sum, which is the Borel sum if no Stokes line lies at arg z = start."""
        raise RefusalError("this sum has no median; take side +1 or -1")


class Formula(NamedTuple):
    """Part of a problem, as it was understood."""

    text: str
    latex: list[str]  # in pieces, between which a line may be broken


Made = TypeVar("Made", bound=Family)


class Definition(ABC, Generic[Made]):
    """What was typed, without the parameters' values. It holds no ball, so that it can be pickled."""

    reading: Reading

    @abstractmethod
    def family(self, parameters: Mapping[str, acb]) -> Made:
        """At the present precision. A RefusalError says why the problem is not supported."""

    @abstractmethod
    def method(self, family: Made, run: int) -> Method:
        """At the present precision; `run` is 0 or 1."""

    @abstractmethod
    def formulas(self) -> list[Formula]: ...

    @abstractmethod
    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: Made) -> ProblemReference | None:
        """The second opinion, from the text as typed. It may use the family only to put its own series in order."""

    def characteristic(self, parameters: Mapping[str, acb], like: Made) -> acb_poly:
        """The polynomial whose roots are the exponents that a map follows, at other values than those of `like`."""
        return acb_poly.from_roots(self.family(parameters).exponents)

    def sheet_of(self, x: Point, parameters: Mapping[str, acb]) -> Point:
        """A value of the typed variable, on the sheet where the series' powers of it mean what was typed."""
        return x

    def special_map(self, family: Made) -> type[StokesMap] | None:
        """For a family whose map needs more than one mark for each series."""
        return None


def marks_of(family: Family) -> list[complex]:
    pairs = zip(family.presentation.labels, family.exponents, strict=True)
    return [complex(exponent if label.point is None else label.point) for label, exponent in pairs]
