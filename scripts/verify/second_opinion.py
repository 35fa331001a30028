"""Recompute a few rows of a table in mpmath: second_opinion.py TABLE RESULT."""

import sys
from pathlib import Path

from hyperstokes.claims.reporting import write_rows
from hyperstokes.claims.second_opinion import COLUMNS, review
from hyperstokes.pipeline import tables

if __name__ == "__main__":
    table, result = sys.argv[1:]
    write_rows(Path(result), "second_opinion", COLUMNS, review(tables.read(table), table))
