"""`pipeline.job`, `pipeline.sweeps` and `pipeline.sketches`."""

import argparse
import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from flint import acb, arb, ctx

from hyperstokes import tables
from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.surface import Point
from hyperstokes.pipeline.computing import precision
from hyperstokes.pipeline.computing.precision import PRECISIONS, UNDERFLOW, WANTED_BITS, Where, rounded
from hyperstokes.pipeline.computing.sketches import Stroke, store_strokes
from hyperstokes.pipeline.computing.table import Cell, Quantity, Table
from hyperstokes.pipeline.parameters.keys import Keys, exact, grid
from hyperstokes.progress import listening
from hyperstokes.special.laws.smoothing import Pair

__all__ = [
    "PRECISIONS",
    "UNDERFLOW",
    "WANTED_BITS",
    "Adaptive",
    "Job",
    "Quantity",
    "Row",
    "Stroke",
    "Where",
    "exact",
    "grid",
    "rounded",
    "run",
    "store_strokes",
]
Row = Callable[[Where], Sequence[acb]]


def _prepared(prepare: Callable[[], Row[Where]]) -> Row[Where]:
    rows: dict[int, Row[Where]] = {}
    return lambda where: (rows.get(ctx.prec) or rows.setdefault(ctx.prec, prepare()))(where)


class PreparedAdaptive(precision.RisingPrecision[Where]):
    def __init__(self, prepare: Callable[[], Row[Where]]) -> None:
        super().__init__(_prepared(prepare))


Adaptive = PreparedAdaptive


class Job(Table):
    def __init__(self, resolved: dict[str, Any]) -> None:
        super().__init__(resolved, Keys({}))
        self.parameters = resolved.get("parameters", {})

    def number(self, key: str) -> acb:
        return exact(self.parameters[key])

    def point(self, key: str) -> Point:
        return Point.principal(self.number(key))

    def polar(self, modulus_key: str, angle: float | arb) -> Point:
        return Point.polar(self.number(modulus_key).real, angle)

    def pair_as_written(self, sigma1: Point | None = None) -> Pair:
        return Pair.as_written(
            self.number("N0"), self.point("sigma0"), self.number("N1"), sigma1 or self.point("sigma1")
        )

    def variable(self, name: str, description: str) -> list[float]:
        self.column(name, description, grid(self.parameters[name]))
        return grid(self.parameters[name])

    def cells(self, label: str, places: Sequence[Where], prepare: Any) -> list[list[Cell]]:
        return super().cells(label, places, _prepared(prepare))

    def sweep(self, label: str, places: Sequence[Any], prepare: Any, *quantities: Quantity) -> None:  # type: ignore[override]
        for quantity, cells in zip(quantities, zip(*self.cells(label, places, prepare), strict=True), strict=True):
            self.store(quantity, cells)


def run(compute: Callable[[Job], None]) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--parameters", type=Path)
    parser.add_argument("table", type=Path)
    arguments = parser.parse_args()

    def resolved() -> Any:
        return (
            json.loads(arguments.parameters.read_text()) if arguments.parameters else {"figure": arguments.table.stem}
        )

    asked = resolved()
    job = Job(asked)
    for warning in asked.get("warnings", []):
        print(f"warning: {warning}")
    try:
        with listening(lambda line: print(line, flush=True)):
            compute(job)
    except AccuracyError as error:
        sys.exit(f"error: figure {job.name}, {error}")
    if resolved() != asked:
        sys.exit(f"error: the parameters of {job.name} changed while it was computed; run snakemake again")
    tables.write(arguments.table, job.table)
