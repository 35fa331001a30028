"""The example pictures beside another version's, and a point of `along` beside one of `smoothing`.

    python benchmarks/problems.py [CHECKOUT]

Both versions build the examples of CHECKOUT, such as a clone at 0.3.0. Prints a table of docs/performance.md.
"""

import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

from hyperstokes.pipeline.interactive import problem_view

from measuring import measure

HERE = Path(__file__).resolve().parents[1]
POINTS = 41
CROSSING = "i sqrt(5 + 3 sqrt(3))"
BNR = {"f": "i (t^4/4 + 3 t^2/2) - x t", "parameters": {"x": CROSSING}, "abs_z": 16}
THIRD_ORDER = {"equation": "w''' + (3 + a) w'' + (2 + a) (1 + 1/(3z)) w' + w/(2z) = 0", "parameters": {"a": 0}}
PATHS: dict[str, tuple[dict[str, Any], str, str, str]] = {
    "Berk, Nevins and Roberts": (BNR, "x", "0.75+3.1931i", "-0.75+3.1931i"),
    "a third-order equation": (THIRD_ORDER | {"abs_z": 20}, "a", "-0.8i", "0.8i"),
}


def examples_seconds(checkout: Path, examples: Path) -> float:
    """Of CPU, for the whole workflow in a new project."""
    with tempfile.TemporaryDirectory() as scratch, patch.dict(os.environ, PYTHONPATH=str(checkout / "src")):
        measure(Path(scratch), sys.executable, "-m", "hyperstokes", "init", "project")
        command = ("-m", "snakemake", "--cores", "1", "problems", "--config", f"file={examples}")
        return measure(Path(scratch, "project"), sys.executable, *command).cpu


def point_seconds(view: str, block: dict[str, Any]) -> float:
    start = time.process_time()
    problem_view(view, block)
    return (time.process_time() - start) / POINTS


def main() -> None:
    print("| Run | CPU, s | Beside | CPU, s | Ratio |\n|---|---|---|---|---|")
    if len(sys.argv) > 1:
        other = Path(sys.argv[1]).resolve()
        now, then = (examples_seconds(checkout, other / "examples/problems.yaml") for checkout in (HERE, other))
        print(f"| The example pictures | {now:.0f} | the other version | {then:.0f} | {now / then:.2f} |")
    problem_view("smoothing", THIRD_ORDER | {"parameters": {"a": 1}, "theta": [0]})  # for the imports
    for name, (block, letter, start, stop) in PATHS.items():
        fixed = point_seconds("smoothing", block | {"theta": {"points": POINTS}})
        moving = point_seconds("along", block | {"along": {letter: {"from": start, "to": stop, "points": POINTS}}})
        print(
            f"| A point of `along`, {name} | {moving:.3f} | one of `smoothing` | {fixed:.3f} | {moving / fixed:.1f} |"
        )


if __name__ == "__main__":
    main()
