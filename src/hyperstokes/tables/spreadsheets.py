"""A table as CSV, in which text stays text for a spreadsheet, and numbers stay numbers."""

import re
from typing import TextIO

from hyperstokes.tables.format import StoredTable

# A spreadsheet runs or converts these, even between quotes; an apostrophe before them says that they are text.
FORMULA = re.compile(r"[\t\r\n]|\s*[-+=@－＋＝＠]")
VALUE = re.compile(r"[\W_]*\d[\W\d_e]*|\s*(true|false)\s*", re.IGNORECASE)  # 007, 1/3 as a date, (5.3) as -5.3
SEPARATORS = re.compile(r'[,;"\t\r\n]')  # some locales split at ; or a tab


def write_csv(table: StoredTable, file: TextIO) -> None:
    for row in (table.columns, *zip(*table.columns.values(), strict=True)):
        file.write((",".join(map(_cell, row)) or '""') + "\n")  # readers skip a blank line


def _cell(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    # Text that starts with an apostrophe gets a second, so that taking one off always gives the text back.
    if FORMULA.match(value) or VALUE.fullmatch(value) or value.startswith("'"):
        value = f"'{value}"
    return '"' + value.replace('"', '""') + '"' if SEPARATORS.search(value) else value
