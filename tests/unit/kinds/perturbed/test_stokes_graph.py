"""The Stokes graph, against closed forms, against integrals, and against the jumps of the sums."""

import cmath
import math
from collections import Counter

import pytest
from mpmath import mp

from benchmarks.perturbed_family import Member, judged, member
from hyperstokes import RefusalError, from_coefficients, perturbed_ode

CIRCLE = "eps^2 y'' + eps (1 + x) y' + x y = 1"


def verdicts(graph, kind="stokes"):
    return Counter(line.active for line in graph.lines if line.kind == kind)


def test_berk_nevins_and_roberts():
    graph, height = perturbed_ode("eps^3 y''' + 3 eps y' + i x y = 0").stokes_graph(radius=5), math.sqrt(5 + 3 * 3**0.5)
    assert sorted(x.imag for x in graph.crossings) == pytest.approx([-height, height], abs=1e-7)
    assert graph.virtual_turning_points == [0] and verdicts(graph) == {True: 8, False: 2}
    for line in (line for line in graph.lines if len(line.origins) == 2):
        assert all((abs(x) > height) == line.active for x in line.points if abs(abs(x) - height) > 1e-6)


@pytest.mark.parametrize(
    "equation", [member(0), member(1), Member([0, 0, 1, 0, 1], 0.4)], ids=["third", "fourth", "symmetric"]
)
def test_verdicts_are_those_of_the_integral(equation):
    counts = judged(equation, equation.graph())
    assert counts.keys() <= {"stokes agree", "higher-order agree", "higher-order undecided"}
    assert counts["stokes agree"] >= 10 and counts["higher-order undecided"] < counts.total() / 10


@pytest.mark.parametrize("arg_z", [0.6, 0])
def test_a_line_that_is_active_only_outside_a_circle(arg_z):
    graph = perturbed_ode(CIRCLE).stokes_graph(arg_z, radius=3)
    assert graph.virtual_turning_points == [pytest.approx(0.5)] and verdicts(graph) == {True: 3, False: 2}
    assert verdicts(graph, "higher-order") == {True: 2} and bool(graph.notes) == (arg_z == 0)
    for line in graph.lines:
        if line.kind == "higher-order":
            assert [abs(x - 0.5) for x in line.points] == pytest.approx([0.5] * len(line.points), abs=1e-3)
        elif line.origins == (0, 1):
            assert all((abs(x - 0.5) > 0.5) == line.active for x in line.points if abs(abs(x - 0.5) - 0.5) > 1e-6)


def test_the_sum_jumps_on_the_active_lines_alone():
    """At a point of each stretch, the sums at abs(chi z) = 6 from either side of arg z."""
    mp.dps = 60
    problem, arg_z = perturbed_ode(CIRCLE), 0.9
    for line in (line for line in problem.stokes_graph(arg_z, radius=1.5).lines if line.kind == "stokes"):
        n = min(range(len(line.points)), key=lambda n: abs(abs(line.singulants[n]) - (0.8 if line.active else 0.25)))
        local, z = (
            from_coefficients(problem.coefficients(line.points[n], 40)),
            cmath.rect(6 / abs(line.singulants[n]), arg_z),
        )
        below, above = (local.borel_sum(z * cmath.rect(1, turn)).value for turn in (-1e-5, 1e-5))
        assert (abs(below - above) > 0.1 * math.exp(-6)) == line.active


def test_a_multiplier_that_vanishes_at_a_double_turning_point():
    """exp(x^2 / 2 eps) is a solution, so it switches nothing on, and is larger on the real axis."""
    for line in perturbed_ode("eps^2 y'' = (x^2 + eps) y").stokes_graph().lines:
        assert line.active == (abs(line.points[-1].imag) > 1)


def test_painleve_s_first_equation_has_five_lines():
    graph = perturbed_ode("eps^2 y'' = 6 y^2 - x").stokes_graph()
    angles = sorted(round(cmath.phase(line.points[-1]) * 5 / (2 * math.pi), 3) for line in graph.lines if line.active)
    assert angles == [-2, -1, 0, 1, 2]


def test_a_row_of_poles_and_a_closed_curve_end_at_a_stated_limit():
    for text in ("eps^2 y'' + y = sech(x)", "eps^2 y'' = (1 - 1/x^2) y"):
        graph = perturbed_ode(text).stokes_graph(0.2 if "sech" in text else 0, radius=2)
        sizes = [abs(chi) for line in graph.lines for chi in line.singulants]
        assert max(sizes) <= graph.singulant_limit < mp.inf and "under" in graph.notes[-1]


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("eps y' + (x + sin(x)) y = 1", {}, r"cannot for x \+ sin\(x\)"),
        ("eps y' + y = tan(x)", {"radius": 500}, "smaller radius"),
        ("eps y' + y = 1/x", {"radius": -1}, "radius must be positive"),
    ],
)
def test_refusals(text, keys, cause):
    with pytest.raises(RefusalError, match=cause):
        perturbed_ode(text).stokes_graph(**keys)


def test_a_line_that_comes_in_from_infinity():
    """The solution is an exponential integral of z e^x, which jumps where that is positive."""
    problem = perturbed_ode("eps y' + exp(x) y = 1")
    (line,) = problem.stokes_graph(radius=2).lines
    assert (
        line.active
        and line.origins == (math.inf,)
        and line.singulants == pytest.approx(list(map(cmath.exp, line.points)), rel=1e-3)
    )
    (singularity,) = problem.at(0.3j).singularities
    assert singularity.origins == (mp.inf,) and complex(singularity.exponent) == pytest.approx(-cmath.exp(0.3j))
    assert verdicts(perturbed_ode("eps x^2 y' - y = x").stokes_graph()) == {True: 1}
    assert "infinity" in perturbed_ode("eps y' + x exp(x) y = 1").stokes_graph().notes[0]


@pytest.mark.parametrize("text", ["eps^2 y'' = (1 - 21 eps/x) y", "eps y' + x y = x + eps^16", "eps y' + y = x^(21/2)"])
def test_a_faint_singularity_is_not_called_inactive(text):
    assert False not in verdicts(perturbed_ode(text).stokes_graph(radius=2))
