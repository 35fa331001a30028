"""Join tables of verdicts end to end: join RESULT PART... [--unchecked TABLE...]."""

from argparse import ArgumentParser
from pathlib import Path

from hyperstokes.paper.claims.reporting import concatenate
from hyperstokes.pipeline.figures.second_opinion import unchecked

if __name__ == "__main__":
    parser = ArgumentParser()
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--unchecked", nargs="*", default=[])
    options = parser.parse_args()
    result, *parts = options.files
    concatenate(result, parts, [unchecked(table) for table in options.unchecked])
    print(f"joined {len(parts)} tables")
