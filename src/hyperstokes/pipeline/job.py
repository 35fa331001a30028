"""What every compute script shares: reading its resolved parameters, filling a table, and failing clearly."""

import argparse
import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import flint
import pyarrow
from flint import acb, arb

import hyperstokes
from hyperstokes.errors import AccuracyError
from hyperstokes.pipeline import tables
from hyperstokes.pipeline.sweeps import Adaptive, Row, Where, grid, rounded
from hyperstokes.progress import with_progress
from hyperstokes.special.chain import turns_as_written
from hyperstokes.special.smoothing import Pair
from hyperstokes.special.surface import Point, guarded

ROUNDING = -190  # log2 of the rounding in a resolved parameter (60 digits), with a margin


class Quantity(NamedTuple):
    name: str
    description: str
    real: bool = False
    error: str = "certified"


class Job:
    """One table in the making. Parameters come out as balls at the precision of the moment."""

    def __init__(self, resolved: dict[str, Any]) -> None:
        self.name, self.parameters = resolved["figure"], resolved.get("parameters", {})
        versions = {"hyperstokes": hyperstokes, "python-flint": flint, "pyarrow": pyarrow}
        packages = {name: module.__version__ for name, module in versions.items()}
        self.table = tables.Table({}, {"parameters": {}, **resolved, "columns": {}, "packages": packages})

    def number(self, key: str) -> acb:
        return exact(self.parameters[key])

    def point(self, key: str) -> Point:
        return Point.principal(self.number(key))

    def polar(self, modulus_key: str, angle: float | arb) -> Point:
        return Point.polar(self.number(modulus_key).real, arb(angle))

    def pair_as_written(self, sigma1: Point | None = None) -> Pair:
        """N0, sigma0, N1 and sigma1, on the side where F2 is the integral (3.7) as written."""
        sigma0, sigma1 = self.point("sigma0"), sigma1 or self.point("sigma1")
        side = 1 if turns_as_written(sigma0, sigma1, ROUNDING) < 0 else -1
        return Pair(self.number("N0"), sigma0, self.number("N1"), sigma1, side)

    def column(self, name: str, description: str, values: Sequence[Any]) -> None:
        """A column of exact values: a variable, or a label."""
        self.table.columns[name] = list(values)
        self.table.metadata["columns"][name] = {"description": description, "kind": "exact"}

    def store(self, quantity: Quantity, cells: Sequence[tuple[complex, float]]) -> None:
        name, columns = quantity.name, self.table.columns
        columns[name if quantity.real else f"{name}_re"] = [value.real for value, _ in cells]
        if not quantity.real:
            columns[f"{name}_im"] = [value.imag for value, _ in cells]
        columns[f"{name}_err"] = [error for _, error in cells]
        kind = "real" if quantity.real else "complex"
        self.table.metadata["columns"][name] = {
            "description": quantity.description,
            "kind": kind,
            "error": quantity.error,
        }
        if underflows := sum(abs(value) < sys.float_info.min and error > 0 for value, error in cells):
            print(f"{name}: {underflows} values are below the range of a double; {name}_err still bounds their error")

    def variable(self, name: str, description: str) -> list[float]:
        """The sweep of that config key, stored as a column."""
        values = grid(self.parameters[name])
        self.column(name, description, values)
        return values

    def cells(
        self, label: str, places: Sequence[Where], prepare: Callable[[], Row[Where]]
    ) -> list[list[tuple[complex, float]]]:
        """A row of rounded values and errors for each place."""
        evaluate, rows = Adaptive(prepare), []
        for place in with_progress(places, f"{self.name} along {label}"):
            try:
                rows.append([rounded(ball) for ball in evaluate(place)])
            except (AccuracyError, ValueError) as error:
                raise AccuracyError(f"at {label} = {place}: {error}") from error
        return rows

    def sweep(
        self, label: str, places: Sequence[Where], prepare: Callable[[], Row[Where]], *quantities: Quantity
    ) -> None:
        """Compute and store quantities that share their work, and so their working precision."""
        rows = self.cells(label, places, prepare)
        for quantity, cells in zip(quantities, zip(*rows, strict=True), strict=True):
            self.store(quantity, cells)


def exact(text: str | int) -> acb:
    """A resolved number, `re` or `re+imj` in decimals."""
    text, imag = str(text), "0"
    if text.endswith("j"):
        cut = max(k for k in range(1, len(text)) if text[k] in "+-" and text[k - 1] != "e")
        text, imag = text[:cut], text[cut:-1].removeprefix("+")
    with guarded():
        return acb(arb(text), arb(imag))


def run(compute: Callable[[Job], None]) -> None:
    """The main program of a compute script."""
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("--parameters", type=Path, help="resolved parameters, as snakemake writes them")
    parser.add_argument("table", type=Path)
    arguments = parser.parse_args()
    resolved = (
        json.loads(arguments.parameters.read_text()) if arguments.parameters else {"figure": arguments.table.stem}
    )
    job = Job(resolved)
    for warning in job.table.metadata.get("warnings", []):
        print(f"warning: {warning}")
    try:
        compute(job)
    except AccuracyError as error:
        sys.exit(f"error: figure {job.name}, {error}")
    if arguments.parameters and json.loads(arguments.parameters.read_text()) != resolved:
        # The table would be newer than the parameters, and so would never be rebuilt.
        sys.exit(f"error: the parameters of {job.name} changed while it was computed; run snakemake again")
    tables.write(arguments.table, job.table)
