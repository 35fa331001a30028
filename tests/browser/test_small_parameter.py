"""Typing an equation with a small parameter, in a real browser."""

from playwright.sync_api import expect
from test_explorer import browser, enter, field, page, picture, project, server  # noqa: F401


def test_typing_eps_leads_to_the_stokes_graph(page):  # noqa: F811
    page.get_by_role("button", name="New problem").click()
    enter(page, "equation", "eps y' + y = 1/x")
    expect(page.get_by_text("type eps in this field")).to_be_visible()
    enter(page, "small", "eps")
    expect(page.get_by_text("give x a value")).to_be_visible()
    enter(page, "x", "1+i")
    assert picture(page)
    expect(field(page, "radius")).to_be_visible()
