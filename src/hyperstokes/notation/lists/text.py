"""Coefficients as text: a column, an OEIS b-file, CSV, assignments, a Mathematica or Python list."""

from __future__ import annotations

import csv
import re
from itertools import pairwise
from typing import NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.notation.lists.columns import Listing, Row, are_indices, count_up, is_name, listing_of
from hyperstokes.notation.lists.spelling import is_number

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


def is_pasted(text: str) -> bool:
    """Whether it is the list itself, and not the name of a file. A field of one line turns line ends into spaces."""
    text = text.strip()
    if re.search(r"[\n\r]", text) or re.fullmatch(r"[\[{].*[\]}];?", text):
        return True
    words = re.split(r"[\s,;]+", text)
    count = sum(bool(re.match(r"[\"'(\[{+−-]*\.?[0-9]", word)) for word in words)
    is_numeric = count >= min(len(words), FEWEST_LABELS) > 1 or text.count(",") > FEWEST_IN_A_RUN
    return is_numeric and not re.search(r"\.[A-Za-z]{2,}$", text)


def read_text(text: str) -> Listing:
    text = re.sub(r"\r\r\n|\r\n|[\r\x85\u2028\x0c]", "\n", text).replace("\ufeff", "").replace("\x1a", "")
    text = re.sub("[\xa0\u2009\u202f]", " ", text).replace("−", "-").translate(_FULL_WIDTH)
    text = re.sub(r"(?<=[0-9.)]) ?(?:±|\+/-) ?(?=[0-9.])", "±", text)  # so that spaces do not part it from its number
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
        if count_up([row.cells[0] for row in flat[::2]]):
            raise RefusalError(
                "every other number looks like an index, as if a table had lost its line ends; give the coefficients "
                "alone, or as pairs {{0, 1}, {1, 3/4}, ...}"
            )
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
