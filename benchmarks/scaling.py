"""Each compute job at ten times the points, and at ten times N. Prints a table of docs/performance.md."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from hyperstokes.describing import as_json
from hyperstokes.files import PACKAGE
from hyperstokes.pipeline.config.loading import load
from hyperstokes.pipeline.figures.catalogue import catalogue

from measuring import measure

ROOT = Path(__file__).parent.parent.absolute()
TEN_TIMES_N: dict[str, dict[str, Any]] = {
    "ordinary_stokes": {"N0": 303, "abs_z": 200},
    "f2_z_crossing": {"N0": 303, "N1": 290, "abs_z": 200},
    "f2_sigma_crossing": {"N0": 303, "N1": 290, "z": 200},
    "erfc_surface": {},
    "ghost": {"N0": 303, "N1": 290, "abs_z": 200},
    "gamma_level0": {"N": 620, "abs_z": 100},
    "gamma_level1": {"N": 1250, "abs_z": 100},
    "ode_transseries": {"N0": 560, "N1": 160, "re_z": 400},
    "telegraph_ghost": {"N0_plus": 860, "N0_minus": 230, "t": 100, "abs_x": 500},
    "late_terms": {"r": 1000, "S": 270},
    "uniform_approximation": {"N0": 444, "N1": 377, "abs_z": 410},
}
TEN_TIMES_POINTS: dict[str, dict[str, Any]] = {name: {"theta": {"points": 4001}} for name in TEN_TIMES_N} | {
    "erfc_surface": {"x": {"points": 256}, "y": {"points": 256}},
    "ode_transseries": {"t": {"points": 4001}},
}


def main() -> None:
    figures = catalogue()
    variants = {"points": TEN_TIMES_POINTS, "orders": TEN_TIMES_N}
    configuration = load([ROOT / "config.yaml"], {"variants": variants}, figures)
    print("| Figure | Paper: CPU s, MB | 10x points | 10x N | 10x N over the paper's |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in TEN_TIMES_N:
            costs, folder = [], figures[name].folder
            for variant in (variant for variant in ("", *variants) if name in configuration.figures[variant]):
                Path(scratch, "p.json").write_text(as_json(configuration.figures[variant][name]))
                job = (PACKAGE / "jobs/launch.py", "compute", folder.path / "compute.py", "p.json", "table.parquet")
                costs.append(min(measure(Path(scratch), sys.executable, "-P", *job) for _ in range(2)))
            cells = [f"{cost.cpu:.1f}, {cost.megabytes:.0f}" for cost in costs]
            cells += [f"{costs[2].cpu / costs[0].cpu:.1f}"] if len(costs) > 2 else ["has no N", ""]
            print(f"| {folder.number} {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
