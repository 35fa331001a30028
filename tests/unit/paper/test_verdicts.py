"""That the ledger and the second opinion can fail."""

import pytest
from mpmath import mp

from hyperstokes.paper.applications import pseudo_parabolic
from hyperstokes.paper.claims.ledger import Claim, equal, order
from hyperstokes.paper.claims.reporting import summary
from hyperstokes.paper.claims.sections import appendix_c, section9_uniform
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.special.laws import corrections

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
