"""A few rows of a table, recomputed in mpmath alone and by other methods, at the table's own parameters."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import product
from typing import Any

from mpmath import mp

from hyperstokes.names import Named
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.progress import with_progress
from hyperstokes.resurgence.solver import ZERO_RADIUS
from hyperstokes.second_opinion.level2_reference import Reference
from hyperstokes.second_opinion.problem_reference import OutOfReach
from hyperstokes.tables.format import StoredTable

PLACES = (0.35, 0.5, 0.6)  # in the order of the rows; the transition of an `auto` sweep lies between these
AGREEMENT = 1e-19  # between two precisions of the reference
ALLOWANCE = 1e-18  # for the reference's own error, relative; a double's rounding is a hundred times that
DIGITS = (22, 27, 36, 48, 64, 80, 110, 150, 200, 280, 400, 560, 800, 1100, 1600, 2400, 3600)
COLUMNS = {
    "table": "The table's path",
    "quantity": "Its column; empty if the whole table has no second method",
    "row": "Its row, from 0; empty if no row could be checked",
    "stored": "The value in the table",
    "recomputed": "The value from mpmath",
    "difference": "Their distance",
    "allowed": f"The stored error bound, plus {ALLOWANCE} of the value for mpmath's own error, or what it states",
    "verdict": "agrees, failed, or unchecked where there is no second method or it cannot reach the value",
}


def review(folder: Folder, table: StoredTable, path: str) -> Iterator[dict[str, Any]]:
    """A verdict on each quantity in the chosen rows, whether or not it can be recomputed."""
    quantities = [name for name, column in table.metadata["columns"].items() if column["kind"] != "exact"]
    name = table.metadata["figure"]
    recompute = folder.part("reference", "reference" if name == folder.name else name)
    with folder.blamed():
        rows = getattr(folder.load("reference"), "rows", chosen_rows)(table)
    if not rows:  # the reference can serve for none
        yield from (unchecked(path, name) for name in quantities)
    chosen = {row: {name: column[row] for name, column in table.columns.items()} for row in rows}

    @cache
    def reference(row: int, digits: int) -> Reference:
        columns = Named("column", chosen[row] | {"chosen": list(chosen.values()), "metadata": table.metadata})
        return Named("quantity in the reference", recompute(Named("parameter", table.parameters), columns))

    for name, row in with_progress(list(product(quantities, rows)), path):
        stored, error = table.values(name)[row], table.columns[f"{name}_err"][row]
        method = value = None
        with folder.blamed(), mp.workdps(DIGITS[0]), suppress(OutOfReach):
            method = reference(row, DIGITS[0])[name]
        if method is not None:
            with folder.blamed(), suppress(OutOfReach):
                value = _settled(partial(reference, row), name, _is_taken_for_zero(stored, error))
        if value is None:
            yield unchecked(path, name) | {"row": row, "stored": repr(stored)}
            continue
        with mp.workdps(40):
            difference, allowed = float(abs(value - stored)), error + float(ALLOWANCE * abs(value))
        # A method that the data limit says how far its own value may be off.
        allowed += getattr(method, "own_error", 0.0)
        found = (path, name, row, repr(stored), mp.nstr(value, 18), difference, allowed)
        yield dict(zip(COLUMNS, (*found, "agrees" if difference <= allowed else "failed"), strict=True))


def unchecked(path: str, quantity: str = "") -> dict[str, Any]:
    """The verdict on a quantity, or on a whole table, that has no second method."""
    texts = {"table": path, "quantity": quantity, "stored": "", "recomputed": "", "verdict": "unchecked"}
    return dict.fromkeys(COLUMNS) | texts


def chosen_rows(table: StoredTable) -> list[int]:
    count = len(next(iter(table.columns.values())))
    rows = set(range(count)) if count <= 4 else {round(place * (count - 1)) for place in PLACES}
    for part in dict.fromkeys(table.columns.get("part", [])):
        members = [row for row, name in enumerate(table.columns["part"]) if name == part]
        rows.add(members[len(members) // 3])
    return sorted(rows)


def _is_taken_for_zero(stored: complex, error: float) -> bool:
    """Such a 0 is checked like an exact one, since its error could only be resolved at hundreds of digits."""
    return stored == 0 and (error == 0 or math.isclose(error, ZERO_RADIUS, rel_tol=1e-3))


def _settled(reference: Callable[[int], Reference], name: str, expect_zero: bool) -> Any:
    """The value once two precisions agree on it; NaN, which fails the comparison, if they never do."""
    previous = mp.nan
    for digits in DIGITS:
        with mp.workdps(digits):
            try:
                value = reference(digits)[name]()
            except ZeroDivisionError:  # a matrix that is singular at this precision
                value = mp.nan
            underflows = digits > 330 and abs(value) + abs(previous) < mp.mpf(10) ** -325
            if (
                underflows
                or (value and abs(value - previous) <= AGREEMENT * abs(value))
                or (expect_zero and value == previous == 0)
            ):
                return value
        previous = value
    return mp.nan
