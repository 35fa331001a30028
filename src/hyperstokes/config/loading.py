"""The whole configuration: merged, validated and resolved before any job starts."""

import difflib
import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hyperstokes.config import documents, example_figures, function_figures
from hyperstokes.config.documents import Node
from hyperstokes.config.fields import Block, PartError
from hyperstokes.config.models import MODELS, Style
from hyperstokes.config.resolution import Refusal, Resolution, plain
from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.files import write_if_changed

VARIANT_NAME = r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$"
RESERVED_NAMES = r"extra|verify|readme\.md|.*\.(parquet|pdf|png|svg|log|json)|.*\."
MOST_VARIANTS = 1000
MOST_MESSAGES = 20
PAPER = ""  # the variant name of the paper's own figures
KeyPath = tuple[str | int, ...]


@dataclass
class Configuration:
    style: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)  # by variant, then by figure

    def warnings(self) -> list[str]:
        return [
            f"{f'variants.{variant}' if variant else 'figures'}.{name}: {warning}"
            for variant, figures in self.figures.items()
            for name, resolved in figures.items()
            for warning in resolved["warnings"]
        ]

    def write(self, folder: Path) -> None:
        """One file for each figure, touched only when it changes: these are what rules depend on."""
        write_if_changed(folder / "style.json", _json(self.style))
        write_if_changed(folder / "all.json", _json(asdict(self)))
        for variant, figures in self.figures.items():
            for name, resolved in figures.items():
                write_if_changed(folder / "figures" / variant / f"{name}.json", _json(resolved))


def load(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Configuration:
    """The files in order, then the overrides. A ConfigError lists every mistake found."""
    layers = [documents.read(file) for file in files] + [documents.from_object(overrides or {}, "--config")]
    return resolve(layers)


def resolve(layers: Sequence[Node]) -> Configuration:
    root = Node({}, layers[0].source)
    for layer in layers:
        root = root.under(_without_empty_blocks(layer))
    loader = _Loader()
    configuration = loader.configuration(root)
    if loader.mistakes:
        messages = list(dict.fromkeys(loader.mistakes))
        more = [f"... and {len(messages) - MOST_MESSAGES} more"] if len(messages) > MOST_MESSAGES else []
        raise ConfigError("\n".join(messages[:MOST_MESSAGES] + more))
    return configuration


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


def _json(value: object) -> str:
    return json.dumps(value, indent=1, sort_keys=True) + "\n"


class _Loader:
    def __init__(self) -> None:
        self.mistakes: list[str] = []

    def complain(self, node: Node, path: KeyPath, message: str, show_value: bool = True) -> None:
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
        value = json.dumps(node.plain(), ensure_ascii=False)
        shown = f" = {value[:80]}{'...' * (len(value) > 80)}" if show_value and node.value is not None else ""
        self.mistakes.append(f"{node.place}: {key[:200] if key.isprintable() else repr(key[:200])}{shown}: {message}")

    def entries(self, node: Node | None, path: KeyPath, known: Collection[str] | None) -> dict[str, Node]:
        """The known entries of a mapping."""
        if node is None:
            return {}
        if not isinstance(node.value, dict):
            self.complain(node, path, "expected a block of `key: value` lines, with a space after each colon")
            return {}
        for key in node.value:
            if known is not None and key not in known:
                self.complain(
                    node.value[key],
                    (*path, key),
                    f"unknown key; {_suggestion(key, known)}",
                    isinstance(node.value[key].value, str),
                )
        return {key: child for key, child in node.value.items() if known is None or key in known}

    def configuration(self, root: Node) -> Configuration:
        top = self.entries(root, (), ("figures", "style", "variants"))
        empty = Node({}, root.source)
        blocks = dict.fromkeys(MODELS, empty) | self.entries(top.get("figures"), ("figures",), MODELS)
        paper = {name: self.figure(name, node, ("figures", name)) for name, node in blocks.items()}
        configuration = Configuration(figures={PAPER: paper})
        if style := self.block(Style, top.get("style", empty), ("style",)):
            configuration.style = {key: plain(value) for key, value in style}
            configuration.style["formats"] = sorted(set(configuration.style["formats"]))
        for variant, node in self.variants(top.get("variants")).items():
            configuration.figures[variant] = {
                name: self.figure(name, blocks[name].under(changes), ("variants", variant, name), changes)
                for name, changes in self.entries(node, ("variants", variant), MODELS).items()
                if changes.value and paper[name]
            }
        return configuration

    def variants(self, node: Node | None) -> dict[str, Node]:
        variants: dict[str, Node] = {}
        entries, folded = self.entries(node, ("variants",), None), set()
        if node is not None and len(entries) > MOST_VARIANTS:
            self.complain(node, ("variants",), f"has {len(entries)} entries, and the limit is {MOST_VARIANTS}", False)
            return {}
        for name, child in entries.items():
            if not re.fullmatch(VARIANT_NAME, name):
                problem = (
                    "not a plain folder name; use up to 64 letters, digits, _ . and -, starting with a letter or digit"
                )
            elif re.fullmatch(RESERVED_NAMES, name.lower()):
                problem = "that folder name is reserved for the project's own files; choose another"
            elif name.lower() in folded:
                problem = "differs from another only in case, so some systems would give them one folder; rename it"
            else:
                folded.add(name.lower())
                variants |= {} if child.value is None else {name: child}
                continue
            self.complain(child, ("variants", name), problem, False)
        return variants

    def block(self, model: type[Block], node: Node, path: KeyPath) -> Block | None:
        before = len(self.mistakes)
        entries = self.entries(node, path, [info.alias or name for name, info in model.model_fields.items()])
        try:
            block = model.model_validate({key: child.plain() for key, child in entries.items()})
        except ValidationError as error:
            for detail in error.errors():
                cause, where = detail["ctx"]["error"], detail["loc"]
                if isinstance(cause, PartError) and node.find((*where, cause.part)):
                    where = (*where, cause.part)
                self.complain(node.find(where) or node, (*path, *where), str(cause))
            return None
        return block if len(self.mistakes) == before else None

    def figure(self, name: str, node: Node, path: KeyPath, changes: Node | None = None) -> dict[str, Any]:
        block = self.block(MODELS[name], node, path)
        if block is None:
            return {}
        figure = Resolution(name, block)
        try:
            (getattr(function_figures, name, None) or getattr(example_figures, name))(figure)
        except Refusal as refusal:
            # Blame a key that the user wrote last: in the variant, or in the topmost file.
            given = {key: child for key in refusal.keys if (child := node.find([key]))}
            latest = [
                key for key, child in given.items() if (changes.find([key]) if changes else child.source == node.source)
            ]
            key = (latest or list(given) or refusal.keys)[0]
            self.complain(given.get(key, node), (*path, key), str(refusal), key in given)
            return {}
        return figure.as_json()


def _suggestion(key: str, known: Collection[str]) -> str:
    if ":" in key:
        return "put a space after the colon"
    by_lower = {name.lower(): name for name in known}
    if nearest := difflib.get_close_matches(key.lower()[:100], by_lower, 1, 0.5):
        return f"did you mean {by_lower[nearest[0]]}?"
    if key in MODELS:
        return "a figure's block goes directly under `figures:` or under a variant's name; check the indentation"
    return f"the keys here are {', '.join(known)}" if known else "this block takes no keys"
