"""Join tables of verdicts end to end: join RESULT PART... [--unchecked TABLE...]."""

from argparse import ArgumentParser
from pathlib import Path

from hyperstokes.paper.claims.reporting import concatenate, write_rows
from hyperstokes.pipeline.figures.second_opinion import COLUMNS, unchecked

if __name__ == "__main__":
    parser = ArgumentParser()
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--unchecked", nargs="*", default=[])
    options = parser.parse_args()
    result, *parts = options.files
    named = [unchecked(table) for table in options.unchecked]
    if parts:
        concatenate(result, parts, named)
    else:  # no table has a second opinion
        write_rows(result, "second_opinion", COLUMNS, named)
    print(f"joined {len(parts)} tables")
