"""What can be explored: the figures, variants and problems of a project, the examples, and a blank problem."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hyperstokes.errors import FigureError
from hyperstokes.files import carried_project
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.loading import merged, resolve, style_of_config
from hyperstokes.pipeline.config.reading import Reader
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure, broken, catalogue, sound, with_blocks
from hyperstokes.pipeline.figures.folders import chosen

EMPTY = Node({}, "")
NEW_PROBLEM = "new.new"


@dataclass(frozen=True)
class Subject:
    """A figure, a variant's figure, or one view of a problem."""

    block: str  # where its values come from; the views of a problem share it
    heading: str
    label: str
    figure: Figure
    start: Node = EMPTY
    base: Node = EMPTY  # what a saved block is laid over
    picture: str = ""  # its path under figures/, by which the style names it

    @property
    def id(self) -> str:
        return f"{self.block}/{self.figure.name}"

    @property
    def is_problem(self) -> bool:
        return not self.figure.fault and bool(self.figure.view)


@dataclass(frozen=True)
class Workplace:
    """The files are read again for each picture, so that an edit of a figure's code shows at once."""

    project: Path | None
    files: tuple[Path, ...]

    @classmethod
    def of(cls, project: Path | None, configfile: Path | None) -> Workplace:
        files = [project / "config.yaml"] if project else []
        return cls(project, (*files, *([configfile.absolute()] if configfile else [])))

    def layers(self) -> list[Node]:
        return [documents.read(file) for file in self.files] or [EMPTY]

    def read(self) -> tuple[dict[str, Subject], dict[str, Any]]:
        """The subjects by id, and the style."""
        root, everything, reader = merged(self.layers()), catalogue(self.project), Reader()
        style = style_of_config(reader, root, everything)
        reader.stop_on_mistakes()
        figures, examples = sound(everything), documents.read(carried_project() / "examples/problems.yaml")
        views = [figure for figure in figures.values() if figure.view]
        views.sort(key=lambda view: "along" in view.needs.split())  # a problem opens on its first view; these are slow
        subjects = [
            *_figures(root, with_blocks(figures)),
            *(Subject(f"figures.{name}", "Broken figures", name, everything[name]) for name in broken(everything)),
            *(Subject(NEW_PROBLEM, "Your problems", "New problem", view) for view in views),
            *(
                Subject(f"problems.{name}", "Your problems", name, view, node, picture=view.problem_base(name))
                for name, node in _blocks(root.find(["problems"])).items()
                for view in views
            ),
            *(
                Subject(f"examples.{name}", "Example problems", name, view, node)
                for name, node in _blocks(examples.find(["problems"])).items()
                for view in views
            ),
        ]
        return {subject.id: subject for subject in subjects}, style

    def first(self, name: str | None) -> str:
        """Check the whole config, as a run would, and give the id of the subject with this name."""
        resolve(self.layers(), catalogue(self.project))
        subjects = self.read()[0].values()
        figures = {each.figure.name: each for each in subjects if each.block.startswith("figures.")}
        if name is None:
            usable = (each for each in figures.values() if not each.figure.fault and each.figure.keys)
            return next(each.id for each in usable if each.figure.folder.number != 1)
        try:
            return figures[chosen({key: each.figure.folder for key, each in figures.items()}, name).name].id
        except FigureError:
            # The blank problem comes last, so that one of the project's may be called `new`.
            for subject in sorted(subjects, key=lambda each: each.block == NEW_PROBLEM):
                own = subject.block.split(".", 1)[1]
                names = (own, f"problem_{own}", subject.figure.problem_base(own)) if subject.is_problem else (own,)
                if name in names:
                    return subject.id
            raise


def _blocks(node: Node | None) -> dict[str, Node]:
    entries = node.value if node and isinstance(node.value, dict) else {}
    return {name: child for name, child in entries.items() if isinstance(child.value, dict)}


def _figures(root: Node, figures: Catalogue) -> Iterator[Subject]:
    bases = dict.fromkeys(figures, EMPTY) | _blocks(root.find(["figures"]))
    for name, figure in figures.items():
        number = figure.folder.number
        heading = "The paper" if number else figure.group.capitalize() or "Your figures"
        label = f"{number}. {name}" if number else name
        yield Subject(f"figures.{name}", heading, label, figure, bases[name], bases[name], figure.base())
    for variant, node in _blocks(root.find(["variants"])).items():
        for name, changes in _blocks(node).items():
            if name in figures:
                figure, start, label = figures[name], bases[name].under(changes), f"{variant}/{name}"
                yield Subject(
                    f"variants.{variant}", "Variants", label, figure, start, bases[name], figure.base(variant)
                )
