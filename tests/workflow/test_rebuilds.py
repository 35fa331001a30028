"""What Snakemake rebuilds, and what it leaves alone, in a throwaway project with a space in its path."""

import os
import shutil
import signal
import subprocess
import time

import pytest

from hyperstokes import read_table

TABLES = ["data/fig02_ordinary_stokes.parquet", "data/fig13_telegraph_phases.parquet"]
PICTURES = {"figures/fig02_ordinary_stokes.pdf", "figures/fig02_ordinary_stokes.png"}
FIGURE_2, TARGETS = {TABLES[0], *PICTURES}, ["ordinary_stokes", TABLES[1]]


def test_a_change_rebuilds_its_own_figure_alone(workspace):
    assert workspace.rebuilt_by(*TARGETS) == {*FIGURE_2, TABLES[1]}
    workspace.edit("config.yaml", "sigma0: i*sqrt(2)  # First singulant\n    N0: 30.3 ", "N0: 30.30\n    σ0: √2 I ")
    assert workspace.rebuilt_by(*TARGETS) == set()
    workspace.edit("config.yaml", "30.30", "29")
    assert workspace.rebuilt_by(*TARGETS) == FIGURE_2

    (workspace.path / "mine.yaml").write_text("figures: {ordinary_stokes: {N0: 027.00000000000000000000001}}")
    assert workspace.rebuilt_by(*TABLES, "--configfile", "mine.yaml") == {TABLES[0]}
    assert read_table(workspace.path / TABLES[0]).attrs["parameters"]["N0"] == "27.00000000000000000000001"
    shutil.rmtree(workspace.path / ".snakemake")
    assert workspace.rebuilt_by(*TABLES, "--config", "figures={ordinary_stokes: {N0: 28}}") == {TABLES[0]}
    (workspace.path / "mine.yaml").write_text("figures: {ordinary_stokes: {N0: 28}}", encoding="utf-16")
    assert workspace.rebuilt_by(*TABLES, "--config", "file=mine.yaml") == set()


def test_style_and_code_rebuild_what_depends_on_them(workspace):
    workspace.snakemake(*TARGETS)
    workspace.edit("config.yaml", "formats: [pdf, png]", "formats: [pdf, png, svg]")
    assert workspace.rebuilt_by(*TARGETS) == {*PICTURES, "figures/fig02_ordinary_stokes.svg"}
    workspace.edit("src/hyperstokes/pictures/curves.py", '"multiplier"', '"M"')
    assert workspace.rebuilt_by(*TARGETS) == {*PICTURES, "figures/fig02_ordinary_stokes.svg"}
    workspace.edit("scripts/fig02_ordinary_stokes/plot.py", '"N0", "abs_z"', '"N0"')
    assert workspace.rebuilt_by(*TARGETS) == {*PICTURES, "figures/fig02_ordinary_stokes.svg"}
    before = read_table(workspace.path / TABLES[1]).arg_sigma1_z
    workspace.edit("src/hyperstokes/paper/applications/telegraph.py", "beta.log + 2 * (-1 /", "beta.log + 3 * (-1 /")
    assert workspace.rebuilt_by(*TARGETS) == {TABLES[1]}
    assert not read_table(workspace.path / TABLES[1]).arg_sigma1_z.equals(before)


def test_a_mistake_stops_before_any_job(workspace):
    workspace.snakemake(TABLES[0])
    before = (workspace.path / TABLES[0]).read_bytes()
    workspace.edit("config.yaml", "N0: 30.3", "N0: 31")
    workspace.edit("config.yaml", "S: 27", "S: 270")
    output = workspace.snakemake(succeeds=False)
    assert "config.yaml, line" in output and "S < r" in output and "Traceback" not in output
    assert (workspace.path / TABLES[0]).read_bytes() == before


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_is_finished_by_the_next(workspace, how):
    workspace.edit(
        "scripts/fig13_telegraph_phases/compute.py",
        "    table.sweep(",
        "    print('started', flush=True)\n    __import__('time').sleep(60)\n    table.sweep(",
    )
    log = workspace.path / "logs/compute_fig13_telegraph_phases.log"
    with subprocess.Popen(
        workspace.command(TABLES[1]), cwd=workspace.path, start_new_session=True, stderr=subprocess.PIPE, text=True
    ) as run:
        while run.poll() is None and not (log.exists() and "started" in log.read_text()):
            time.sleep(0.05)
        os.killpg(run.pid, how)
        printed = run.communicate()[1].splitlines()
    assert how == signal.SIGKILL or (len(printed) <= 3 and printed[-1].startswith("Interrupted")), printed
    assert not (workspace.path / TABLES[1]).exists()
    workspace.edit("scripts/fig13_telegraph_phases/compute.py", "sleep(60)", "sleep(0)")
    if how == signal.SIGKILL:
        assert "--unlock" in workspace.snakemake(TABLES[1], succeeds=False)
        workspace.snakemake("--unlock")
    workspace.snakemake(TABLES[1])
    assert len(read_table(workspace.path / TABLES[1])) == 401


