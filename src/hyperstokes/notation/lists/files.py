"""Files of coefficients, as text in any encoding or as Parquet; and the tables of pandas and Arrow."""

from __future__ import annotations

import codecs
import io
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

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
    return read_table(table)


def is_table(given: Any) -> bool:
    """A pandas DataFrame, or an Arrow Table or RecordBatch."""
    return hasattr(given, "column_names") or (hasattr(given, "iloc") and given.ndim == 2)


def read_table(table: Any) -> Listing:
    """Its columns are those of a CSV file. A pandas index counts as one, unless it is the default."""
    if len(table) > MOST_TERMS:
        raise RefusalError(f"there are more than {MOST_TERMS} rows, the limit; keep the first {MOST_TERMS}")
    if hasattr(table, "iloc"):  # not by way of Arrow, which has no complex numbers, fractions or long integers
        levels = [table.index.get_level_values(k) for k in range(table.index.nlevels)]
        indices = [(level.name, level) for level in levels if level.name or list(level) != list(range(len(table)))]
        named = [*indices, *table.items()]
    else:
        indices = _range_index(table.schema.pandas_metadata or {}, len(table))
        named = [*indices, *zip(table.column_names, table.columns, strict=True)]
    header = Row("the header", ["index" if name in (None, "__index_level_0__") else f"{name}_" for name, _ in named])
    columns = [entries_of(column) for _, column in named]
    cells = [list(map(_plain, row)) for row in zip(*columns, strict=True)]
    exact = list(zip(*map(_with_rounding, columns), strict=True))
    filled = [k for k, row in enumerate(cells) if any(row[len(indices) :])]
    rows = [Row(f"row {k + 1}", cells[k], is_data=True, exact_cells=exact[k]) for k in filled]
    listing = listing_of([header, *rows])
    if listing.first is None and (empty := set(range(filled[-1])) - set(filled)):  # it would move the later terms
        raise RefusalError(f"row {min(empty) + 1} is empty; write 0 for a term that is zero, or remove the row")
    return listing


def _plain(entry: Any) -> str:
    if isinstance(entry, Bounded):
        return str(entry.value)
    if isinstance(entry, int | Fraction) and not isinstance(entry, bool):
        return str(fmpq(entry.numerator, entry.denominator))  # Python's own str has a limit on digits
    return "" if entry is None or str(entry) in ("nan", "<NA>") else str(entry)


def _with_rounding(column: list[Any]) -> list[str]:
    """A float or a decimal as text that keeps the precision of its type."""
    typed = [k for k, entry in enumerate(column) if _has_rounding(entry)]
    spelt = {k: term.spelt() for k, term in zip(typed, read_terms([column[k] for k in typed]), strict=True)}
    return [spelt.get(k) or _plain(entry) for k, entry in enumerate(column)]


def _has_rounding(entry: Any) -> bool:
    if isinstance(entry, float | complex | np.inexact):
        return bool(np.isfinite(entry))
    return isinstance(entry, Bounded | arb | acb) or hasattr(entry, "_mpf_") or hasattr(entry, "_mpc_")


def _range_index(metadata: dict[str, Any], count: int) -> list[tuple[str | None, range]]:
    """pandas stores an index in equal steps as no column. The one that it gives by default says nothing."""
    stored = next((each for each in metadata.get("index_columns", []) if isinstance(each, dict)), None)
    if stored is None or (stored["name"], stored["start"], stored["step"]) == (None, 0, 1):
        return []
    values = range(stored["start"], stored["stop"], stored["step"])
    if len(values) != count:
        raise RefusalError(f"its pandas index has {len(values)} entries for {count} rows; save the indices as a column")
    return [(stored["name"], values)]
