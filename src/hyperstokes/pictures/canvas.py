"""A picture in the making: what a figure's `draw` function is given."""

import warnings
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import ScaledTranslation
from numpy.typing import NDArray

from hyperstokes import tables
from hyperstokes.describing import fingerprint
from hyperstokes.files import replacing
from hyperstokes.names import Named, UnknownName, unknown
from hyperstokes.pictures.collisions import measuring
from hyperstokes.pictures.fitting import Fitter, FitWarning
from hyperstokes.pictures.formats import ImageInPgf, encoded
from hyperstokes.pictures.keys import AppliedStyle, StyleWarning
from hyperstokes.pictures.labels import parameter_line, problem_line
from hyperstokes.pictures.layout import Layout
from hyperstokes.pictures.restyling import restyle
from hyperstokes.pictures.sheet import (
    MM_PER_INCH,
    POINTS_PER_INCH,
    STRIP_EXTRA,
    STRIP_SHARE,
    LegendRequest,
    Sheet,
    entries_of,
)
from hyperstokes.pictures.style import Settings, StyledFigure, bold, is_fitted, respell_for_font, styled
from hyperstokes.pictures.wrapping import with_powers_raised, wrapped

WARNING_COLOUR = "#b3000c"
WARNING_LINES = 4
WARNING_SHARE = 0.95  # of the page's width
ROUNDING = 2.0**-53  # of a double


