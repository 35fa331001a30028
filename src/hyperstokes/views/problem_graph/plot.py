"""The Stokes graph."""

from hyperstokes.kit.plot import Canvas, draw_map, number


def draw(canvas: Canvas) -> None:
    draw_map(canvas)
    canvas.show_problem(rf"$\arg {canvas.table.metadata['large']}={number(float(canvas.table.parameters['arg_z']))}$")
