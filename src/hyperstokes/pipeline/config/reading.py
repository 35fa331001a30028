"""Reading blocks of keys from a tree, and collecting every mistake with its place."""

import difflib
import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.figures.catalogue import Figure
from hyperstokes.pipeline.parameters.checks import PartError
from hyperstokes.pipeline.parameters.keys import Key, as_yaml
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution

KeyPath = tuple[str | int, ...]
PLAIN_NAME = r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$"
MOST_MESSAGES = 20
LONGEST_VALUE, LONGEST_KEY = 80, 200  # characters that a message repeats
LEAST_LIKENESS = 0.5  # of a misspelt key to the one suggested, on difflib's scale


class Reader:
    def __init__(self, figure_names: Collection[str] = ()) -> None:
        self.mistakes: list[str] = []
        self.remark = ""  # said of each mistake for as long as it is set
        self.last: Resolution | None = None  # of the figure that was read last
        self._figure_names = figure_names

    def stop_on_mistakes(self) -> None:
        if messages := list(dict.fromkeys(self.mistakes)):
            more = [f"... and {len(messages) - MOST_MESSAGES} more"] if len(messages) > MOST_MESSAGES else []
            raise ConfigError("\n".join(messages[:MOST_MESSAGES] + more))

    def complain(self, node: Node, path: KeyPath, message: str, show_value: bool = True) -> None:
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
        value = json.dumps(node.plain(), ensure_ascii=False)
        if len(value) > LONGEST_VALUE:
            value = f"{value[:LONGEST_VALUE]}..."
        shown = f" = {value}" if show_value and node.value is not None else ""
        key = key[:LONGEST_KEY] if key.isprintable() else repr(key[:LONGEST_KEY])
        place = f"{node.place}: " if node.source else ""
        self.mistakes.append(f"{place}{key}{shown}{self.remark}: {message}")

    def entries(self, node: Node | None, path: KeyPath, known: Collection[str] | None) -> dict[str, Node]:
        """The known entries of a mapping."""
        if node is None:
            return {}
        if not isinstance(node.value, dict):
            self.complain(node, path, "expected a block of `key: value` lines, with a space after each colon")
            return {}
        for key, child in node.value.items():
            if known is not None and key not in known:
                message = f"unknown key; {self._suggestion(key, known)}"
                self.complain(child, (*path, key), message, isinstance(child.value, str))
        return {key: child for key, child in node.value.items() if known is None or key in known}

    def _suggestion(self, key: str, known: Collection[str]) -> str:
        if ":" in key:
            return "put a space after the colon"
        if key in self._figure_names:
            return "a figure's block goes directly under `figures:` or under a variant's name; check the indentation"
        by_lower = {name.lower(): name for name in known}
        if nearest := difflib.get_close_matches(key.lower()[:LONGEST_KEY], by_lower, 1, LEAST_LIKENESS):
            return f"did you mean {by_lower[nearest[0]]}?"
        return f"the keys here are {', '.join(known)}" if known else "this block takes no keys"

    def named(self, node: Node | None, block: str, most: int, reserved: str = "") -> dict[str, Node]:
        """The entries of a block whose keys become names of files. An empty one is switched off."""
        found: dict[str, Node] = {}
        entries, folded = self.entries(node, (block,), None), set()
        if node is not None and len(entries) > most:
            self.complain(node, (block,), f"has {len(entries)} entries, and the limit is {most}", False)
            return {}
        for name, child in entries.items():
            if not re.fullmatch(PLAIN_NAME, name):
                problem = (
                    "not a plain folder name; use up to 64 letters, digits, _ . and -, starting with a letter or digit"
                )
            elif re.fullmatch(reserved, name.lower()):
                problem = "that folder name is reserved for the project's own files; choose another"
            elif name.lower() in folded:
                problem = "differs from another only in case, so some systems would give them one folder; rename it"
            else:
                folded.add(name.lower())
                if child.value is not None:
                    found[name] = child
                continue
            self.complain(child, (block, name), problem, False)
        return found

    def block(self, keys: Mapping[str, Key[Any]], node: Node, path: KeyPath) -> dict[str, Any] | None:
        """The value of every key, or None after a mistake."""
        before, values = len(self.mistakes), {}
        entries = self.entries(node, path, keys)
        for name, key in keys.items():
            try:
                values[name] = key.read(entries[name].plain() if name in entries else key.default)
            except ValueError as error:  # a figure's own check may raise a plain one
                where: KeyPath = (name,)
                if isinstance(error, PartError) and node.find((name, error.part)):
                    where = (name, error.part)
                hint = (
                    ""
                    if re.search("write|did you", str(error))
                    else f"; the default is `{name}: {as_yaml(key.default)}`"
                )
                self.complain(node.find(where) or node, (*path, *where), f"{error}{hint}")
        return values if len(self.mistakes) == before else None

    def figure(self, figure: Figure, node: Node, path: KeyPath, changes: Node | None = None) -> dict[str, Any]:
        """A figure's settled parameters and warnings; nothing, after a mistake."""
        values = self.block(figure.keys, node, path)
        if values is None:
            return {}
        resolution = self.last = Resolution(figure.name, figure.keys, values)
        cautions = [child.caution for key in figure.keys if (child := node.find([key])) and child.caution]
        try:
            settled = figure.settle(resolution)
            return settled | {"warnings": [*cautions, *settled["warnings"]]}
        except Refusal as refusal:
            # Blame a key that the user wrote last: in the variant, or in the topmost file.
            given = {key: child for key in refusal.keys if (child := node.find([key]))}
            latest = [
                key for key, child in given.items() if (changes.find([key]) if changes else child.source == node.source)
            ]
            key = ([key for key in latest if resolution.defaults(key)] or latest or list(given) or refusal.keys)[0]
            message = f"{refusal}; {resolution.advice(refusal.remedy)}" if refusal.advise else str(refusal)
            self.complain(given.get(key, node), (*path, key), ". ".join([message, *cautions]), key in given)
            return {}
