"""`hyperstokes explore`, in a real browser with no network, and through its own HTTP interface."""

import base64
import io
import json
import shutil
import socket
from math import factorial
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest
import yaml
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
    shutil.copytree(workspace.path / "scripts/mine", workspace.path / "scripts/faulty")
    (workspace.path / "scripts/faulty/parameters.py").write_text("1 / 0\n")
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
    page, faults = browser.new_context(viewport={"width": 1366, "height": 768}).new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.goto(server.address)
    picture(page)
    yield page
    page.context.close()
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
    expect(page.locator("#saved")).to_be_empty()
    page.get_by_role("button", name="Save as variant").click()
    expect(page.locator("#saved")).to_contain_text("snakemake --cores 8 kept")
    block = page.locator("#block").text_content().removeprefix("variants:")
    assert config.read_text().replace(block + "\n", "") == before
    project.snakemake("kept")
    assert (project.path / "data/kept/fig07_ghost.parquet").read_bytes() == table.read_bytes()
    assert (project.path / "figures/kept/fig07_ghost.pdf").read_bytes() == pdf.read_bytes()
    assert read_table(table).attrs["parameters"]["N0"] == "31"
    page.select_option("#subject", label="1. borel_plane")
    expect(page.locator("#saved")).to_be_empty()
    picture(page)


def test_a_bad_or_costly_value_gets_a_message_and_keeps_the_picture(page):
    first = picture(page)
    enter(page, "sigma0", "<img src=x onerror=alert(1)>")
    assert picture(page, "refused") == first and page.locator("#problem img").count() == 0
    expect(page.get_by_role("alert")).to_contain_text("<img src=x")
    expect(page.get_by_label("sigma0", exact=True)).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("button", name="Save as variant")).to_be_disabled()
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
    page.select_option("#subject", label="bessel")
    first = picture(page)
    page.get_by_label("nu modulus").press("PageUp")
    assert picture(page) != first
    enter(page, "equation", "w'' = (z^2/4 + nu) w")
    picture(page)
    enter(page, "Name to save under", "weber")
    page.get_by_role("button", name="Save as problem").dblclick()
    expect(page.locator("#subject")).to_contain_text("weber")
    project.snakemake("data/problem_weber_borel.parquet")
    expect(page.locator("#saved")).to_contain_text("problem_weber")
    built = project.path / "data/problem_weber_borel.parquet"
    assert built.read_bytes() == downloaded(page, "Download table").read_bytes()


def field(page, key):
    return page.get_by_label(key, exact=True)


def test_a_new_problem_is_shown_as_understood_and_asks_for_its_letters(project, page):
    page.get_by_role("button", name="New problem").click()
    expect(page.get_by_role("alert")).to_contain_text("Type an equation")
    typed = r"{w'' - w} = \frac{b}{z^2} w"  # YAML would take the braces, and in quotes a prime or the backslash
    enter(page, "equation", typed)
    expect(page.get_by_role("alert")).to_contain_text("Give b a value")
    assert "w''" in page.locator("#formula img").get_attribute("alt").replace("^{\\prime\\prime}", "''")
    expect(page.get_by_role("button", name="Save as problem")).to_be_disabled()
    enter(page, "b", "b=-3/16")
    picture(page)
    multipliers = read_table(downloaded(page, "Download table")).set_index(["k", "j"]).multiplier
    assert multipliers[0, 1] == pytest.approx(2**0.5 * 1j), "Bessel's, with nu = 1/4"
    enter(page, "Name to save under", "typed")
    page.get_by_role("button", name="Save as problem").click()
    expect(page.locator("#saved")).to_contain_text("problem_typed")
    saved = yaml.safe_load((project.path / "config.yaml").read_text())["problems"]["typed"]
    assert saved == {"equation": typed, "parameters": {"b": "-3/16"}}


def test_one_problem_can_be_typed_over_another(page):
    page.select_option("#subject", label="bessel")
    picture(page)
    enter(page, "equation", "w'' = z w")
    picture(page)
    expect(field(page, "nu")).to_have_count(0)
    enter(page, "equation", "w'' = (z + mass) w")
    enter(page, "parameters", "mass=0")
    picture(page)
    expect(field(page, "mass")).to_have_value("0")
    enter(page, "equation", "")
    enter(page, "f", "t^3/3 - y t")
    enter(page, "y", "1")
    picture(page)
    expect(page.locator("#block")).to_have_text("problems: explored: f: t^3/3 - y t parameters: {y: 1} abs_z: 10")
    expect(page.locator("#views")).to_contain_text("map")


