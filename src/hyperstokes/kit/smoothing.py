"""For the plot.py of a view that sets a problem's measured multiplier beside its law."""

from collections.abc import Sequence

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Panel

__all__ = ["compare_with_law", "heading"]

_LAWS = {"erfc": "erfc", "convolved": "convolved erfc", "terminant": "erfc of (4.5)"}


def compare_with_law(canvas: Canvas, panel: Panel, part: str) -> None:
    """The columns `exact` and `approx`, and their distance in the strip."""
    exact, approx, line = canvas["exact"], canvas["approx"], canvas.table.metadata["line"]
    over = _multiplier(line["k"], line["near"]) + ("" if part == "erfc" else _multiplier(line["near"], line["far"]))
    panel.axes.set_ylabel(f"multiplier, over ${over}$")
    panel.curve(exact.real, "black", "measured, real part")
    panel.curve(exact.imag, "green", "measured, imaginary part", linestyle="-", linewidth=1)
    panel.curve(approx.real, "red", "law, real part")
    panel.curve(approx.imag, "blue", "law, imaginary part", linewidth=1)
    panel.error(abs(exact - approx), "magenta", f"error of the {_LAWS[part]}", canvas.noise("exact", "approx"))
    assert panel.strip is not None
    panel.strip.lines[-1].set_label("distance of the two")


def heading(canvas: Canvas, part: str, truncations: Sequence[object]) -> str:
    """What is switched on, by which law, and with how many terms."""
    line = canvas.table.metadata["line"]
    switched = f"series {line['near' if part == 'erfc' else 'far']}"
    if part == "terminant":
        switched = f"the $F^{{(1)}}$ of {switched}"
    counts = "".join(f",  $N_{n}={count}$" for n, count in enumerate(truncations))
    return f"Series {line['k']} switches on {switched}\n{_LAWS[part]}{counts}"


def _multiplier(k: int, j: int) -> str:
    return f"K_{{{k},{j}}}" if max(k, j) > 9 else f"K_{{{k}{j}}}"
