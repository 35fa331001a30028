"""The whole configuration: merged, validated and settled before any job starts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hyperstokes.errors import FigureError
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.reading import KeyPath, Reader
from hyperstokes.pipeline.config.studies import MOST_STUDIES, study
from hyperstokes.pipeline.config.style import read_style
from hyperstokes.pipeline.figures.catalogue import (
    Catalogue,
    Figure,
    broken,
    catalogue,
    problem_keys,
    sound,
    with_blocks,
)
from hyperstokes.pipeline.parameters.problem import has_view

RESERVED_NAMES = r"extra|verify|readme\.md|.*\.(parquet|pdf|png|svg|log|json)|.*\."
MOST_VARIANTS = 1000
PAPER = ""  # the variant name of the figures under `figures:`
BLOCKS = ("figures", "style", "variants", "studies", "problems", "build")
BUILDS = ("paper", "named")  # the figures that are built by default
MOST_PROBLEMS = 100


@dataclass
class Configuration:
    style: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)  # by variant, then by figure
    studies: dict[str, dict[str, Any]] = field(default_factory=dict)
    problems: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)  # by name, then by view's folder
    broken: dict[str, str] = field(default_factory=dict)  # by block: the fault in a figure's code that it ran into
    unasked: list[str] = field(default_factory=list)  # figures that only their own targets build

    @contextmanager
    def tolerating(self, block: str) -> Iterator[None]:
        try:
            yield
        except FigureError as error:
            self.broken[block] = str(error)

    def warnings(self) -> list[str]:
        return [
            f"{block_name(variant, name)}: {warning}"
            for variant, figures in self.figures.items()
            for name, resolved in figures.items()
            for warning in resolved["warnings"]
        ]


def block_name(variant: str, figure: str) -> str:
    return f"variants.{variant}.{figure}" if variant else f"figures.{figure}"


def load(
    files: Sequence[Path], overrides: Mapping[str, Any] | None = None, figures: Catalogue | None = None
) -> Configuration:
    """The files in order, then the overrides. A ConfigError lists every mistake found."""
    layers = [documents.read(file) for file in files] + [documents.from_object(overrides or {}, "--config")]
    return resolve(layers, figures)


def merged(layers: Sequence[Node]) -> Node:
    root = Node({}, layers[0].source)
    for layer in layers:
        root = root.under(_without_empty_blocks(layer))
    return root


def resolve(layers: Sequence[Node], figures: Catalogue | None = None) -> Configuration:
    """A figure whose own code is at fault is left out, with every block that needs it, and named in `broken`."""
    everything, root = figures or catalogue(), merged(layers)
    figures, faults = with_blocks(sound(everything)), broken(everything)
    reader, empty = Reader(figures), Node({}, root.source)
    top, known = reader.entries(root, (), BLOCKS), [*figures, *faults]
    configuration = Configuration(style_of_config(reader, root, everything), {PAPER: {}})
    named = reader.entries(top.get("figures"), ("figures",), known)
    blocks = dict.fromkeys(known, empty) | named
    if _builds_only_named(reader, top.get("build")):
        configuration.unasked = [name for name in known if name not in named]
    for name, node in blocks.items():
        with configuration.tolerating(block_name(PAPER, name)):
            configuration.figures[PAPER][name] = reader.figure(_usable(everything[name]), node, ("figures", name))
    for variant, node in reader.named(top.get("variants"), "variants", MOST_VARIANTS, RESERVED_NAMES).items():
        settled = configuration.figures[variant] = {}
        for name, changes in reader.entries(node, ("variants", variant), known).items():
            is_mistaken = configuration.figures[PAPER].get(name) == {}  # and that has been said once
            if changes.value and not is_mistaken:
                with configuration.tolerating(block_name(variant, name)):
                    figure, path = _usable(everything[name]), ("variants", variant, name)
                    settled[name] = reader.figure(figure, blocks[name].under(changes), path, changes)
    problems = reader.named(top.get("problems"), "problems", MOST_PROBLEMS)
    for name, node in problems.items():
        with configuration.tolerating(f"problems.{name}"):
            configuration.problems[name] = _views(reader, node, ("problems", name), sound(everything))
    reader.stop_on_mistakes()  # a mistake in a figure's block would be repeated at every value of a study
    for name, node in reader.named(top.get("studies"), "studies", MOST_STUDIES).items():
        with configuration.tolerating(f"studies.{name}"):
            configuration.studies[name] = study(reader, name, node, everything, blocks, problems)
        reader.remark = ""
    reader.stop_on_mistakes()
    return configuration


def style_of_config(reader: Reader, root: Node, figures: Catalogue) -> dict[str, Any]:
    """An entry of `style.figures` for a broken figure is passed over."""
    aliases = {alias for name in broken(figures) for alias in figures[name].folder.aliases}
    entries = root.find(["style", "figures"])
    if aliases and entries and isinstance(entries.value, dict):
        kept = {name: node for name, node in entries.value.items() if name.rpartition("/")[2] not in aliases}
        for value in (None, kept):  # mappings merge, so the old one is cleared first
            style = Node({"figures": replace(entries, value=value)}, root.source)
            root = root.under(Node({"style": style}, root.source))
    return read_style(reader, root, sound(figures))


def _builds_only_named(reader: Reader, node: Node | None) -> bool:
    if node is not None and node.value and node.value not in BUILDS:
        reader.complain(node, ("build",), "expected `paper`, for all its figures, or `named`, for those in this file")
    return node is not None and node.value == "named"


def _usable(figure: Figure) -> Figure:
    if figure.fault:
        raise FigureError(figure.fault)
    return figure


def _views(reader: Reader, node: Node, path: KeyPath, figures: Catalogue) -> dict[str, dict[str, Any]]:
    given = reader.entries(node, path, problem_keys(figures))
    filled = [key for key, child in given.items() if child.value]
    return {
        name: reader.figure(figure, replace(node, value={key: given[key] for key in given if key in figure.keys}), path)
        for name, figure in figures.items()
        if figure.view and has_view(figure.needs, filled)
    }


def _without_empty_blocks(node: Node, path: tuple[str, ...] = ()) -> Node:
    """A block whose lines are all commented out overrides nothing. An empty variant, though, is switched off."""
    if not isinstance(node.value, dict):
        return node
    holds_blocks = path in ((), ("figures",)) or (len(path) == 2 and path[0] == "variants")
    children = {
        key: Node({}, child.source, child.line)
        if child.value is None and holds_blocks
        else _without_empty_blocks(child, (*path, key))
        for key, child in node.value.items()
    }
    return Node(children, node.source, node.line)
