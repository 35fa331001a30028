"""`hyperstokes new`, and `hyperstokes.figure`."""

import re
import shutil

import matplotlib
import numpy as np
import pandas as pd
import pytest
from flint import ctx
from mpmath import mp

import hyperstokes
from hyperstokes import ConfigError, FigureError, read_table
from hyperstokes.cli import main
from hyperstokes.cli.init import init
from hyperstokes.pipeline.config.loading import load
from hyperstokes.pipeline.figures.catalogue import catalogue, with_blocks

from support import CATALOGUE, ROOT, Workspace


@pytest.fixture
def project(tmp_path, monkeypatch):
    init(tmp_path)
    monkeypatch.chdir(tmp_path)
    return Workspace(tmp_path)


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_manuals_example(project):
    page = (ROOT / "docs/new-figure.md").read_text()
    main(re.search(r"^hyperstokes (new \w+)", page, re.MULTILINE)[1].split())
    files = re.findall(r"```python\n# (scripts/\S+)\n(.*?)```", page, re.DOTALL)
    for file, text in files:
        (project.path / file).write_text(text)
    name = files[0][0].split("/")[1]
    (project.path / "mine.yaml").write_text(f"variants: {{sharper: null, wide: {{{name}: {{abs_z: 9}}}}}}")
    opinion = f"data/verify/second_opinion/wide/{name}.parquet"
    project.snakemake(name, "wide", opinion, "--configfile", "mine.yaml")
    assert {f"figures/{name}.pdf", f"figures/wide/{name}.png"} <= project.outputs().keys()
    assert set(read_table(opinion).verdict) == {"agrees"}
    frame = read_table(f"data/{name}.parquet")
    assert (frame.remainder_err < 1e-15 * frame.remainder.abs()).all()
    assert abs(frame.remainder[200]) == pytest.approx(0.5, abs=0.02)

    same = hyperstokes.figure(name)
    pd.testing.assert_frame_equal(same.table, frame)
    assert same.table.attrs == frame.attrs
    same.plot().savefig("same.png")
    assert (matplotlib.image.imread("same.png") == matplotlib.image.imread(f"figures/{name}.png")).all()

    project.snakemake(name, "--report", "report.html")
    assert f"{name}.png" in (project.path / "report.html").read_text()
    project.edit(f"scripts/{name}/compute.py", "p.abs_z", "p.abs_zz")
    last = project.snakemake(name, succeeds=False).splitlines()[-1]
    assert re.search(rf"scripts/{name}/compute.py, line \d+: AttributeError.*abs_zz", last)


def test_a_copy_of_any_figure_is_a_figure(project):
    for name in with_blocks(CATALOGUE):
        main(["new", f"my_{name}", "--like", name])
    figures = load([project.path / "config.yaml"], {}, catalogue(project.path)).figures[""]
    assert all(
        figures[f"my_{name}"] == figures[name] | {"figure": f"my_{name}"} for name in figures if name in CATALOGUE
    )
    assert hyperstokes.figure("my_ghost", theta=[1.5]).table.equals(hyperstokes.figure(7, theta=[1.5]).table)
    assert '"my_ghost"' in (project.path / "workflow/config.schema.json").read_text()
    project.snakemake("data/my_steepest_descent_telegraph_integrals.parquet")


@pytest.mark.parametrize(
    "name",
    [
        "ghost",
        "Ghost",
        "fig7",
        "fig16_x",
        "all",
        "extra",
        "sharper",
        "telegraph_integrals",
        "notes",
        "a-b",
        "../x",
        "2x",
        "",
    ],
)
def test_a_bad_or_taken_name_is_refused(project, name):
    (project.path / "data/notes.parquet").write_text("mine")
    before = snapshot(project.path)
    with pytest.raises(SystemExit, match="nothing was written"):
        main(["new", name])
    assert snapshot(project.path) == before


