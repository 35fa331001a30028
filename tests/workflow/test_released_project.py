"""A project of each release, as its own `hyperstokes init` wrote it but without the docs, run with this package.

Those of 0.2.0 and 0.3.0 also have the figures `mine` and `twin` from their `hyperstokes new`, a study and problems.
"""

import ast
import json
import re
import tarfile
from importlib import import_module
from types import ModuleType

import pytest

import hyperstokes
from hyperstokes import compat, read_table
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.loading import load
from hyperstokes.pipeline.figures.catalogue import catalogue
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.workflow.plan import requests_of

from support import DATA, FIGURES, Workspace


def unpacked(version, tmp_path_factory):
    path = tmp_path_factory.mktemp("released")
    with tarfile.open(DATA / f"project_{version}.tar.gz") as archive:
        archive.extractall(path, filter="data")
    return Workspace(path)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return unpacked("0_1_0", tmp_path_factory)


def with_edited_views(workspace):
    """So that the project's own code is what runs."""
    for file in workspace.path.glob("scripts/problem_*/plot.py"):
        file.write_text(file.read_text() + "# mine\n")
    return workspace


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    return with_edited_views(unpacked("0_2_0", tmp_path_factory))


@pytest.fixture(scope="module")
def third(tmp_path_factory):
    return with_edited_views(unpacked("0_3_0", tmp_path_factory))


def unresolved(text):
    """What this code imports from the package, or looks up in a module so imported, and does not find."""
    namespace, missing = {}, []
    for statement in re.findall(r"^from hyperstokes\S* import (?:\([^)]*\)|.*)", text, re.MULTILINE):
        node = ast.parse(statement).body[0]
        for name in node.names:
            try:
                exec(f"from {node.module} import {ast.unparse(name)}", namespace)
            except ImportError:
                missing.append(f"{node.module}.{name.name}")
    for alias, module in namespace.items():
        if isinstance(module, ModuleType):
            used = re.findall(rf"(?<![\w.]){alias}\.(\w+)", text)
            missing += [f"{module.__name__}.{name}" for name in used if not hasattr(module, name)]
    return missing


@pytest.mark.parametrize("release", ["project", "second", "third"], ids=["0.1.0", "0.2.0", "0.3.0"])
def test_names_in_scripts_and_rules_resolve(release, request):
    path = request.getfixturevalue(release).path
    files = [*path.glob("scripts/**/*.py"), *path.glob("workflow/rules/*.smk")]
    missing = {f"{file.relative_to(path)}: {name}" for file in files for name in unresolved(file.read_text())}
    assert len(files) > 40 and sorted(missing) == []


@pytest.mark.parametrize("version", ["0_2_0", "0_3_0"])
def test_exported_names_resolve(version):
    exported = json.loads((DATA / f"names_{version}.json").read_text())
    text = "\n".join(f"from {module} import {', '.join(names)}" for module, names in exported.items())
    assert unresolved(f"{text}\nfrom hyperstokes import never_there") == ["hyperstokes.never_there"]


@pytest.mark.parametrize("view", ["borel", "terms", "smoothing", "map"])
def test_problem_scripts_of_0_2_0(second, view):
    """They reach into the objects that they are given, which no import shows."""
    figures = catalogue(second.path)
    configuration = load([second.path / "config.yaml"], {"problems": {"airy": {"cells": "12"}}}, figures)
    request = next(one for one in requests_of(figures, configuration) if one.base == f"problem_airy_{view}")
    folder = request.figure.folder
    assert folder.path.is_relative_to(second.path)
    table = computed(folder, request.resolved)
    assert drawn(folder, table, configuration.style).figure.axes
    if view == "borel":
        assert sorted(map(abs, table.values("exponent"))) == pytest.approx([2 / 3] * 4)
        assert sorted(map(abs, table.values("multiplier"))) == pytest.approx([0, 0, 1, 1])
        row = {name: column[1] for name, column in table.columns.items()} | {"metadata": table.metadata}
        opinion = folder.part("reference", "reference")(table.parameters, row)
        assert complex(opinion["multiplier"]()) == pytest.approx(table.values("multiplier")[1])


@pytest.mark.parametrize(
    "base",
    [
        *(f"airy_{view}" for view in ("borel", "terms", "smoothing", "map")),
        *(f"gamma_{view}" for view in ("borel", "terms", "smoothing", "paths", "whole")),
        *(f"{name}_{view}" for name in ("euler", "riccati") for view in ("borel", "terms", "smoothing")),
    ],
)
def test_problem_scripts_of_0_3_0_give_the_tables_of_the_package_s_views(third, base):
    tables = []
    for figures in (catalogue(third.path), catalogue()):
        given = documents.read(third.path / "config.yaml").plain()["problems"][base.split("_")[0]]
        block = given | {"cells": "12"} if "map" in given else given
        configuration = load([], {"problems": {base.split("_")[0]: block}}, figures)
        request = next(one for one in requests_of(figures, configuration) if one.base == f"problem_{base}")
        tables.append(computed(request.figure.folder, request.resolved))
        if len(tables) == 1:
            assert request.figure.folder.path.is_relative_to(third.path)
            assert drawn(request.figure.folder, tables[0], configuration.style).figure.axes
    old, new = tables
    assert old.columns.keys() <= new.columns.keys()
    if not base.endswith("map"):  # today's has more marks
        assert all(old.columns[name] == pytest.approx(new.columns[name], nan_ok=True) for name in old.columns)


@pytest.mark.parametrize("version", ["0_2_0", "0_3_0"])
def test_views_that_were_never_edited_give_way_to_the_package_s(version, tmp_path_factory):
    path = unpacked(version, tmp_path_factory).path
    own = {name for name, figure in catalogue(path).items() if figure.folder.path.is_relative_to(path)}
    assert {"mine", "ghost"} <= own and not any(name.startswith("problem_") for name in own)


@pytest.mark.parametrize("release", ["second", "third"], ids=["0.2.0", "0.3.0"])
def test_rules(release, request):
    second = request.getfixturevalue(release)
    second.snakemake("twin", "study_wider", "problem_airy_borel")
    assert {"figures/twin.pdf", "figures/study_wider.png", "figures/problem_airy_borel.pdf"} <= second.outputs().keys()
    twin = read_table(second.path / "data/twin.parquet")
    assert twin.equals(hyperstokes.figure("ghost").table)
    assert twin.attrs["packages"]["hyperstokes"] == hyperstokes.__version__
    assert "second_opinion" in second.snakemake("--dry-run", "all", "verify")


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
