"""A study's cost against its size, locally and as on a cluster. Prints a table of docs/performance.md."""

import tempfile
from pathlib import Path

from measuring import SNAKEMAKE, measure, new_project

STUDY = """studies:
  many:
    figure: ghost
    vary: {{abs_z: {{from: 20, to: 120, points: {count}}}}}
    with: {{N0: optimal, N1: optimal}}
"""
TABLE = "data/study_many.parquet"
CLUSTER = (
    *("--profile", "workflow/profiles/slurm", "--executor", "cluster-generic"),
    *("--cluster-generic-submit-cmd", "bash", "--seconds-between-status-checks", "1"),
)


def main() -> None:
    print("| Values | Executor | Wall, s | CPU, s | CPU for each value, s |\n|---|---|---|---|---|")
    tables = []
    for count, options in ((25, ()), (50, ()), (100, ()), (100, CLUSTER)):
        with tempfile.TemporaryDirectory() as scratch:
            project = new_project(Path(scratch))
            (project / "many.yaml").write_text(STUDY.format(count=count))
            cost = measure(project, *SNAKEMAKE, "study_many", *options, "--config", "file=many.yaml")
            tables.append((project / TABLE).read_bytes())
        executor = "cluster-generic" if options else "local"
        print(f"| {count} | {executor} | {cost.wall:.0f} | {cost.cpu:.0f} | {cost.cpu / count:.2f} |", flush=True)
    if tables[-1] != tables[-2]:
        raise SystemExit("the two executors gave different tables")


if __name__ == "__main__":
    main()
