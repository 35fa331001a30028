"""The site of `make docs`, with a gallery of one picture. Building it follows the tutorials."""

import pkgutil
import re
import sys
from importlib import import_module

import pytest
from playwright.sync_api import expect

import hyperstokes
from hyperstokes import kit, tables
from hyperstokes.pipeline.figures.drawing import drawn

from offline import offline_page
from support import FIGURES, ROOT, compute, configure
from tools.manual import reference
from tools.manual.__main__ import lay_out, main, rendered
from tools.manual.mathml import mathml
from tools.manual.tutorials import followed

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning:myst_parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    project, table = tmp_path_factory.mktemp("manual"), compute("ghost", theta={"points": 9})
    tables.write(project / "data/fig07_ghost.parquet", table)
    drawn(FIGURES["ghost"], table, configure("{}").style).save([project / "figures/fig07_ghost.png"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["manual", str(project / "site"), "--gallery", str(project)])
        try:
            main()
        except SystemExit as refusal:  # pytest cannot report one from a fixture
            pytest.fail(str(refusal))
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
    with offline_page() as page:
        page.goto((site / "docs/latex.html").as_uri())
        expect(page.locator("math msub").first).to_be_visible()
        page.goto((site / "gallery.html").as_uri())
        assert page.locator("article img").first.evaluate("image => image.naturalWidth") > 500
        page.get_by_role("textbox", name="Search").fill("stokes_multiplier")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="hyperstokes.Problem.stokes_multiplier").click(timeout=60_000)
        expect(page.locator("dt:target")).to_contain_text("stokes_multiplier(k")
        for name in ("Series", "smoothing_law"):  # kit has these too
            page.goto(f"{(site / 'search.html').as_uri()}?q={name}")
            expect(page.locator(".search-summary")).to_contain_text("Search finished", timeout=60_000)
            in_kit = page.locator("ul.search a").evaluate_all("links => links.map(link => link.href.includes('/kit.'))")
            expect(page.locator("ul.search a").first).to_have_text(re.compile(rf"\.{name}$"))
            assert in_kit == sorted(in_kit) and set(in_kit) == {False, True}


def test_the_reference_names_what_users_are_given():
    pages = {path: text for path, text in reference.pages().items() if "/kit." not in path}
    entries = re.findall(r"\{py:(?:function|method|property)\} .*\n.*", "".join(pages.values()))
    assert [entry for entry in entries if not re.search(r"(-> |:type: ')(?!Any|Number)", entry)] == []
    assert re.search(r"hyperterminant_ball\(.*\) -> acb \| ndarray", pages["reference/functions.md"])


@pytest.mark.parametrize(
    ("latex", "shown"),
    [(r"\cos t", "cos t"), (r"2\sin^2 t", "2 sin2 t"), (r"(a)\log|x|", "(a) log |x|"), (r"-\exp(x)y", "−exp(x)y")],
)
def test_a_function_keeps_its_space(latex, shown):
    assert re.sub("<.*?>", "", mathml(latex).replace("<mspace", " <mspace")) == shown


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/tutorial-*.md")), ids=lambda page: page.stem)
def test_a_tutorial_has_its_pictures_in_the_site(site, page):
    shown = re.findall(r'<img [^>]*src="../(_images/[^"]+)"', (site / f"docs/{page.stem}.html").read_text())
    assert len({(site / picture).read_bytes() for picture in shown}) == page.read_text().count("<!-- picture") > 0


STEPS = """```sh
mkdir inner && cd inner
```
```yaml
# given.yaml
answer: 42
```
```sh
cat given.yaml
```
```text
given ... 42
```
```pycon
>>> from pathlib import Path
```
```pycon
>>> Path.cwd().name, Path("a.png").write_text("x")
('inner', 1)
```
<!-- picture a.png: A picture -->
"""


def test_the_steps_of_a_tutorial_build_on_each_other(tmp_path):
    text = followed(tmp_path / "page.md", STEPS, tmp_path / "work")
    assert (tmp_path / re.search(r"!\[A picture\]\((.*)\)", text)[1]).read_text() == "x"


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("cat ", "false\ncat ", 8),
        ("... 42", "... 43", 11),
        ("'inner'", "'outer'", 17),
        ("a.png:", "b.png:", 21),
    ],
)
def test_a_step_that_goes_otherwise_is_named(tmp_path, old, new, line):
    with pytest.raises(SystemExit, match=f"page.md, line {line}: "):
        followed(tmp_path / "page.md", STEPS.replace(old, new), tmp_path / "work")


def test_a_broken_link_or_formula_fails_the_build(tmp_path, capsys):
    lay_out(tmp_path, {"index.md": "# A\n\n[page](absent.md) [heading](index.md#nowhere) $\\nosuch{x}$"})
    assert not rendered(tmp_path, tmp_path / "site")
    printed = capsys.readouterr().err
    assert "absent" in printed and "nowhere" in printed and "nosuch" in printed
