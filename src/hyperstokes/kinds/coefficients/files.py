"""Files of coefficients as people have them: a column, an OEIS b-file, CSV, a Mathematica or Python list, Parquet."""

from __future__ import annotations

import codecs
import csv
import io
import re
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.files import shown
from hyperstokes.kinds.coefficients.columns import Listing, Row, are_indices, is_name, listing_of
from hyperstokes.kinds.coefficients.spelling import is_number

LARGEST_FILE = 200_000_000  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet's #NUM! stands for a term, and is no comment.
_COMMENT = re.compile(r"#(?!(?:DIV/0|NUM|REF|VALUE|NULL)!|N/A\b|NAME\?).*|^\s*(?:%|!|//|```).*")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_OUTPUT_PROMPT = re.compile(r"^Out ?\[[0-9]+\](?://\w+)? ?[=:]|^\(%o[0-9]+\)|^%[0-9]+ =")  # Mathematica, Maxima, PARI
_INPUT_PROMPT = re.compile(r"^In ?\[[0-9]+\] ?:=?")
_LIST_START = re.compile(r"^[ \t]*(?:[A-Za-z_][\w.]*[ \t]*:?=[ \t]*)?(?:[\w.]*array\()?([\[{])", re.MULTILINE)
# What comes before a value in a[0] := 1, a(0) = 1, a_0 = 1 and n = 0 a(n) = 1.
_LABEL = re.compile(
    r"(?<![\w.])[^\W\d]{1,20}(?:(?:\[\[?|[({])? *(?P<index>-?[0-9]+) *(?:\]\]?|[)}])?"
    r"| *= *(?P<counter>-?[0-9]+)[ \t,;:]+[^\W\d][\w()\[\]]*) *(?::?=|->)"
)
FEWEST_LABELS = 5  # fewer may be the parameters in a title
FEWEST_IN_A_RUN = 3  # numbers on a line; two are a table's index and value, or the parts of a complex number
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eEdD][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?")
_GROUPED_BY_SPACES = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[ '’][0-9]{3})+(?:[.,][0-9]*)?")


class FileLine(NamedTuple):
    number: int
    text: str


class RangeIndex(NamedTuple):
    name: str
    values: range


def read_file(path: Path) -> Listing:
    """Raises ValueError, which names the file, the line and the remedy."""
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
    except ValueError as error:
        raise RefusalError(f"{shown(path)}: {error}") from None


def read_text(text: str) -> Listing:
    text = re.sub(r"\r\r\n|\r\n|[\r\x85\u2028\x0c]", "\n", text).replace("\ufeff", "").replace("\x1a", "")
    text = re.sub("[\xa0\u2009\u202f]", " ", text).replace("−", "-").translate(_FULL_WIDTH)
    text = re.sub(r"\(\*.*?\*\)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    whole_lines = re.sub(r"\\\n[ \t]*", "", text).split("\n")  # Mathematica breaks long numbers with a backslash
    whole_lines = _without_prompts(whole_lines)
    lines = [FileLine(number, _COMMENT.sub("", line).strip()) for number, line in enumerate(whole_lines, 1)]
    if rows := _labelled_rows(lines):
        return listing_of(rows)
    text = "\n".join(line.text for line in lines)
    start = _LIST_START.search(text) if text.rstrip(" \n;)").endswith(("]", "}")) else None
    if start and not any(is_number(line) for line in text[: start.start()].split("\n")):
        return listing_of(_list_rows(text, start.start(1)))
    return listing_of(_table_rows([line for line in lines if line.text.strip(',;\t"| ')]))


def _without_prompts(lines: list[str]) -> list[str]:
    """Those of a notebook. Where it shows a result, what was typed is only the command that made it."""
    lines = [line.strip() for line in lines]
    if any(map(_OUTPUT_PROMPT.match, lines)):
        return ["" if _INPUT_PROMPT.match(line) else _OUTPUT_PROMPT.sub("", line) for line in lines]
    return [_INPUT_PROMPT.sub("", line) for line in lines]


def _labelled_rows(lines: list[FileLine]) -> list[Row]:
    """Of assignments, as Maple or a Fortran program prints them. There are none unless most lines are such."""
    filled = [line for line in lines if line.text.strip("{}[];")]
    labels = [list(_LABEL.finditer(line.text)) for line in filled]
    if sum(map(len, labels)) < max(FEWEST_LABELS, len(filled) / 2):
        return []
    rows = []
    for line, own in zip(filled, labels, strict=True):
        if not own or line.text[: own[0].start()].strip("{[> "):
            rows.append(Row(f"line {line.number}", [line.text]))
            continue
        ends = [*(label.start() for label in own[1:]), len(line.text)]
        for label, end in zip(own, ends, strict=True):
            cells = [label["index"] or label["counter"], line.text[label.end() : end].strip(" \t;:,}$")]
            rows.append(Row(f"line {line.number}", cells, is_data=True))
    return rows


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
    names = [name for name in table.column_names if not name.endswith("_err")]
    # numpy prints a float of any width with just the digits that it holds.
    columns = [
        list(table[name].to_numpy()) if pa.types.is_floating(table[name].type) else table[name].to_pylist()
        for name in names
    ]
    cells = [["" if cell is None else str(cell) for cell in row] for row in zip(*columns, strict=True)]
    header = Row("the header", ["index" if name == "__index_level_0__" else f"{name}_" for name in names])
    rows = {k: Row(f"row {k + 1}", row) for k, row in enumerate(cells) if set(row) - {"", "nan"}}
    if index := _range_index(table.schema.pandas_metadata or {}, len(cells)):
        header = header._replace(cells=[index.name, *header.cells])
        rows = {k: row._replace(cells=[str(index.values[k]), *row.cells]) for k, row in rows.items()}
    return listing_of([header, *rows.values()])


def _range_index(metadata: dict[str, Any], count: int) -> RangeIndex | None:
    """pandas stores an index in equal steps as no column. The one that it gives by default says nothing."""
    stored = next((each for each in metadata.get("index_columns", []) if isinstance(each, dict)), None)
    if stored is None or (stored["name"], stored["start"], stored["step"]) == (None, 0, 1):
        return None
    values = range(stored["start"], stored["stop"], stored["step"])
    if len(values) != count:
        raise RefusalError(f"its pandas index has {len(values)} entries for {count} rows; save the indices as a column")
    return RangeIndex("index" if stored["name"] is None else f"{stored['name']}_", values)


def _split(text: str, separators: str) -> list[tuple[int, str]]:
    """The pieces between the separators that are outside all brackets, each with its position."""
    pieces, depth, start = [], 0, 0
    for found in re.finditer(rf"[(\[{{)\]}}{separators}]", text):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth == 0 and found[0] in separators:
            pieces.append((start, text[start : found.start()]))
            start = found.end()
    return [*pieces, (start, text[start:])]


def _list_rows(text: str, start: int) -> list[Row]:
    """A list of numbers, of pairs {index, value}, or of entries index: value."""
    inside = text[start + 1 : max(text.rfind("]"), text.rfind("}"))]
    rows, line, counted = [], 1, 0
    items = _split(inside, ",")
    items = items if items[-1][1].strip() else items[:-1]
    are_pairs = all(item.strip().startswith(("[", "{", "(")) for _, item in items)  # or else (1, 2) is complex
    for position, item in items:
        position += start + 1 + len(item) - len(item.lstrip())
        line, counted, item = line + text.count("\n", counted, position), position, item.strip()
        is_pair = are_pairs and len(_split(item[1:-1], ",")) > 1
        cells = [cell for _, cell in _split(item[1:-1], ",")] if is_pair else re.split(":|->", item)
        rows.append(Row(f"line {line}", [cell.strip().strip("'\"") for cell in cells], is_data=True))
    return rows


def _table_rows(lines: list[FileLine]) -> list[Row]:
    numeric = [line for line in lines if re.match(r"[\s\"',;|(+-]*\.?[0-9]", line.text)]
    if numeric and all(is_number(line.text) for line in numeric[1:] or numeric):
        return [Row(f"line {line.number}", [line.text]) for line in lines]
    sample = [line.text for line in numeric[len(numeric) // 2 :]]
    separator = next((each for each in ";\t|" if sample and all(each in text for text in sample)), None)
    if separator is None and _is_one_column_with_commas([line.text for line in numeric]):
        separator = ";"
    elif separator is None:
        is_spaced = sum(bool(re.match(r"[+-]?[0-9]+:? +[^ ,]", text)) for text in sample) > len(sample) / 2
        separator = "," if any("," in text for text in sample) and not is_spaced else " "
    rows = [Row(f"line {line.number}", _cells(line.text, separator)) for line in lines]
    if _is_a_run(numeric, rows, separator):
        flat = [Row(row.place, [cell]) for row in rows if not is_name(row.cells[0]) for cell in row.cells if cell]
        return _plain_numbers(flat)
    return _plain_numbers(rows)


def _cells(text: str, separator: str) -> list[str]:
    if separator == " ":
        index, *rest = text.split(maxsplit=1)
        # Other lines have an index, so 1 -2i is one too, and its term.
        is_indexed = rest and is_number(rest[0]) and (index.isdigit() or not is_number(text))
        cells = [index.rstrip(":"), *rest] if is_indexed else [text] if is_number(text) else text.split()
    elif '"' in text and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        cells = [cell for _, cell in _split(text, separator)]
    return [cell.strip().strip("'\"").strip() for cell in cells]


def _is_one_column_with_commas(texts: list[str]) -> bool:
    """Lines such as 1, 0,75 and -1,3125: some have no comma, so it cannot part two columns."""
    with_comma = [text for text in texts if "," in text]
    patterns = _DECIMAL_COMMA, _GROUPED, _GROUPED_BY_POINTS
    if not with_comma or not all(any(pattern.fullmatch(text) for pattern in patterns) for text in with_comma):
        return False
    firsts = [text.split(",")[0] for text in with_comma]
    counts_up = sum(b.isdigit() and a.isdigit() and int(b[:9]) > int(a[:9]) for a, b in pairwise(firsts))
    is_indexed = all(len(first) < 6 for first in firsts) and counts_up >= 0.8 * (len(firsts) - 1) > 0
    has_sign_of_one = len(with_comma) < len(texts) or all("e" in text.lower() for text in with_comma)
    return has_sign_of_one and not (is_indexed and len(with_comma) > 0.8 * len(texts))


def _is_a_run(numeric: list[FileLine], rows: list[Row], separator: str) -> bool:
    """Terms one after another, on one line or wrapped, as the OEIS shows a sequence."""
    lengths = [sum(map(is_number, row.cells)) for row in rows if not is_name(row.cells[0])]
    is_wrapped = len(numeric) > 1 and all(line.text.endswith(separator) for line in numeric[:-1])
    is_wrapped = is_wrapped and not numeric[-1].text.endswith(separator)
    return is_wrapped or (len(numeric) == 1 and max(lengths, default=0) > 3) or _is_ragged(rows)


def _is_ragged(rows: list[Row]) -> bool:
    """Full lines of numbers and then a shorter one, with neither the header nor the indices of a table."""
    start = next((k for k, row in enumerate(rows) if not is_name(row.cells[0])), len(rows))
    lines = [row.cells[:-1] if not row.cells[-1] else row.cells for row in rows[start:]]
    if len(lines) < 2 or not all(is_number(cell) for cells in lines for cell in cells):
        return False
    width = len(lines[0])
    is_filled = all(len(cells) == width for cells in lines[:-1]) and 0 < len(lines[-1]) < width
    has_header = start > 0 and len(rows[start - 1].cells) == width
    if width < FEWEST_IN_A_RUN or not is_filled or has_header:
        return False
    return not any(are_indices(rows[start:-1], column, "") for column in range(width) if len(lines) > 2)


def _plain_numbers(rows: list[Row]) -> list[Row]:
    """With a decimal point, and no marks between thousands. The file as a whole must show which a comma is."""
    rows = [row._replace(cells=[_without_spaces(cell) for cell in row.cells]) for row in rows]
    cells = [(row.place, cell) for row in rows for cell in row.cells]
    commas = [(place, cell) for place, cell in cells if "," in cell and not is_name(cell) and not is_number(cell)]
    is_decimal = any(not _GROUPED.fullmatch(cell) for _, cell in commas)
    is_decimal |= any(cell.count(".") > 1 and bool(_GROUPED_BY_POINTS.fullmatch(cell)) for _, cell in cells)
    if commas and not is_decimal and all(_DECIMAL_COMMA.fullmatch(cell) for _, cell in commas):
        place, cell = commas[0]
        raise RefusalError(
            f"{place}: {cell} has two readings; write {cell.replace(',', '.')} or {cell.replace(',', '')}"
        )

    def plain(cell: str) -> str:
        if not is_decimal:
            return cell.replace(",", "") if _GROUPED.fullmatch(cell) else cell
        if _GROUPED_BY_POINTS.fullmatch(cell):
            return cell.replace(".", "").replace(",", ".")
        return cell if is_number(cell) else cell.replace(",", ".")

    return [row._replace(cells=list(map(plain, row.cells))) for row in rows]


def _without_spaces(cell: str) -> str:
    return re.sub("[ '’]", "", cell) if _GROUPED_BY_SPACES.fullmatch(cell) else cell
