"""Where f has sheets, the sums at nearby arg z share their steepest descent paths."""

import math

import pytest
from flint import acb, arb, ctx

from hyperstokes.kinds.integral import method
from hyperstokes.names import Named
from hyperstokes.numerics.surface import Point
from hyperstokes.pipeline.config.calls import as_node, settled_view
from hyperstokes.pipeline.interactive import problem_view

from support import CATALOGUE

GAMMA = {"f": "t - log(t)", "g": "1/t"}
WITH_SHEETS = [
    {"f": "t^2/2 - t/2 - log(t)"},
    {"f": "t - log(t)", "g": "1/(t + 2)^2", "path": ["1/2", "inf"]},
    {"f": "t - log(t)", "g": "(t + 1 - i)^(-1/3)"},
    {"f": "t - sinh(t)/2"},
]


def solver_of(block):
    figure, resolved = settled_view("borel", as_node(block), CATALOGUE)
    return figure.folder.part("parameters", "Parameters")(Named("key", resolved["parameters"])).problem


def agree(first, second):
    return first.overlaps(second) and min(first.rel_accuracy_bits(), second.rel_accuracy_bits()) > 50


def test_stirlings_sum_is_continued_from_its_stokes_line_on_one_pair_of_paths():
    problem = solver_of(GAMMA)
    with ctx.workprec(100):
        with ctx.workprec(problem.family.precision):
            line = arb.pi() / 2
        for theta in (-1, -0.3, 0.01, 0.5, 1.05):
            z = Point.polar(arb(3), line + theta)
            scaled = z.value.gamma() * (z.value - (z.value - 0.5) * z.log).exp() / acb(2 * arb.pi()).sqrt()
            value = problem.continued(0, z, line)
            assert value.overlaps(scaled) and value.rel_accuracy_bits() > 85
        assert len(problem.family.descents[0]._known) == 1


@pytest.mark.parametrize("block", WITH_SHEETS)
def test_shared_paths_give_the_sums_that_each_z_has_on_its_own(block, monkeypatch):
    """The lines of the far sheets crowd towards arg z = pi/2, and at this |z| each of them shows."""
    problem = solver_of(block)

    def sums():
        for k in problem.shown[:3]:
            modulus = arb(4.1 / problem.family.plane.clearance[k])
            for angle in (0.05, 0.75, 1.25, 1.42, math.pi / 2 + 0.2):
                yield problem.borel_sum(k, Point.polar(modulus, angle))
            yield problem.continued(k, Point.polar(modulus, 2), arb(1))

    with ctx.workprec(64):
        shared = list(sums())
        monkeypatch.setattr(method, "LEAST_DECAY", math.inf)
        assert all(map(agree, shared, sums()))


def test_a_row_of_sheets_that_no_level_reaches_is_not_chosen():
    """The saddles are 0.9 apart and the sheets 2 pi, so six levels leave far more than the second sheet's term."""
    view = problem_view("smoothing", {"f": "(t - 1/t)/4 - log(t)", "g": "1/t", "theta": [-0.2, 0, 0.2]})
    assert view.table.attrs["line"] == {"k": 0, "near": 1, "far": None}
    assert abs(view.table.exact - view.table.approx).max() < 0.1
