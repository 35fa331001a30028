"""Beyond the paper: where the two leading terms of Theorem 9.3 can be trusted."""

import numpy as np

from hyperstokes.kit.plot import Canvas, ticks_in_pi

LABELS = {
    "arg z": r"$\arg(\sigma_0z)-\pi$",
    "log|z|": r"$\log|z/\zeta_0|$",
    "Re nu": r"$\mathrm{Re}\,\nu$",
    "Im nu": r"$\mathrm{Im}\,\nu$",
}
LEVELS = np.arange(-3, 2.01, 0.5)


def draw(canvas: Canvas) -> None:
    names, claimed = list(dict.fromkeys(canvas["panel"])), float(canvas.table.parameters["N1"]) ** -0.5
    panels = canvas.panels(len(names), wider=1.75, taller=0.95)
    for axes, name in zip(panels, names, strict=True):
        rows = canvas["panel"] == name
        side = round(rows.sum() ** 0.5)
        x, y = ((canvas[key].real + canvas[key].imag)[rows].reshape(side, side) for key in ("u", "nu"))
        size = np.log10(canvas["error"][rows]).reshape(side, side)
        filled = axes.contourf(x, y, size, LEVELS, cmap="YlOrRd", extend="both")
        axes.contour(x, y, size, [np.log10(2 * claimed), 0], colors="black", linewidths=1.1, linestyles=["--", "-"])
        across, up = name.split(", ")
        axes.set(xlabel=LABELS[across], ylabel=LABELS[up])
        if across == "arg z":
            ticks_in_pi(axes.xaxis, x.min(), x.max())
    panels[0].plot([], [], "k--", linewidth=1.1, label=r"error $=2N_1^{-1/2}$, the claimed order")
    panels[0].plot([], [], "k-", linewidth=1.1, label="error $=1$: as large as the scale")
    canvas.figure.colorbar(filled, ax=panels, label=r"$\log_{10}(|R^{(1)}|\,/\,|\mathbf{Erfc}|)$", pad=0.02)
    canvas.show_parameters("N0", "N1")
    canvas.legend(2)
