"""The measured multiplier beside the erfc, and beside the convolved erfc where three exponents nearly line up."""

from hyperstokes.kit.plot import Canvas, Panel, number
from hyperstokes.kit.smoothing import compare_with_law, heading


def draw(canvas: Canvas) -> None:
    parts, metadata = list(dict.fromkeys(canvas["part"])), canvas.table.metadata
    if not parts:
        canvas.panels()[0].axis("off")
        canvas.show_problem()
        return
    x_label = rf"$\theta=\arg((\lambda_{{{metadata['line']['near']}}}-\lambda_{{{metadata['line']['k']}}})z)-\pi$"
    for (axes, strip), part in zip(canvas.panels_with_strips(len(parts), taller=1.15), parts, strict=True):
        compare_with_law(canvas, Panel(canvas, axes, "theta", x_label, strip=strip, rows=canvas["part"] == part), part)
        axes.set_title(heading(canvas, part, metadata.get("truncations", {}).get(part, [])), fontsize="medium")
    modulus = f"$|z|={number(float(canvas.table.parameters['abs_z']))}$"
    if metadata.get("bend"):
        modulus += f",  with the exponents ${number(abs(metadata['bend']), 2)}$ radians out of line"
    canvas.show_problem(modulus, f"No convolved erfc: {metadata['left_out']}." if metadata.get("left_out") else "")
    canvas.legend(6)
