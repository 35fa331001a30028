"""Zooming a map and clicking on it, in a real browser."""

import mpmath as mp
import numpy as np
import pytest
from playwright.sync_api import expect
from test_explorer import browser, enter, field, page, picture, project, server  # noqa: F401


def test_a_click_takes_a_crossing_point_and_a_drag_a_window(page):  # noqa: F811
    def answer_to(action):
        action()
        picture(page)
        return page.evaluate("window.panels")[0]

    def place(panel, *value):
        frame, box = page.locator("#picture").bounding_box(), panel["box"]
        across, up = (
            (part - low) / (high - low) for part, (low, high) in zip(value, panel["map"]["limits"], strict=True)
        )
        x, y = box["left"] + across * (box["right"] - box["left"]), box["bottom"] + up * (box["top"] - box["bottom"])
        return frame["x"] + x * frame["width"], frame["y"] + y * frame["height"]

    def drag(start, stop):
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*stop)
        page.mouse.up()

    page.evaluate(
        """async () => {
            const { Reading } = await import(new URL("reading.js", document.querySelector("script[src]").src));
            const use = Reading.prototype.use;
            Reading.prototype.use = function (panels) { window.panels = panels; use.call(this, panels); };
        }"""
    )
    page.locator("#subject").select_option(label="New problem")
    enter(page, "f", "i (t^4/4 + c t^2/2) - x t")
    enter(page, "c", "3")
    enter(page, "x", "1+i")
    picture(page)
    page.get_by_role("button", name="map", exact=True).click()
    picture(page)
    enter(page, "cells", "20")
    panel = answer_to(lambda: enter(page, "map", "x"))
    panel = answer_to(lambda: page.mouse.click(*place(panel, 0.03, 3.2)))
    with mp.workdps(50):
        assert abs(mp.mpf(field(page, "x").input_value().removesuffix("i")) - mp.sqrt(5 + 3 * mp.sqrt(3))) < 1e-38
    panel = answer_to(lambda: drag(place(panel, -1, 4), place(panel, 1, 2.5)))
    assert np.ravel(panel["map"]["limits"]) == pytest.approx([-1, 1, 2, 4], abs=0.08)
    answer_to(page.get_by_role("button", name="Whole map").click)
    expect(field(page, "radius")).to_have_value("auto")
    enter(page, "x", "1")
    panel = answer_to(lambda: enter(page, "map", "x, c"))
    panel = answer_to(lambda: drag(place(panel, -1, 4), place(panel, 2, -2)))
    assert np.ravel(panel["map"]["limits"]) == pytest.approx([-1, 2, -2, 4], abs=0.15)
    answer_to(lambda: page.mouse.click(*place(panel, 0.5, 2)))
    assert [float(field(page, name).input_value()) for name in "xc"] == pytest.approx([0.5, 2], abs=0.05)
