"""The Parquet format of the tables; docs/tables.md describes it. Nothing here imports pandas, which is slow."""

import json
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from hyperstokes.errors import TableError
from hyperstokes.files import replacing

FORMAT_VERSION = 1
METADATA_KEY = b"hyperstokes"
ARRAY_CODES = {pa.int64(): "q", pa.uint64(): "Q", pa.float64(): "d"}
NARROW_FLOATS = {"float16": pa.float16(), "float32": pa.float32()}
LARGEST_INT64 = 2**63 - 1


@dataclass
class StoredTable:
    """A table as its file holds it; docs/tables.md describes that."""

    columns: dict[str, list[Any]]  # flat: a complex quantity q is q_re, q_im and q_err
    metadata: dict[str, Any]
    narrow: dict[str, str] = field(default_factory=dict)  # the type of each column of floats that are not doubles

    @property
    def parameters(self) -> dict[str, Any]:
        """As settled, with numbers as decimal text."""
        return dict(self.metadata["parameters"])

    def values(self, name: str) -> list[Any]:
        """A column, or a complex quantity put together from its two."""
        if name in self.columns:
            return self.columns[name]
        return [complex(*parts) for parts in zip(self.columns[f"{name}_re"], self.columns[f"{name}_im"], strict=True)]


def write(path: Path, table: StoredTable) -> None:
    metadata = json.dumps({"format_version": FORMAT_VERSION, **table.metadata}, allow_nan=False)
    arrays = {name: _array(values) for name, values in table.columns.items()}
    arrays |= {name: arrays[name].cast(NARROW_FLOATS[kind]) for name, kind in table.narrow.items()}
    arrow = pa.Table.from_arrays(list(arrays.values()), names=list(arrays), metadata={METADATA_KEY: metadata})
    with replacing(path) as scratch, scratch.open("wb") as file:
        pq.write_table(arrow, file, write_page_checksum=True)


def read(path: str | Path) -> StoredTable:
    try:
        with Path(path).open("rb") as file:
            arrow = pq.ParquetFile(file, page_checksum_verification=True).read(use_threads=False)
        stored = (arrow.schema.metadata or {}).get(METADATA_KEY)
        metadata = json.loads(stored) if stored else None
        columns = arrow.to_pydict()
    except FileNotFoundError:
        raise TableError(f"{path} does not exist; `snakemake --cores 8 tables` builds the tables") from None
    except (IsADirectoryError, PermissionError) as error:
        raise TableError(f"{path} cannot be read: {error.strerror}") from None
    except (OSError, ValueError, pa.ArrowException) as error:
        reason = " ".join(str(error).split())
        raise TableError(f"{path} is damaged, or not Parquet ({reason}); delete it and run snakemake again") from None
    version = metadata.get("format_version") if isinstance(metadata, dict) else None
    if metadata is None or not isinstance(version, int):
        raise TableError(f"{path} is Parquet, but not a hyperstokes table: it has no format version")
    if version > FORMAT_VERSION:
        raise TableError(
            f"{path} has format version {version}, and this hyperstokes reads up to {FORMAT_VERSION}; upgrade it"
        )
    described = metadata.get("columns")
    if "parameters" not in metadata or not isinstance(described, dict):
        raise TableError(f"{path} is damaged: its metadata is incomplete; delete it and run snakemake again")
    for name in described:
        if name not in columns and not {f"{name}_re", f"{name}_im"} <= columns.keys():
            raise TableError(f"{path} is damaged: it lacks the column {name}; delete it and run snakemake again")
    narrow = {each.name: name for each in arrow.schema for name, kind in NARROW_FLOATS.items() if each.type == kind}
    return StoredTable(columns, metadata, narrow)


def _array(values: Sequence[Any]) -> pa.Array:
    """None is an empty cell. Full columns are made from raw buffers, because pa.array imports pandas."""
    given = [value for value in values if value is not None]
    if given and all(isinstance(value, str) for value in given):
        kind = pa.string()
    elif all(isinstance(value, int) for value in given):
        kind = pa.uint64() if max(given, default=0) > LARGEST_INT64 else pa.int64()
    else:
        kind = pa.float64()
    if len(given) < len(values):
        return pa.array(values, kind)
    if kind == pa.string():
        encoded = [value.encode() for value in values]
        buffers = [array("i", accumulate(map(len, encoded), initial=0)), b"".join(encoded)]
    else:
        buffers = [array(ARRAY_CODES[kind], values)]
    return pa.Array.from_buffers(kind, len(values), [None, *map(pa.py_buffer, buffers)])