@pytest.mark.parametrize(
    "content",
    [
        "# café\r\nfigures:\r\n    ghost: {N0: 31}  # mine\r\n# style\r\nstyle: {dpi: 90}".encode("utf-16"),
        "# café\nstyle: {dpi: 90}\n".encode("cp1252"),
        b"figures: {}\nstyle: {dpi: 90}\n",
    ],
)
def test_the_config_keeps_everything_it_had(project, content):
    config = project.path / "config.yaml"
    config.write_bytes(content)
    main(["new", "mine"])
    kept = iter(config.read_bytes())
    assert all(byte in kept for byte in content.replace(b" {}", b""))
    assert (
        load([config], {}, catalogue(project.path)).style["dpi"] == 90 and len(config.read_bytes()) > len(content) + 100
    )


def test_a_config_that_cannot_be_extended_is_left_alone(project):
    (project.path / "config.yaml").write_text('{"figures": {"ghost": {"N0": 31}}}')
    before = snapshot(project.path)
    with pytest.raises(SystemExit, match="nothing was changed"):
        main(["new", "mine"])
    assert snapshot(project.path) == before


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("parameters", "class Parameters(Keys):", "class Parameters(Keys)", "SyntaxError"),
        ("parameters", 'Positive("20"', 'Positive("-20"', "abs_z = '-20': must be positive"),
        ("parameters", 'figure.real("abs_z")', 'figure.real("r")', "(KeyError|no key 'r')"),
        ("compute", "z.power(p.N)", "z.power(p.N) * int('x')", "ValueError: at theta"),
        (
            "compute",
            "def values(p: Parameters, theta: float) -> dict[str, acb]:",
            "def values(p, theta):\n    return {'multiplier': 0.5}",
            "no error bound",
        ),
        ("plot", '["multiplier"].real', '["multiplier"]', "must be real"),
        ("plot", '["multiplier"].real', '["multipler"].real', "no column 'multipler'.*there are theta, multiplier"),
        ("plot", '("sigma", "N"', '("sigma0", "N"', "no parameter 'sigma0'.*there are .*abs_z"),
        ("compute", 'table.sweep("theta"', 'table.sweep("angle"', "no key 'angle'.*there are .*theta"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_line(project, file, old, new, message):
    main(["new", "mine"])
    path = f"scripts/mine/{file}.py"
    line = (project.path / path).read_text().partition(old)[0].count("\n") + 1
    project.edit(path, old, new)
    with pytest.raises(FigureError, match=f"{path}, line {line}: .*{message}"):
        hyperstokes.figure("mine", theta=[3]).plot()


def test_a_project_without_folders_has_the_packages_figures(project):
    shutil.rmtree("scripts")
    assert "figures/fig03_three_cases.pdf" in project.snakemake("fig3")


def test_figure_leaves_the_callers_state_alone(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with matplotlib.rc_context({"font.size": 30, "axes.unicode_minus": False}), ctx.workprec(77):
        before = dict(matplotlib.rcParams)
        figure = hyperstokes.figure(
            "ghost", sigma0=1.5j, N0=mp.mpf("30.3"), theta=np.linspace(1, 2, 5), abs_z=np.int64(20)
        )
        picture = figure._repr_png_()
        assert (dict(matplotlib.rcParams), ctx.prec, mp.dps) == (before, 77, 15)
    assert picture == figure._repr_png_() and picture.startswith(b"\x89PNG")
    assert (figure.parameters["N0"], figure.parameters["sigma0"], len(figure.table)) == ("30.3", "0+1.5j", 5)
    assert list(tmp_path.iterdir()) == [] and capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("name", "parameters", "error", "message"),
    [
        ("gost", {}, FigureError, "did you mean ghost"),
        ("ghost", {"n0": 3}, ConfigError, "did you mean N0"),
        ("ghost", {"N0": float("nan")}, ConfigError, "ghost.N0"),
        ("erfc_surface", {"lam": "2i"}, ConfigError, "cut"),
    ],
)
def test_figure_refuses(name, parameters, error, message):
    with pytest.raises(error, match=message):
        hyperstokes.figure(name, **parameters)
