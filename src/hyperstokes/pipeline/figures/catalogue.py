"""What a figure's parameters.py declares, and the files that follow from it."""

from __future__ import annotations

import inspect
import re
from functools import cached_property
from pathlib import Path
from typing import Any

from hyperstokes.errors import FigureError, RefusalError
from hyperstokes.files import shown
from hyperstokes.pipeline.figures.folders import NAME, Folder, find_folders
from hyperstokes.pipeline.parameters.declarations import Cost, SideTable
from hyperstokes.pipeline.parameters.keys import Key, Keys
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution

# Names that the workflow uses for its own rules and files.
RESERVED = (
    r"all|tables|figures|verify|claims|second_opinion|ledger_page|judge_claims|studies|problems|readme|refuse_broken_figures"
    r"|(compute|plot|join|study|problem)_.*|fig[0-9]+(_.*)?"
)


class Figure:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.name, self.stem = folder, folder.name, folder.stem
        self._file = shown(folder.path / "parameters.py")

    @cached_property
    def fault(self) -> str:
        """Why its parameters.py cannot be used, with the file and the line; nothing if it can."""
        try:
            _ = self.keys, self.group, self.view, self.needs, self.cost, self.side_tables
        except FigureError as error:
            return str(error)
        return ""

    @cached_property
    def parameters(self) -> type[Keys]:
        declared = self.folder.part("parameters", "Parameters")
        if not (isinstance(declared, type) and issubclass(declared, Keys)):
            raise FigureError(f"{self._file}: Parameters must be a subclass of Keys")
        return declared

    @cached_property
    def keys(self) -> dict[str, Key[Any]]:
        keys = self.parameters.declared()
        for name, key in keys.items():
            try:
                if key.attribute in ("settled", "remembered", "declared"):
                    raise RefusalError("that name is taken; choose another")
                key.read(key.default)
            except ValueError as error:  # a figure's own check may raise a plain one
                raise FigureError(
                    f"{self._file}, line {self._line_of(key)}: {name} = {key.default!r}: {error}"
                ) from None
        return keys

    def _line_of(self, key: Key[Any]) -> int:
        lines = (self.folder.path / "parameters.py").read_text(encoding="utf-8", errors="replace").splitlines()
        return next((n for n, line in enumerate(lines, 1) if re.match(rf"\s+{key.attribute}\s*[=:]", line)), 1)

    @property
    def heading(self) -> str:
        """One paragraph, for the top of its config block."""
        return " ".join(inspect.cleandoc(self.parameters.__doc__ or "").split("\n\n")[0].split())

    @property
    def title(self) -> str:
        if self.view:
            return f"Problem: {self.view}"
        if self.folder.number is not None:
            return f"Figure {self.folder.number:02}: {self.name}"
        return f"Beyond the paper: {self.name}"

    @cached_property
    def group(self) -> str:
        """Figures with a group are built by the target of that name, into its folder, and not by default."""
        group: str = self._declared("GROUP", str, "")
        if group and (not re.fullmatch(NAME, group) or re.fullmatch(RESERVED, group.lower())):
            raise FigureError(f"{self._file}: GROUP = {group!r} is not a plain name, or is one of the workflow's own")
        return group

    @cached_property
    def view(self) -> str:
        """A folder with a view is drawn for each block under `problems:`, and has none under `figures:`."""
        return self._declared("VIEW", str, "")  # type: ignore[no-any-return]

    @property
    def needs(self) -> str:
        """The keys, and what a kind of problem provides, without which a problem does not have this view."""
        return self._declared("NEEDS", str, "")  # type: ignore[no-any-return]

    def problem_base(self, problem: str) -> str:
        return f"problem_{problem}_{self.view}"

    @cached_property
    def cost(self) -> Cost:
        return self._declared("COST", Cost, Cost())  # type: ignore[no-any-return]

    @cached_property
    def side_tables(self) -> list[SideTable]:
        declared = list(self._declared("SIDE_TABLES", list | tuple, []))
        if not all(isinstance(side, SideTable) and re.fullmatch(NAME, side.name) for side in declared):
            raise FigureError(f"{self._file}: SIDE_TABLES must be a list of SideTable, each with a plain name")
        return declared

    def _declared(self, name: str, kind: Any, default: Any) -> Any:
        value = getattr(self.folder.load("parameters"), name, default)
        if not isinstance(value, kind):
            raise FigureError(f"{self._file}: {name} must be a {type(default).__name__}")
        return value

    def settle(self, resolution: Resolution) -> dict[str, Any]:
        """Raises Refusal."""
        with self.folder.blamed():
            try:
                getattr(self.folder.load("parameters"), "settle", lambda _: None)(resolution)
                return resolution.as_json()
            except Refusal as error:
                refusal = error
        raise refusal

    def base(self, variant: str = "", stem: str = "") -> str:
        """The path of its table under data/, and of its pictures under figures/, without a suffix."""
        return "/".join(filter(None, [variant, self.group, stem or self.stem]))


Catalogue = dict[str, Figure]


def catalogue(project: Path | None = None) -> Catalogue:
    return {name: Figure(folder) for name, folder in find_folders(project).items()}


def sound(figures: Catalogue) -> Catalogue:
    """Those whose parameters.py can be used. One that cannot must not stop the others."""
    return {name: figure for name, figure in figures.items() if not figure.fault}


def broken(figures: Catalogue) -> dict[str, str]:
    """The rest, each with its fault. Of such a figure only the `folder` can be asked for."""
    return {name: figure.fault for name, figure in figures.items() if figure.fault}


def with_blocks(figures: Catalogue) -> Catalogue:
    return {name: figure for name, figure in sound(figures).items() if not figure.view}


def problem_keys(figures: Catalogue) -> dict[str, Key[Any]]:
    return {name: key for figure in sound(figures).values() if figure.view for name, key in figure.keys.items()}


def taken_names(figures: Catalogue) -> dict[str, Figure]:
    """The names of targets and tables, in lower case, and whose they are. Two figures may not share one."""
    taken: dict[str, Figure] = {}
    groups = {figure.group.lower(): figure for figure in sound(figures).values() if figure.group}
    for figure in figures.values():
        side_tables = [] if figure.fault else figure.side_tables
        for name in [*figure.folder.aliases, *(side.name for side in side_tables)]:
            if other := taken.get(name.lower()) or groups.get(name.lower()):
                raise FigureError(
                    f"{shown(figure.folder.path)}: the name {name} is taken by {shown(other.folder.path)}"
                )
            taken[name.lower()] = figure
    return taken | groups


def require_free_names(figures: Catalogue) -> None:
    taken_names(figures)
    for figure in sound(figures).values():
        for name in (figure.name, *(side.name for side in figure.side_tables)):
            if re.fullmatch(RESERVED, name.lower()) and not figure.view:
                raise FigureError(
                    f"{shown(figure.folder.path)}: the workflow uses the name {name} itself; choose another"
                )
