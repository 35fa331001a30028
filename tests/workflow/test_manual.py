"""The site of `make docs`, with a gallery of one picture."""

import pkgutil
import re
import shutil
import sys
from importlib import import_module

import pytest
from playwright.sync_api import expect, sync_playwright

import hyperstokes
from hyperstokes import kit, tables
from hyperstokes.pipeline.figures.drawing import drawn

from support import FIGURES, compute, configure
from tools.manual.__main__ import lay_out, main, rendered

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning:myst_parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    project, table = tmp_path_factory.mktemp("manual"), compute("ghost", theta={"points": 9})
    tables.write(project / "data/fig07_ghost.parquet", table)
    drawn(FIGURES["ghost"], table, configure("{}").style).save([project / "figures/fig07_ghost.png"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["manual", str(project / "site"), "--gallery", str(project)])
        main()
    return project / "site"


def test_the_reference_holds_every_public_name_and_all_of_kit(site):
    entries = {
        name for page in site.glob("reference/*.html") for name in re.findall(r' id="([\w.]+)"', page.read_text())
    }
    wanted = {f"hyperstokes.{name}" for name in hyperstokes.__all__ if name != "approximations"}
    parts = [f"kit.{part.name}" for part in pkgutil.iter_modules(kit.__path__)]
    for module in (f"hyperstokes.{part}" for part in ["approximations", *parts]):
        wanted |= {f"{module}.{name}" for name in import_module(module).__all__}
    methods = ("Problem.stokes_multiplier", "Series.borel_sum", "Expansion.table", "kit.compute.Table.sweep")
    wanted |= {f"hyperstokes.{name}" for name in methods}
    assert len(parts) >= 4 and sorted(wanted - entries) == []


def test_the_site_in_a_browser_without_a_network(site):
    chromium = shutil.which("chromium") or pytest.skip("needs chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--host-resolver-rules=MAP * ~NOTFOUND"])
        page, faults = browser.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: faults.extend(re.findall("^http.*", request.url)))
        page.goto((site / "docs/latex.html").as_uri())
        expect(page.locator("math msub").first).to_be_visible()
        page.goto((site / "gallery.html").as_uri())
        assert page.locator("article img").first.evaluate("image => image.naturalWidth") > 500
        page.get_by_role("textbox", name="Search").fill("stokes_multiplier")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="hyperstokes.Problem.stokes_multiplier").click(timeout=60_000)
        expect(page.locator("dt:target")).to_contain_text("stokes_multiplier(k")
    assert faults == []


def test_a_broken_link_or_formula_fails_the_build(tmp_path, capsys):
    lay_out(tmp_path, {"index.md": "# A\n\n[page](absent.md) [heading](index.md#nowhere) $\\nosuch{x}$"})
    assert not rendered(tmp_path, tmp_path / "site")
    printed = capsys.readouterr().err
    assert "absent" in printed and "nowhere" in printed and "nosuch" in printed
