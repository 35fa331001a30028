"""Blocks under `problems:` with the key `small`, and their pictures."""

from copy import deepcopy
from functools import cache

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import perturbed_ode, tables
from hyperstokes.errors import ConfigError, RefusalError
from hyperstokes.explorer import tasks
from hyperstokes.explorer.subjects import Workplace
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.interactive import ComputedFigure
from hyperstokes.pipeline.latex.values import quantities, settled
from hyperstokes.pipeline.parameters.problem import has_view

from legibility import COLUMN, assert_legible
from support import CATALOGUE, ROOT, configure

POLE = "equation: eps y' + y = 1/x, small: eps"
ROOTS = "equation: eps y' + y^2 = x, small: eps"
WAVES = "equation: eps^2 y'' + y = 1/(1+x^2), small: eps"
AIRY = "equation: eps^2 (y')' = x y, small: eps, leading: -1"
CIRCLE = "equation: eps^2 y'' + eps (1 + x) y' + x y = 1, small: eps, parameters: {x: 1+i}, arg_z: -pi/4, map: x"


@cache
def view(name, block):
    block = block if "parameters" in block else f"{block}, parameters: {{x: 1+i}}"
    folder = CATALOGUE[f"problem_{name}"].folder
    return ComputedFigure(
        folder, computed(folder, configure(f"problems: {{m: {{{block}}}}}").problems["m"][folder.name])
    )


def along(block, start, stop, points=5):
    return view("graph_along", f"{block}, along: {{x: {{from: {start}, to: {stop}, points: {points}}}}}")


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ("equation", [""]),
        ("f map path", ["", "map", "path"]),
        ("coefficients map", ["coefficients", "terms"]),
        ("equation small", ["terms"]),
        ("equation small map", ["terms", "graph map"]),
    ],
)
def test_a_block_has_the_views_whose_needs_it_provides(given, wanted):
    declared = ["", "map", "path", "coefficients", "terms", "graph map"]
    assert [needs for needs in declared if has_view(needs, given.split())] == wanted


@pytest.mark.parametrize(
    ("block", "key", "cause"),
    [
        (POLE, "parameters", "at a value of the variable"),
        (f"{POLE}, parameters: {{x: 1, eps: 0.1}}", "parameters", "takes no value"),
        (f"{POLE}, parameters: {{x: 0}}", "parameters", "singular point"),
        (f"{POLE}, parameters: {{x: 1, b: 1}}", "parameters", "b does not appear"),
        (f"{POLE}, parameters: {{x: 1}}, along: {{x: [1, -1]}}", "along", "through the singular point x = 0"),
        (f"{POLE}, parameters: {{x: 1}}, map: x, pairs: [0, 1]", "pairs", "no numbers"),
        (f"{ROOTS}, parameters: {{x: 4}}", "leading", "start with -2 and 2"),
        (f"{ROOTS}, parameters: {{x: 4}}, leading: sqrt(x)", "leading", "it is a number"),
        (f"{ROOTS}, parameters: {{x: 0}}, leading: 1", "parameters", "turning point"),
        ("equation: eps y' + y = 1/x, small: h, parameters: {x: 1}", "small", "h does not appear"),
        ("equation: eps y' + y = 1/x, parameters: {x: 1}", "equation", "the key `small`"),
        ("equation: eps dy/da + y = x/a, small: eps, parameters: {x: 1, a: 1}, map: x", "map", "variable, which is a"),
        ("equation: eps y' + y = log(x), small: eps, parameters: {x: 1}, along: {x: [i-1, -i-1]}", "along", "its cut"),
        ("equation: eps y' + y = sech(x), small: eps, parameters: {x: 1}, map: x, radius: 999", "radius", "smaller"),
        ("equation: eps y' + y = x^3, small: eps, parameters: {x: 1}", "equation", "its series ends"),
        ("equation: eps y' + y = exp(x), small: eps, parameters: {x: 1}", "equation", "no singular point"),
        ("equation: eps y'' + y' = 1/x, small: eps, parameters: {x: 1}", "equation", "still a differential"),
        ("f: t^2, small: eps", "small", "goes with `equation`"),
    ],
)
def test_a_mistake_is_named_once_at_its_key(block, key, cause):
    with pytest.raises(ConfigError) as refusal:
        configure(f"problems: {{m: {{{block}}}}}")
    (message,) = str(refusal.value).splitlines()
    assert f"problems.m.{key}" in message and cause in message


