"""This checkout beside version 0.1.0, which is taken from git. Prints a table of docs/performance.md."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from measuring import SNAKEMAKE, measure, new_project

ROOT = Path(__file__).parent.parent.absolute()
RELEASE = "ebbd3a7"
CALLS = {
    "Level 3": "3+2j, [4.5, 3+1j, 2], [1, 1.25j, -0.75+0.25j]",
    "Level 4": "3+2j, [4.5, 3+1j, 2, 6.25], [1, 1.25j, -0.75+0.25j, 0.5-1j]",
    "Level 3, singulants 1e7 to 1": "2, [1.5, 2, 2.5], [1, 1e-5j, 100]",
    "Level 4, singulants 3e4 to 1": "2, [0.7, 1.5, 2.5, 1.2], [1, 1e-3j, -30+5j, 2-1j]",
    "Level 4, collinear": "5, [2, 2, 2, 2], [1, 2, 3, 4]",
    "Level 3, z = 0.01": "0.01, [2, 1.5, 1], [1, 1j, -2]",
    "Level 3, z = 40": "40, [2, 1.5, 1], [1, 1j, -2]",
}
TIMING = """
import time
from mpmath import mp
from hyperstokes import hyperterminant
mp.dps = 100
hyperterminant(1, [3], [1])
start = time.process_time()
value = hyperterminant({})
print(time.process_time() - start, mp.nstr(value, 90))
"""


def call(checkout: Path, arguments: str) -> tuple[float, str]:
    output = subprocess.check_output([sys.executable, "-c", TIMING.format(arguments)], cwd=checkout / "src", text=True)
    seconds, value = output.split(maxsplit=1)
    return float(seconds), value


def row(name: str, old: float, new: float) -> None:
    print(f"| {name} | {old:.3g} | {new:.3g} | {old / new:.2f} |", flush=True)


def main() -> None:
    print("| CPU seconds | 0.1.0 | Now | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        old, new = Path(scratch, "old"), new_project(Path(scratch, "new"))
        old.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=old, check=True)
        for name, arguments in CALLS.items():
            before, after = (min(call(checkout, arguments) for _ in range(3)) for checkout in (old, ROOT))
            if before[1] != after[1]:
                raise SystemExit(f"{name}: the two versions disagree, {before[1]} against {after[1]}")
            row(f"{name}, 100 digits", before[0], after[0])
        for name, options, rounds in (("Cold rebuild", ["--forceall"], 3), ("Nothing to do", [], 9)):
            costs = [[measure(project, *SNAKEMAKE, *options).cpu for project in (old, new)] for _ in range(rounds)]
            row(name, *map(median, zip(*costs, strict=True)))


if __name__ == "__main__":
    main()