class Canvas:
    """`canvas[name]` is a quantity of the table, and `canvas.figure` the matplotlib figure.

    Draw for 11 pt type on a page of any size. The style's keys, `width` among them, are applied afterwards.
    """

    def __init__(self, table: tables.StoredTable, style: Settings, within: Any = None) -> None:
        self.table, self.style, self._own = _NamedTable(table), style, within is None
        size = self._size(1, 1)
        self.figure: Any = within or StyledFigure(style, figsize=size, dpi=style["dpi"], layout="compressed")
        self.sheet = Sheet(self.figure, size)
        self.sweeps: list[Any] = []  # its panels of curves, for studies and the explorer to compare
        self.errors: dict[str, NDArray[Any]] = {}
        self.notes: list[str] = list(table.metadata.get("notes", []))
        self.misfit = ""  # why it does not fit its page, once it is finished
        self.applied = AppliedStyle(style)
        self._warning: Any = None

    def __getitem__(self, name: str) -> NDArray[Any]:
        columns = self.table.columns
        if name not in columns and not (f"{name}_re" in columns and f"{name}_im" in columns):
            quantities = dict.fromkeys(column.removesuffix("_re").removesuffix("_im") for column in columns)
            raise UnknownName(unknown("column", name, quantities))
        return np.array(self.table.values(name))

    def noise(self, *names: str) -> NDArray[Any]:
        """A bound on the error of a sum or difference of these quantities."""
        return np.sum([ROUNDING * abs(self[name]) + self[f"{name}_err"] for name in names], axis=0)  # type: ignore[no-any-return]

    def compare(self, label: str, error: NDArray[Any]) -> None:
        """Name an approximation's error, drawn or not. A study plots its worst value against the varied key."""
        self.errors[label] = error

    def brief(self, label: str, shorter: str) -> str:
        """Give a label a shorter form, for where it does not fit. Returns the label."""
        self.sheet.briefs[label] = shorter
        return label

    @property
    def size(self) -> tuple[float, float]:
        """In inches, before any fitting to a `width`."""
        return self.sheet.size

    def _size(self, wider: float, taller: float) -> tuple[float, float]:
        return float(self.style["size"][0]) * wider, float(self.style["size"][1]) * taller

    def resize(self, wider: float, taller: float) -> None:
        """Make the page this many times as wide, and as tall, as that of a figure with one panel."""
        self.sheet.size = self._size(wider, taller)
        if self._own:
            self.figure.set_size_inches(self.size)

    def panels(self, count: int = 1, wider: float | None = None, taller: float = 1) -> list[Axes]:
        """Axes side by side, on a page that is resized for them."""
        self.resize(wider or _widening(count), taller)
        return list(self.figure.subplots(1, count, squeeze=False)[0])

    def panels_with_strips(self, count: int = 1, taller: float = 1) -> list[tuple[Axes, Axes]]:
        """Panels, each with a low one under it for an error."""
        self.resize(_widening(count), taller + STRIP_EXTRA)
        rows = self.figure.subplots(2, count, squeeze=False, sharex="col", height_ratios=[1, STRIP_SHARE])
        self.sheet.strips |= dict(zip(*rows, strict=True))
        return list(zip(*rows, strict=True))

    def show_parameters(self, *keys: str) -> None:
        """Head the picture with the values of these keys."""
        self.figure.suptitle(parameter_line({key: self.table.parameters[key] for key in keys}), fontsize="medium")

    def show_problem(self, *remarks: str) -> None:
        """Head it with the problem as that was understood, and then the remarks, which may hold mathtext."""
        stored = [with_powers_raised(remark) for remark in self.table.metadata.get("remarks", [])]
        text = "\n".join(filter(None, [problem_line(self.table), *stored, *remarks]))
        self.figure.suptitle(text, fontsize="medium")

    def show_only(self, reason: str) -> None:
        """For a problem that leaves nothing to draw."""
        (axes,) = self.panels(taller=0.3)
        axes.axis("off")
        axes.text(0.5, 0.5, reason, ha="center")
        self.show_problem()

    def legend(self, columns: int) -> None:
        """One legend under all the panels, where it cannot cover a curve whatever the parameters."""
        self.sheet.legends.append(LegendRequest(entries_of(self.figure.axes), columns))

    def legend_under(self, axes: Axes, columns: int, under: Axes | None = None) -> None:
        """A panel's own legend, for figures whose panels give the same colour different meanings."""
        self.sheet.legends.append(LegendRequest(entries_of([axes]), columns, axes, under))

    def show_warnings(self) -> None:
        """A line at the top, in room that blank lines in the title make."""
        if not (self.notes and self.style.get("show_warnings", True)):
            return
        text = "Warning: " + "; ".join(self.notes)
        room = WARNING_SHARE * self._width
        lines = wrapped(text, room, FontProperties(**bold(self.style)), WARNING_LINES, markup=False).split("\n")
        title = self.figure.get_suptitle()
        if self._warning is not None:
            title = title.removeprefix(" \n" * len(self._warning.get_text().split("\n")))
            self._warning.remove()
        size = heading.get_fontsize() if (heading := self.sheet.heading) else "medium"
        self.figure.suptitle(" \n" * len(lines) + title, fontsize=size).set_in_layout(True)
        top = self.figure.transSubfigure + ScaledTranslation(0, -0.05, self.figure.dpi_scale_trans)
        options = {"ha": "center", "va": "top", "color": WARNING_COLOUR, "parse_math": False, **bold(self.style)}
        self._warning = self.figure.text(0.5, 1, "\n".join(lines), transform=top, in_layout=False, **options)

    def finish(self) -> None:
        """Apply the style, then solve the layout once and freeze it; otherwise every format solves it again."""
        with styled(self.style):
            restyle(self.sheet, self.applied)
            respell_for_font(self.sheet, self.style)
            layout = Layout(self.sheet, self._width, float(self.style["font_size"]))
            layout.fit_headings()
            self.show_warnings()
            if is_fitted(self.style):
                with measuring(self.figure):
                    self._fit(layout)
            else:
                if not self.style.get("error_strip", True):
                    self.figure.set_size_inches(self.size)
                FigureCanvasAgg(self.figure)  # it keeps one renderer, so that each formula is parsed once
                layout.run(self._place_panels)
            self.figure.set_layout_engine(None)

    @property
    def _width(self) -> float:
        """Of the finished page, in points."""
        return POINTS_PER_INCH * float(self.style.get("width") or self.figure.get_figwidth())

    def _place_panels(self) -> None:
        if engine := self.figure.get_layout_engine():
            engine.execute(self.figure)
            if any(axes.get_aspect() != "auto" for axes in self.figure.axes):
                engine.execute(self.figure)  # panels of fixed aspect need a second pass to settle

    def _fit(self, layout: Layout) -> None:
        fitter = Fitter(layout, POINTS_PER_INCH * self.style["height"] if self.style.get("height") else None)
        if not (found := fitter.fit()):
            return
        self.notes.append("it does not fit this page")
        self.show_warnings()
        fitter.settle()
        width, height = self.figure.get_size_inches() * MM_PER_INCH
        page = f"{width:.0f} mm by {height:.0f} mm with {float(self.style['font_size']):g} pt type"
        more = f", and {len(found) - 1} more" if len(found) > 1 else ""
        self.misfit = (
            f"the picture does not fit {page}: {found[0]}{more}; "
            "write a larger `width`, a smaller `font_size`, or shorter labels"
        )
        warnings.warn(self.misfit, FitWarning, stacklevel=2)

    @property
    def mark(self) -> str:
        """Stored in a picture's file, so that the workflow can see whether it is current."""
        return f"hyperstokes {fingerprint(self.table.metadata.get('fingerprint'), self.style)}"

    def write(self, file: BinaryIO | Path, kind: str) -> None:
        """Write the finished picture in one of the style's `formats`."""
        content = encoded(self.figure, kind, self.mark)
        if isinstance(file, Path):
            file.write_bytes(content)
        else:
            file.write(content)

    def save(self, paths: list[Path]) -> None:
        """Write each file in the format of its suffix, and in one step."""
        for path in paths:
            with replacing(path) as scratch:
                try:
                    self.write(scratch, path.suffix.removeprefix("."))
                except ImageInPgf as error:  # a failed job would take the other formats with it
                    scratch.write_text(f"%% Creator: {self.mark}\n\\errmessage{{{error}}}%\n")
                    warnings.warn(f"formats: {path} holds only an error for LaTeX: {error}", StyleWarning, stacklevel=2)


class _NamedTable(tables.StoredTable):
    """A table that answers a wrong name with the right ones."""

    def __init__(self, table: tables.StoredTable) -> None:
        super().__init__(Named("column", table.columns), Named("entry of the metadata", table.metadata))

    @property
    def parameters(self) -> dict[str, Any]:
        return Named("parameter", super().parameters)


def _widening(panels: int) -> float:
    """Each further panel adds less than the first, with which it shares the margins."""
    return 0.25 + 0.75 * panels
