"""Which cells of a file's rows are the header, the indices, the coefficients and their errors."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.notation.lists.precision import MOST_TERMS
from hyperstokes.notation.lists.spelling import is_number, quoted, read_number

_INDEX = re.compile(r"[+-]?[0-9]{1,9}(?:\.0*(?:[eE]\+?0+)?)?|[0-9]\.?[0-9]*[eE]\+?0*[0-4]")
_INDEX_NAMES = {"", "i", "j", "k", "m", "n", "r", "index", "order", "power", "unnamed0"}
_PART_NAME = re.compile(r"(?:^|[^a-z])(?:(re|real)|im|imag|imaginary)(?:[^a-z]|$)")
_ERROR_NAME = re.compile(
    r"(?<![a-z])(?:(?:std|abs)?err(?:ors?)?|unc(?:ertaint(?:y|ies))?|sigma|std(?:ev)?|sd)(?![a-z])|±|\+/-"
)
_RELATIVE = re.compile(r"(?<![a-z])(?:rel(?:ative)?|frac(?:tional)?|percent|pct|ppm|log|ln|digits)(?![a-z])|%")
_MISSING = {"nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none", "indeterminate", "overflow"}
FEWEST_INDICES = 5  # fewer may go in equal steps by chance
_SEVERAL_ON_A_LINE = "If the terms run on, several to a line, give them one to a line, or as a list [1, 2, ...]"


class Row(NamedTuple):
    place: str
    cells: list[str]
    is_data: bool = False  # surely, so that it cannot be a title
    exact_cells: Sequence[str] = ()  # with the rounding of each, where the file has types


class Listing(NamedTuple):
    """T_first, T_(first+1), ..., as they were written."""

    numbers: list[str]
    first: int | None  # None if there are no indices


class Columns(NamedTuple):
    indices: int | None
    values: list[int]  # one, or the real and the imaginary part
    errors: list[int]


def is_name(cell: str) -> bool:
    """Words, and not a mistyped number."""
    has_words = re.match(r"[^0-9+\-.(]|.*[^\W\d_]{3}", cell)
    is_missing = cell.lower() in _MISSING or cell.startswith("#")
    return bool(has_words) and not is_missing and not (is_number(cell) and cell.lower() not in "ij")


def listing_of(rows: list[Row]) -> Listing:
    start = next((k for k, row in enumerate(rows) if row.is_data or not _is_heading(row)), len(rows))
    if 0 < start < len(rows) and _is_spoilt(rows[start - 1], rows[start]):
        start -= 1
    header, rows = rows[start - 1].cells if start else [], rows[start:]
    if not rows:
        raise RefusalError("it holds no numbers; write one coefficient on each line, or its index and then its value")
    if len(rows) > MOST_TERMS:
        raise RefusalError(f"there are more than {MOST_TERMS} coefficients, the limit; keep the first {MOST_TERMS}")
    if rows[0].cells == ["", "0"] and len(rows) > 1 and rows[1].cells[0]:  # the header of an unnamed pandas series
        rows = rows[1:]
    width = max(len(row.cells) for row in rows)
    rows = [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in rows]
    columns = _columns_of(rows, header + [""] * (width - len(header)))
    numbers = [_number(row.exact_cells or row.cells, columns) for row in rows]
    return Listing(numbers, None) if columns.indices is None else _in_order(rows, columns.indices, numbers)


def _columns_of(rows: list[Row], header: list[str]) -> Columns:
    names = [name.lower() for name in header]
    filled = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    used = filled[:1] + [k for k in filled[1:] if not (names[k] and _are_remarks(rows, k))]
    for row in rows:
        _check_numbers(row, rows, used)
    errors = [k for k in used if _ERROR_NAME.search(names[k])]
    others = [k for k in used if k not in errors]
    parts = {bool(found[1]): k for k in others if (found := _PART_NAME.search(names[k]))}
    values = [parts[True], parts[False]] if len(parts) == 2 else []
    indices = [k for k in others if k not in values and are_indices(rows, k, names[k] if k == used[0] else "")]
    values = values or [k for k in others if k not in indices]
    unused = [header[k] for k, name in enumerate(names) if k not in used and _letters(name) not in _INDEX_NAMES]
    if unused and (not values or list(parts) == [False]) and len(names) > 1:
        raise RefusalError(f"the column {quoted(unused[0].rstrip('_'))} holds no numbers; put the coefficients in it")
    values = values or [errors.pop(0) if errors else indices.pop()]  # they may be called sigma, or be small integers
    if len(values) > 1 and len(parts) < 2:
        raise RefusalError(
            f"{rows[0].place} has {len(values)} numbers besides any index: {quoted([rows[0].cells[k] for k in used])}. "
            "Keep one column of coefficients, after one of indices if you like. In a header, without a #, name a "
            "column of their errors `error`, and the parts of complex ones `re` and `im`. Write decimals with a point. "
            + _SEVERAL_ON_A_LINE
        )
    if len(values) == 1 and count_up([row.cells[values[0]] for row in rows]):
        raise RefusalError(
            f"the numbers {', '.join(row.cells[values[0]] for row in rows[:3])}, ... go in equal steps, as indices do, "
            "and there are no others; put each coefficient after its index"
        )
    if relative := [header[k] for k in errors if _RELATIVE.search(names[k])]:
        raise RefusalError(f"the column {quoted(relative[0].rstrip('_'))} must hold absolute errors, and be named so")
    named = [k for k in indices if _letters(names[k]) not in ("", "index", "unnamed0")]
    return Columns((named or indices)[-1] if indices else None, values, errors)


def _number(cells: Sequence[str], columns: Columns) -> str:
    values = [cells[k] for k in columns.values]
    number = values[0] if len(values) == 1 else "({},{})".format(*values)
    return " ± ".join([number, *(cells[k] for k in columns.errors)])


def _letters(name: str) -> str:
    return re.sub(r"\W|_", "", name)


def count_up(cells: list[str]) -> bool:
    """Whether they go in equal steps, as indices do and no divergent series does."""
    if len(cells) < FEWEST_INDICES or not all(map(_INDEX.fullmatch, cells)):
        return False
    steps = {float(b) - float(a) for a, b in pairwise(cells)}
    return len(steps) == 1 and 0 not in steps


def _is_heading(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return not filled or is_name(filled[0]) or sum(map(is_name, filled)) > max(1, len(filled) / 2)


def _is_spoilt(row: Row, after: Row) -> bool:
    """A first row of numbers with a mistyped index, which would otherwise pass for the header."""
    is_alike = len(row.cells) == len(after.cells) > 1 and all(map(is_number, row.cells[1:]))
    return is_alike and bool(re.search(r"[0-9]$", row.cells[0])) and not any(map(is_name, row.cells[1:]))


def _are_remarks(rows: list[Row], column: int) -> bool:
    return all(is_name(cell) for row in rows if (cell := row.cells[column]))


def _check_numbers(row: Row, rows: list[Row], used: list[int]) -> None:
    for k in used:
        if not (cell := row.cells[k]):
            filled = next(other for other in rows if other.cells[k])
            remedy = "write 0 for a term that is zero" + (f". {_SEVERAL_ON_A_LINE}" if len(used) > 2 else "")
            raise RefusalError(f"{row.place} lacks a number that {filled.place} has; {remedy}")
        try:
            read_number(cell)
        except RefusalError as error:
            raise RefusalError(f"{row.place}: {quoted(cell)}: {error}. Start a comment with #") from None


def are_indices(rows: list[Row], column: int, name: str) -> bool:
    """Small whole numbers that are named as indices, or mostly go in equal steps."""
    if not all(_INDEX.fullmatch(row.cells[column]) and float(row.cells[column]).is_integer() for row in rows):
        return False
    values = sorted(float(row.cells[column]) for row in rows)
    steps = [b - a for a, b in pairwise(values)]
    is_regular = any(steps.count(step) > len(steps) / 2 for step in (1, 2, 3, 4))
    return is_regular or _letters(name) in _INDEX_NAMES - {""} or not steps


def _in_order(rows: list[Row], column: int, numbers: list[str]) -> Listing:
    indexed = sorted((int(float(row.cells[column])), k) for k, row in enumerate(rows))
    for (before, earlier), (index, k) in pairwise(indexed):
        if index == before:
            raise RefusalError(f"{rows[k].place}: the index {index} is also on {rows[earlier].place}; keep one")
        if index > before + 1:
            missing = f"index {before + 1} is" if index == before + 2 else f"indices {before + 1} to {index - 1} are"
            raise RefusalError(
                f"{rows[k].place}: there is a gap in the indices: {missing} missing. Add what belongs there, "
                "with 0 for a term that is zero, or end the list before the gap"
            )
    return Listing([numbers[k] for _, k in indexed], indexed[0][0])
