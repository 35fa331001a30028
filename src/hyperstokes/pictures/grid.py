"""Moving a picture's panels into fewer columns, and the height that each then wants. Lengths are in points."""

import math
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes

from hyperstokes.pictures.sheet import POINTS_PER_INCH, STRIP_SHARE, Sheet, frame_size, is_text_only

# A panel's frame is flatter than its share of the page, since more labels go above and below it than beside it.
FRAME_SHAPE = 0.88
# The most height over width: in the figure's own columns, in fewer, and in one.
UPRIGHT_SHAPE, BOX_SHAPE, STACKED_SHAPE = 1.1, 0.7, 0.56
# In sizes of the font.
LEAST_HEIGHT = 8
FAIR_HEIGHT = 11  # given to a narrow panel, if the page has room
SQUARE_HEIGHT = 24  # a plane with equal scales may be this tall, however flat its figure was


class PanelGrid:
    """A sheet's panels as they were first arranged. Only a plain grid of equal cells can be arranged anew."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.cells = sheet, sheet.cells
        places: list[Any] = [cell[0].get_subplotspec() for cell in self.cells]
        self.columns = sheet.columns
        self.first_rows = len({place.rowspan.start for place in places}) or 1
        self.is_plain = len({place.get_geometry()[:2] for place in places}) == 1 and all(
            place.num1 == place.num2 and place.get_topmost_subplotspec() == place for place in places
        )
        self.across = self.columns
        self.row_shares: list[float] = []
        self._spec: Any = None
        self._labels = {axes: axes.get_ylabel() for cell in self.cells for axes in sheet.with_strip(cell[0])}

    @property
    def rows(self) -> list[list[Axes]]:
        panels = [cell[0] for cell in self.cells]
        return [panels[start : start + self.across] for start in range(0, len(panels), self.across)]

    def choices(self) -> list[int]:
        """The numbers of columns that fill the rows evenly, the most first."""
        if not self.is_plain:
            return [self.columns]
        count = len(self.cells)
        even = {math.ceil(count / math.ceil(count / across)) for across in range(1, self.columns + 1)}
        if count == 3 == self.columns:
            even.remove(2)  # a quarter of the page would be blank
        return sorted(even, reverse=True)

    def arrange(self, across: int) -> None:
        if not self.is_plain:
            return
        self.across = across
        self._spec = self.sheet.figure.add_gridspec(len(self._shares([1] * len(self.rows))), across)
        self.share_height([1] * len(self.rows))
        levels = 2 if self.sheet.strips else 1
        for index, (panel, *twins) in enumerate(self.cells):
            row, column = divmod(index, across)
            for level, axes in enumerate(self.sheet.with_strip(panel)):
                axes.set_subplotspec(self._spec[levels * row + level, column])
            for twin in twins:
                twin.set_subplotspec(self._spec[levels * row, column])
            if across != self.columns:
                self._relabel(index, column)

    def _relabel(self, index: int, column: int) -> None:
        """A label that served a whole row goes to whichever panel now starts one."""
        own = self.sheet.with_strip(self.cells[index][0])
        leaders = self.sheet.with_strip(self.cells[index - index % self.columns][0])
        for axes, leader in zip(own, leaders, strict=False):
            if not self._labels[axes] and axes.axison:
                axes.set_ylabel(self._labels[leader] if column == 0 else "")
            if axes.get_shared_y_axes().joined(axes, leader) and len(axes.get_shared_y_axes().get_siblings(axes)) > 1:
                axes.tick_params(labelleft=column == 0)

    def _shares(self, heights: list[float]) -> list[float]:
        if not self.sheet.strips:
            return heights
        return [share for height in heights for share in (height, STRIP_SHARE * height)]

    def share_height(self, heights: list[float]) -> None:
        self.row_shares = [round(height / sum(heights), 2) for height in heights]
        if self._spec is not None:
            self._spec.set_height_ratios(self._shares(heights))

    def total(self, heights: list[float]) -> float:
        """Of rows with these heights, and their strips."""
        return sum(self._shares(heights))

    def heights(self) -> list[float]:
        return [frame_size(row[0])[1] for row in self.rows]

    def wanted_heights(self, squeeze: float) -> list[float]:
        """For the widths that the panels have now. `squeeze` flattens them, as far as they stay legible."""
        return [max(self._wanted(panel, squeeze) for panel in row) for row in self.rows]

    def _wanted(self, panel: Axes, squeeze: float) -> float:
        em, width = float(rcParams["font.size"]), frame_size(panel)[0]
        if is_text_only(panel):
            tallest = max((text.get_window_extent().height for text in panel.texts), default=0)
            return float(tallest * POINTS_PER_INCH / panel.figure.dpi + em)
        shape = self.sheet.size[1] / self.total([1] * self.first_rows) / (self.sheet.size[0] / self.columns)
        if panel.name == "3d":
            height = width * shape
        elif isinstance(aspect := panel.get_aspect(), float):
            height = min(width * aspect * panel.get_data_ratio(), max(width * shape, SQUARE_HEIGHT * em))
        else:
            most = UPRIGHT_SHAPE if self.across == self.columns else STACKED_SHAPE if self.across == 1 else BOX_SHAPE
            height = max(width * min(FRAME_SHAPE * shape, most), min(width * UPRIGHT_SHAPE, FAIR_HEIGHT * em))
        return max(height * squeeze, LEAST_HEIGHT * em)
