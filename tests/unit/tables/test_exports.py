"""Nothing changes on its way into a file: no text becomes a formula, and no number is rounded."""

import csv
import io
from decimal import Decimal
from fractions import Fraction
from math import factorial

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

from hyperstokes import TableError, read_table, write_table
from hyperstokes.tables import StoredTable
from hyperstokes.tables.spreadsheets import write_csv

ODD = 2**53 + 1  # the first whole number that is not a double


def exported(columns):
    write_csv(StoredTable(columns, {}), file := io.StringIO(newline=""))
    return list(csv.reader(io.StringIO(file.getvalue(), newline="")))


@pytest.mark.parametrize(
    "text",
    ["=1+1", "@x", "-+", "+a", "\tx", "\r=1", " =1", "＝1", '=A("b",1)', "'a", "007", "1/3", "(5.3)", "1e5", "TRUE"],
)
def test_text_that_a_spreadsheet_would_run_or_convert_is_marked(text):
    assert exported({text: [text], "x": [-1.5e-7]}) == [[f"'{text}", "x"], [f"'{text}", "-1.5e-07"]]


def test_other_text_and_numbers_are_left_alone():
    texts = ["saddle", "K01", "a=b", "a\r=1", 'a,"b"', "9-theorem", "ν", ""]
    assert exported({"name": texts}) == [["name"], *([text] for text in texts)]
    assert exported({"n": [-ODD, None]}) == [["n"], [str(-ODD)], [""]]


@pytest.mark.parametrize(
    ("cells", "dtype"),
    [
        *(([ODD, None, -ODD], dtype) for dtype in ("Int64", "int64[pyarrow]", object, "category")),
        *(([2**64 - 1, None, 1], dtype) for dtype in ("UInt64", "uint64[pyarrow]", object)),
        *((["a", None], dtype) for dtype in ("string", "string[pyarrow]", object)),
        ([2**64 - 1, 1], "uint64"),
        ([ODD, 0], "Sparse[int64]"),
        ([np.int64(ODD), 1], object),
        ([True, None], "boolean"),
        ([0.1, 3], object),
    ],
)
def test_write_table_keeps_every_value(tmp_path, cells, dtype):
    series = pd.Series(cells, dtype="Int64").astype(dtype) if dtype == "category" else pd.Series(cells, dtype=dtype)
    write_table(pd.DataFrame({"n": series}), first := tmp_path / "first.parquet")
    write_table(read_table(first), second := tmp_path / "second.parquet")
    assert pq.read_table(first)["n"].to_pylist() == pq.read_table(second)["n"].to_pylist() == cells


@pytest.mark.parametrize("dtype", [float, "Float64", "float32[pyarrow]", object])
def test_a_missing_double_is_nan(tmp_path, dtype):
    write_table(pd.DataFrame({"x": pd.Series([0.5, None], dtype=dtype)}), tmp_path / "t.parquet")
    np.testing.assert_array_equal(read_table(tmp_path / "t.parquet").x, [0.5, np.nan])


@pytest.mark.parametrize(
    "dtype", ["float16", "float32", "Float32", "float32[pyarrow]", "complex64", "category", object]
)
def test_narrow_floats_keep_their_type(tmp_path, dtype):
    narrow = dtype if dtype in ("float16", "complex64") else "float32"
    cells = np.array([0.1, 1 / 3], narrow)
    series = pd.Series(list(cells), dtype=object) if dtype is object else pd.Series(cells).astype(dtype)
    write_table(pd.DataFrame({"T": series}), first := tmp_path / "first.parquet")
    write_table(read_table(first), second := tmp_path / "second.parquet")
    assert {each.type.bit_width for each in pq.read_schema(second)} == {np.finfo(narrow).bits}
    assert read_table(second)["T"].dtype == narrow and list(read_table(second)["T"]) == list(cells)


def test_an_index_and_a_column_of_objects_are_kept_too(tmp_path):
    index = pd.Index([ODD, None], dtype="Int64", name="n")
    write_table(pd.DataFrame({"q": np.array([1, 2j], dtype=object)}, index), tmp_path / "t.parquet")
    assert pq.read_table(tmp_path / "t.parquet").to_pydict() == {"n": [ODD, None], "q_re": [1, 0], "q_im": [0, 2]}


@pytest.mark.parametrize(
    "cells",
    [[ODD, 0.5], [factorial(30)], [factorial(200)], [2**64 - 1, -1], [Fraction(1, 3)], [Decimal("0.1")], [1, "a"]],
)
def test_what_would_be_rounded_is_refused_and_the_advice_keeps_it(tmp_path, cells):
    frame = pd.DataFrame({"n": pd.Series(cells, dtype=object)})
    with pytest.raises(TableError, match=r"column n .*astype\(str\)"):
        write_table(frame, tmp_path / "t.parquet")
    write_table(frame.astype(str), tmp_path / "t.parquet")
    assert list(read_table(tmp_path / "t.parquet").n) == list(map(str, cells))


@pytest.mark.skipif(np.finfo(np.longdouble).nmant <= 52, reason="a long double is a double here")
@pytest.mark.parametrize("dtype", [np.longdouble, np.clongdouble])
def test_a_long_double_is_not_rounded(tmp_path, dtype):
    with pytest.raises(TableError, match="exactly"):
        write_table(pd.DataFrame({"x": np.ones(1, dtype) / 3}), tmp_path / "t.parquet")