def test_typing_over_an_example_keeps_no_letter_in_silence_and_marks_the_right_field(page):
    def marked():
        return [node.get_attribute("aria-label") for node in page.locator('[aria-invalid="true"]').all()]

    page.select_option("#subject", label="pearcey")
    picture(page)
    expect(page.locator("#caution")).to_be_hidden()
    for key, mistake, mended in (("g", "(1 + t", "1"), ("path", "-inf, 2 +", "")):
        enter(page, key, mistake)
        picture(page, "refused")
        assert marked() == [key]
        enter(page, key, mended)
    enter(page, "f", "x^3/3 - a x")
    expect(page.locator("#caution")).to_contain_text("x is a parameter only because it has a value")
    enter(page, "equation", "w'' = x w")
    enter(page, "f", "")
    picture(page)
    expect(page.locator("#block")).to_have_text("problems: explored: equation: w'' = x w")
    enter(page, "parameters", "b")
    assert marked() == ["parameters"]
    for button in ("Download table", "Download CSV", "Download PDF", "Save as problem"):
        expect(page.get_by_role("button", name=button)).to_be_disabled()
    enter(page, "parameters", "")
    multipliers = read_table(downloaded(page, "Download table")).set_index(["k", "j"]).multiplier
    assert abs(multipliers[0, 1]) == pytest.approx(1), "Airy's"
    enter(page, "equation", "w'' = (x + t) w")
    expect(page.get_by_role("alert")).to_contain_text("Give t a value")
    enter(page, "equation", "y' + y^2 = 1 + 1/x")
    enter(page, "leading", "1 +")
    picture(page, "refused")
    assert marked() == ["leading"]


def test_coefficients_are_pasted_and_saved_and_a_stopped_view_keeps_its_fields(project, server, page):
    terms = [str((-1) ** r * factorial(r)) for r in range(14)]
    page.get_by_role("button", name="New problem").click()
    enter(page, "coefficients", "{" + ", ".join(terms) + "}")
    first = picture(page)
    enter(page, "coefficients", column := "\n".join(f"{r}\t{term}" for r, term in enumerate(terms)))
    assert picture(page) == first
    enter(page, "Name to save under", "pasted")
    page.get_by_role("button", name="Save as problem").click()
    expect(page.locator("#subject")).to_contain_text("pasted")
    assert yaml.safe_load((project.path / "config.yaml").read_text())["problems"]["pasted"] == {"coefficients": column}
    page.select_option("#subject", label="pasted")
    assert picture(page) == first and field(page, "coefficients").input_value() == column.replace("\t", " ")

    # The server's own lines up to where it starts to compute, and then what it says when time is up.
    stopped = json.dumps({"error": "These values were stopped.", "costly": True}) + "\n"
    subject = {"subject": "problems.pasted/problem_series_smoothing", "typed": {"theta": "[0]"}}
    form, used, *_ = (json.dumps(message) + "\n" for message in server.ask("view", subject))
    for lines, has_cells in ((form + used, False), (form, True)):
        page.route("**/api/view", lambda route, _, lines=lines: route.fulfill(body=lines + stopped))
        page.locator("#views").get_by_role("button", name="smoothing").click()
        picture(page, "refused")
        assert field(page, "theta").is_visible() and field(page, "cells").is_visible() == has_cells


def form_of(server, subject, **typed):
    return next(m["form"] for m in server.ask("view", {"subject": subject, "typed": typed}) if "form" in m)


def test_a_letter_of_the_last_problem_is_not_in_the_way(server):
    form = form_of(server, "examples.pearcey/problem_borel", f="", equation="y'' = (x + b) y")
    assert form["letters"] == ["b"] and "g" not in form["fields"]


def test_a_blank_problem_takes_a_nonlinear_equation_with_its_leading_term(server):
    typed = {"equation": "y''' + y' + y^2 = 0", "leading": "c/x"}
    form = form_of(server, "new.new/problem_borel", **typed)
    assert form["letters"] == ["c"] and "leading" in form["fields"]
    typed = {"equation": "y'' = 6 y^2 - x", "leading": "sqrt(x/6)"}
    assert "picture" in server.ask("view", {"subject": "new.new/problem_borel", "typed": typed})[-1]
    del typed["leading"]
    assert (
        "choose with leading" in server.ask("view", {"subject": "new.new/problem_borel", "typed": typed})[-1]["error"]
    )


def test_the_singulants_are_those_of_the_series_in_the_picture(server):
    asked = {"subject": "examples.ghostly/problem_smoothing", "typed": {"theta": "[0]"}}
    shown = server.ask("view", asked)[-1]
    rows = server.ask("parquet", {"id": shown["id"]})[-1]["content"]
    k = json.loads(pq.read_schema(io.BytesIO(base64.b64decode(rows))).metadata[b"hyperstokes"])["line"]["k"]
    assert all(name.endswith(f"λ{k}") for name in shown["singulants"])
    assert sorted(shown["singulants"].values()) == [[-2, 0], [-1, 0]], "from the exponent 0 to -1 and -2"


