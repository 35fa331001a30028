"""That the ledger and the second opinion can fail."""

import pytest
from mpmath import mp

from hyperstokes.paper.applications import pseudo_parabolic
from hyperstokes.paper.claims.ledger import Claim, equal, order
from hyperstokes.paper.claims.reporting import concatenate, rows_of, summary, write_rows
from hyperstokes.paper.claims.sections import appendix_c, section9_uniform
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.pipeline.figures.second_opinion import COLUMNS, review, unchecked
from hyperstokes.special.laws import corrections
from hyperstokes.tables import StoredTable

from support import FIGURES, compute


def verdict(section, name):
    return next(claim for claim in section.SECTION.claims if claim.id == name).judge()["verdict"]


def test_a_damaged_closed_form_fails_its_claim(monkeypatch):
    assert verdict(appendix_c, "C-wave-speed") == "confirmed"
    original = pseudo_parabolic.critical_slope
    monkeypatch.setattr(pseudo_parabolic, "critical_slope", lambda mu: original(mu) * (1 + 1e-12))
    assert verdict(appendix_c, "C-wave-speed") == "failed"


def test_a_damaged_correction_fails_its_claim(monkeypatch):
    assert verdict(section9_uniform, "9-theorem-9-3-additional") == "corrected"
    original = corrections.over_distance
    monkeypatch.setattr(corrections, "over_distance", lambda *arguments: -original(*arguments))
    assert verdict(section9_uniform, "9-theorem-9-3-additional") == "failed"


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (lambda printed: equal(1, 2 if printed else 1), "corrected"),
        (lambda printed: equal(1, 1), "confirmed"),
        (lambda printed: equal(1, 1 if printed else 2), "failed"),
        (lambda printed: equal([1, mp.nan], [1, 1]), "failed"),
        (lambda printed: order(lambda scale: mp.nan, 1), "failed"),
        (lambda printed: order(lambda scale: scale**-0.5, 1), "failed"),
        (lambda printed: 1 / 0, "failed"),
    ],
)
def test_verdicts_follow_from_the_measurements(measure, expected):
    row = Claim("id", "where", "statement", measure, "corrected", "amendment").judge()
    assert row["verdict"] == expected
    assert summary([row], [])[1] == (expected != "failed")


def test_the_second_opinion_notices_an_error_of_1e_14():
    table = compute("ordinary_stokes", theta=[1, 1.5, 2])
    table.columns["exact_re"][1] *= 1 + 1e-14
    rows = list(review(FIGURES["ordinary_stokes"], table, "table"))
    assert [(row["quantity"], row["row"]) for row in rows if row["verdict"] == "failed"] == [("exact", 1)]
    assert not summary([], rows)[1]


def test_values_that_were_not_checked_are_counted_and_named(tmp_path):
    (tmp_path / "own").mkdir()
    reference = tmp_path / "own/reference.py"
    reference.write_text('def reference(p, row):\n    return {"a": lambda: 1, "b": None if row["x"] else lambda: 2}\n')
    columns = {"x": [0, 1, 2], "a": [1.0] * 3, "a_err": [0.0] * 3, "b": [2.0] * 3, "b_err": [0.0] * 3}
    kinds = {"a": {"kind": "real"}, "b": {"kind": "real"}}
    table = StoredTable(columns, {"figure": "own", "parameters": {}, "columns": kinds})
    write_rows(tmp_path / "some", "second_opinion", COLUMNS, review(Folder(reference.parent), table, "some"))
    reference.write_text(reference.read_text() + "def rows(table):\n    return []\n")
    write_rows(tmp_path / "none", "second_opinion", COLUMNS, review(Folder(reference.parent), table, "none"))
    concatenate(tmp_path / "all", [tmp_path / "some", tmp_path / "none"], [unchecked("study")])
    lines, passed = summary([], rows_of(tmp_path / "all"))
    assert passed and lines == [
        "Second opinion: 4 of 4 values in 1 tables agree; not checked: 2 sampled values, and 2 whole tables",
        "  not checked in some: b, rows 1, 2",
        "  not checked in none: a, every row; b, every row",
        "  not checked in study: every value",
    ]


@pytest.mark.parametrize(("value", "verdict"), [(0, "agrees"), (1e-10, "failed")])
def test_a_value_taken_for_zero_is_checked_at_a_low_precision(tmp_path, value, verdict):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/reference.py").write_text(
        "from mpmath import mp\n"
        f"def reference(p, row):\n    return {{'a': lambda: mp.mpf({value}) if mp.dps < 50 else mp.nan}}\n"
    )
    metadata = {"figure": "own", "parameters": {}, "columns": {"a": {"kind": "real"}}}
    table = StoredTable({"a": [0.0], "a_err": [1e-300]}, metadata)
    assert [row["verdict"] for row in review(Folder(tmp_path / "own"), table, "own")] == [verdict]
