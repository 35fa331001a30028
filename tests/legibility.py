"""Whether a picture can be read on the page."""

import re
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text
from matplotlib.transforms import Bbox

COLUMN, PAGE = {"width": "84mm", "font_size": 8}, {"width": "170mm"}


def shown_texts(figure):
    """The box of each text that is really drawn: matplotlib also keeps labels for ticks outside the limits."""
    boxes, draw_text = {}, Text.draw

    def noting(text, renderer):
        draw_text(text, renderer)
        if text.get_visible() and text.get_text().strip():
            boxes[text] = Text.get_window_extent(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", noting)
        figure.draw(RendererAgg(*figure.bbox.size, figure.dpi))
    return boxes


def assert_legible(figure, millimetres, least_points):
    assert figure.get_figwidth() * 25.4 == pytest.approx(millimetres, rel=1e-12)
    assert figure.get_figheight() * 25.4 < 240
    boxes = shown_texts(figure)
    assert len(boxes) >= 5
    for text, box in boxes.items():
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max), f"{text} leaves the page"
        assert text.get_fontsize() >= least_points
    for first, second in combinations(boxes, 2):
        assert not boxes[first].padded(-0.5).overlaps(boxes[second].padded(-0.5)), f"{first} overlaps {second}"


def tick_value(label, axis):
    """What a reader takes a label for, with the power of ten at the end of its axis."""
    numbers = []
    for text in (label.get_text(), axis.get_major_formatter().get_offset() or "1"):
        text = re.sub(r"\\mathdefault|[${}]", "", text).replace("−", "-")
        numbers.append(Fraction(re.sub(r"^(\\times)?10\^", "1e", text).replace(r"\times10^", "e")))
    return numbers[0] * numbers[1]


def assert_ticks_legible(figure):
    """Each axis that has labels has two or more, which stand apart and say where they are to 2% of the axis."""
    boxes, everyone = shown_texts(figure), []
    for axes in figure.axes:
        for index, axis in enumerate((axes.xaxis, axes.yaxis)):
            labels = [label for label in axis.get_ticklabels(which="both") if label in boxes]
            assert len(labels) >= 2 or not axis.get_ticklabels(), labels
            assert len({label.get_text() for label in labels}) == len(labels), labels
            span = abs(np.diff(axis.get_view_interval())[0])
            for label in labels:
                if r"\pi" not in label.get_text():
                    assert abs(tick_value(label, axis) - Fraction(label.get_position()[index])) < 0.02 * span, label
            everyone += [text for text in (*labels, axis.label, axis.get_offset_text()) if text in boxes]
    for text in everyone:
        assert figure.bbox.contains(*boxes[text].min) and figure.bbox.contains(*boxes[text].max), f"{text} is cut"
    for first, second in combinations(everyone, 2):
        shared = Bbox.intersection(boxes[first], boxes[second])
        # Short labels of two axes share a little of their boxes at the corner, and no ink.
        is_corner = shared and {first.get_ha(), second.get_ha()} == {"center", "right"}
        most = 0.75 * first.get_fontsize() * figure.dpi / 72 if is_corner else 0
        assert not shared or shared.width <= most, f"{first} overlaps {second}"
