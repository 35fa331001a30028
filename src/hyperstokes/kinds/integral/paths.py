"""A path as it is typed: its corners, of which the first and the last may be at infinity."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.notation.reading import read_expression
from hyperstokes.notation.refusals import MissingValues, shortened
from hyperstokes.notation.trees import VARIABLE, Call, Constant, Parameter, Power, Sum, Tree, nodes, replaced
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.polylines import Segments
from hyperstokes.resurgence.algebra import evaluated

MOST_CORNERS = 200
INFINITY = "inf"
_SPELLINGS = re.compile(r"\\infty|∞|(?<![a-z])oo(?![a-z])|infinity|infty|inf", re.IGNORECASE)


class Corners(NamedTuple):
    """The finite corners, and the directions of the rays before and after them."""

    points: list[acb]
    before: acb | None
    after: acb | None

    def line(self, far: float) -> list[complex]:
        """In doubles, with each ray cut off at this length."""
        first = [] if self.before is None else [self.points[0] + far * self.before]
        last = [] if self.after is None else [self.points[-1] + far * self.after]
        return list(map(complex, [*first, *self.points, *last]))

    def distance(self, t: complex) -> float:
        """From t to the nearest point of the path."""
        far = max(abs(t - complex(point)) for point in self.points)
        return float(Segments.of([self.line(far)]).distances(t))


@blamed_on("path")
def read_path(texts: Sequence[str], parameters: Collection[str]) -> tuple[Tree, ...]:
    """A tree for each corner, in which VARIABLE stands for infinity."""
    if not 2 <= len(texts) <= MOST_CORNERS:
        raise RefusalError(
            f'a path has from 2 to {MOST_CORNERS} points, as in ["-inf", "inf"], and this has {len(texts)}'
        )
    trees = []
    for place, text in enumerate(texts):
        try:
            tree = read_expression(_SPELLINGS.sub(f" {INFINITY} ", text), [*parameters, INFINITY])
        except MissingValues:
            raise
        except RefusalError as error:
            raise RefusalError(f"the path's point {shortened(repr(text))}: {error}").blaming("path") from None
        tree = replaced(tree, Parameter(INFINITY), VARIABLE)
        if VARIABLE in nodes(tree) and 0 < place < len(texts) - 1:
            raise RefusalError("only the first and the last point of a path can be infinite; split the integral there")
        trees.append(tree)
    return tuple(trees)


@blamed_on("path")
def corners_of(trees: Sequence[Tree], parameters: Mapping[str, acb]) -> Corners:
    """A ray starts from the neighbouring point, or from 0. One typed as a + b inf lies on the line through a."""
    values = [_point_and_direction(tree, parameters) for tree in trees]
    points = [point for point, direction in values if direction is None]
    points = points or [values[0][0], values[-1][0]]
    for end in (0, -1):
        anchor, direction = values[end]
        if direction is not None and (isinstance(trees[end], Sum) or not anchor.is_zero()):
            foot = chopped(anchor + direction * ((points[end] - anchor) / direction).real)
            points = [foot, *points] if end == 0 else [*points, foot]
    points = [points[0], *(b for a, b in pairwise(points) if not a.overlaps(b))]
    before, after = values[0][1], values[-1][1]
    if len(points) == 1 and before is None and after is None:
        caveat = ""
        if len(set(trees)) > 1:
            digits = ctx.dps // 2  # the other half allows for rounding
            caveat = f"; but numbers that agree to {digits} digits may have been taken for equal"
        raise RefusalError(f"the path is a single point, so the integral is 0{caveat}")
    return Corners(points, before, after)


def is_typed_below_the_cut(tree: Tree, parameters: Mapping[str, acb]) -> bool:
    """Whether a point has a factor such as exp(-i pi), by which books mean the lower side of the negative axis."""
    for node in nodes(tree):
        match node:
            case Call("exp", power) | Power(Constant("e"), power):
                if (exponent := evaluated(power, parameters).constant()) is not None:
                    return (exponent.imag + arb.pi()).contains(0)
    return False


def _point_and_direction(tree: Tree, parameters: Mapping[str, acb]) -> tuple[acb, acb | None]:
    if VARIABLE not in nodes(tree):
        value = evaluated(tree, parameters)
        return chopped(value.free[0] / value.under[0]), None
    refusal = RefusalError("an infinite point of a path is a direction times inf, as in -inf, i inf or inf exp(i pi/3)")
    try:
        value = evaluated(tree, parameters)
    except RefusalError:
        raise refusal from None
    if value.under.degree() > 0 or value.free.degree() != 1:
        raise refusal
    direction = value.free[1] / value.under[0]
    return chopped(value.free[0] / value.under[0]), chopped(direction / abs(direction))
