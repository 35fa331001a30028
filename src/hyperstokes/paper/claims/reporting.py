"""The ledger and the second opinion as tables, and their summary."""

from collections import Counter
from collections.abc import Iterable, Sequence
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


def concatenate(path: Path, parts: Sequence[Path]) -> None:
    read = [tables.read(part) for part in parts]
    columns = {name: [value for table in read for value in table.columns[name]] for name in read[0].columns}
    tables.write(path, tables.StoredTable(columns, read[0].metadata))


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
    lines = [f"{len(papers)} claims: {_counted(papers)}"]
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
    wrong = [row for row in opinions if row["verdict"] == "failed"]
    table_count = len({row["table"] for row in opinions})
    lines.append(
        f"Second opinion: {len(opinions) - len(wrong)} of {len(opinions)} values in {table_count} tables agree"
    )
    lines += [
        "  FAILED {table}, {quantity}, row {row}: stored {stored}; mpmath {recomputed}".format(**row) for row in wrong
    ]
    return lines, not wrong and all(row["verdict"] != "failed" for row in claims)
