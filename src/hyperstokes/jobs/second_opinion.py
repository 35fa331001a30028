"""Recompute a few rows of a table in mpmath: second_opinion SCRIPT TABLE RESULT."""

import sys
from pathlib import Path

from hyperstokes import tables
from hyperstokes.paper.claims.reporting import write_rows
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.pipeline.figures.second_opinion import COLUMNS, review

if __name__ == "__main__":
    script, table, result = sys.argv[1:]
    write_rows(Path(result), "second_opinion", COLUMNS, review(Folder(Path(script).parent), tables.read(table), table))
