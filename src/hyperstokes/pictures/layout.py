"""The one way in which a drawn picture is laid out, whoever owns its page. Lengths are in points.

Headings and the page's legends are fitted to the page, and the panels are placed. Then each panel's labels, ticks and
legend are fitted to its frame, and the panels placed again, until nothing changes. Only the placing differs: matplotlib
does it on a page of the figure's own size, `fitting` on one of given width, and the caller with axes of their own.
"""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.text import Text

from hyperstokes.pictures.legends import draw_legend, erase
from hyperstokes.pictures.sheet import BESIDE, LegendRequest, Sheet, frame_size, is_text_only
from hyperstokes.pictures.ticks import fit_ticks
from hyperstokes.pictures.wrapping import spaced, width_of, wrapped

SMALLEST_TYPE = 0.8  # of its size, for a label that cannot be broken
MOST_TITLE_LINES = 6  # of one paragraph
PASSES = 3  # at most: breaking a label changes its neighbours' room
# In sizes of the font.
PADDING = 0.3  # at each side of the page, and around each panel's labels
OVERHANG = 1.0  # by which a label may be longer than its side of the frame


class Layout:
    """`width` is that of the page, and `em` the size of its font. It can be run again after the panels have moved."""

    def __init__(self, page: Sheet, width: float, em: float) -> None:
        self.page, self.width, self.em = page, width, em
        self.page_room = width - 2 * PADDING * em
        self.room = width / page.parts_across - 2 * PADDING * em  # of each sheet
        self._given: dict[Text, tuple[str, float, str]] = {}  # the text and size as drawn, and the text as last set

    def fit_headings(self) -> None:
        for sheet, room in (dict.fromkeys(self.page.parts, self.room) | {self.page: self.page_room}).items():
            if heading := sheet.heading:
                self._fit(heading, room, sheet, MOST_TITLE_LINES)

    def run(self, place_panels: Callable[[], None]) -> None:
        for sheet in self.page.leaves:
            self._draw_page_legends(sheet)
        place_panels()
        for _ in range(PASSES):
            changes = [self._fit_panels(sheet) for sheet in self.page.leaves]
            if not any(changes):
                break
            place_panels()

    def _draw_page_legends(self, sheet: Sheet) -> None:
        for request in sheet.legends:
            request.spans_page = sheet.columns == 1 and request.place == "below" and sheet.host is None
            if request.panel is None and request.place in BESIDE:
                draw_legend(sheet, request, self.room)
            else:
                erase(request)  # until its panel is placed

    def _fit_panels(self, sheet: Sheet) -> bool:
        """Whether anything changed."""
        changes = [self._fit_labels(axes, sheet) for axes in sheet.axes]
        changes += [fit_ticks(axes) for axes in sheet.axes]
        for request in sheet.legends:
            is_of_panel = request.panel is not None or request.place not in BESIDE
            if is_of_panel and (request.drawn is None or any(changes)):
                draw_legend(sheet, request, self._legend_room(sheet, request))
                changes.append(request.drawn is not None)
        return any(changes)

    def _legend_room(self, sheet: Sheet, request: LegendRequest) -> float:
        if request.spans_page:
            return self.room
        width, _ = frame_size(request.panel or sheet.panels[0], original=request.place in BESIDE)
        return width + OVERHANG * self.em if request.place == "below" else width

    def _fit_labels(self, axes: Axes, sheet: Sheet) -> bool:
        width, height = frame_size(axes)
        overhang = OVERHANG * self.em
        across = min(width + overhang, self.room / sheet.columns)
        rooms: dict[Any, float] = {
            axes.title: width if axes.title.get_horizontalalignment() == "left" else across,
            axes.xaxis.label: across,
            axes.yaxis.label: height + (overhang / 2 if sheet.strips else overhang),
        }
        if is_text_only(axes):
            for text in axes.texts:
                if text.get_horizontalalignment() == "left":
                    rooms[text] = width * (1 - text.get_position()[0])
        changes = [self._fit(text, room, sheet) for text, room in rooms.items() if text not in sheet.spared]
        return any(changes)

    def _fit(self, text: Text, room: float, sheet: Sheet, most_lines: int | None = None) -> bool:
        """Shorten it, break it, or set it smaller; say whether it changed."""
        before = text.get_text()
        if text not in self._given or self._given[text][2] != before:
            self._given[text] = before, float(text.get_fontsize()), before
        given, size, _ = self._given[text]
        text.set_fontsize(size)
        font, markup, fitted = text.get_fontproperties(), text.get_parse_math(), given
        if width_of(given, font, markup) > room:
            fitted = wrapped(sheet.briefs.get(given, given), room, font, most_lines, markup)
            text.set_fontsize(size * max(SMALLEST_TYPE, min(1, room / max(1, width_of(fitted, font, markup)))))
        if markup:
            fitted = spaced(fitted, font)
        text.set_text(fitted)
        self._given[text] = given, size, fitted
        return fitted != before
