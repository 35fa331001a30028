"""The whole configuration: merged, validated and settled before any job starts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hyperstokes.config import documents
from hyperstokes.config.documents import Node
from hyperstokes.config.reading import KeyPath, Reader
from hyperstokes.config.studies import MOST_STUDIES, study
from hyperstokes.config.style import Style, settled_style
from hyperstokes.figures.catalogue import Catalogue, catalogue, problem_keys, with_blocks

RESERVED_NAMES = r"extra|verify|readme\.md|.*\.(parquet|pdf|png|svg|log|json)|.*\."
MOST_VARIANTS = 1000
PAPER = ""  # the variant name of the figures under `figures:`
BLOCKS = ("figures", "style", "variants", "studies", "problems")
MOST_PROBLEMS = 100


@dataclass
class Configuration:
    style: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)  # by variant, then by figure
    studies: dict[str, dict[str, Any]] = field(default_factory=dict)
    problems: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)  # by name, then by view's folder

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
    everything, root = figures or catalogue(), merged(layers)
    figures = with_blocks(everything)
    reader, empty = Reader(figures), Node({}, root.source)
    top = reader.entries(root, (), BLOCKS)
    blocks = dict.fromkeys(figures, empty) | reader.entries(top.get("figures"), ("figures",), figures)
    paper = {name: reader.figure(figures[name], node, ("figures", name)) for name, node in blocks.items()}
    configuration = Configuration(figures={PAPER: paper})
    if style := reader.block(Style.declared(), top.get("style", empty), ("style",)):
        configuration.style = settled_style(style)
    for variant, node in reader.named(top.get("variants"), "variants", MOST_VARIANTS, RESERVED_NAMES).items():
        configuration.figures[variant] = {
            name: reader.figure(figures[name], blocks[name].under(changes), ("variants", variant, name), changes)
            for name, changes in reader.entries(node, ("variants", variant), figures).items()
            if changes.value and paper[name]
        }
    for name, node in reader.named(top.get("problems"), "problems", MOST_PROBLEMS).items():
        configuration.problems[name] = _views(reader, node, ("problems", name), everything)
    reader.stop_on_mistakes()  # a mistake in a figure's block would be repeated at every value of a study
    for name, node in reader.named(top.get("studies"), "studies", MOST_STUDIES).items():
        configuration.studies[name] = study(reader, name, node, figures, blocks)
    reader.stop_on_mistakes()
    return configuration


def _views(reader: Reader, node: Node, path: KeyPath, figures: Catalogue) -> dict[str, dict[str, Any]]:
    given = reader.entries(node, path, problem_keys(figures))
    return {
        name: reader.figure(figure, replace(node, value={key: given[key] for key in given if key in figure.keys}), path)
        for name, figure in figures.items()
        if figure.view and (not figure.needs or (figure.needs in given and given[figure.needs].value))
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