def test_the_examples_have_their_views():
    problems = configure((ROOT / "examples/problems.yaml").read_text()).problems
    assert sorted(CATALOGUE[name].view for name in problems["forced"]) == ["along", "borel", "map", "terms"]


def assert_measures(figure, multiplier):
    """Within the table's own errors, which are small; and the erfc is near."""
    z = mp.mpf(figure._table.metadata["abs_z"])
    assert len(figure.table) == 5 and not figure.warnings
    with mp.workdps(50):
        for row in figure.table.itertuples():
            assert abs(multiplier(mp.mpc(row.point), z, row.N) - row.exact) <= row.exact_err < 1e-9
            assert abs(row.exact - row.approx) < 0.05


@pytest.mark.parametrize("way", [1, -1])
def test_the_multiplier_of_a_pole_is_that_of_the_exponential_integral(way):
    def multiplier(x, z, count):
        before, after = (z * mp.exp(-z * x) * (mp.ei(z * x) + side * way * mp.pi * 1j) for side in (1, -1))
        return (before - mp.fsum(mp.factorial(r) / x / (x * z) ** r for r in range(count))) / (before - after)

    figure = along(POLE, f"1-({way})*0.6i", f"1+({way})*0.6i")
    assert_measures(figure, multiplier)
    assert figure.table.exact.iloc[[0, -1]].tolist() == pytest.approx([0, 1], abs=0.03)


def airy_along():
    return along(AIRY.replace("-1", "1"), "1-0.4i", "1+0.4i")


def test_the_multiplier_of_a_homogeneous_equation_is_that_of_airys_functions():
    problem = perturbed_ode("eps^2 y'' = x y")

    def multiplier(x, z, count):
        scale = mp.cbrt(z) ** 2
        turns = (scale * mp.expjpi(side * mp.mpf(2) / 3) for side in (1, -1))
        before, after = (turn * mp.airyai(turn * x, 1) / mp.airyai(turn * x) / z for turn in turns)
        terms = (term / z**r for r, term in enumerate(problem.coefficients(x, count, leading=1)))
        return (before - mp.fsum(terms)) / (before - after)

    assert_measures(airy_along(), multiplier)


def test_a_nonlinear_series_is_followed_from_its_x_to_the_path():
    figure = along(f"{ROOTS}, parameters: {{x: -1+i}}, leading: i", "1-0.4i", "1+0.4i")
    assert list(figure.table.exact) == pytest.approx(list(airy_along().table.exact), abs=1e-12), "it is Airy's Riccati"


def test_the_second_opinion_holds_the_sum_to_the_equation():
    def verdicts(table):
        return {row["verdict"] for row in review(figure._folder, table, "") if row["quantity"] == "borel_sum"}

    figure = airy_along()
    assert verdicts(figure._table) == {"agrees"}
    other = deepcopy(figure._table)
    other.metadata["parameters"]["equation"] = "eps^2 y'' = (x + eps^10) y"
    assert verdicts(other) == {"failed"}


@pytest.mark.parametrize(
    ("block", "start", "stop", "warning", "cause"),
    [
        (POLE, "-1-i", "-1+i", "crosses no active line", "Nothing is switched on"),
        (AIRY, "1-i", "1+i", "crosses no active line", "Nothing is switched on"),
        (WAVES, "-1", "1", "2 lines are not measured", "another exponential"),
        (f"{POLE}, abs_z: 2", "1-i", "1+i", "a line is not measured", "a larger `abs_z`"),
        ("equation: eps y' + y = 1/x + 1/(x-1-i/2)^2, small: eps", "1-i/4", "1+i/4", "not measured", "is smaller than"),
    ],
)
def test_no_curve_is_drawn_where_the_remainder_shows_no_multiplier(block, start, stop, warning, cause):
    figure = along(block, start, stop)
    (message,) = figure.warnings
    assert figure.table.empty and warning in message and cause in message
    assert_legible(figure.plot(**COLUMN, show_warnings=False), 84, 6.4)


