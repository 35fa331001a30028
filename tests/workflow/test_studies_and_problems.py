"""The blocks `studies` and `problems`, from the config to the pictures."""

import numpy as np
import pytest
from mpmath import mp
from PIL import Image

import hyperstokes
from hyperstokes import ConfigError, read_table, tables
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.figures.study_picture import study_picture
from hyperstokes.tables.frames import as_frame

from support import CATALOGUE, ROOT, configure

STUDY = """studies:
  sizes:
    figure: 2
    vary: {{abs_z: {values}}}
    with: {{N0: optimal, theta: {{points: 41}}}}
    animation: true
"""
EXAMPLES = (ROOT / "examples/problems.yaml").read_text()


def test_a_study_computes_each_value_once_and_a_cluster_gives_the_same_table(workspace):
    mine, table = workspace.path / "mine.yaml", workspace.path / "data/study_sizes.parquet"
    target = ("study_sizes", "--config", "file=mine.yaml")
    mine.write_text(STUDY.format(values=[20, 80]))
    workspace.snakemake(*target)
    mine.write_text(STUDY.format(values=[20, 40, 80]))
    values = {name for name in workspace.rebuilt_by(*target) if "study_sizes" not in name}
    assert [read_table(workspace.path / name).attrs["parameters"]["abs_z"] for name in values] == ["40"]

    frame, alone = read_table(table), hyperstokes.figure(2, abs_z=40, N0="optimal", theta={"points": 41}).table
    assert np.array_equal(frame[frame.abs_z == 40][list(alone)], alone)
    assert Image.open(workspace.path / "figures/study_sizes.gif").n_frames == 3
    canvas = study_picture(CATALOGUE["ordinary_stokes"].folder, tables.read(table), configure("figures:").style)
    (label,) = next(filter(None, (axes.get_legend() for axes in canvas.figure.axes))).texts
    assert float(label.get_text().split("slope −")[1]) == pytest.approx(0.5, abs=0.1), "(3.6) errs by O(z^(-1/2))"

    local, submit = table.read_bytes(), workspace.path / "submit.sh"
    submit.write_text('#!/bin/sh\nnohup sh "$1" >> cluster.log 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    for path in workspace.outputs().values():
        path.unlink()
    cluster = ("--profile", "workflow/profiles/slurm", "--executor", "cluster-generic")
    options = ("--cluster-generic-submit-cmd", "./submit.sh", "--seconds-between-status-checks", "1")
    workspace.snakemake("data/study_sizes.parquet", *cluster, *options, *target[1:])
    assert table.read_bytes() == local


def test_two_keys_one_of_them_complex_and_a_warning_that_names_its_value(workspace):
    (workspace.path / "mine.yaml").write_text(
        "studies: {both: {figure: ghost, vary: {sigma1: [1.4i, 1.4i - 0.1], N0: [5, 30]}, with: {theta: {points: 5}}}}"
    )
    assert "N0 = 5" in workspace.snakemake("studies", "--config", "file=mine.yaml")
    frame = read_table(workspace.path / "data/study_both.parquet")
    assert frame.groupby(["N0", np.real(frame.sigma1)]).size().tolist() == [5] * 4
    assert all("N0 = 5:" in warning for warning in frame.attrs["warnings"])


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ("{figure: gost, vary: {N0: [1]}}", "did you mean ghost"),
        ("{figure: ghost, vary: {N: [1]}}", "unknown key"),
        ("{figure: ghost, vary: {N0: [1], N1: [1], abs_z: [1]}}", "one or two keys"),
        ("{figure: ghost, vary: {abs_z: [20, -1]}}", r"at abs_z = -1\)"),
        ("{figure: ghost, vary: {abs_z: [20, 500]}}", r"at abs_z = 500\).*optimal"),
        ("{figure: ghost, vary: {abs_z: [20, 40/2]}}", "are the same"),
        ("{figure: ghost, vary: {N0: {from: 1, to: 2, points: 201}, N1: [1, 2]}}", "limit is 400"),
    ],
)
def test_a_study_is_refused_with_the_cause(study, cause):
    with pytest.raises(ConfigError, match=cause):
        configure(f"studies: {{mine: {study}}}")