def test_the_view_lives_in_the_address(page, server):
    first = picture(page)
    enter(page, "N0", "31")
    second = picture(page)
    page.get_by_label("Pin this curve").check()
    enter(page, "theta", "{points: 21}")
    third = picture(page)
    page.reload()
    assert picture(page) == third != second
    expect(page.locator("#pinned")).to_have_text("Pinned (pale): theta = auto")
    tab = page.context.new_page()
    tab.goto(page.url.replace(server.token, "wrong"))
    expect(tab.get_by_role("alert")).to_contain_text("with its token")
    tab.goto(page.url)
    expect(tab.locator("#picture")).to_have_attribute("src", third)
    for expected in (second, second, first):
        page.go_back()
        expect(page.locator("#picture")).to_have_attribute("src", expected)
    expect(field(page, "N0")).to_have_value("30.3")


def test_values_are_read_off_a_curve_and_the_sweep_is_zoomed(page):
    def table():
        return np.genfromtxt(downloaded(page, "Download CSV"), delimiter=",", names=True)

    def read_at(x):
        page.mouse.move(box["x"] + x * box["width"], box["y"] + box["height"] / 2)
        return [float(text.split()[0]) for text in page.locator("#readout output").all_text_contents()]

    whole, box = table(), page.locator("#picture").bounding_box()
    (start, *_), (stop, value, *_) = read_at(0.4), read_at(0.6)
    (row,) = whole[abs(whole["theta"] - stop) < 1e-6]
    assert value == pytest.approx(np.hypot(row["exact_re"], row["exact_im"]), rel=1e-7)
    page.get_by_label("Pin this curve").check()
    read_at(0.6)
    page.mouse.down()
    read_at(0.4)
    page.mouse.up()
    picture(page)
    zoomed = table()["theta"]
    assert len(zoomed) == len(whole) and zoomed[[0, -1]] == pytest.approx([start, stop], abs=(stop - start) / 50)
    assert start < read_at(0.35)[0] < read_at(0.65)[0] < stop - (stop - start) / 10, "the pin must not widen the axes"
    page.get_by_role("button", name="Whole sweep").click()
    expect(field(page, "theta")).to_have_value("auto")


def test_a_pinned_sketch_keeps_its_size(page):
    page.select_option("#subject", label="11. steepest_descent")
    picture(page)
    alone = page.locator("#picture").bounding_box()["width"]
    page.get_by_label("Pin this curve").check()
    enter(page, "t", "2")
    picture(page)
    for image in ("#picture", "#pinned-picture"):
        assert page.locator(image).bounding_box()["width"] >= 0.95 * alone > 600
    expect(page.locator("#pinned-picture")).to_be_in_viewport(ratio=0.9)


def test_the_server_too_refuses_to_save_a_bad_field(project, server):
    before = (project.path / "config.yaml").read_bytes()
    shown = server.ask("view", {"subject": "figures.ghost/ghost", "typed": {"theta": "[1]"}})[-1]
    for typed, cause in (({"N0": "many"}, "N0"), ({"N0": "29"}, "have changed")):
        assert cause in server.ask("save", {"id": shown["id"], "name": "bad", "typed": typed})[-1]["error"]
    assert (project.path / "config.yaml").read_bytes() == before


def test_a_request_cannot_name_a_file_outside_the_project(project, server):
    outside = project.path.parent / "outside.txt"
    outside.write_text("private\n")
    (project.path / "link.txt").symlink_to(outside)
    for file in (str(outside), "../outside.txt", "data/../../absent.txt", "link.txt", "~/x", ".git/config"):
        (reply,) = server.ask("view", {"subject": "new.new/problem_borel", "typed": {"coefficients": file}})
        assert "only files inside a project" in reply["error"]


def test_a_broken_figure_is_listed_with_its_fault(page):
    page.select_option("#subject", label="faulty")
    expect(page.get_by_role("alert")).to_contain_text("parameters.py, line 1: ZeroDivisionError")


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


@pytest.mark.parametrize(
    "headers", [{"Host": "hub.invalid"}, {"Origin": "https://hub.invalid"}, {"X-Forwarded-Host": "hub", "X-Token": ""}]
)
def test_behind_a_proxy_it_points_to_a_tunnel(server, headers):
    with server.request("listing", {}, headers) as reply:
        assert f"ssh -L {server.port}:127.0.0.1:{server.port}" in reply.read().decode()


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
