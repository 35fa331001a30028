"""Tables in pandas, and back."""

import copy
import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hyperstokes import tables
from hyperstokes.errors import TableError
from hyperstokes.tables.format import LARGEST_INT64, NARROW_FLOATS

NUMBERS = (int, float, complex, np.inexact)  # the last for numpy's long doubles


def read_table(path: str | Path) -> pd.DataFrame:
    """A table as a DataFrame, with the metadata in its `attrs`.

    Each complex quantity `q` is one complex column, in place of `q_re` and `q_im`; `q_err` stays. Parquet has no
    complex type, so save such a frame with `write_table` and not with its own `to_parquet`.
    Raises TableError if the file is missing, damaged, or of a newer format.
    """
    return as_frame(tables.read(path))


def as_frame(table: tables.StoredTable) -> pd.DataFrame:
    joined = {name for name in table.metadata["columns"] if name not in table.columns}
    names = (
        column[:-3] if column[-3:] in ("_re", "_im") and column[:-3] in joined else column for column in table.columns
    )
    frame = pd.DataFrame({name: _nullable(table.values(name)) for name in dict.fromkeys(names)})
    for name in frame:
        if name in table.narrow:
            frame[name] = frame[name].astype(table.narrow[name])
        elif name in joined and f"{name}_re" in table.narrow:
            frame[name] = frame[name].astype(np.complex64)
    frame.attrs = {"format_version": tables.FORMAT_VERSION, **copy.deepcopy(table.metadata)}
    return frame


def _nullable(values: list[Any]) -> Any:
    """Left to itself, pandas rounds whole numbers to doubles if one of them is missing."""
    given = [value for value in values if value is not None]
    if 0 < len(given) < len(values) and all(isinstance(value, int) for value in given):
        whole = np.array([value or 0 for value in values], np.uint64 if max(given) > LARGEST_INT64 else np.int64)
        return pd.arrays.IntegerArray(whole, np.array([value is None for value in values]))
    return values


def write_table(frame: pd.DataFrame, path: str | Path) -> None:
    """The way back from `read_table`: each complex column `q` is stored as `q_re` and `q_im`, with the `attrs`.

    Rows and columns may have been added or dropped. A named index becomes a column. Nothing is rounded: a column
    that neither 64-bit whole numbers nor doubles can hold raises TableError. Narrower floats keep their type,
    which says how far they can be trusted.
    """
    attrs = copy.deepcopy(frame.attrs)
    frame = frame.reset_index(drop=not any(frame.index.names))
    known, described, columns = attrs.get("columns", {}), {}, dict[str, list[Any]]()
    narrow = dict[str, str]()
    for label, series in frame.items():
        name = str(label)
        parts = _stored(name, series)
        if parts.keys() & columns.keys():
            raise TableError(f"two columns would both be stored as {min(parts.keys() & columns.keys())}; rename one")
        columns |= parts
        if (kind := _type_of_parts(series)) in NARROW_FLOATS:
            narrow |= dict.fromkeys(parts, kind)
        if name in known and (known[name]["kind"] == "exact" or f"{name}_err" in frame):
            described[name] = known[name]
        elif not (name.endswith("_err") and name[:-4] in known):
            described[name] = {"description": known.get(name, {}).get("description", ""), "kind": "exact"}
    # It may have been changed, so it must not pass for the workflow's own.
    attrs.pop("fingerprint", None)
    tables.write(Path(path), tables.StoredTable(columns, {"parameters": {}, **attrs, "columns": described}, narrow))


def _type_of_parts(series: pd.Series) -> str:
    """numpy's name for it, also in a column that is nullable, categorical, Arrow's or of numpy's scalars."""
    given = np.asarray(series.dropna())
    kinds = {type(cell) for cell in given} if given.dtype == object else {given.dtype.type}
    if not kinds or not all(issubclass(kind, np.inexact) for kind in kinds):
        return ""
    return str(np.finfo(np.result_type(*kinds)).dtype)


def _stored(name: str, series: pd.Series) -> dict[str, list[Any]]:
    """The flat columns that hold it exactly. Cell by cell, since `to_numpy` rounds nullable whole numbers."""
    cells = [cell.item() if isinstance(cell, np.generic) else cell for cell in series]
    if series.dtype.kind not in "fc":  # there NaN is a value
        cells = [None if is_missing else cell for cell, is_missing in zip(cells, series.isna(), strict=True)]
    given = [cell for cell in cells if cell is not None and cell is not pd.NA]
    if given and (all(isinstance(cell, str) for cell in given) or _fit_64_bits(given)):
        return {name: [cell if cell is None or isinstance(cell, str) else int(cell) for cell in cells]}
    for cell in given:
        if not _is_double(cell):
            raise TableError(
                f"the column {name} holds a value of type {type(cell).__name__} that a table cannot store exactly "
                "beside the others; .astype(str) keeps every digit as text, and .astype(float) or complex rounds"
            )
    numbers = [complex(cell if isinstance(cell, NUMBERS) else math.nan) for cell in cells]
    real, imag = [number.real for number in numbers], [number.imag for number in numbers]
    if series.dtype.kind == "c" or any(map(np.iscomplexobj, given)):
        return {f"{name}_re": real, f"{name}_im": imag}
    return {name: real}


def _fit_64_bits(cells: list[Any]) -> bool:
    if not all(isinstance(cell, int) for cell in cells):
        return False
    return any(np.iinfo(kind).min <= min(cells) and max(cells) <= np.iinfo(kind).max for kind in (np.int64, np.uint64))


def _is_double(cell: Any) -> bool:
    try:
        return isinstance(cell, NUMBERS) and bool(complex(cell) == cell or pd.isna(cell))
    except OverflowError:
        return False
