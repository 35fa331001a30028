"""A scheduler that refuses, an environment without hyperstokes, another workflow, and a figure that is broken."""

import os
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

from hyperstokes.workflow import summary
from hyperstokes.workflow.settings import cancel_scheduler_timers

from support import ROOT, Workspace

REFUSAL = "sbatch: error: Batch job submission failed: Invalid account or account/partition combination specified"
SLURM_COMMANDS = {
    "sbatch": f'echo "$*" >> submitted\necho "{REFUSAL}" >&2\nexit 1',
    "sinfo": "echo 'main*'",
    "sacct": "echo none",
    "squeue": "",
    "scontrol": "",
}


def test_slurm_s_own_words_are_shown_and_a_retry_asks_for_twice_at_most(workspace):
    """The real plugin, with stand-ins for SLURM's commands. Figure 13 goes in a group, and figure 2 alone."""
    (commands := workspace.path.parent / "bin").mkdir()
    for name, body in SLURM_COMMANDS.items():
        (commands / name).write_text(f"#!/bin/sh\n{body}\n")
        (commands / name).chmod(0o755)
    workspace.environment["PATH"] = f"{commands}{os.pathsep}{os.environ['PATH']}"
    with (workspace.path / "scripts/fig02_ordinary_stokes/parameters.py").open("a") as file:
        file.write("    figure.seconds = 400\n")
    printed = workspace.snakemake(
        *("fig13", "fig2", "--profile", "workflow/profiles/slurm", "--retries", "2"),
        *("--slurm-init-seconds-before-status-checks", "1", "--seconds-between-status-checks", "1"),
        succeeds=False,
    )
    assert printed.count(REFUSAL) == 1 and "The scheduler said:" in printed and "lack of memory" not in printed
    calls = (workspace.path / "submitted").read_text()
    asked = sorted((int(minutes), int(mb)) for minutes, mb in re.findall(r" -t (\d+) .*?--mem (\d+)", calls))
    assert asked == [(15, 1000), (20, 1000), (30, 2000), (30, 2000), (40, 2000), (40, 2000)]


def test_a_job_s_own_cause_comes_before_the_scheduler_s_words(tmp_path):
    (tmp_path / "own.log").write_text("computing\nerror: at theta = 1: too wide\n")
    (tmp_path / "slurm.log").write_text("Detected 1 oom_kill event\n")
    failed = [
        summary.Failure("a", [str(tmp_path / "own.log")], "status is FAILED"),
        summary.Failure("b", [str(tmp_path / "absent.log"), str(tmp_path / "slurm.log")], "status is OUT_OF_MEMORY"),
    ]
    text = "\n".join(summary.failures(failed))
    assert "too wide" in text and "FAILED" not in text and "OUT_OF_MEMORY" in text and "oom_kill" in text


def test_another_s_timer_is_left_running():
    timer = threading.Timer(60, print)
    timer.start()
    cancel_scheduler_timers()
    was_cancelled = timer.finished.is_set()
    timer.cancel()
    assert not was_cancelled


def test_a_job_finds_the_package_in_an_environment_that_lacks_it(tmp_path):
    """As under `--sdm conda`. The package's neighbours belong to another Python, and must not be found."""
    package = shutil.copytree(ROOT / "src/hyperstokes", tmp_path / "site-packages/hyperstokes")
    (package.parent / "neighbour.py").touch()
    (tmp_path / "job.py").write_text(
        "import importlib.util, hyperstokes.files as files; print(files.PACKAGE, importlib.util.find_spec('neighbour'))"
    )
    command = [sys.executable, "-I", "-S", package / "jobs/launch.py", tmp_path / "job.py"]
    assert subprocess.check_output(command, text=True).strip() == f"{package} None"


def test_a_module_is_refused_and_the_way_round_works(workspace):
    outer = Workspace(workspace.path.parent)
    snakefile = outer.path / "Snakefile"
    snakefile.write_text('module m:\n    snakefile: "my project/Snakefile"\n\nuse rule * from m as m_*\n')
    printed = outer.snakemake(succeeds=False)
    assert "cannot be imported as a Snakemake `module`" in printed and "Traceback" not in printed
    recipe = re.search(r"```python\n(rule stokes_figures.*?)```", (ROOT / "docs/cluster.md").read_text(), re.DOTALL)
    workspace.path.rename(outer.path / "stokes")
    snakefile.write_text(recipe[1])
    outer.environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    outer.snakemake()
    assert (outer.path / "stokes/data/fig07_ghost.parquet").is_file()


def test_a_broken_figure_fails_only_the_targets_that_need_it(workspace):
    workspace.edit("scripts/fig07_ghost/parameters.py", "class Parameters(Keys):", "class Parameters(Keys)")
    workspace.edit("scripts/fig02_ordinary_stokes/parameters.py", "-> None:\n", "-> None:\n    1 / 0\n")
    config = "--config", "variants={sharper: {telegraph_phases: {t: 12}}}", "style={formats: [svg]}"
    printed = workspace.snakemake("sharper", *config, succeeds=False)
    assert "variants.sharper.ghost is not built: scripts/fig07_ghost/parameters.py, line" in printed
    assert "figures/sharper/fig13_telegraph_phases.svg" in workspace.outputs()
    printed = workspace.snakemake("figures/sharper/fig13_telegraph_phases.svg", *config)
    assert re.search("Warning: figures.ordinary_stokes is not built: .*ZeroDivisionError", printed)
