"""A warning shows on the picture, and it and a refusal say what to type. Typing that must help."""

import math
import re

import pytest
import yaml

import hyperstokes
from hyperstokes.errors import ConfigError

from support import resolved

CASES = [
    ("borel_plane", {"direction": 0, "singularities": [0, 1]}),
    ("borel_plane", {"direction": 180}),
    ("borel_plane", {"singularities": [0, 1, 1]}),
    *(("ordinary_stokes", c) for c in ({"N0": 0}, {"N0": 2}, {"abs_z": 0.5}, {"theta": [0, 9]}, {"theta": [0]})),
    *(("f2_z_crossing", c) for c in ({"sigma1": "1.4i"}, {"N0": -0.9, "N1": -0.9})),
    *(("f2_sigma_crossing", c) for c in ({"z": "20i"}, {"N1": 90}, {"N1": 0}, {"z": 1, "N0": 2, "N1": 2})),
    ("f2_sigma_crossing", {"theta": [-2, 2]}),
    *(("erfc_surface", c) for c in ({"lambda": "2i"}, {"lambda": "1+i"}, {"x": [0, 1]})),
    *(("ghost", {key: value}) for key, value in [("N0", 5), ("N0", 300), ("abs_z", 2), ("abs_z", 500), ("abs_z", 1e6)]),
    *(("ghost", {"sigma0": value}) for value in ("2i", -1.5, "1+i", "1.5*exp(2i)", "1.5i-1e-9", "1e-3")),
    *(("gamma_level0", c) for c in ({"N": 20}, {"abs_z": 0.1}, {"theta": [4]}, {"abs_z": 1500, "N": "optimal"})),
    ("gamma_level1", {"N": 1}),
    *(("ode_transseries", c) for c in ({"re_z": 5}, {"re_z": 90}, {"N2": 12}, {"N1": 60}, {"N2": 20}, {"t": [3]})),
    *(("steepest_descent", {"x": x}) for x in ([15], ["-3+i", "2i"], ["1e4i"])),
    *(("telegraph_ghost", c) for c in ({"t": 20}, {"abs_x": 5}, {"abs_x": 400}, {"N0_plus": 20}, {"theta": [-2, 2]})),
    ("telegraph_phases", {"abs_x": 2}),
    *(("late_terms", c) for c in ({"S": 100}, {"S": 60}, {"abs_beta": 8}, {"abs_beta": 1}, {"r": 5, "S": 2})),
    *(("uniform_approximation", c) for c in ({"sigma1": "0.9exp(1.2i)"}, {"sigma1": "-exp(0.5i)"}, {"N1": 10})),
]


def complaints(name, changes):
    try:
        return resolved(name, **changes)["warnings"]
    except ConfigError as error:
        return [str(error)]


@pytest.mark.parametrize(("name", "changes"), CASES, ids=str)
def test_following_the_advice_ends_the_complaints(name, changes):
    assert complaints(name, changes)
    for _ in range(3):
        for complaint in complaints(name, changes)[:1]:
            typed = re.findall(r"`(\w+: [^`]+)`", complaint)
            assert typed, complaint
            changes = changes | yaml.load("\n".join(typed), yaml.BaseLoader)
    assert complaints(name, changes) == []


def test_the_advice_gives_the_value_of_the_key():
    (warning, *_) = resolved("telegraph_ghost", t=20)["warnings"]
    optimal = resolved("telegraph_ghost", t=20, N0_plus="optimal", N0_minus="optimal")["parameters"]
    assert f"which are {optimal['N0_plus']} and {optimal['N0_minus']} here" in warning


def texts(picture):
    return " ".join(text.get_text() for text in picture.texts)


@pytest.mark.parametrize(
    ("name", "changes"),
    [("ghost", {"N0": 5, "theta": [1, 2]}), ("borel_plane", {"direction": 180}), ("steepest_descent", {"x": ["-3+i"]})],
)
def test_a_picture_carries_its_warning_unless_the_style_says_not(name, changes):
    figure = hyperstokes.figure(name, **changes)
    assert figure.warnings[0].startswith(re.search("Warning: ([^;]*)", texts(figure.plot()))[1])
    assert "Warning" not in texts(figure.plot(show_warnings=False))


@pytest.mark.parametrize(("sigma0", "lines"), [(-1.5, [0, 0.5]), ("1+i", [0.5, 0.75])])
def test_both_stokes_lines_are_framed_and_labelled(sigma0, lines):
    figure = hyperstokes.figure("ghost", sigma0=sigma0, N0="optimal", theta={"points": 41})
    marked = {
        line.get_label(): line.get_xdata()[0] for line in figure.plot().axes[0].lines if "Stokes" in line.get_label()
    }
    assert sorted(at / math.pi for at in marked.values()) == pytest.approx(lines)
    sizes = figure.table.exact.abs()
    assert max(abs(sizes[1] - sizes[0]), abs(sizes[40] - sizes[39])) < 1e-4 * sizes.max(), "the curve has settled"


@pytest.mark.parametrize(
    ("name", "changes", "count"),
    [
        ("ordinary_stokes", {"theta": [-5, 8]}, 3),
        ("f2_z_crossing", {}, 2),
        ("f2_sigma_crossing", {"z": "20exp(1.2i)"}, 3),
        ("gamma_level0", {"theta": [-2, 2]}, 2),
    ],
)
def test_every_line_in_the_window_is_marked(name, changes, count):
    assert len(resolved(name, **changes)["stokes_lines"]) == count
