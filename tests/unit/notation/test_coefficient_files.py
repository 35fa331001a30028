"""Coefficients as people have them."""

import array
import codecs
import io
import random
from decimal import Decimal
from fractions import Fraction
from math import factorial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from flint import acb, arb, fmpq
from mpmath import mp

from hyperstokes import from_coefficients
from hyperstokes.kinds.coefficients.terms import terms_of
from hyperstokes.notation.lists.files import read_file
from hyperstokes.notation.lists.precision import MOST_TERMS
from hyperstokes.notation.lists.text import is_pasted, read_text

TERMS = ["1", "3/4", "-21/16", "333/64", "-30885/1024", "916731/4096"]
DECIMALS = ["1", "0.75", "-1.3125", "5.203125", "-30.1611328125", "223.811279296875"]
VALUES = [Fraction(text) for text in TERMS]


def lines(pattern, terms=TERMS, first=0):
    return "".join(pattern.format(r=r, T=term) + "\n" for r, term in enumerate(terms, first))


def read(tmp_path, content):
    path = tmp_path / "terms"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    numbers, first = read_file(path)
    return terms_of(numbers, first or 0)


def real_parts(terms):
    return [Fraction(int(term.real.p), int(term.real.q)) for term in terms.given]


FORMS = {
    "column": lines("{T}"),
    "column with a title": "Ground state\n\n" + lines("{T}"),
    "b-file": "# A999999, r = 0..5\n" + lines("{r} {T}") + "\n\n",
    "b-file with remarks": lines("  {r}\t{T}  # checked"),
    "CSV": "r,T\n" + lines("{r},{T}"),
    "CSV with a title": "Table 2: ground state,\n,\norder,coefficient\n" + lines('{r},"{T}"'),
    "CSV with a column of words": "r,T,source\n" + lines("{r},{T},recursion"),
    "CSV with empty rows": "r,T\n" + lines("{r},{T}\n,"),
    "indices as floats": "r,T\n" + lines("{r}E+00,{T}"),
    "indices in reverse": "".join(reversed(lines("{r} {T}").splitlines(True))),
    "decimal commas": "r;T\n" + lines("{r};{T}", DECIMALS).replace(".", ","),
    "column of decimal commas": lines("{T}", DECIMALS).replace(".", ","),
    "Mathematica": "(* by recursion *)\nc = {1, 3/4, -21/16,\n 333/64, -308\\\n85/1024, 916731/4096};",
    "Mathematica pairs": "{" + lines("{{{r}, {T}}},").rstrip(",\n") + "}",
    "Python": repr(VALUES),
    "JSON": str(DECIMALS).replace("'", '"'),
    "Mathematica's output": "In[12]:= Table[c[r], {r, 0, 5}]\n\nOut[12]= {" + ", ".join(TERMS) + "}",
    "its InputForm": "Out[3]//InputForm=\n{" + ",\n".join(TERMS) + "}",
    "IPython's output": f"Out[7]: {VALUES!r}",
    "Maple": "Ground state\n" + lines("a[{r}] := {T};"),
    "Maple on one line": lines("a[{r}] := {T}:").replace("\n", " "),
    "rules": "{" + lines("c[{r}] -> {T},").rstrip(",\n") + "}",
    "subscripts": lines("E_{r} = {T}"),
    "Fortran": lines(" n = {r:4}  a(n) = {T}D+00", DECIMALS),
    "Fortran's elements": lines(" a({r:3}) = {T}", DECIMALS),
    "four to a line": "Ground state\n" + "  ".join(DECIMALS[:4]) + "\n" + "  ".join(DECIMALS[4:]),
    "four to a line with commas": ", ".join(TERMS[:4]) + "\n" + ", ".join(TERMS[4:]),
    "Mathematica's input": "In[1]:= c = {" + ",\n".join(TERMS) + "};",
    "row": ", ".join(TERMS),
    "fenced": "```\n" + lines("{T}") + "```\n",
    "typeset minus": lines("{T}").replace("-", "−"),
    "full-width digits": "r,T\n" + lines("{r},{T}").replace("0,", "０,"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_encoding_and_line_end_gives_the_same_terms(tmp_path, form):
    text = FORMS[form]
    contents = [text.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")]
    contents += [text.replace("\n", end).encode() for end in ("\r\n", "\r")]
    if text.isascii():
        contents.append(f"# Poincaré\n{text}".encode("cp1252"))
    for content in contents:
        terms = read(tmp_path, content)
        assert (real_parts(terms), terms.first) == (VALUES, 0), content


@pytest.mark.parametrize(
    ("text", "real", "imag"),
    [
        ("1.2*^5", "120000", "0"),
        ("1.2D+05", "120000", "0"),
        ("0.1", "1/10", "0"),
        ("-1.25`20.*^-2", "-1/80", "0"),
        ("0.5-101", f"1/{2 * 10**101}", "0"),
        ("1/2 + 3 I/4", "1/2", "3/4"),
        ("1/2 - (3*I)/4", "1/2", "-3/4"),
        ("(1+2j)", "1", "2"),
        ("(1.5D0,-2.5D-1)", "3/2", "-1/4"),
        ("-I", "0", "-1"),
        ("9" * 5000, "9" * 5000, "0"),
    ],
    ids=lambda text: text[:20],
)
def test_a_number_is_read_exactly(tmp_path, text, real, imag):
    for content in (f"7\n{text}\n7\n", f"0 7\n1 {text}\n2 7\n", f"{{7, {text}, 7}}"):
        assert read(tmp_path, content).given[1][:2] == (fmpq(real), fmpq(imag))


def test_parquet_and_complex_columns(tmp_path):
    path, values = tmp_path / "terms.parquet", list(map(float, VALUES))
    for frame in (pd.DataFrame({"T": TERMS}), pd.DataFrame({"r": range(6), "T": values})):
        assert real_parts(read(tmp_path, frame.to_parquet())) == VALUES
    frame = pd.DataFrame({"r": range(2, 8), "T_im": values, "T_re": 1.5})
    frame.to_parquet(path)
    for terms in (read(tmp_path, path.read_bytes()), read(tmp_path, frame.to_csv(index=False))):
        assert terms.first == 2 and terms.term(3)[:2] == (fmpq(3, 2), fmpq(3, 4))


def test_a_pandas_index_that_parquet_stores_as_a_range(tmp_path):
    def stored(index, **columns):
        return read(tmp_path, pd.DataFrame({"T": TERMS, **columns}, index=index).to_parquet())

    for name in ("r", None):
        terms = stored(pd.RangeIndex(1, 7, name=name))
        assert (real_parts(terms), terms.first) == (VALUES, 1)
        assert terms.opening == "from r = 1: 1, 3/4, -21/16, ..."
        assert real_parts(stored(pd.RangeIndex(5, -1, -1, name=name))) == VALUES[::-1]
        with pytest.raises(ValueError, match="index 1 is missing"):
            stored(pd.RangeIndex(0, 12, 2, name=name))
    assert stored(pd.RangeIndex(1, 7), r=range(3, 9)).first == 3


def test_the_first_index_moves_the_power(tmp_path):
    euler = [(-1) ** r * int(mp.factorial(r)) for r in range(14)]
    (tmp_path / "b.txt").write_text(lines("{r} {T}", euler, first=2))
    for found in (from_coefficients(tmp_path / "b.txt"), from_coefficients(euler, first=2)):
        assert found.singularities[0].power.value == pytest.approx(-1)
        assert found.borel_sum(2).value == pytest.approx(mp.exp(2) * mp.e1(2) / 2, rel=1e-14)
    with pytest.raises(ValueError, match="start at 2"):
        from_coefficients(tmp_path / "b.txt", first=0)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lines("{r} {T}").replace("3 333/64\n", ""), "line 4: there is a gap.*index 3 is missing"),
        (lines("{r} {T}") + "5 7\n", "index 5 is also on line 6"),
        (lines("{T}").replace("3/4", "3/4x"), "line 2: '3/4x'"),
        (lines("{T}").replace("3/4", "#NUM!"), "line 2: '#NUM!'"),
        ("#DIV/0!\n" + lines("{T}"), "line 1: '#DIV/0!'"),
        ("r,T\n" + lines("{r},{T}").replace("0,", "ca. 0,"), "line 2: 'ca. 0'"),
        ("r,T\n" + lines("{r},{T}").replace("3/4", ""), "line 3 lacks a number"),
        (lines("{T}", ["1 + 2i", "3 - 4i", "5 + 6x", "7 - 8i"]), "line 3"),
        (lines("{r},{T},{T}"), "2 numbers besides any index"),
        (lines("{T} {T} {T} {T}"), "4 numbers besides any index.*several to a line"),
        (lines("{r} {T} {T}") + "6 1", "line 7 lacks a number"),
        (lines("a[{r}] := {T};").replace("3/4", "3/4*x"), "line 2: '3/4.x'"),
        (lines("a[{r}] := {T};").replace("a[3] := 333/64;", ""), "index 3 is missing"),
        ("1\n2\n1,234\n", "two readings; write 1.234 or 1234"),
        ("1\n(21)\n3\n", "two readings; write 21 or -21"),
        ("1\n3/4i\n3\n", "two readings"),
        ("1\n1e999999\n", "limit"),
        ("1\n" * (MOST_TERMS + 1), "limit"),
        ("[1, __import__('os').getcwd(), 3]", "not a number"),
        ("r,T\n", "no numbers"),
        ("r,T\n" + lines("{r},"), "column 'T' holds no numbers"),
        (",r,T\n" + lines("{r},{r},"), "column 'T' holds no numbers"),
        ("r;T;err\n" + lines("{r};;0.1"), "column 'T' holds no numbers"),
        ("r,re,im\n" + lines("{r},,{T}"), "column 're' holds no numbers"),
        (pd.DataFrame({"r": range(6), "T": None}).to_parquet(), "column 'T' holds no numbers"),
        (lines("{r},"), "equal steps"),
        ("r T\n" + lines("{r}"), "equal steps"),
        (lines("{r} {T}").replace("\n", " "), "every other number"),
        ("r,T,error\n" + lines("{r},{T},-0.1"), "not negative"),
        ("r,T,rel. error\n" + lines("{r},{T},0.1"), "absolute errors"),
        ("r,T,error (%)\n" + lines("{r},{T},0.1"), "absolute errors"),
        (b"PK\x03\x04", "save it as CSV"),
        (b"PAR1 cut short", "not a whole Parquet file"),
        (codecs.BOM_UTF8, "no numbers"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_file_is_refused_with_the_place_and_the_cause(tmp_path, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("given", "errors"),
    [
        ([1, Fraction(1, 3), "-21/16"], [0, 0, 0]),
        ([1.0, np.float32(2), np.int64(3)], [2**-53, 2**-23, 0]),
        (["0.75", "-1.3125", Decimal("5.2031e3")], [5e-6, 5e-5, 5e-2]),
        (["1.5`8.", "-1.2345678901`12."], [5e-7, 5e-11]),
        (["3.1415927", "-1.2345678901234"], [5e-8, 5e-14]),
        (["1.23456", "2.3e5"], [5e-6, 5e3]),
        (["0.750", "-1.312", "223.811"], [5e-4] * 3),
        (["1.000000(3)", "-2.50(12)e3", "12.3(1.5)", "1.20(3)(4)", "7(2)"], [3e-6, 120, 1.5, 0.07, 2]),
        (["1 ± 1e-3", "(2.50+/-0.25)e2", "Around[1/3, 0.5]", "(1(2),1/2 ± 3)", "1+2i ± 4"], [1e-3, 25, 0.5, 3, 4]),
        (["1.2345 ± 1e-9"], [5e-5]),
        ([Decimal(text) for text in ("1.2E-7", "0E-8", "0.00001234", "3E-8", "5.25000000")], [5e-9] * 5),
        (["1.0", "6.0", "3628800.0"], [5e-8, 5e-8, 5e-2]),
        (["1.0000000000000000555e-1", "3.3333333333333331483e-1"], [0.1 * 2**-53, 2**-53 / 3]),
    ],
)
def test_how_good_the_numbers_are_taken_to_be(given, errors):
    assert [float(term.error) for term in terms_of(given).given] == pytest.approx(errors, rel=1e-9, abs=0)


SEVENTHS = [Fraction((-1) ** r * factorial(r), 7) for r in range(20)]
SINGLES = np.array(list(map(float, SEVENTHS)), dtype=np.float32)


def in_parquet(tmp_path, column):
    content = io.BytesIO()
    pq.write_table(pa.table({"r": range(len(column)), "T": column}), content)
    (tmp_path / "terms.parquet").write_bytes(content.getvalue())
    return tmp_path / "terms.parquet"


def assert_covers(given, true, slack):
    """Each term's error covers its true one, and is not far larger than the `slack`."""
    terms = from_coefficients(given)._terms
    for term, value, exact in zip(terms.given, real_parts(terms), true, strict=True):
        assert abs(value - exact) <= Fraction(str(term.error)) <= slack(exact)


@pytest.mark.parametrize(
    "contain",
    [
        lambda _: SINGLES,
        lambda _: SINGLES.astype(np.complex64),
        lambda _: SINGLES.tolist(),
        lambda _: list(map(mp.mpf, SINGLES.tolist())),
        lambda _: array.array("f", SINGLES),
        lambda _: pa.array(SINGLES),
        lambda _: list(pa.array(SINGLES)),
        lambda _: pa.chunked_array([SINGLES[:7], SINGLES[7:]]),
        lambda _: pa.array(SINGLES).dictionary_encode(),
        *(lambda _, t=t: pd.Series(SINGLES).astype(t) for t in ("float32", "Float32", "float32[pyarrow]", "category")),
        lambda _: pd.Series(SINGLES, dtype="float32[pyarrow]")[::-1],
        lambda _: pd.Index(SINGLES),
        lambda folder: in_parquet(folder, SINGLES),
    ],
)
def test_a_float32_is_good_to_24_bits_in_any_container(tmp_path, contain):
    assert_covers(contain(tmp_path), SEVENTHS, lambda exact: abs(exact) / 2**23)


@pytest.mark.parametrize(("kind", "bits", "count"), [("f2", 11, 10), ("f4", 24, 20), ("f8", 53, 20)])
@pytest.mark.parametrize("spell", ["{:.18e}".format, "{:.17g}".format, "{:.30f}".format, repr, Decimal, np.longdouble])
def test_floats_are_no_better_for_being_written_with_more_digits(kind, bits, count, spell):
    true = [term * 10 ** (r // 5 if kind == "f8" else 0) / 23 for r, term in enumerate(SEVENTHS[:count])]
    floats = np.array(list(map(float, true)), dtype=kind).tolist()
    assert_covers(list(map(spell, floats)), true, lambda exact: abs(exact) / 2 ** (bits - 4))


def test_exact_terms_that_happen_to_be_floats_are_not_taken_for_rounded_ones():
    for count in range(10, 30):
        assert terms_of([str(factorial(r)) for r in range(count)]).is_exact
        assert terms_of([f"{factorial(r) / 4**r:.30e}" for r in range(count)]).digits > 15


def test_a_table_in_memory_is_read_as_its_file_is(tmp_path):
    frame = pd.DataFrame({"r": range(2, 22), "T": SINGLES, "T_err": 1e-3})
    frame.to_parquet(tmp_path / "terms")
    stored, table = from_coefficients(tmp_path / "terms")._terms, pa.Table.from_pandas(frame)
    assert stored.first == 2 and 1e-3 <= float(stored.given[0].error) < 1e-3 + 2**-24
    indexed = frame.set_index("r")
    for given in (frame, frame[::-1], indexed, table, table.to_batches()[0], pa.Table.from_pandas(indexed)):
        assert from_coefficients(given)._terms == stored
    long = [10**5000 * factorial(r) for r in range(12)]
    for column in (SEVENTHS, long, SINGLES * (1 + 2j), [mp.mpf(float(term)) for term in SEVENTHS]):
        given = pd.DataFrame({"T": pd.Series(column, dtype=object)})
        assert from_coefficients(given)._terms == from_coefficients(column)._terms
    for given, cause in (
        (frame.assign(T=np.nan), "column 'T' holds no numbers"),
        (frame.assign(T=frame["T"].where(frame["r"] != 5)), "row 4 lacks a number"),
        (frame[["T"]].where(frame["r"] != 5), "row 4 is empty"),
        (frame.drop(index=4), "index 6 is missing"),
        (frame.assign(U=SINGLES), "2 numbers besides any index"),
        (pd.DataFrame(), "no numbers"),
    ):
        with pytest.raises(ValueError, match=cause):
            from_coefficients(given)


def test_a_decimal_keeps_its_scale_in_any_container(tmp_path):
    true = [term / 30**r for r, term in enumerate(SEVENTHS)]
    decimals = [Decimal(round(term * 10**14)).scaleb(-14) for term in true]
    column = pa.array(decimals, pa.decimal128(30, 14))
    series = pd.Series(column, dtype=pd.ArrowDtype(column.type))
    for given in (decimals, list(map(str, decimals)), column, series, in_parquet(tmp_path, column)):
        assert_covers(given, true, lambda _: Fraction(1, 10**14))


@pytest.mark.parametrize("seed", range(3))
def test_errors_of_ones_own_reach_the_sum_however_they_are_given(tmp_path, seed):
    noise = random.Random(seed)
    sizes = [abs(float(term)) * 10.0 ** -(5 + seed) for term in SEVENTHS]
    noisy = [float(term) + noise.gauss(0, size) for term, size in zip(SEVENTHS, sizes, strict=True)]
    frame = pd.DataFrame({"r": range(20), "T": noisy, "T_err": sizes})
    frame.to_parquet(tmp_path / "terms")
    found = from_coefficients(noisy, errors=sizes)
    total = found.borel_sum(50)
    assert abs(total.value - 50 * mp.exp(50) * mp.e1(50) / 7) < total.error < 10.0 ** -(4 + seed)
    assert abs(found.singularities[0].exponent.value - 1) < found.singularities[0].exponent.error
    for other in (
        from_coefficients(frame["T"], errors=frame["T_err"]),
        from_coefficients(tmp_path / "terms"),
        from_coefficients(frame.to_csv(index=False)),
        from_coefficients(frame.rename(columns={"T_err": "sigma"}).to_csv(sep=" ", index=False)),
        from_coefficients("\n".join(f"{r} {value} +/- {size}" for r, value, size in frame.itertuples(index=False))),
        from_coefficients(found._terms.spelt()),
    ):
        for term, size, value in zip(other._terms.given, sizes, noisy, strict=True):
            assert abs(float(term.error) - size) < 2**-52 * abs(value)  # a float's own rounding may be added


def test_one_error_for_all_and_errors_that_do_not_fit():
    assert {term.error for term in from_coefficients(SEVENTHS, errors="1e-6")._terms.given} == {fmpq(1, 10**6)}
    for errors, cause in (([1, 2], "2 errors for 20"), (-1, "not negative"), ({r + 1: 0 for r in range(20)}, "at 1")):
        with pytest.raises(ValueError, match=cause):
            from_coefficients(SEVENTHS, errors=errors)


def test_a_computed_zero_is_zero():
    terms = terms_of([acb(1, arb("1e-30", "2e-30")), arb("-1e-30", "2e-30")])
    assert terms.is_real and terms.nonzero == [0] and terms.term(1).error >= fmpq(3, 10**30)


@pytest.mark.parametrize("separator", ["\n", "\r\n", " ", "\t", ", ", "; "])
def test_pasted_text_is_not_taken_for_the_name_of_a_file(separator):
    for text in (separator.join(TERMS), separator.join(DECIMALS), "{" + ", ".join(TERMS) + "}"):
        assert is_pasted(text) and real_parts(terms_of(read_text(text).numbers)) == VALUES
    assert not any(map(is_pasted, ["terms", "12", "[old] terms.txt", "run 1 2 3 4 5.csv", "a,b,c,d,e.txt", "data/1"]))
