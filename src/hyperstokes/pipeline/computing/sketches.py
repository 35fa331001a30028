"""Tables of geometry, for the figures that are sketches."""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, ctx

from hyperstokes.pipeline.computing.precision import rounded
from hyperstokes.pipeline.computing.table import Quantity, Table

SKETCH_BITS = 256


class Stroke(NamedTuple):
    """A marker, if it has one point, or else a line through its points in order."""

    part: str
    points: list[acb]
    label: str = ""
    panel: int = 0


def store_strokes(table: Table, make: Callable[[], list[Stroke]], description: str) -> None:
    """Store the strokes that `make()` gives, a row for each point."""
    with ctx.workprec(SKETCH_BITS):
        rows = [(index, stroke, rounded(point)) for index, stroke in enumerate(make()) for point in stroke.points]
    table.column("panel", "Panel, from 0", [stroke.panel for _, stroke, _ in rows])
    table.column(
        "stroke", "Rows with the same number form one marker or line, in order", [index for index, _, _ in rows]
    )
    table.column("part", "What the stroke shows", [stroke.part for _, stroke, _ in rows])
    table.column("label", "Which one of that part it is", [stroke.label for _, stroke, _ in rows])
    table.store(Quantity("point", description), [cell for _, _, cell in rows])
