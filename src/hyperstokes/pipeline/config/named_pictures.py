"""The pictures of a config's variants and problems, by the names that a Python call may give them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from hyperstokes.errors import FigureError
from hyperstokes.names import unknown
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.calls import EMPTY, as_node, settled, settled_view, views_of
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.loading import merged, style_of_config
from hyperstokes.pipeline.config.reading import Reader
from hyperstokes.pipeline.config.style import style_for
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure


class Configured(NamedTuple):
    figure: Figure
    resolved: dict[str, Any]
    style: dict[str, Any]


class NamedPicture(NamedTuple):
    name: str  # in full: VARIANT/FIGURE, or problem_NAME_VIEW
    others: list[str]  # the last ones are shared with its variant's or its problem's other pictures
    base: str
    figure: Figure
    block: Node


def configured(project: Path, figures: Catalogue, name: str, changes: Mapping[str, Any]) -> Configured:
    """The picture as the workflow makes it, but for these changes. A problem's name takes a `view` among them."""
    root, changes = merged([documents.read(project / "config.yaml")]), dict(changes)
    candidates = [*_of_variants(root, figures), *_of_problems(root, figures)]
    found = [each for each in candidates if name == each.name] or [each for each in candidates if name in each.others]
    if not found:
        raise FigureError(unknown("figure", name, [*figures, *(each.name for each in candidates)]))
    if all(each.figure.view for each in found) and "view" in changes:
        view = str(changes.pop("view"))
        found = [each for each in found if each.figure.view == view] or found[:1]
    elif len(found) > 1:
        raise FigureError(f"{name} has several pictures; ask for one of {', '.join(each.name for each in found)}")
    else:
        view = found[0].figure.view
    figure, block = found[0].figure, found[0].block
    if view:
        figure, resolved = settled_view(view, block.under(as_node(changes)), figures)
    else:
        resolved = settled(figure, changes, block)
    reader = Reader()
    style = style_of_config(reader, root, figures)
    reader.stop_on_mistakes()
    return Configured(figure, resolved, style_for(style, found[0].base))


def _blocks(node: Node | None) -> dict[str, Node]:
    """Those that are not switched off."""
    return {name: child for name, child in Reader().entries(node, (), None).items() if child.value}


def _of_variants(root: Node, figures: Catalogue) -> list[NamedPicture]:
    found = []
    for variant, node in _blocks(root.find(["variants"])).items():
        for name, changes in _blocks(node).items():
            if figure := figures.get(name):
                others = [*(f"{variant}/{alias}" for alias in figure.folder.aliases), variant]
                block = (root.find(["figures", name]) or EMPTY).under(changes)
                found.append(NamedPicture(f"{variant}/{name}", others, figure.base(variant), figure, block))
    return found


def _of_problems(root: Node, figures: Catalogue) -> list[NamedPicture]:
    found = []
    for name, block in _blocks(root.find(["problems"])).items():
        for view in views_of(block, figures).values():
            base = view.problem_base(name)
            found.append(NamedPicture(base, [f"{name}/{view.view}", f"problem_{name}", name], base, view, block))
    return found
