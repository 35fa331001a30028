"""Studies that vary a problem's parameter, and the following of its series."""

from itertools import count

import numpy as np
import pytest

from hyperstokes import ConfigError, read_table
from hyperstokes.pipeline.config.style import style_for
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.multiplier_picture import multiplier_picture
from hyperstokes.tables.following import Snapshot, followed
from hyperstokes.tables.frames import as_frame
from hyperstokes.tables.studies import joined
from hyperstokes.workflow.plan import requests_of

from support import CATALOGUE, configure

PROBLEMS = """problems:
  bessel:
    equation: z^2 w'' + z w' - (z^2 + nu^2) w = 0
    parameters: {nu: 1/3}
  integral:
    equation: w' - c w = -a/z
    parameters: {c: 1, a: 1}
  airy:
    equation: w'' = z w
"""


def studied(block):
    configuration = configure(PROBLEMS, f"studies: {{mine: {block}}}")
    (request,) = (request for request in requests_of(CATALOGUE, configuration) if request.parts)
    parts = [computed(request.figure.folder, member["resolved"]) for member in configuration.studies["mine"]["members"]]
    table = joined(request.resolved, parts)
    return as_frame(table), multiplier_picture(table, style_for(configuration.style, request.base)).figure


def test_the_workflow_gives_bessels_multiplier_with_its_exact_zero(workspace):
    study = "studies: {orders: {problem: bessel, vary: {nu: {from: 1/6, to: 5/6, points: 3}}}}"
    (workspace.path / "mine.yaml").write_text(PROBLEMS + study)
    workspace.snakemake("study_orders", "--config", "file=mine.yaml")
    rows = read_table(workspace.path / "data/study_orders.parquet").query("followed_k == 0 and followed_j == 1")
    assert rows.nu.tolist() == pytest.approx([1 / 6, 1 / 2, 5 / 6], rel=1e-15)
    assert rows.multiplier.tolist() == pytest.approx([3**0.5 * 1j, 0, -(3**0.5) * 1j], rel=1e-14, abs=0)
    assert (workspace.path / "figures/study_orders.png").is_file()


def test_a_curve_stays_with_its_series_when_their_numbers_change():
    frame, figure = studied("{problem: integral, vary: {c: {from: 1+2i, to: -1+2i, points: 6}}}")
    adjacent = frame[frame.multiplier != 0]
    assert adjacent.k.tolist() == [0, 0, 0, 1, 1, 1], "the exponent c passes 0 in their order"
    assert set(adjacent.followed_k) == {0} and adjacent.stretch.nunique() == 1
    (line,) = (line for line in figure.axes[1].lines if line.get_label() == "$K_{01}$")
    # The power series starts with 1/(c z), so scaled to T_0 = 1 it is z c exp(c z) E1(c z).
    assert line.get_ydata() == pytest.approx(np.imag(-2j * np.pi * adjacent.c.to_numpy()))


def test_exponents_that_pass_through_each_other_are_not_joined_in_any_row():
    frame, figure = studied("{problem: integral, vary: {c: [3, -1, -3, 1], a: [1, 2]}}")
    for _, rows in frame[frame.multiplier != 0].groupby("a"):
        stretch = rows.set_index("c").stretch
        assert stretch[-1] != stretch[1]
    assert not frame[(frame.c == 1) & (frame.exponent == 1)].carried.any()
    assert any("not followed" in text.get_text() for text in figure.legends[0].texts)


def breaks(places, exponents, multiplier=lambda p: 1, power=0):
    """The steps across which the multiplier from the first exponent to the second is not joined."""
    samples = [
        Snapshot(p, {n: (at, n * power) for n, at in enumerate(exponents(p))}, {(0, 1): multiplier(p)}, {(0, 1): 0})
        for p in places
    ]
    return np.flatnonzero(np.diff([each[0, 1] for each in followed(samples, count()).stretches])).tolist()


PLACES = np.linspace(-0.45, 0.45, 10)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((lambda p: (0, 1), np.cos), []),
        ((lambda p: (0, 1), lambda p: np.exp(30 * p)), [8]),  # nothing beyond the last step shows that it is no jump
        ((lambda p: (-abs(p), abs(p)),), [4]),  # they change places unseen
        ((lambda p: (0, 2, 1 + 1j * p),), [4]),  # a higher-order Stokes line
        ((lambda p: (0, 2, 3 + 1j * p),), []),
        ((lambda p: (0, -1 + 1j * p), np.cos, 1 / 3), [4]),  # the principal argument jumps
        ((lambda p: (0, -1 + 1j * p), np.cos, 1), []),
        ((lambda p: (0, 1), lambda p: 1 / p), [4]),
        ((lambda p: (0, 1), lambda p: 1 / (p - 0.04)), [4]),
        ((lambda p: (0, 1), np.sign), [4]),
        ((lambda p: (p, p), np.cos, 1 / 3), []),  # told apart by their powers
        ((lambda p: (p, p),), list(range(9))),
    ],
)
def test_where_a_curve_is_broken(arguments, expected):
    assert breaks(PLACES, *arguments) == expected


def test_no_series_is_carried_to_another_along_seeded_paths():
    """The exponents are known quadratics of the parameter, and each sample numbers them by their real parts."""
    random, carried = np.random.default_rng(1), 0
    for _ in range(300):
        paths = random.normal(size=(random.integers(2, 6), 3, 2)) @ [1, random.choice([0, 1j])]
        places = np.linspace(-1, 1, random.integers(8, 30))
        exponents = [paths @ [1, place, place**2] for place in places]
        truth = [np.argsort(each.real) for each in exponents]
        samples = [
            Snapshot(place, {n: (each[which], 0) for n, which in enumerate(order)}, {}, {})
            for place, each, order in zip(places, exponents, truth, strict=True)
        ]
        result = followed(samples, count())
        for step in range(1, len(places)):
            before = {name: truth[step - 1][n] for n, name in result.names[step - 1].items()}
            assert all(before[result.names[step][n]] == truth[step][n] for n in result.carried[step])
            carried += len(result.carried[step])
    assert carried > 12_000, "of about 18,000"


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ("{problem: besel, vary: {nu: [1]}}", "the problems are bessel"),
        ("{figure: bessel, vary: {nu: [1]}}", "write `problem: bessel`"),
        ("{figure: ghost, problem: bessel, vary: {nu: [1]}}", "either"),
        ("{problem: bessel, vary: {abs_z: [1]}}", "the keys here are nu"),
        ("{problem: airy, vary: {nu: [1]}}", "no `parameters`"),
        ("{problem: bessel, vary: {nu: [1/2, 0.5]}}", "are the same"),
        ("{problem: bessel, vary: {nu: [1, two]}}", r"at nu = two\)"),
    ],
)
def test_it_is_refused_with_the_cause(study, cause):
    with pytest.raises(ConfigError, match=cause):
        configure(PROBLEMS, f"studies: {{mine: {study}}}")
