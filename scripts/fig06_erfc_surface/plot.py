"""Figure 6: the convolved erfc as a surface, with two curves on it."""

from typing import Any

import numpy as np
from matplotlib.colors import LightSource, LinearSegmentedColormap
from matplotlib.patheffects import withStroke
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from hyperstokes.kit.plot import Canvas, line_style, number

MOST_CELLS = 120  # along each axis; finer tables are thinned for drawing only
HALO = [withStroke(linewidth=4.5, foreground="white")]


def draw(canvas: Canvas) -> None:
    canvas.resize(1, 1.25)
    axes: Any = canvas.figure.add_subplot(projection="3d", computed_zorder=False)
    x, y, value, part = canvas["x"], canvas["y"], canvas["value"], canvas["part"]
    on_surface = part == "surface"
    (xs, column), (ys, row) = (np.unique(axis[on_surface], return_inverse=True) for axis in (x, y))
    heights = np.zeros((len(ys), len(xs)))
    heights[row, column] = value.real[on_surface]
    if min(heights.shape) > 1:
        mesh = np.dstack([*np.meshgrid(xs, ys), heights])
        mesh = mesh[
            np.ix_(*(np.unique(np.linspace(0, n - 1, MOST_CELLS + 1).round().astype(int)) for n in heights.shape))
        ]
        axes.add_collection3d(facets(mesh))
    else:
        axes.scatter(x[on_surface], y[on_surface], value.real[on_surface], color="0.4")
    for name, colour, dashes, fixed in (("slice_y", "red", "-", "y"), ("slice_x", "blue", (0, (4, 1)), "x")):
        order = np.flatnonzero(part == name)[np.argsort((x + y)[part == name])]
        label = f"${fixed}={number(complex(canvas.table.parameters[name]))}$"
        axes.plot(
            x[order],
            y[order],
            value.real[order],
            label=label,
            zorder=5,
            **line_style(colour, linewidth=2.4, linestyle=dashes, path_effects=HALO),
        )
    function = r"\mathrm{erfc}(x;y;\lambda)"
    axes.set(xlabel="$x$", ylabel="$y$")
    axes.zaxis.set_rotate_label(False)
    axes.set_zlabel(rf"$\mathrm{{Re}}\,{function}$" if np.iscomplexobj(value) else f"${function}$", rotation=90)
    axes.locator_params(nbins=6)
    # The wedge opens towards negative y for Re lambda > 0, and the other way otherwise; look at its face.
    axes.view_init(elev=30, azim=128 if complex(canvas.table.parameters["lambda"]).real >= 0 else -128)
    axes.set_box_aspect((4, 4, 2.6), zoom=1.02)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("white")
    canvas.show_parameters("lambda")
    canvas.legend(2)


def facets(mesh: Any) -> Any:
    """The surface in pale colours by height, lit from one side so that its shape also shows in grey."""
    corners = np.stack([mesh[:-1, :-1], mesh[:-1, 1:], mesh[1:, 1:], mesh[1:, :-1]], axis=2).reshape(-1, 4, 3)
    unit = (corners - mesh.min(axis=(0, 1))) / np.maximum(np.ptp(mesh, axis=(0, 1)), 1e-300)
    normals = np.cross(unit[:, 2] - unit[:, 0], unit[:, 3] - unit[:, 1])
    light = normals @ LightSource(300, 55).direction / np.linalg.norm(normals, axis=1)
    pale = LinearSegmentedColormap.from_list("pale", ["#dfe6ea", "#fbf0cf"], N=4096)
    colours = pale(unit[:, :, 2].mean(axis=1))[:, :3] * (0.86 + 0.14 * light)[:, None]
    # Edges of the faces' own colour close the seams between them.
    return Poly3DCollection(corners, facecolors=colours, edgecolors=colours, linewidths=0.3)
