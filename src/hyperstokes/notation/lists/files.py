"""Files of coefficients: text in any encoding, and Parquet."""

from __future__ import annotations

import codecs
import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hyperstokes.errors import RefusalError
from hyperstokes.files import shown
from hyperstokes.notation.lists.columns import Listing, Row, listing_of
from hyperstokes.notation.lists.containers import entries_of
from hyperstokes.notation.lists.precision import MOST_TERMS, Bounded, read_terms
from hyperstokes.notation.lists.text import read_text

LARGEST_FILE = 200_000_000  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class RangeIndex(NamedTuple):
    name: str
    values: range


def read_file(path: Path) -> Listing:
    """Raises RefusalError, which names the file, the line and the remedy."""
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise RefusalError(f"{shown(path)}: cannot be read: {error.strerror}") from None
    try:
        if len(content) > LARGEST_FILE:
            raise RefusalError(f"it is larger than {LARGEST_FILE} bytes, the limit; keep only the first terms")
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"\x93NUMPY")):
            raise RefusalError("it is a workbook, an archive or a binary array; save it as CSV, text or Parquet")
        return _read_parquet(content) if content.startswith(b"PAR1") else read_text(_decoded(content))
    except RefusalError as error:
        raise RefusalError(f"{shown(path)}: {error}") from None


def _decoded(content: bytes) -> str:
    """Numbers are the same in every legacy code page, so its other bytes can only spoil a title or a comment."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) // 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return content.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")


def _read_parquet(content: bytes) -> Listing:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        table = pq.ParquetFile(io.BytesIO(content)).read()
    except (pa.ArrowException, OSError) as error:
        raise RefusalError(f"it is not a whole Parquet file: {error}") from None
    if table.num_rows > MOST_TERMS:
        raise RefusalError(f"there are more than {MOST_TERMS} rows, the limit; keep the first {MOST_TERMS}")
    header = Row("the header", ["index" if name == "__index_level_0__" else f"{name}_" for name in table.column_names])
    columns = [entries_of(column) for column in table.columns]
    cells = [list(map(_plain, row)) for row in zip(*columns, strict=True)]
    exact = list(zip(*map(_with_rounding, columns), strict=True))
    rows = {k: Row(f"row {k + 1}", row, exact_cells=exact[k]) for k, row in enumerate(cells) if set(row) - {"", "nan"}}
    if index := _range_index(table.schema.pandas_metadata or {}, len(cells)):
        header = header._replace(cells=[index.name, *header.cells])
        for k, row in rows.items():
            rows[k] = Row(row.place, [str(index.values[k]), *row.cells], exact_cells=["", *row.exact_cells])
    return listing_of([header, *rows.values()])


def _plain(entry: Any) -> str:
    return "" if entry is None else str(entry.value if isinstance(entry, Bounded) else entry)


def _with_rounding(column: list[Any]) -> list[str]:
    """A float or a decimal as text that keeps the precision of its type."""
    typed = [k for k, entry in enumerate(column) if isinstance(entry, Bounded) or _is_finite_float(entry)]
    spelt = {k: term.spelt() for k, term in zip(typed, read_terms([column[k] for k in typed]), strict=True)}
    return [spelt.get(k) or _plain(entry) for k, entry in enumerate(column)]


def _is_finite_float(entry: Any) -> bool:
    return isinstance(entry, np.floating) and bool(np.isfinite(entry))


def _range_index(metadata: dict[str, Any], count: int) -> RangeIndex | None:
    """pandas stores an index in equal steps as no column. The one that it gives by default says nothing."""
    stored = next((each for each in metadata.get("index_columns", []) if isinstance(each, dict)), None)
    if stored is None or (stored["name"], stored["start"], stored["step"]) == (None, 0, 1):
        return None
    values = range(stored["start"], stored["stop"], stored["step"])
    if len(values) != count:
        raise RefusalError(f"its pandas index has {len(values)} entries for {count} rows; save the indices as a column")
    return RangeIndex("index" if stored["name"] is None else f"{stored['name']}_", values)
