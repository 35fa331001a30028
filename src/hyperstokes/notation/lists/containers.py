"""The entries of a Python container, each in a type that keeps its precision. Mere iteration often widens them."""

from __future__ import annotations

import array
from itertools import islice
from typing import Any

import numpy as np
from flint import fmpq

from hyperstokes.notation.lists.precision import MOST_TERMS, Bounded


def entries_of(container: Any) -> list[Any]:
    """One more than the limit at most, since it may be endless."""
    if hasattr(container, "iloc"):
        container = container.array
    if hasattr(container, "__arrow_array__") or hasattr(container, "to_pylist"):
        return _arrow_entries(container)
    if hasattr(container, "__array__") or isinstance(container, array.array | memoryview):
        container = np.asanyarray(container)
    entries = islice(container, MOST_TERMS + 1)
    return [_arrow_entries([entry])[0] if hasattr(entry, "as_py") else entry for entry in entries]


def _arrow_entries(container: Any) -> list[Any]:
    import pyarrow as pa

    column = container if isinstance(container, pa.Array | pa.ChunkedArray) else pa.array(container)
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    entries: list[Any] = column[: MOST_TERMS + 1].to_pylist()
    if pa.types.is_floating(column.type):
        narrow = np.dtype(f"float{column.type.bit_width}").type
        return [None if entry is None else narrow(entry) for entry in entries]
    if pa.types.is_decimal(column.type):
        # With no places it is the usual type for long integers.
        error = fmpq(10) ** -column.type.scale / 2 if column.type.scale else fmpq(0)
        return [None if entry is None else Bounded(fmpq(*entry.as_integer_ratio()), error) for entry in entries]
    return entries
