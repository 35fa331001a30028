"""Placing a picture's panels on a page of given width. Lengths are in points.

The panels go into as many columns as leave them legible, and the page is made as tall as they want. If text still
collides when the picture is laid out, the next try has fewer columns.
"""

import math
import warnings
from functools import partial
from typing import Any

from hyperstokes.pictures.collisions import collisions
from hyperstokes.pictures.grid import LEAST_HEIGHT, PanelGrid
from hyperstokes.pictures.layout import PADDING, PASSES, Layout
from hyperstokes.pictures.sheet import MM_PER_INCH, POINTS_PER_INCH, frame_size, is_colour_bar, is_text_only
from hyperstokes.pictures.style import USUAL_FONT_SIZE
from hyperstokes.pictures.ticks import has_ticks

TALLEST = 225 / MM_PER_INCH * POINTS_PER_INCH  # a journal's page, less a caption
TALLEST_SHAPE = 1.3  # height over width, for pages that are wider than a journal's
NARROWEST = 0.55  # of the width that a figure gave its panel, both measured in sizes of their fonts
BAR_ASPECT = 20  # matplotlib's, for a colour bar
SURFACE_ZOOM = 0.92
SETTLED = 0.5  # a change of height that needs no new layout
# In sizes of the font.
ROW_LABELS = 5  # about what a row's ticks, label and title take
LEAST_FRAME = 3  # a panel with a shorter side shows nothing


class FitWarning(UserWarning):
    """A picture's text overlaps or leaves the page, at the size that was asked for."""


class Fitter:
    """`height` is that of the page, if it is given too."""

    def __init__(self, layout: Layout, height: float | None) -> None:
        self.layout, self.page, self.figure, self.em = layout, layout.page, layout.page.figure, layout.em
        self.height, self.tallest = height, height or max(TALLEST, TALLEST_SHAPE * layout.width)
        self.grids = [PanelGrid(sheet) for sheet in self.page.leaves]
        self.down = math.ceil(len(self.grids) / self.page.parts_across)  # rows of sheets
        self._ticks = {
            axis: (
                axis.get_major_locator(),
                axis.get_major_formatter(),
                axis.get_major_ticks(1)[0].label1.get_rotation(),
            )
            for axes in filter(has_ticks, self.figure.axes)
            for axis in (axes.xaxis, axes.yaxis)
        }

    def fit(self) -> list[str]:
        """What still collides in the best of the arrangements, in which the picture is left."""
        padding = PADDING * self.em / POINTS_PER_INCH
        self.figure.set_layout_engine("constrained", h_pad=padding, w_pad=padding, hspace=0, wspace=0.03)
        for axes in self.figure.axes:
            if axes.name == "3d":
                _draw_in(axes)
            elif is_colour_bar(axes):
                axes.set_axes_locator(partial(_slim_bar, axes.get_axes_locator(), self.em))
            elif is_text_only(axes):
                for text in axes.texts:
                    text.set_in_layout(False)  # the panel is sized for it instead
        tried: dict[int, list[str]] = {}
        for across in self._choices():
            tried[across] = self._attempt(across)
            if not tried[across]:
                break
        best = min(tried, key=lambda across: len(tried[across]))
        return tried[best] if best == across else self._attempt(best)

    def settle(self) -> None:
        """Place the panels, on a page that is as tall as they now need."""
        self._solve()
        for _ in range(PASSES):  # the margins of a panel with equal scales are misjudged until it fills its room
            before, shares = self.figure.get_figheight(), self._shares()
            self._settle_height()
            if abs(self.figure.get_figheight() - before) * POINTS_PER_INCH < SETTLED and shares == self._shares():
                return
            self._solve()

    def _shares(self) -> list[list[float]]:
        return [grid.row_shares for grid in self.grids]

    def _choices(self) -> list[int]:
        """Numbers of columns to try. The first is the most that are wide enough, unless those run off a page."""
        grid = self.grids[0]
        choices = grid.choices()
        usual = POINTS_PER_INCH * grid.sheet.size[0] / grid.columns / USUAL_FONT_SIZE
        most_rows = self.tallest / self.down / (self.em * (grid.total([LEAST_HEIGHT]) + ROW_LABELS))
        wide = [across for across in choices if self.layout.room / across / self.em >= NARROWEST * usual] or choices[
            -1:
        ]
        short = [across for across in choices if math.ceil(len(grid.cells) / across) <= most_rows] or choices[:1]
        return [across for across in choices if across <= max(wide[0], short[-1])]

    def _attempt(self, across: int) -> list[str]:
        for axis, (locator, formatter, rotation) in self._ticks.items():  # as they were before any thinning
            axis.set(major_locator=locator, major_formatter=formatter)
            axis.set_tick_params(rotation=rotation)
        for grid in self.grids:
            grid.arrange(min(across, grid.columns))
        rows = self.down * len(self.grids[0].rows)
        self._resize(self.tallest + rows * 2 * (LEAST_HEIGHT + ROW_LABELS) * self.em)  # too tall, so nothing collapses
        self.layout.run(self.settle)
        frames = [frame_size(panel, original=False) for sheet in self.page.leaves for panel in sheet.panels]
        crushed = any(min(frame) < LEAST_FRAME * self.em for frame in frames)
        return collisions(self.figure) + (["a panel is too small to read"] if crushed else [])

    def _resize(self, height: float) -> None:
        self.figure.set_size_inches(self.layout.width / POINTS_PER_INCH, height / POINTS_PER_INCH)

    def _solve(self) -> None:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "constrained_layout not applied")  # the collisions will tell
            self.figure.get_layout_engine().execute(self.figure)

    def _settle_height(self) -> None:
        """Change the page's height by what the panels lack, or have to spare."""
        present = POINTS_PER_INCH * self.figure.get_figheight()
        if not all(grid.is_plain for grid in self.grids):
            shape = self.page.size[1] / self.page.size[0]
            self._resize(self.height or self.layout.width * shape + ROW_LABELS * self.em)
            return
        labels = present - self.down * min(grid.total(grid.heights()) for grid in self.grids)
        frames = self.down * max(grid.total(grid.wanted_heights(1)) for grid in self.grids)
        squeeze = min(1, (self.tallest - labels) / frames)
        for grid in self.grids:
            grid.share_height(grid.wanted_heights(squeeze))
        frames = self.down * max(grid.total(grid.wanted_heights(squeeze)) for grid in self.grids)
        self._resize(self.height or labels + frames)


def _slim_bar(locate: Any, em: float, axes: Any, renderer: Any) -> Any:
    """Where a colour bar goes. It is kept as thin as the type, or it would thicken with the stack beside it."""
    box = locate(axes, renderer) if locate else axes.get_position(original=True)
    aspect = max(BAR_ASPECT, max(frame_size(axes)) / em)
    axes.set_box_aspect(aspect if (axes.get_box_aspect() or 1) >= 1 else 1 / aspect)
    return box


def _draw_in(axes: Any) -> None:
    """The layout leaves no room for a surface's axis labels, so they come closer, and its box shrinks."""
    axes.set_box_aspect(axes.get_box_aspect(), zoom=SURFACE_ZOOM)
    axes.tick_params(pad=-1)
    axes.xaxis.labelpad = axes.yaxis.labelpad = 0
    axes.zaxis.labelpad = -3
