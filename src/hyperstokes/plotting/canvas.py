"""What every plot script shares: reading its table and the style, making the figure, and saving it reproducibly."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation
from numpy.typing import NDArray

from hyperstokes.errors import TableError
from hyperstokes.pipeline import tables
from hyperstokes.pipeline.files import replacing
from hyperstokes.plotting.labels import parameter_line

# Fonts that ship with matplotlib, and no dates or random ids, so that a rebuild gives the same bytes.
RC: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "axes.unicode_minus": True,
    "axes.formatter.limits": (-3, 4),
    "axes.formatter.useoffset": False,
    "axes.linewidth": 0.7,
    "axes.xmargin": 0,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "legend.frameon": False,
    "legend.handlelength": 2.4,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "figure.constrained_layout.h_pad": 0.06,
    "figure.constrained_layout.w_pad": 0.06,
    "pdf.fonttype": 42,
    "svg.hashsalt": "hyperstokes",
}
UNDER_PANELS: Any = "outside lower center"  # matplotlib's type hints omit the outside places
UNDATED: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


class Canvas:
    def __init__(self, table: tables.Table, style: dict[str, Any]) -> None:
        self.table, self.style = table, style
        self.figure = Figure(figsize=self._size(1, 1), dpi=style["dpi"], layout="compressed")

    def __getitem__(self, name: str) -> NDArray[Any]:
        return np.array(self.table.values(name))

    def _size(self, wider: float, taller: float) -> tuple[float, float]:
        return float(self.style["size"][0]) * wider, float(self.style["size"][1]) * taller

    def resize(self, wider: float, taller: float) -> None:
        self.figure.set_size_inches(self._size(wider, taller))

    def panels(self, count: int = 1, wider: float | None = None, taller: float = 1) -> list[Axes]:
        self.resize(wider or 0.25 + 0.75 * count, taller)
        return list(self.figure.subplots(1, count, squeeze=False)[0])

    def show_parameters(self, *keys: str) -> None:
        characters = self.figure.get_figwidth() * 72 / (0.5 * float(self.style["font_size"]))
        self.figure.suptitle(
            parameter_line({key: self.table.parameters[key] for key in keys}, int(characters)), fontsize="medium"
        )

    def legend(self, columns: int) -> None:
        """One legend under all the panels, where it cannot cover a curve whatever the parameters."""
        entries: dict[str, Any] = {}
        for axes in self.figure.axes:
            entries |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
        labels = sorted(entries, key=lambda label: label == "Stokes line")
        for count in range(columns, 0, -1):
            legend = self.figure.legend([entries[label] for label in labels], labels, loc=UNDER_PANELS, ncols=count)
            if count == 1 or legend.get_window_extent().width <= self.figure.bbox.width:
                return
            legend.remove()

    def legend_under(self, axes: Axes, columns: int) -> None:
        """A panel's own legend, for figures whose panels give the same colour different meanings."""
        below = ScaledTranslation(0, -2.6 * float(self.style["font_size"]) / 72, self.figure.dpi_scale_trans)
        entries = sorted(
            zip(*axes.get_legend_handles_labels(), strict=True), key=lambda entry: entry[1] == "Stokes line"
        )
        handles, labels = zip(*entries, strict=True)
        for count in range(columns, 0, -1):
            legend = axes.legend(
                handles,
                labels,
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                bbox_transform=axes.transAxes + below,
                ncols=count,
            )
            if legend.get_window_extent().width <= 0.9 * self.figure.bbox.width / len(self.figure.axes):
                return

    def save(self, paths: list[Path]) -> None:
        # The layout is solved once and then frozen; otherwise every format solves it again, and draws twice.
        engine = self.figure.get_layout_engine()
        if engine is not None:
            for _ in range(1 + any(axes.get_aspect() != "auto" for axes in self.figure.axes)):
                engine.execute(self.figure)  # panels of fixed aspect need a second pass to settle
        self.figure.set_layout_engine(None)
        for path in paths:
            kind = path.suffix.removeprefix(".")
            with replacing(path) as scratch:
                self.figure.savefig(scratch, format=kind, metadata=UNDATED[kind])


def run(draw: Callable[[Canvas], None]) -> None:
    """The main program of a plot script."""
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("style", type=Path, help="the resolved style, as snakemake writes it")
    parser.add_argument("table", type=Path)
    parser.add_argument("pictures", type=Path, nargs="+")
    arguments = parser.parse_args()
    style = json.loads(arguments.style.read_text())
    matplotlib.rcdefaults()  # a user's matplotlibrc must not change the figures
    matplotlib.rcParams.update(RC | {"font.size": float(style["font_size"])})
    try:
        canvas = Canvas(tables.read(arguments.table), style)
    except TableError as error:
        sys.exit(f"error: {error}")
    draw(canvas)
    canvas.save(arguments.pictures)
    print("drew", *arguments.pictures)
