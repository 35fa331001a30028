"""`hyperstokes explore`, in a real browser with no network, and through its own HTTP interface."""

import json
import shutil
import socket
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from hyperstokes import read_table
from hyperstokes.cli import explore, main

from support import Workspace

expect.set_options(timeout=60_000)
ENDLESS = """from hyperstokes.kit.compute import Table


def compute(p, table: Table):
    while True:
        pass
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    workspace = Workspace.copy_to(tmp_path_factory.mktemp("explored") / "my project")
    workspace.hyperstokes("new", "mine")
    return workspace


@pytest.fixture(scope="module")
def server(project):
    with project.explorer("ghost") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("needs chromium")
    with sync_playwright() as playwright:
        rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=chromium, args=[rules])


@pytest.fixture
def page(browser, server):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.goto(server.address)
    picture(page)
    yield page
    page.close()
    assert faults == []


def picture(page, state="ready"):
    expect(page.locator("body")).to_have_attribute("data-state", state)
    return page.locator("#picture").get_attribute("src")


def enter(page, key, text):
    page.get_by_label(key, exact=True).fill(text)
    page.get_by_label(key, exact=True).press("Enter")


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return Path(download.value.path())


def test_the_picture_follows_and_the_saved_block_gives_the_same_table(project, page):
    first, config = picture(page), project.path / "config.yaml"
    before = config.read_text()
    expect(page.locator("#caption")).to_contain_text("collinear singulants")
    expect(page.locator("#plane")).to_contain_text("σ₁")
    enter(page, "N0", "31")
    assert picture(page) != first
    enter(page, "sigma0", r"\frac{3}{2}i")
    enter(page, "theta", "{from: 60°, to: 2pi/3, points: 101}")
    picture(page)
    expect(page.locator("#gaps")).to_contain_text("on one ray")
    table, pdf = downloaded(page, "Download table"), downloaded(page, "Download PDF")

    for name, reply in (("sharper", "already has"), ("ghost", "already a target"), ("a: b", "up to 64 letters")):
        enter(page, "Name to save under", name)
        page.get_by_role("button", name="Save as variant").click()
        expect(page.locator("#saved")).to_contain_text(reply)
    assert config.read_text() == before
    enter(page, "Name to save under", "kept")
    page.get_by_role("button", name="Save as variant").click()
    expect(page.locator("#saved")).to_contain_text("snakemake --cores 8 kept")
    block = page.locator("#block").text_content().removeprefix("variants:")
    assert config.read_text().replace(block + "\n", "") == before
    project.snakemake("kept")
    assert (project.path / "data/kept/fig07_ghost.parquet").read_bytes() == table.read_bytes()
    assert (project.path / "figures/kept/fig07_ghost.pdf").read_bytes() == pdf.read_bytes()
    assert read_table(table).attrs["parameters"]["N0"] == "31"


def test_a_bad_or_costly_value_gets_a_message_and_keeps_the_picture(page):
    first = picture(page)
    enter(page, "sigma0", "<img src=x onerror=alert(1)>")
    assert picture(page, "refused") == first and page.locator("#problem img").count() == 0
    expect(page.get_by_role("alert")).to_contain_text("<img src=x")
    expect(page.get_by_label("sigma0", exact=True)).to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Reset").click()
    assert picture(page) == first
    enter(page, "theta", "{points: 100000}")
    assert picture(page, "refused") == first
    page.get_by_role("button", name="Compute anyway").click()
    expect(page.locator("#status")).to_contain_text("/100000")
    enter(page, "theta", "auto")
    assert picture(page) == first


def test_sliders_the_optimal_switch_and_the_pin(page):
    enter(page, "abs_z", "40")
    picture(page)
    expect(page.locator("#warnings")).to_contain_text("N0: optimal")
    page.get_by_label("Optimal truncations").check()
    picture(page)
    expect(page.locator("#warnings li")).to_have_count(0)
    page.get_by_label("Pin this curve").check()
    page.get_by_label("sigma1 modulus").press("PageUp")
    pinned = picture(page)
    assert page.get_by_label("sigma1", exact=True).input_value() == "1.95i", "the argument stays as it was"
    expect(page.locator("#pinned")).to_have_text("Pinned (pale): sigma1 = i*sqrt(2)")
    page.get_by_label("Pin this curve").uncheck()
    plain = picture(page)
    page.get_by_label("Optimal truncations").uncheck()
    assert picture(page) == plain != pinned and page.get_by_label("N1", exact=True).input_value() == "78"


def test_a_problem_is_edited_and_saved(project, page):
    page.select_option("#subject", label="bessel: borel")
    first = picture(page)
    page.get_by_label("parameters nu: modulus").press("PageUp")
    assert picture(page) != first
    enter(page, "equation", "w'' = (z^2/4 + nu) w")
    picture(page)
    enter(page, "Name to save under", "weber")
    page.get_by_role("button", name="Save as problem").click()
    expect(page.locator("#saved")).to_contain_text("problem_weber")
    expect(page.locator("#subject")).to_contain_text("weber: smoothing")
    project.snakemake("data/problem_weber_borel.parquet")
    built = project.path / "data/problem_weber_borel.parquet"
    assert built.read_bytes() == downloaded(page, "Download table").read_bytes()


def test_a_projects_own_figure_and_one_that_never_ends(project, server):
    own, file = {"subject": "figures.mine/mine", "typed": {}}, project.path / "scripts/mine/compute.py"
    assert [message.get("coarse") for message in server.ask("view", own) if "picture" in message] == [True, None]
    file.write_text(ENDLESS.replace("pass", "1 / 0"))
    assert "compute.py, line 6: ZeroDivisionError" in server.ask("view", own)[-1]["error"]
    file.write_text(ENDLESS)
    with server.request("view", own) as stuck:
        assert "picture" in server.ask("view", {"subject": "figures.ghost/ghost", "typed": {}})[-1]
        assert json.loads(stuck.read()) == {"superseded": True}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"X-Token": ""}, 403),
        ({"X-Token": "wrong"}, 403),
        ({"Origin": "http://elsewhere.invalid"}, 403),
        ({"Host": "elsewhere.invalid"}, 400),
        ({}, 200),
    ],
)
def test_only_its_own_page_can_drive_it(server, headers, status):
    with server.request("listing", {}, headers) as reply:
        assert reply.status == status


def test_text_is_one_value_and_a_malformed_request_is_refused(server):
    (reply,) = server.ask("view", {"subject": "figures.ghost/ghost", "typed": {"N0": "30\nN1: 5"}})
    assert reply["error"] == "N0: expected one value, on one line"
    with server.request("view", []) as reply:
        assert reply.status == 400


def test_it_binds_to_loopback_and_says_when_it_cannot(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match=r"127\.0\.0\.1.*--port"):
        main(["explore", "--no-browser", "--port", str(taken.getsockname()[1])])


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(explore, "find_spec", lambda name: None)
    with pytest.raises(SystemExit, match=r"(?s)pip install starlette uvicorn.*hyperstokes\[explore\]"):
        main(["explore"])


def test_an_unknown_figure_is_refused(project):
    assert "did you mean ghost?" in project.hyperstokes("explore", "gost", succeeds=False)
