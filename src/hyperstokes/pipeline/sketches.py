"""Tables of geometry, for the figures that are sketches."""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, ctx

from hyperstokes.pipeline.job import Job, Quantity
from hyperstokes.pipeline.sweeps import rounded

SKETCH_BITS = 256


class Stroke(NamedTuple):
    """A marker, if it has one point, or else a line through its points in order."""

    part: str
    points: list[acb]
    label: str = ""
    panel: int = 0


def store_strokes(job: Job, make: Callable[[], list[Stroke]], description: str) -> None:
    with ctx.workprec(SKETCH_BITS):
        rows = [(index, stroke, rounded(point)) for index, stroke in enumerate(make()) for point in stroke.points]
    job.column("panel", "Panel, from 0", [stroke.panel for _, stroke, _ in rows])
    job.column("stroke", "Rows with the same number form one marker or line, in order", [index for index, _, _ in rows])
    job.column("part", "What the stroke shows", [stroke.part for _, stroke, _ in rows])
    job.column("label", "Which one of that part it is", [stroke.label for _, stroke, _ in rows])
    job.store(Quantity("point", description), [cell for _, _, cell in rows])
