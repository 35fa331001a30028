"""One real run from a checkout: the figures, `verify` and the report, and the docs that quote them."""

import re
from collections import Counter

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperstokes import read_table, tables
from hyperstokes.paper.claims.ledger import VERDICTS

from offline import offline_page
from support import EXTRA_FIGURES, FIGURES, ROOT


@pytest.fixture(scope="module")
def project(built_project):
    return built_project


@pytest.fixture(scope="module")
def claims(project):
    return read_table(project.path / "data/claims.parquet")


@pytest.mark.parametrize("figure", FIGURES.values(), ids=list(FIGURES))
def test_every_value_has_a_small_bound_and_a_documented_column(project, figure):
    frame = read_table(project.path / f"data/{figure.stem}.parquet")
    section = (ROOT / "docs/figures.md").read_text().split(f"{figure.number} `{figure.name}`")[1].split("\n## ")[0]
    for name, column in frame.attrs["columns"].items():
        assert f"`{name}`" in section
        if column["kind"] != "exact":
            assert np.isfinite(frame[name]).all() and (frame[f"{name}_err"] <= 1e-15 * abs(frame[name])).all()
            assert column["error"] == ("estimated" if figure.name == "ode_transseries" else "certified")
    assert len(frame) >= 401 or figure.number in (1, 3)


def test_side_tables(project):
    multipliers = read_table(project.path / "data/ode_stokes_multipliers.parquet").set_index("name").value
    assert multipliers["K02"] == pytest.approx(259.9407079243009 - 11.1324495022556j, rel=1e-15)
    integrals = read_table(project.path / "data/telegraph_integrals.parquet")
    assert sorted(np.sign(np.imag(integrals.x))) == [-1, 1]
    assert np.allclose(integrals.I_plus + integrals.I_minus, integrals.bessel_series, rtol=1e-15, atol=0)


def test_nothing_is_left_to_do(project):
    assert "Nothing to be done" in project.snakemake("all", "tables", "figures", "extra")


def test_the_ledger(project, claims):
    assert claims.id.is_unique and len(claims) >= 70 and "failed" not in set(claims.verdict)
    assert ((claims.verdict == "confirmed") == (claims.amendment == "")).all()
    assert re.search(r"Second opinion: (\d+) of \1 values in 22 tables", project.printed)


def test_errata_and_readme_follow_the_ledger(claims):
    listed = re.findall(r"`([\dABC]-[a-z0-9-]+)` \((corrected|restricted)\)", (ROOT / "docs/errata.md").read_text())
    claims = claims[~claims.id.str.startswith("law-")]
    differing = claims[claims.verdict != "confirmed"]
    assert sorted(listed) == sorted(zip(differing.id, differing.verdict, strict=True))
    counts = Counter(claims.verdict)
    headline = f"{len(claims)} claims: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)
    assert headline in " ".join((ROOT / "README.md").read_text().replace("*", "").split())


@pytest.fixture(scope="module")
def report_file(project):
    project.snakemake("all", "verify", "--report", "report.html")
    return project.path / "report.html"


def test_the_report_holds_every_result_and_links_to_no_server(report_file):
    page = report_file.read_text()
    for name in [figure.stem for figure in FIGURES.values()] + list(EXTRA_FIGURES):
        assert f"{name}.png" in page and f"{name}.parquet" in page
    assert "ledger.html" in page and "N0 = 30.3" in page
    assert not re.search(r"<(script|link|img)[^>]+(src|href)=.https?:", page), "it must work offline"


@pytest.fixture
def report(report_file):
    """The report in a headless browser that has no network."""
    with offline_page() as page:
        page.goto(report_file.as_uri())
        yield page


def choose(report, entry):
    report.reload()
    report.get_by_role("link", name=entry, exact=True).first.click()


def buttons(report, label):
    """Of the first row with this label: the one that opens it, and the one that describes it."""
    links = report.get_by_role("row").filter(has_text=label).first.get_by_role("link")
    return links.first, links.last


def test_the_report_in_a_browser(project, claims, report):
    expect(report.locator("#rulegraph canvas")).to_be_visible()
    choose(report, "Statistics")
    expect(report.locator("#runtimes canvas")).to_be_visible()

    choose(report, "Figures")
    for name in [*FIGURES, *EXTRA_FIGURES]:
        buttons(report, f": {name}")[0].click()
        assert report.locator("img[src^='data:image/png']").evaluate("e => e.decode().then(() => e.naturalWidth)") > 500
    buttons(report, "Figure 07")[1].click()
    expect(report.get_by_text("N0 = 30.3")).to_be_visible()

    choose(report, "Tables")
    for name in [*(figure.stem for figure in FIGURES.values()), *EXTRA_FIGURES]:
        expect(buttons(report, name)[0]).to_have_attribute("download", f"{name}.parquet")
    with report.expect_download() as download:
        buttons(report, "fig07_ghost")[0].click()
    assert download.value.path().read_bytes() == (project.path / "data/fig07_ghost.parquet").read_bytes()

    choose(report, "Ledger")
    buttons(report, "Every claim")[0].click()
    ledger = report.frame_locator("iframe")
    expect(ledger.get_by_role("row")).to_have_count(len(claims) + 2)
    for statement in claims.statement[claims.statement.str.contains("<")]:
        expect(ledger.get_by_text(statement).first).to_be_attached()


def test_a_failed_row_fails_the_target(project):
    path = project.path / "data/claims.parquet"
    ledger = tables.read(path)
    ledger.columns["verdict"][0] = "failed"
    tables.write(path, ledger)
    assert f"FAILED {ledger.columns['id'][0]}" in project.snakemake("verify", succeeds=False)