def test_variants_through_a_cluster_executor(workspace):
    submit = workspace.path / "submit.sh"
    submit.write_text('#!/bin/sh\necho "$1 $2" >> submitted\nnohup sh "$3" >> cluster.log 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    (workspace.path / "mine.yaml").write_text(
        "variants: {a: {ordinary_stokes: {N0: 28}}, b: {ordinary_stokes: {N0: 27}}}"
    )
    targets = ["figures/a/fig02_ordinary_stokes.png", "data/b/fig02_ordinary_stokes.parquet"]
    workspace.snakemake(
        *targets,
        *("--configfile", "mine.yaml", "--profile", "workflow/profiles/slurm", "--executor", "cluster-generic"),
        *("--cluster-generic-submit-cmd", "./submit.sh {resources.mem_mb} {resources.runtime}"),
        *("--seconds-between-status-checks", "1"),
    )
    assert (workspace.path / "submitted").read_text().splitlines() == ["2000 15"], "the three tiny jobs go together"
    assert read_table(workspace.path / targets[1]).attrs["parameters"]["N0"] == "27"
    assert targets[0] in workspace.outputs() and TABLES[0] not in workspace.outputs()


def test_going_back_to_earlier_parameters_or_style_rebuilds(workspace):
    other, large = ("--config", "figures={ordinary_stokes: {N0: 28}}"), ("--config", "style={font_size: 14}")
    workspace.snakemake("fig2")
    assert workspace.rebuilt_by("fig02", *other) == FIGURE_2
    shutil.rmtree(workspace.path / ".snakemake")
    assert workspace.rebuilt_by("fig2") == FIGURE_2
    workspace.snakemake("fig2", "--touch", *other)
    assert workspace.rebuilt_by("fig2", *other) == FIGURE_2
    assert read_table(workspace.path / TABLES[0]).attrs["parameters"]["N0"] == "28"
    assert "N0 is 28 here, and 30.3 there" in workspace.hyperstokes("show", "figures/fig02_ordinary_stokes.png")
    workspace.snakemake("fig2", *large)
    shutil.rmtree(workspace.path / ".snakemake")
    assert workspace.rebuilt_by("fig2") == PICTURES

    files = {
        path: (path.stat().st_mtime_ns, path.read_bytes())
        for path in workspace.path.glob("data/**/*.*")
        if path.is_file()
    }
    assert "compute_fig02" in workspace.snakemake("fig2", "--dry-run", *other)
    assert all((path.stat().st_mtime_ns, path.read_bytes()) == before for path, before in files.items())
    assert workspace.rebuilt_by("fig2") == set()
    assert "no longer" not in workspace.hyperstokes("show", "2")


def test_a_queued_job_computes_what_its_own_run_asked_for(workspace):
    """The submit script runs a second command, after an edit, before it starts the job."""
    submit = workspace.path / "submit.sh"
    submit.write_text(
        '#!/bin/sh\nsed -i "s/abs_z: 20 /abs_z: 21 /" config.yaml\n'
        f'"{workspace.python}" -m snakemake -n > second.log 2>&1\nnohup sh "$1" >> cluster.log 2>&1 &\necho $!\n'
    )
    submit.chmod(0o755)
    workspace.snakemake(
        *(TABLES[0], "--config", "figures={ordinary_stokes: {N0: 28}}", "--jobs", "1"),
        *("--executor", "cluster-generic", "--cluster-generic-submit-cmd", "./submit.sh"),
        *("--seconds-between-status-checks", "1"),
    )
    assert "dry-run" in (workspace.path / "second.log").read_text()
    parameters = read_table(workspace.path / TABLES[0]).attrs["parameters"]
    assert (parameters["N0"], parameters["abs_z"]) == ("28", "20")
