"""The terms over their law, and under that how far they are from it."""

from typing import Any

from hyperstokes.kit.plot import Canvas, Panel

MANY_TERMS = 150


def draw(canvas: Canvas) -> None:
    if not canvas["r"].size:
        canvas.show_only("The terms determine no multiplier,\nso they have no law to be set against.")
        return
    ratio, law, corrected = canvas["ratio"], canvas["law"], canvas["corrected"]
    corrections, is_alone = canvas.table.metadata["corrections"], canvas.table.metadata["nearest"] == 1
    ((axes, strip),) = canvas.panels_with_strips()
    panel = Panel(
        canvas, axes, "r", "$r$", "$T_r$ over its leading law" if is_alone else "$T_r$ over its envelope", strip
    )
    dots: dict[str, Any] = {
        "linestyle": "none",
        "marker": "o",
        "markersize": 1.5 if ratio.size > MANY_TERMS else 3,
        "zorder": 3,
    }
    lines: dict[str, Any] = {"marker": "none", "linewidth": 1 if is_alone else 0.5}
    is_complex = (abs(ratio.imag) > 1e-3 + 2 * canvas["law_err"]).any()
    panel.curve(ratio.real, "black", "the terms, real part" if is_complex else "the terms", **dots)
    panel.curve(law.real, "red", "leading law", **lines)
    if is_complex:
        panel.curve(ratio.imag, "green", "imaginary part", **dots)
        panel.curve((corrected if corrections else law).imag, "blue" if corrections else "red", **lines)
    marks = {} if is_alone else dots
    panel.error(abs(ratio - law), "red", "error of the leading law", canvas.noise("ratio"), **marks)
    if corrections:
        label = "with its first correction" if corrections == 1 else f"with {corrections} corrections"
        panel.curve(corrected.real, "blue", label, **lines)
        panel.error(abs(ratio - corrected), "blue", f"error {label}", canvas.noise("ratio"), **marks)
    late = ratio[ratio.size // 8 :]
    shown = [*late.real, *law.real[ratio.size // 8 :], *(late.imag if is_complex else [])]
    margin = 0.25 * (max(shown) - min(shown)) + 1e-3
    strip.locator_params(axis="x", integer=True)
    axes.set_ylim(min(shown) - margin, max(shown) + margin)  # the first terms are far from any law
    canvas.show_problem()
    canvas.legend(4)
