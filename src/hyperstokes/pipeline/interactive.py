"""`hyperstokes.figure`: a figure's table and picture in this process, with no files written."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hyperstokes import tables
from hyperstokes.describing import describe_parameters
from hyperstokes.errors import ConfigError, FigureError
from hyperstokes.numerics.balls import exclusively
from hyperstokes.pipeline.config.calls import as_node, require_known, settled, settled_view, style_changes, style_of
from hyperstokes.pipeline.config.named_pictures import configured
from hyperstokes.pipeline.config.style import laid_over, placed
from hyperstokes.pipeline.figures.catalogue import Figure, catalogue, problem_keys, sound
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.folders import Folder, chosen, find_folders, project_here

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd
    from matplotlib.axes import Axes

PAGE_KEYS = ("width", "height", "size")
FILE_KEYS = ("formats",)


def figure(name: str | int, /, **parameters: Any) -> ComputedFigure:
    """Compute a figure, given by its name or number. Keys that are left out have their defaults.

    Values are numbers, or text as in config.yaml. In a project's folder, the project's own figures are found too.
    So are the variants and problems of its config.yaml, as `"wide/ghost"` and `"problem_bessel_terms"`, or with the
    keywords `variant="wide"` and `view="terms"`. Only these take their parameters and their style from config.yaml.

    >>> first = figure(2, N0="optimal", abs_z=10, theta=[1.5])
    >>> first.parameters["N0"], list(first.table), first.warnings
    ('14', ['theta', 'exact', 'exact_err', 'approx', 'approx_err'], ['theta does not cross ...'])

    Raises RefusalError for a name or parameters that are refused, and AccuracyError if a value cannot be reached.
    """
    with exclusively():
        project = project_here()
        folders, name = find_folders(project), str(name)
        try:
            folder = chosen(folders, name)
        except FigureError:
            if project is None:
                raise
        else:
            if project is None or "variant" not in parameters or "variant" in Figure(folder).keys:
                return ComputedFigure(folder, computed(folder, settled(Figure(folder), parameters)))
            name = f"{parameters.pop('variant')}/{folder.name}"
        found = configured(project, sound(catalogue(project)), name, parameters)
        return ComputedFigure(found.figure.folder, computed(found.figure.folder, found.resolved), found.style)


def problem_view(view: str, block: Mapping[str, Any]) -> ComputedFigure:
    """Compute one view, such as "terms", of the problem that this block would define under `problems:`."""
    with exclusively():
        found, resolved = settled_view(view, as_node(block), sound(catalogue(project_here())))
        return ComputedFigure(found.folder, computed(found.folder, resolved))


def problem_picture(
    view: str, block: Mapping[str, Any], ax: Axes | None = None, /, panel: int = 0, **keys_and_style: Any
) -> matplotlib.figure.Figure:
    """Draw one view of a problem. The keywords are further keys of its block, and those of `ComputedFigure.plot`."""
    known = problem_keys(sound(catalogue(project_here())))
    keys = {key: value for key, value in keys_and_style.items() if key in known}
    style = {key: value for key, value in keys_and_style.items() if key not in known}
    require_known(style, known)  # before the computing, which may be long
    return problem_view(view, {**block, **keys}).plot(ax, panel, **style)


class ComputedFigure:
    """What `figure` gives: its `table`, `parameters`, `warnings` and `caption`. In a notebook it shows its picture."""

    def __init__(self, folder: Folder, table: tables.StoredTable, style: dict[str, Any] | None = None) -> None:
        self._folder, self._table, self._style = folder, table, style or style_of({})
        self.name, self.caption, self.parameters = folder.name, folder.caption, table.parameters
        self.warnings: list[str] = list(table.metadata["warnings"])

    @cached_property
    def table(self) -> pd.DataFrame:
        """The frame that `read_table` gives for the same parameters."""
        from hyperstokes.tables.frames import as_frame

        return as_frame(self._table)

    def plot(self, ax: Axes | None = None, panel: int = 0, **style: Any) -> matplotlib.figure.Figure:
        """A new matplotlib figure, which pyplot does not manage. The keywords are those of `style` for one picture.

        With `ax`, one panel is drawn into those axes, with its legend and in your own font, and their figure is
        returned. It is the main panel, or number `panel` in reading order from 0.
        """
        from matplotlib.axes import Axes

        from hyperstokes.pictures.keys import StyleWarning
        from hyperstokes.pipeline.figures.drawing import drawn, drawn_into

        with exclusively():
            given = style_changes(style)
            idle = [key for key in (FILE_KEYS if ax is None else (*FILE_KEYS, "dpi")) if key in given]
            if idle:
                warnings.warn(f"{idle[0]} does nothing here; give it to savefig", StyleWarning, stacklevel=2)
            if ax is None:
                if panel != 0:
                    raise ConfigError("`panel` chooses what is drawn into `ax`; give the axes too")
                whole = laid_over(self._style, placed(given, ""))
                return drawn(self._folder, self._table, whole, given).figure  # type: ignore[no-any-return]
            if not isinstance(ax, Axes):
                raise ConfigError(f"ax must be one matplotlib Axes, and not a {type(ax).__name__}")
            if not isinstance(panel, int) or panel < 0:
                raise ConfigError("panel must be a whole number from 0")
            if sized := [key for key in PAGE_KEYS if key in given]:
                raise ConfigError(f"`{sized[0]}` is of a whole page; with `ax`, set the size of your own figure")
            # A list in the config's style has a value for each panel or curve of the whole picture.
            kept = {key: value for key, value in self._style.items() if key == "size" or not isinstance(value, list)}
            drawn_into(ax, panel, self._folder, self._table, laid_over(kept, placed(given, "")), given)
            return ax.get_figure(root=True)  # type: ignore[return-value]

    def _repr_png_(self) -> bytes:
        return self.plot()._repr_png_()  # type: ignore[attr-defined, no-any-return]

    def __repr__(self) -> str:
        lines = [f"<figure {self.name}: {', '.join(describe_parameters(self.parameters))}>"]
        return "\n".join(lines + [f"warning: {warning}" for warning in self.warnings])
