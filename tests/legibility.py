"""Whether a picture can be read on the page."""

from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text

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
