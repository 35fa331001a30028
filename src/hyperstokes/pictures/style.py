"""matplotlib's settings for our pictures, in force only while one is drawn."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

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
NOTEBOOK_DPI = 110


@contextmanager
def styled(style: dict[str, Any]) -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # a user's own settings must not change the figures
        matplotlib.rcParams.update(RC | {"font.size": float(style["font_size"])})
        yield


class StyledFigure(Figure):
    """matplotlib reads some settings only when it renders, so this figure brings its own."""

    def __init__(self, style: dict[str, Any], **options: Any) -> None:
        super().__init__(**options)
        self.style = style

    def draw(self, renderer: Any) -> None:
        with styled(self.style):
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled(self.style):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=NOTEBOOK_DPI)
        return buffer.getvalue()