def view(name, kind, changes="{}"):
    configuration = configure(EXAMPLES, f"problems: {{{name}: {changes}}}")
    folder = CATALOGUE[f"problem_{kind}"].folder
    table = computed(folder, configuration.problems[name][folder.name])
    assert drawn(folder, table, configuration.style).figure.axes
    return table


def test_a_problem_is_built_and_rebuilt_like_a_figure(workspace):
    text = "problems:\n  e1:\n    equation: w' - w = -1/z\n    levels: 1\n    theta: {points: 11}\n"
    (workspace.path / "mine.yaml").write_text(text)
    target = ("problem_e1", "--config", "file=mine.yaml")
    files = ("data/problem_e1_{}.parquet", "figures/problem_e1_{}.pdf", "figures/problem_e1_{}.png")
    assert workspace.rebuilt_by(*target) == {f.format(k) for f in files for k in ("borel", "terms", "smoothing")}
    multipliers = read_table(workspace.path / "data/problem_e1_borel.parquet").set_index(["k", "j"]).multiplier
    assert multipliers[0, 1] == pytest.approx(-2j * np.pi, rel=1e-15) and multipliers[1, 0] == 0
    workspace.edit("mine.yaml", "levels: 1", "levels: 0")
    assert workspace.rebuilt_by(*target) == {file.format("terms") for file in files}
    workspace.edit("mine.yaml", "-1/z", "sin(w)")
    assert (
        "mine.yaml, line 3" in (printed := workspace.snakemake(*target, succeeds=False)) and "transcendental" in printed
    )


def test_the_terms_leave_the_true_error_and_mpmath_agrees():
    table = view("bessel", "terms")
    frame = as_frame(table)
    whole = mp.besselk(mp.mpf(1) / 3, 10) * mp.exp(10) * mp.sqrt(20 / mp.pi)
    assert frame.borel_sum[0] == pytest.approx(complex(whole), rel=1e-14)
    last = frame.drop_duplicates("level", keep="last")
    assert (abs(last.error) < 10 * last.estimate).all() and (np.diff(np.log10(abs(last.error))) < -3).all()
    verdicts = {row["quantity"]: row["verdict"] for row in review(CATALOGUE["problem_terms"].folder, table, "")}
    assert verdicts == {"term": "unchecked", "error": "unchecked", "borel_sum": "agrees"}


def test_the_third_order_example_has_a_step_and_a_ghost():
    frame = as_frame(view("ghostly", "smoothing", "{theta: {points: 21}}"))
    step, ghost = (frame[frame.part == part] for part in ("erfc", "convolved"))
    assert abs(frame.exact - frame.approx).max() < 0.1
    assert abs(step.exact.iloc[[0, -1]]).tolist() == pytest.approx([0, 1], abs=0.01)
    assert abs(ghost.exact.iloc[[0, -1]]).max() < 0.01 < 0.1 < abs(ghost.exact).max()


def test_the_pearcey_map():
    frame = as_frame(view("pearcey", "map", "{cells: 24, radius: 1.5}"))
    turning = frame[frame.part == "turning_point"].point
    assert sorted(turning, key=np.imag) == pytest.approx([-2j / 27**0.5, 2j / 27**0.5], abs=1e-6), "27 y^2 + 4 x^3 = 0"
    assert set(frame[frame.part == "stokes_line"].active) == {0, 1}
    for y in frame[frame.part == "higher_order_line"].point:
        a, b, c = (t**4 / 4 + t**2 / 2 + y * t for t in np.roots([1, 0, 1, y]))
        assert abs(np.imag((b - a) * np.conj(c - a))) < 1e-7
