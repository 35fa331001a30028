"""A list of coefficients under `problems:`."""

from math import factorial

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import from_coefficients, read_table
from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.tables.frames import as_frame

from support import CATALOGUE, configure

EULER = [(-1) ** r * factorial(r) for r in range(30)]


def view(kind, block):
    folder = CATALOGUE[f"problem_series_{kind}"].folder
    return computed(folder, configure(f"problems: {{mine: {block}}}").problems["mine"][folder.name])


def test_it_is_rebuilt_when_the_numbers_in_its_file_change(workspace):
    (workspace.path / "mine.yaml").write_text("problems: {e1: {coefficients: my terms.txt, theta: {points: 5}}}")
    file, target = workspace.path / "my terms.txt", ("problem_e1", "--config", "file=mine.yaml")
    file.write_text("\n".join(map(str, EULER)))
    everything = workspace.rebuilt_by(*target)
    assert len(everything) == 9
    file.write_text("# Euler\n" + file.read_text())
    assert workspace.rebuilt_by(*target) == set()
    file.write_text("\n".join(str(3 * term) for term in EULER))
    assert workspace.rebuilt_by(*target) == everything
    multipliers = read_table(workspace.path / "data/problem_e1_borel.parquet").set_index(["k", "j"]).multiplier
    assert multipliers[0, 1] == pytest.approx(-6j * np.pi, rel=1e-15)


def test_the_explorer_draws_typed_numbers_and_only_the_projects_files(workspace):
    text = ", ".join(map(str, EULER))
    for folder in (workspace.path, workspace.path.parent):
        (folder / "terms.txt").write_text(text)
    with workspace.explorer("new") as server:

        def shown(given):
            return server.ask("view", {"subject": "new.new/problem_series_borel", "typed": {"coefficients": given}})[-1]

        for given in (text, "terms.txt"):
            assert list(shown(given)["singulants"].values()) == [[1, 0]]
        assert "only files inside a project" in shown("../terms.txt")["error"]
        assert (
            "saved"
            in server.ask(
                "save", {"id": shown("terms.txt")["id"], "name": "mine", "typed": {"coefficients": "terms.txt"}}
            )[-1]
        )
        assert "picture" in server.ask("view", {"subject": "examples.oscillator/problem_series_terms", "typed": {}})[-1]
    assert "coefficients: terms.txt" in (workspace.path / "config.yaml").read_text()


def test_a_pasted_list_and_its_errors_reach_the_table():
    pasted = "{" + ", ".join(f"{term} ± {abs(term)}/1000000" for term in EULER) + "}"
    table = as_frame(view("borel", f"{{coefficients: '{pasted}'}}")).set_index(["k", "j"])
    assert abs(table.exponent[1, 1] - 1) < table.exponent_err[1, 1] and 1e-8 < table.exponent_err[1, 1] < 1e-3


def test_the_smoothing_is_that_of_the_exponential_integral():
    table = view("smoothing", f"{{coefficients: {EULER}, abs_z: 8, theta: {{points: 5}}}}")
    frame, kept = as_frame(table), table.metadata["line"]["kept"]
    for theta, measured, law in zip(frame.theta, frame.exact, frame.approx, strict=True):
        z = -8 * mp.expj(theta)
        continued = z * mp.exp(z) * (mp.e1(z) - (2j * mp.pi if theta > 0 else 0))
        remainder = continued - sum(term / z**r for r, term in enumerate(EULER[:kept]))
        assert measured == pytest.approx(complex(remainder / (-2j * mp.pi * z * mp.exp(z))), abs=1e-7)
        assert abs(measured - law) < 0.1


def test_the_late_terms_approach_their_law_as_bender_and_wu_found():
    last = as_frame(view("terms", "{coefficients: examples/quartic_oscillator.txt}")).iloc[-1]
    assert last.r == 100 and last.ratio == pytest.approx(1 - 95 / 72 / 100, abs=3e-4)
    assert abs(last.ratio - last.corrected) < 1e-6


@pytest.mark.parametrize(("kind", "column"), [("borel", "multiplier"), ("terms", "ratio"), ("smoothing", "borel_sum")])
def test_the_second_opinion_agrees_and_would_see_a_wrong_value(kind, column):
    terms = [(-1) ** r * factorial(2 * r) // factorial(r) for r in range(40)]
    folder = CATALOGUE[f"problem_series_{kind}"].folder
    table = view(kind, f"{{coefficients: {terms}, theta: {{points: 3}}}}")
    rows = [row for row in review(folder, table, "") if row["verdict"] != "unchecked"]
    assert column in {row["quantity"] for row in rows} and {row["verdict"] for row in rows} == {"agrees"}
    table.columns[f"{column}_re"] = [value + 1e-6 for value in table.columns[f"{column}_re"]]
    assert {row["verdict"] for row in review(folder, table, "") if row["quantity"] == column} - {"unchecked"} == {
        "failed"
    }


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ("{coefficients: absent.txt}", "absent.txt: cannot be read"),
        ("{coefficients: {1, 2, 6}}", r"write the list in \[ \]"),
        ("{coefficients: [1, 2, 6]}", "too few terms"),
        (f"{{coefficients: {EULER}, abs_z: 100}}", "past the last"),
        (f"{{coefficients: {EULER}, f: t^3}}", "either"),
    ],
)
def test_a_block_is_refused_with_the_cause(block, cause):
    with pytest.raises(ConfigError, match=cause):
        configure(f"problems: {{mine: {block}}}")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["borel", "terms", "smoothing"])
def test_each_picture_fits_a_column(kind):
    found = from_coefficients([0 if r % 2 else (-1) ** (r // 2) * float(factorial(r)) for r in range(30)])
    figure = found.plot(kind, width="84mm", font_size=8, theta={"points": 5})
    assert figure.get_figwidth() == pytest.approx(84 / 25.4)
    assert "from r = 0: 1, 0, -2, ..." in " ".join(figure.get_suptitle().split())
