"""A project that `hyperstokes init` of version 0.1.0 wrote, run with this package."""

import re
import tarfile
from importlib import import_module

import pytest

import hyperstokes
from hyperstokes import compat, read_table

from support import DATA, FIGURES, Workspace


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("released")
    with tarfile.open(DATA / "project_0_1_0.tar.gz") as archive:
        archive.extractall(path, filter="data")
    return Workspace(path)


def test_all_and_verify(project):
    printed = project.snakemake("all", "verify")
    assert " 0 failed" in printed and re.search(r"Second opinion: (\d+) of \1 values in 16 tables", printed)
    assert {f"figures/{figure.stem}.pdf" for figure in FIGURES.values()} <= project.outputs().keys()
    for name in ("ghost", "late_terms", "telegraph_phases"):
        assert read_table(project.path / f"data/{FIGURES[name].stem}.parquet").equals(hyperstokes.figure(name).table)
    assert project.rebuilt_by("tables", "--config", "figures={ghost: {N0: 31}}") == {"data/fig07_ghost.parquet"}


def test_new_explains_the_move(project):
    assert "hyperstokes init NEW" in project.hyperstokes("new", "mine", succeeds=False)


def test_its_config_opens_in_a_new_project(project, workspace):
    (workspace.path / "config.yaml").write_bytes((project.path / "config.yaml").read_bytes())
    assert "compute_fig07_ghost" in workspace.snakemake("--dry-run", "sharper")


@pytest.mark.parametrize("name", compat.MOVED)
def test_old_names_import(name):
    module = import_module(f"hyperstokes.{name}")
    assert hasattr(module, "__path__") or module is import_module(compat.present_name(f"hyperstokes.{name}"))
