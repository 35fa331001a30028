"""A table in the making: what a figure's `compute` function is given."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import flint
import pyarrow
from flint import acb

import hyperstokes
from hyperstokes import tables
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.pipeline.computing.estimates import Evaluation
from hyperstokes.pipeline.computing.precision import P, RisingPrecision, Where, rounded
from hyperstokes.pipeline.parameters.keys import Keys, grid
from hyperstokes.progress import report, with_progress

Cell = tuple[complex, float]  # a double, and a bound on its error
Values = Mapping[str, Any]  # balls, integers or mpmath numbers
DOUBLE_ROUNDING = 2.0**-52


class Quantity(NamedTuple):
    """A computed column. Say `error="estimated"` if its balls leave out any truncation."""

    name: str
    description: str
    real: bool = False
    error: str = "certified"


class Table:
    """A table in the making. A figure's `compute(p, table)` adds its columns, most often by `sweep`."""

    def __init__(self, resolved: Mapping[str, Any], parameters: Keys) -> None:
        self.name, self._parameters = resolved["figure"], parameters
        versions = {"hyperstokes": hyperstokes, "python-flint": flint, "pyarrow": pyarrow}
        packages = {name: module.__version__ for name, module in versions.items()}
        stored = {key: value for key, value in resolved.items() if key != "seconds"}
        self.table = tables.StoredTable({}, {"parameters": {}, **stored, "columns": {}, "packages": packages})
        self.metadata = self.table.metadata
        self.least_error = 0.0  # of every computed value, where one so small may have been taken for 0

    def sweep(self, key: str, values: Callable[[P, float], Values], *quantities: Quantity) -> None:
        """Store the sweep of that config key, and the quantities that `values(p, point)` gives by name."""
        points = grid(self._parameters.settled[key])
        if key not in self.table.columns:
            self.column(key, self._parameters.declared()[key].description, points)
        self.evaluate(key, points, values, *quantities)

    def evaluate(
        self, label: str, places: Sequence[Where], values: Callable[[P, Where], Values], *quantities: Quantity
    ) -> None:
        """Store the quantities that `values(p, place)` gives at each place. They share one working precision.

        It is mpmath's precision too. A quantity that comes from mpmath, or from doubles, is stored as estimated.
        """
        evaluation = Evaluation(values, self._parameters, [quantity.name for quantity in quantities])
        rows = self.cells(label, places, evaluation)
        evaluation.find_false_balls(places, {quantity.name for quantity in quantities if quantity.error == "certified"})
        if evaluation.false_balls:
            rows = self.cells(label, places, evaluation)
        while evaluation.needs_another_pass(places):
            rows = self.cells(label, places, evaluation)
        for index, quantity in enumerate(quantities):
            cells = [row[index] for row in rows]
            if quantity.name in evaluation.stuck:
                cells = self._without_digits(quantity.name, cells)
            elif quantity.name in evaluation.false_balls:
                cells = self._perhaps_doubles(quantity.name, cells)
            is_demoted = quantity.name in evaluation.estimated and quantity.error == "certified"
            self.store(quantity._replace(error="estimated") if is_demoted else quantity, cells)

    def _without_digits(self, name: str, cells: list[Cell]) -> list[Cell]:
        self.warn(
            f"{name} does not improve with the precision",
            "It passes through doubles, or a fixed mp.dps, so its error is unknown and is given as its whole size. "
            "Compute it in balls or in mpmath, and return that number as it is.",
        )
        size = max(abs(value) + error for value, error in cells)
        return [(value, size) for value, _ in cells]

    def _perhaps_doubles(self, name: str, cells: list[Cell]) -> list[Cell]:
        self.warn(
            f"{name} is not certified",
            "Its balls at two precisions miss each other, as when they are made from mpmath's numbers. Its error is "
            "estimated, and allows for one rounding to a double. Return the mpmath number as it is.",
        )
        return [(value, error + DOUBLE_ROUNDING * abs(value)) for value, error in cells]

    def warn(self, brief: str, reason: str) -> None:
        """For what only the computation finds out. `brief` goes on the picture."""
        for key, text in (("notes", brief), ("warnings", f"{brief}. {reason}")):
            self.metadata[key] = [*self.metadata.get(key, []), text]
        report(f"warning: {brief}. {reason}")

    def cells(self, label: str, places: Sequence[Where], row: Callable[[Where], Sequence[acb]]) -> list[list[Cell]]:
        """A row of rounded values and errors for each place."""
        evaluate, rows = RisingPrecision(row), []
        for place in with_progress(places, f"{self.name} along {label}"):
            try:
                rows.append([rounded(ball) for ball in evaluate(place)])
            except (AccuracyError, ValueError) as error:  # a figure's own code may raise a plain one
                raise AccuracyError(f"at {label} = {place}: {error}") from error
        return rows

    def column(self, name: str, description: str, values: Sequence[Any]) -> None:
        """A column of exact values: a variable, or a label."""
        self._add(name, {"description": description, "kind": "exact"}, {name: list(values)})

    def store(self, quantity: Quantity, cells: Sequence[Cell]) -> None:
        """A computed column, from the values and errors that `rounded` gives."""
        name = quantity.name
        if quantity.error not in ("certified", "estimated"):
            raise RefusalError(f"the error of {name} must be certified or estimated, not {quantity.error!r}")
        if quantity.real and any(abs(value.imag) > error for value, error in cells):
            raise RefusalError(f"{name} is declared real, but has an imaginary part")
        columns = {name if quantity.real else f"{name}_re": [value.real for value, _ in cells]}
        if not quantity.real:
            columns[f"{name}_im"] = [value.imag for value, _ in cells]
        columns[f"{name}_err"] = [max(error, self.least_error) for _, error in cells]
        kind = "real" if quantity.real else "complex"
        self._add(name, {"description": quantity.description, "kind": kind, "error": quantity.error}, columns)
        if underflows := sum(abs(value) < sys.float_info.min and error > 0 for value, error in cells):
            report(f"{name}: {underflows} values are below the range of a double; {name}_err still bounds their error")

    def _add(self, name: str, description: dict[str, str], columns: Mapping[str, list[Any]]) -> None:
        if name in self.metadata["columns"] or columns.keys() & self.table.columns.keys():
            raise RefusalError(f"the table already has a column {name}")
        lengths = {len(values) for values in (*self.table.columns.values(), *columns.values())}
        if len(lengths) > 1:
            raise RefusalError(
                f"{name} has {len(next(iter(columns.values())))} rows, and the table's other columns do not"
            )
        self.table.columns |= columns
        self.metadata["columns"][name] = description
