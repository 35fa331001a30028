"""Problems as Python objects: copies, other processes, summaries and pictures."""

import copy
import multiprocessing
import operator
import pickle
from concurrent.futures import ProcessPoolExecutor
from itertools import permutations

import pytest
from flint import acb
from matplotlib.figure import Figure
from mpmath import mp

from hyperstokes import linear_ode, polar, saddle_integral

from support import assert_close

BESSEL = "z^2 w'' + z w' - (z^2 + nu^2) w = 0"


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
@pytest.mark.parametrize(
    ("given", "exact"), [("1/3", lambda: mp.mpf(1) / 3), (mp.e, lambda: +mp.e), (acb(0.25), lambda: 0.25)]
)
def test_a_copy_keeps_its_parameters_exact(duplicate, given, exact):
    mp.dps = 15
    problem = linear_ode(BESSEL, nu=given)
    expansion = problem.series[0].expansion(polar(5, 1), 1)
    assert duplicate(expansion).value == expansion.value
    twin, series = duplicate(problem), duplicate(problem.series[0])
    mp.dps = 30
    assert_close(twin.stokes_multiplier(series, 1), 2j * mp.cospi(exact()), 1e-28)
    assert_close(series.borel_sum(5), mp.besselk(exact(), 5) * mp.exp(5) * mp.sqrt(10 / mp.pi), 1e-28)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_problems_go_to_other_processes_and_expansions_come_back(start):
    mp.dps = 15
    series = saddle_integral("t^3/3 - a t", a=1).series[0]
    airy = mp.airyai(mp.mpf(6) ** (mp.mpf(2) / 3)) * 2 * mp.sqrt(mp.pi) * mp.exp(4) * mp.root(6, 6)
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as pool:
        assert_close(pool.submit(series.borel_sum, 6).result(), airy, 1e-13)
        assert_close(pool.submit(operator.methodcaller("expansion", 6, 2), series).result().value, airy, 1e-12)


def test_stokes_constants_between_saddles_are_whole():
    problem = saddle_integral("t^4/4 + t^2/2 + (1 + i) t", "t + 3")
    constants = [problem.stokes_constant(k, j) for k, j in permutations(problem.series, 2)]
    assert set(constants) <= {0, 1, -1} and any(constants)
    assert {series.kind for series in problem.series} == {"saddle"}
    with pytest.raises(ValueError, match="another problem"):
        problem.stokes_constant(0, linear_ode(BESSEL, nu=0).series[1])


def test_the_summaries_and_the_picture_show_the_equation_as_understood():
    problem = linear_ode(r"\frac{d^2u}{dx^2} = \left(1 + \frac{\ell(\ell+1)}{x^2}\right) u", ell="1/3")
    assert repr(problem).startswith("u'' = (1 + ")
    assert problem._repr_markdown_().startswith(r"$$u'' = \left(1 + \frac{\ell")
    assert "$K_{0,1} = -1.732050808i$" in problem._repr_markdown_(), "2 i cos(pi (l + 1/2))"
    picture = problem.plot("borel")
    assert picture.get_suptitle().startswith("$u\N{DOUBLE PRIME}" + r" = \left(1 + \dfrac{\ell")
    assert "other" not in picture.axes[1].texts[0].get_text()


def test_a_problem_draws_into_the_callers_axes_with_its_own_keys():
    axes = Figure().subplots()
    linear_ode(BESSEL, nu=mp.mpf(1) / 4).plot("terms", axes, abs_z=6, levels=0)
    assert len(axes.lines[0].get_xdata()) == 12
    with pytest.raises(ValueError, match="borel"):
        linear_ode(BESSEL, nu=0).plot("borell")
