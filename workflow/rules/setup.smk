# Finds the package, loads the configuration, and names the files that the rules share.

import sys
from pathlib import Path

from snakemake.logging import logger

SOURCE = Path(workflow.basedir) / "src"
if (SOURCE / "hyperstokes").is_dir():
    # A checkout runs its own mathematics, whichever copy may be installed.
    sys.path.insert(0, str(SOURCE))

from hyperstokes.pipeline.catalogue import EXTRA_FIGURES, FIGURES, SKETCHES
from hyperstokes.pipeline.project import Project, job_command, parameter_set
from hyperstokes.pipeline.sources import claim_groups, imported_by

PROJECT = Project.start(workflow, logger)
# The report's captions read this. As `params` it would make Snakemake import pandas on every run.
config["resolved"] = PROJECT.caption_lines()
all_tables, all_pictures = PROJECT.tables, PROJECT.pictures


wildcard_constraints:
    variant=PROJECT.variant_pattern,


COMPUTE = job_command("--parameters {input.parameters:q} {output:q}")
COMPUTE_FIXED = job_command("{output:q}")
PLOT = job_command("{input.style:q} {input.table:q} {output:q}")


def script(kind, stem):
    return f"scripts/{kind}/{stem}.py"


def report_labels(**fixed):
    return lambda wildcards: {**fixed, "parameters": parameter_set(wildcards)}


def table_in_report(path):
    name = Path(path.replace("{variant}", "")).stem
    return report(path, caption="../report/table.rst", category="Tables", labels=report_labels(table=name))


def pictures_in_report(base, stem, title):
    """The pictures in every format; the report shows the one that a browser displays best."""
    shown = next(kind for kind in ("png", "svg", "pdf") if kind in PROJECT.formats)
    marked = report(
        f"{base}.{shown}", caption=f"../report/{stem}.rst", category="Figures", labels=report_labels(figure=title)
    )
    return [marked if kind == shown else f"{base}.{kind}" for kind in PROJECT.formats]
