"""This checkout beside version 0.1.0, which is taken from git. Prints a table of docs/performance.md."""

import cmath
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles

from measuring import SNAKEMAKE, measure, new_project

ROOT = Path(__file__).parent.parent.absolute()
RELEASE = "ebbd3a7"
TARGET = 5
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


def random_calls(count: int) -> Iterator[str]:
    """Levels 3 and 4 in turn. |z| is from 0.1 to 500, the orders from 0.5 to 7, and |sigma| from 1/3 to 3."""
    uniform = random.Random(0).uniform

    def point(least: float, most: float) -> complex:
        return cmath.rect(least * (most / least) ** uniform(0, 1), uniform(-cmath.pi, cmath.pi))

    for index in range(count):
        entries = range(3 + index % 2)
        yield f"{point(0.1, 500)}, {[uniform(0.5, 7) for _ in entries]}, {[point(1 / 3, 3) for _ in entries]}"


def compare(old: Path, arguments: str, enough: float) -> tuple[float, float]:
    """The least times of the two versions, run in turns until the old one has had `enough` seconds."""
    rounds: list[tuple[float, float]] = []
    while sum(before for before, _ in rounds) < enough:
        (before, expected), (after, value) = call(old, arguments), call(ROOT, arguments)
        if value != expected:
            raise SystemExit(f"{arguments}: the two versions disagree, {expected} against {value}")
        rounds.append((before, after))
    return min(before for before, _ in rounds), min(after for _, after in rounds)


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
            row(f"{name}, 100 digits", *compare(old, arguments, 5))
        times = [compare(old, arguments, 1) for arguments in random_calls(40)]
        row(f"{len(times)} random calls together, 100 digits", *map(sum, zip(*times, strict=True)))
        for name, options, rounds in (("Cold rebuild", ["--forceall"], 3), ("Nothing to do", [], 9)):
            costs = [[measure(project, *SNAKEMAKE, *options).cpu for project in (old, new)] for _ in range(rounds)]
            row(name, *map(median, zip(*costs, strict=True)))
    ratios = [before / after for before, after in times]
    spread = ", ".join(f"{ratio:.1f}" for ratio in (min(ratios), *quantiles(ratios), max(ratios)))
    slow = [(before, after) for before, after in times if before < TARGET * after]
    print(f"\nThe random calls' least ratio, quartiles and greatest: {spread}. {len(slow)} are under {TARGET}.")
    if slow:
        print("The longest of those took {:.2g} s, and now takes {:.2g} s.".format(*max(slow)))


if __name__ == "__main__":
    main()
