"""The ledger and the second opinion as tables, and their summary."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from pathlib import Path
from typing import Any

import mpmath

import hyperstokes
from hyperstokes import tables
from hyperstokes.paper.claims.ledger import OUR_PREFIX, VERDICTS


def write_rows(path: Path, name: str, descriptions: dict[str, str], rows: Iterable[dict[str, Any]]) -> None:
    rows = list(rows)
    metadata = {
        "figure": name,
        "parameters": {},
        "columns": {column: {"description": text, "kind": "exact"} for column, text in descriptions.items()},
        "packages": {"hyperstokes": hyperstokes.__version__, "mpmath": mpmath.__version__},
    }
    tables.write(path, tables.StoredTable({column: [row[column] for row in rows] for column in descriptions}, metadata))


def concatenate(path: Path, parts: Sequence[Path], more: Sequence[dict[str, Any]] = ()) -> None:
    first, rows = tables.read(parts[0]), [*(row for part in parts for row in rows_of(part)), *more]
    columns = {name: [row[name] for row in rows] for name in first.columns}
    tables.write(path, tables.StoredTable(columns, first.metadata))


def rows_of(path: Path) -> list[dict[str, Any]]:
    columns = tables.read(path).columns
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _counted(claims: list[dict[str, Any]]) -> str:
    counts = Counter(row["verdict"] for row in claims)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)


def summary(claims: list[dict[str, Any]], opinions: list[dict[str, Any]]) -> tuple[list[str], bool]:
    """Lines for the terminal, and whether everything passed."""
    ours = [row for row in claims if row["id"].startswith(f"{OUR_PREFIX}-")]
    papers = [row for row in claims if row not in ours]
    lines = [f"{len(papers)} claims: {_counted(papers)}"] if papers else []
    for verdict in ("corrected", "restricted"):
        if places := dict.fromkeys(row["where"] for row in papers if row["verdict"] == verdict):
            lines.append(f"  {verdict}: {'; '.join(places)}")
    if ours:
        lines.append(f"Beyond the paper, {len(ours)} on our smoothing law: {_counted(ours)}")
    lines += [
        f"  FAILED {row['id']}: expected {row['expected']}; measured {row['measured']}"
        for row in claims
        if row["verdict"] == "failed"
    ]
    passed = all(row["verdict"] != "failed" for row in (*claims, *opinions))
    return [*lines, *_second_opinion(opinions)], passed


def _second_opinion(opinions: list[dict[str, Any]]) -> Iterator[str]:
    checked = [row for row in opinions if row["verdict"] != "unchecked"]
    wrong = [row for row in checked if row["verdict"] == "failed"]
    unchecked: dict[str, dict[str, list[int | None]]] = {}  # the rows, by table and quantity
    for row in opinions:
        if row["verdict"] == "unchecked":
            unchecked.setdefault(row["table"], {}).setdefault(row["quantity"], []).append(row["row"])
    values = sum(row["verdict"] == "unchecked" and row["row"] is not None for row in opinions)
    checked_tables = {row["table"] for row in checked}
    whole_tables = len(unchecked.keys() - checked_tables)
    yield (
        f"Second opinion: {len(checked) - len(wrong)} of {len(checked)} values in {len(checked_tables)} tables agree"
        + (f"; not checked: {values} sampled values, and {whole_tables} whole tables" if unchecked else "")
    )
    for table, quantities in unchecked.items():
        yield f"  not checked in {table}: {'; '.join(starmap(_place, quantities.items()))}"
    for row in wrong:
        yield "  FAILED {table}, {quantity}, row {row}: stored {stored}; mpmath {recomputed}".format(**row)


def _place(quantity: str, rows: list[int | None]) -> str:
    if rows == [None]:
        return f"{quantity}, every row" if quantity else "every value"
    return f"{quantity}, {'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows))}"