def test_each_of_two_lines_is_measured_until_the_other_singularity_takes_over():
    figure = along("equation: eps y' + y = 1/x + 1/(x-2i), small: eps", "0.5-0.5i", "0.5+2.5i", 31)
    first, second = (rows for _, rows in figure.table.groupby("line"))
    assert 1 < first.point.iloc[-1].imag < 1.5 and 0.5 < second.point.iloc[0].imag < 1
    assert abs(figure.table.exact - figure.table.approx).max() < 0.05 and not figure.warnings
    assert_legible(figure.plot(**COLUMN), 84, 6.4)


def test_a_row_of_poles_has_one_line_that_shows():
    figure = along("equation: eps y' + y = 1/cos(x), small: eps, parameters: {x: 2}", "2-0.2i", "2+0.2i")
    assert len(figure.table) == 5 and not figure.warnings and len(figure._table.metadata["unmeasured"]) > 2
    assert_legible(figure.plot(**COLUMN), 84, 6.4)


def test_the_graph_has_the_new_line_active_only_outside_the_circle():
    figure = view("graph", CIRCLE)
    table = figure.table
    assert table.point[table.part == "virtual_turning_point"].tolist() == pytest.approx([0.5])
    assert np.allclose(abs(table.point[table.part == "higher_order_line"] - 0.5), 0.5, atol=1e-5)
    new = table[(table.part == "stokes_line") & (abs(np.angle(table.point - 0.5) - np.pi / 4) < 1e-5)]
    distances = abs(new.point - 0.5)
    assert distances[new.active == 0].max() < 0.5 + 1e-6 and distances[new.active == 1].min() > 0.5 - 1e-6
    assert {"auxiliary_line", "singular_point", "turning_point", "crossing", "value"} <= set(table.part)
    assert_legible(figure.plot(**COLUMN), 84, 6.4)


def test_the_borel_plane_says_where_each_singularity_comes_from():
    figure = view("series_borel", CIRCLE)
    assert figure.table.exponent[figure.table.k > 0].tolist() == pytest.approx([-1j, -0.5 - 1j], abs=1e-15)
    texts = "\n".join(text.get_text() for axes in figure.plot().axes for text in axes.texts)
    assert "from $x=0$\n" in texts and "through a crossing" in texts
    assert "failed" not in {row["verdict"] for row in review(figure._folder, figure._table, "")}


def test_a_manuscript_gets_the_modulus_that_was_chosen():
    table = airy_along()._table
    assert settled(table.parameters, table.metadata)["abs_z"] == "11"
    assert "m/exact/re/max" in dict(quantities("m", table))


def test_a_table_without_rows_is_stored_and_gives_no_values(tmp_path):
    tables.write(tmp_path / "empty.parquet", along(POLE, "-1-i", "-1+i")._table)
    assert not dict(quantities("m", tables.read(tmp_path / "empty.parquet")))


def test_a_study_varies_x_under_the_borel_plane():
    text = f"problems: {{m: {{{CIRCLE}}}}}\nstudies: {{s: {{problem: m, vary: {{x: [1+i, 1+2i]}}}}}}"
    study = configure(text).studies["s"]
    assert study["figure"] == "problem_series_borel" and len(study["members"]) == 2


def test_python_draws_the_same_views():
    problem = perturbed_ode("h y' + y = a/t", "h", a=2)
    assert problem.plot().axes[0].get_xlabel().endswith("t$")
    assert "72 terms" in problem.at("1+i").plot("terms").get_suptitle()
    with pytest.raises(RefusalError, match=r"call at\("):
        problem.plot("borel")
    with pytest.raises(RefusalError, match=r"write y\(t\)"):
        perturbed_ode("eps y' + y = x/t", x=2).plot()


def test_the_explorer_leads_from_eps_to_its_field_and_then_to_the_graph():
    def shown(folder, **typed):
        return list(tasks.view(Workplace(None, ()), f"new.new/problem_{folder}", typed, None, False))

    typed = {"equation": "eps y' + y = a/x", "parameters.a": "1"}
    first, last = shown("borel", **typed)
    assert "small" in first["form"]["fields"] and last["error"].startswith("small: ")
    first, last = shown("borel", **typed, small="eps")
    assert first["form"]["letters"] == ["x", "a"] and last["error"].startswith("parameters.x: ")
    assert "new.new/problem_graph" in first["form"]["views"] and "new.new/problem_borel" not in first["form"]["views"]
    assert "picture" in shown("graph", **typed, small="eps", **{"parameters.x": "1+i"})[-1]
