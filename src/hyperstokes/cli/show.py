"""`hyperstokes show`: a table in the terminal, or as CSV."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hyperstokes import tables
from hyperstokes.cli.locating import differences, locate
from hyperstokes.describing import describe_parameters
from hyperstokes.errors import TableError
from hyperstokes.files import replacing
from hyperstokes.tables.spreadsheets import write_csv

WIDEST_CELL = 40


def show(figure: str, rows: int, csv_path: str | None) -> None:
    path = locate(figure)
    table = tables.read(path)
    mismatch = list(differences(path, table))
    if csv_path is None:
        print(*description(path, table, max(rows, 0)), *(["", *mismatch] if mismatch else []), sep="\n")
        return
    for line in mismatch:
        print(line, file=sys.stderr)
    if csv_path == "-":
        write_csv(table, sys.stdout)
    elif Path(csv_path).exists() and Path(csv_path).suffix.lower() != ".csv":
        raise TableError(f"{csv_path} exists and is not a .csv file, so it is not overwritten; choose another name")
    else:
        with replacing(Path(csv_path)) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
            write_csv(table, file)
        print(f"wrote {csv_path}")


def description(path: Path, table: tables.StoredTable, rows: int) -> Iterator[str]:
    yield f"{path}: {len(next(iter(table.columns.values())))} rows, format version {table.metadata['format_version']}"
    if table.parameters:
        yield "\nParameters"
        yield from (f"  {line}" for line in describe_parameters(table.parameters))
    yield from (f"  warning: {warning}" for warning in table.metadata.get("warnings", []))
    yield "\nColumns"
    for name, column in table.metadata["columns"].items():
        yield f"  {name}: {column['description']}"
        if column["kind"] != "exact":
            errors = table.columns[f"{name}_err"]
            relative = max(
                (error / abs(value) for error, value in zip(errors, table.values(name), strict=True) if value),
                default=0,
            )
            worst = f"worst error {max(errors, default=0):.1e}, or {relative:.1e} of the modulus"
            yield f"      {column['kind']}; {worst} ({column['error']})"
    yield "\nFirst rows"
    cells = [[name, *map(_cell, values[:rows])] for name, values in table.columns.items()]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    yield from ("  " + "  ".join(row) for row in zip(*padded, strict=True))


def _cell(value: Any) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return text if len(text) <= WIDEST_CELL else text[: WIDEST_CELL - 3] + "..."
