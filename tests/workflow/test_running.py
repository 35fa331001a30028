"""Where and how Snakemake is started, and what the terminal then says."""

import os
import pty
import re
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from hyperstokes import read_table
from hyperstokes.workflow.settings import settings_of

from support import Workspace

TABLE = "data/fig13_telegraph_phases.parquet"


@pytest.mark.parametrize("folder", ["run 12:30", "p{x}"])
def test_a_checkout_runs_its_own_code_whatever_its_path(tmp_path, folder):
    workspace = Workspace.copy_to(tmp_path / folder)
    workspace.environment["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    workspace.edit(
        "src/hyperstokes/paper/applications/telegraph.py", "Point.principal(acb(-4))", "Point.principal(acb(0, 4))"
    )
    workspace.snakemake("fig13")
    assert read_table(workspace.path / TABLE).arg_sigma0_z[200] == pytest.approx(1.5707963)
    assert "figures/fig13_telegraph_phases.png" in workspace.outputs()
    elsewhere = Workspace(tmp_path)
    elsewhere.snakemake("fig13", "-s", f"{folder}/Snakefile", "-d", "out")
    elsewhere.snakemake("fig13", "-s", f"{folder}/Snakefile", "-d", "out", "--report", "report.html")


def test_building_into_another_directory(workspace):
    above = Workspace(workspace.path.parent)
    (above.path / "mine.yaml").write_text("figures: {telegraph_phases: {t: 12}}")
    above.snakemake(TABLE, "-s", "my project/Snakefile", "-d", "out", "--config", "file=mine.yaml")
    assert read_table(above.path / "out" / TABLE).attrs["parameters"]["t"] == "12"
    assert workspace.outputs() == {}


def test_a_run_is_brief_and_ends_with_its_files_and_warnings(workspace):
    (workspace.path / "data/gone").mkdir()
    (workspace.path / "data/gone/fig07_ghost.parquet").touch()
    arguments = "sharper", "--config", "variants={sharper: {ghost: {N0: 90, theta: {points: 9}}}}"
    lines = workspace.snakemake(*arguments).splitlines()
    assert len(lines) <= 10 and "figures/sharper/fig07_ghost.pdf" in lines[-3] and "data/gone/" in lines[-2]
    assert lines[-1].startswith("Warning: variants.sharper.ghost: N0 is far from optimal")
    assert workspace.snakemake(*arguments).splitlines()[-1] == lines[-1], "also when there is nothing to do"
    assert "localrule plot_fig07_ghost" in workspace.snakemake("--forceall", "--printshellcmds", *arguments)
    assert workspace.snakemake("gost", succeeds=False).splitlines()[-1].endswith("did you mean ghost?")


def test_a_terminal_shows_progress_and_a_long_job_is_announced(workspace):
    workspace.edit(
        "scripts/fig13_telegraph_phases/parameters.py",
        "    examples.tele",
        "    figure.seconds = 300\n    examples.tele",
    )
    ours, theirs = pty.openpty()
    environment, printed = workspace.environment | {"COLUMNS": "100", "LINES": "30"}, b""
    subprocess.run(["stty", "cols", "100", "rows", "30"], stdin=theirs, check=True)
    with subprocess.Popen(workspace.command("fig13"), cwd=workspace.path, env=environment, stderr=theirs):
        os.close(theirs)
        with pytest.raises(OSError):
            while True:
                printed += os.read(ours, 4096)
    os.close(ours)
    assert printed.index(b"long job, of about 5 min") < printed.index(b"1/3 jobs") < printed.index(b"Built in")


def test_a_snakemake_whose_internals_have_moved_gets_a_clear_error():
    with pytest.raises(SystemExit, match=r"does not keep its settings.*output_settings"):
        settings_of(SimpleNamespace())


def test_a_bare_project_builds_only_what_it_names(tmp_path):
    project = Workspace(tmp_path)
    project.hyperstokes("init", "--bare", ".")
    assert len([path for path in tmp_path.rglob("*") if path.is_file()]) <= 12
    project.snakemake("all", "latex")
    views = [f"problem_bessel_{view}" for view in ("borel", "terms", "smoothing")]
    assert {Path(name).stem for name in project.outputs()} == {"values", *views}
    assert "problem_bessel" in (tmp_path / "figures/values.tex").read_text()
    assert re.search(r"^Second opinion: ([1-9]\d*) of \1 values in 3 tables agree", project.snakemake("verify"), re.M)
    asked = project.snakemake("--dry-run", "verify", "fig2", "all", "--config", "figures={ghost: {N0: 31}}")
    assert "judge_claims" not in asked
    assert set(re.findall(r"compute_(fig\w+|law\w+)", asked)) == {"fig02_ordinary_stokes", "fig07_ghost"}
    assert "expected `paper`" in project.snakemake("--config", "build=mine", succeeds=False)
