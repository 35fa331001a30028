"""What is known of a drawn picture besides its artists: enough to restyle it, and to lay it out anew."""

from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes
from matplotlib.text import Text

POINTS_PER_INCH, MM_PER_INCH = 72, 25.4
STRIP_SHARE = 0.36  # the height of an error strip, over that of its panel
STRIP_EXTRA = 0.22  # what strips add to a picture's height, in heights of a one-panel figure
STOKES_LABEL = "Stokes line"  # how the legend's entry for one starts
BESIDE = ("below", "right")  # the places of a legend that are outside the panels


@dataclass
class Entry:
    handle: Any
    label: str


@dataclass
class LegendRequest:
    """A legend that was asked for. Without a panel it is that of the whole picture."""

    entries: list[Entry]
    columns: int
    panel: Axes | None = None
    under: Axes | None = None  # the panel's strip
    place: str = "below"
    spans_page: bool = False  # as it may when its panel has a row to itself
    drawn: Any = None


@dataclass(eq=False)
class Sheet:
    """One figure's drawing: a whole page, a part of a study's, or a panel in the caller's axes."""

    figure: Any  # a matplotlib figure or subfigure
    size: tuple[float, float]  # in inches, as its `draw` asked
    strips: dict[Axes, Axes] = field(default_factory=dict)  # by panel
    legends: list[LegendRequest] = field(default_factory=list)
    briefs: dict[str, str] = field(default_factory=dict)  # by the label that each stands for
    own_heights: set[Axes] = field(default_factory=set)  # panels that a single `ylim` leaves alone
    parts: list["Sheet"] = field(default_factory=list)
    parts_across: int = 1
    host: Axes | None = None  # the caller's axes; the rest of their figure is then none of ours
    spared: set[Any] = field(default_factory=set)  # what was in those axes before

    @property
    def axes(self) -> list[Axes]:
        return [self.host] if self.host else list(self.figure.axes)

    @property
    def heading(self) -> Text | None:
        return next((text for text in self.figure.texts if text.get_text() == self.figure.get_suptitle()), None)

    @property
    def columns(self) -> int:
        places: list[Any] = [cell[0].get_subplotspec() for cell in self.cells]
        return max((place.get_gridspec().ncols for place in places), default=1)

    @property
    def leaves(self) -> list["Sheet"]:
        """The sheets that hold panels."""
        return self.parts or [self]

    @property
    def cells(self) -> list[list[Axes]]:
        """The axes of its grid in reading order, without strips and colour bars. Twins share a cell."""
        cells: dict[tuple[float, float], list[Axes]] = {}
        for axes in [] if self.host else self.axes:
            place = axes.get_subplotspec()
            if place is not None and not is_colour_bar(axes) and axes not in self.strips.values():
                rows, columns = place.get_gridspec().get_geometry()
                corner = place.rowspan.start / rows, place.colspan.start / columns
                cells.setdefault((0, len(cells)) if _is_nested(axes) else corner, []).append(axes)
        return [cells[corner] for corner in sorted(cells)]

    @property
    def panels(self) -> list[Axes]:
        """Those that show something other than text."""
        if self.host:
            return [self.host]
        return [cell[0] for cell in self.cells if cell[0].get_visible() and not is_text_only(cell[0])]

    def with_strip(self, panel: Axes) -> list[Axes]:
        return [panel, self.strips[panel]] if panel in self.strips else [panel]


def _is_nested(axes: Any) -> bool:
    return bool(axes.get_subplotspec().get_topmost_subplotspec() != axes.get_subplotspec())


def is_text_only(axes: Axes) -> bool:
    return not axes.axison and axes.name != "3d" and not axes.has_data()


def is_colour_bar(axes: Axes) -> bool:
    return axes.get_label() == "<colorbar>"


def frame_size(axes: Any, original: bool = True) -> tuple[float, float]:
    """The room that the layout gave these axes, in points; or the part of it that they fill, with equal scales."""
    width, height = axes.get_position(original).size * axes.figure.bbox.size * POINTS_PER_INCH / axes.figure.dpi
    return float(width), float(height)


def entries_of(panels: list[Axes]) -> list[Entry]:
    """What has a label, with the Stokes lines last."""
    handles: dict[str, Any] = {}
    for axes in panels:
        handles |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    return [Entry(handles[label], label) for label in sorted(handles, key=lambda text: text.startswith(STOKES_LABEL))]
