"""Which cells of a file's rows are the header, the indices and the coefficients."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.coefficients.spelling import is_number, read_number
from hyperstokes.kinds.coefficients.terms import MOST_TERMS, quoted

_INDEX = re.compile(r"[+-]?[0-9]{1,9}(?:\.0*(?:[eE]\+?0+)?)?|[0-9]\.?[0-9]*[eE]\+?0*[0-4]")
_INDEX_NAMES = {"", "i", "j", "k", "m", "n", "r", "index", "order", "power", "unnamed0"}
_PART_NAME = re.compile(r"(?:^|[^a-z])(?:(re|real)|im|imag|imaginary)(?:[^a-z]|$)")
_MISSING = {"nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none", "indeterminate", "overflow"}
_SEVERAL_ON_A_LINE = "If the terms run on, several to a line, give them one to a line, or as a list [1, 2, ...]"


class Row(NamedTuple):
    place: str
    cells: list[str]
    is_data: bool = False  # surely, so that it cannot be a title


class Listing(NamedTuple):
    """T_first, T_(first+1), ..., as they were written."""

    numbers: list[str]
    first: int | None  # None if there are no indices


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
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    remarks = [k for k in used[1:] if k < len(header) and header[k] and _are_remarks(rows, k)]
    used = [k for k in used if k not in remarks]
    names = [header[k].lower() if k < len(header) else "" for k in used]
    rows = [row._replace(cells=[row.cells[k] if k < len(row.cells) else "" for k in used]) for row in rows]
    for row in rows:
        _check_numbers(row, rows)
    parts = {bool(found[1]): k for k, name in enumerate(names) if (found := _PART_NAME.search(name))}
    values = [parts[True], parts[False]] if len(parts) == 2 else []
    indices = [k for k in range(len(used)) if k not in values and len(used) > 1 and are_indices(rows, k, names[k])]
    values = values or [k for k in range(len(used)) if k not in indices] or [indices.pop()]
    if len(values) > 1 and len(parts) < 2:
        raise RefusalError(
            f"{rows[0].place} has {len(values)} numbers besides any index: {quoted(rows[0].cells)}. Keep one column of "
            "coefficients, after one of indices if you like; name the parts of complex ones `re` and `im` in a header; "
            f"and write decimals with a point. {_SEVERAL_ON_A_LINE}"
        )
    numbers = [
        row.cells[values[0]] if len(values) == 1 else "({},{})".format(*(row.cells[k] for k in values)) for row in rows
    ]
    if not indices:
        return Listing(numbers, None)
    named = [k for k in indices if re.sub(r"\W|_", "", names[k]) not in ("", "index", "unnamed0")]
    return _in_order(rows, (named or indices)[-1], numbers)


def _is_heading(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return not filled or is_name(filled[0]) or sum(map(is_name, filled)) > max(1, len(filled) / 2)


def _is_spoilt(row: Row, after: Row) -> bool:
    """A first row of numbers with a mistyped index, which would otherwise pass for the header."""
    is_alike = len(row.cells) == len(after.cells) > 1 and all(map(is_number, row.cells[1:]))
    return is_alike and bool(re.search(r"[0-9]$", row.cells[0])) and not any(map(is_name, row.cells[1:]))


def _are_remarks(rows: list[Row], column: int) -> bool:
    return all(is_name(cell) for row in rows for cell in row.cells[column : column + 1] if cell)


def _check_numbers(row: Row, rows: list[Row]) -> None:
    for cell in row.cells:
        if not cell:
            longest = next(other for other in rows if all(other.cells)) if any(all(r.cells) for r in rows) else row
            remedy = "write 0 for a term that is zero" + (f". {_SEVERAL_ON_A_LINE}" if len(row.cells) > 2 else "")
            raise RefusalError(f"{row.place} lacks a number that {longest.place} has; {remedy}")
        try:
            read_number(cell)
        except ValueError as error:
            raise RefusalError(f"{row.place}: {quoted(cell)}: {error}. Start a comment with #") from None


def are_indices(rows: list[Row], column: int, name: str) -> bool:
    """Small whole numbers that are named as indices, or mostly go in equal steps."""
    if not all(_INDEX.fullmatch(row.cells[column]) and float(row.cells[column]).is_integer() for row in rows):
        return False
    values = sorted(float(row.cells[column]) for row in rows)
    steps = [b - a for a, b in pairwise(values)]
    is_regular = any(steps.count(step) > len(steps) / 2 for step in (1, 2, 3, 4))
    return is_regular or (column == 0 and re.sub(r"\W|_", "", name) in _INDEX_NAMES - {""}) or not steps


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
