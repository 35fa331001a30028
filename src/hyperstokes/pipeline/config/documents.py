"""YAML files as trees of text that remember their lines.

Only the parser's events are used. So no scalar is given a type by YAML's rules (010, 1:30, long decimals), no tag is
acted on, and a duplicate key is seen.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from hyperstokes.errors import ConfigError
from hyperstokes.files import shown
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.spellings import SAFE_QUOTING, canonical_key, lost_backslash

LARGEST_FILE = 1_000_000
DEEPEST_TREE = 12
MOST_VALUES = 50_000  # with aliases counted each time they are used
NAMED_BLOCKS = (("variants",), ("studies",), ("problems",))  # whose keys are names that the user chose
NULLS = ("", "~", "null", "Null", "NULL")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNREADABLE = "\ufffd"


@dataclass(frozen=True)
class Node:
    value: str | list[Node] | dict[str, Node] | None
    source: str
    line: int | None = None
    size: int = 1
    caution: str = ""  # why the value may not be what was meant

    @property
    def place(self) -> str:
        return self.source if self.line is None else f"{self.source}, line {self.line}"

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value

    def find(self, path: Sequence[str | int]) -> Node | None:
        if not path:
            return self
        child = None
        if isinstance(self.value, dict):
            child = self.value.get(str(path[0]))
        elif isinstance(self.value, list) and isinstance(path[0], int):
            child = self.value[path[0]]
        return child and child.find(path[1:])

    def under(self, top: Node) -> Node:
        """This tree with `top` laid over it. Mappings merge; anything else is replaced."""
        if not isinstance(self.value, dict) or not isinstance(top.value, dict):
            return top
        merged = dict(self.value)
        for key, node in top.value.items():
            merged[key] = merged[key].under(node) if key in merged else node
        return replace(top, value=merged)


def from_object(value: object, source: str) -> Node:
    """What Snakemake has parsed from `--config`."""
    if isinstance(value, Mapping):
        children = {canonical_key(str(key)): from_object(child, source) for key, child in value.items()}
        if len(children) < len(value):
            raise ConfigError(f"{source}: two of the keys {', '.join(map(str, value))} are the same; keep one")
        return Node(children, source)
    if isinstance(value, list | tuple):
        return Node([from_object(child, source) for child in value], source)
    return Node(None if value is None or value in NULLS else str(value), source)


def read(path: Path) -> Node:
    source = shown(path)
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ConfigError(f"{source}: cannot be read: {error.strerror}") from None
    if len(content) > LARGEST_FILE:
        raise ConfigError(f"{source}: larger than {LARGEST_FILE} bytes, the limit; is it the right file?")
    if not (text := decode(content)).strip():
        raise ConfigError(
            f"{source}: the file is empty, as a failed save leaves it; restore it, or write `figures:` in it"
        )
    return parse(text, source)


def parse(text: str, source: str) -> Node:
    text = re.sub("\r+\n|\r", "\n", text).rstrip("\x1a\x00").replace("\ufeff", "")
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)
    text = re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]", _UNREADABLE, text)
    lines = [line.rstrip(" \t") for line in text.split("\n")]
    for number, line in enumerate(lines, 1):
        code = re.split(r"(?:^|\s)#", line, maxsplit=1)[0]
        if code.strip() and "\t" in code[: len(code) - len(code.lstrip())]:
            raise ConfigError(f"{source}, line {number}: {code.strip()[:60]!r} is indented with a tab; use spaces")
        if _UNREADABLE in code:
            raise ConfigError(
                f"{source}, line {number}: {code.strip()[:60]!r} has an unreadable character; save as UTF-8"
            )
    try:
        events = yaml.parse("\n".join(lines).replace("\t", " "), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        return _Builder(events, source).document()
    except yaml.MarkedYAMLError as error:
        marks = (mark.line for mark in (error.context_mark, error.problem_mark) if mark is not None)
        first, last = (min(pick, len(lines) - 1) for pick in _ends(list(marks)))
        index = first if "flow" in (error.context or "") or "scanning" in (error.context or "") else last
        hint = "check the indentation, the brackets, and that each key is followed by a colon and a space"
        if re.search(r":\s+'.*'.*'", lines[index]):
            hint = "a prime ends single quotes; write the formula without them on the next line, after >-"
        elif re.search(r"\\|[\w^][\[{]|:\s+[\[{].*[^\]}]$", lines[index]):
            hint = f"if a formula has braces, square brackets or backslashes, {SAFE_QUOTING}"
        raise ConfigError(
            f"{source}, line {index + 1}: {lines[index].strip()[:60]!r} is not valid YAML ({error.problem}); {hint}"
        ) from None
    except yaml.YAMLError as error:
        raise ConfigError(f"{source}: not valid YAML ({' '.join(str(error).split())})") from None


def _ends(lines: list[int]) -> tuple[int, int]:
    return (lines[0], lines[-1]) if lines else (0, 0)


def decode(content: bytes) -> str:
    """By the byte-order mark, else as UTF-8. A legacy code page is never guessed, so only comments may use one."""
    encoding = next((name for mark, name in _BOMS if content.startswith(mark)), None)
    return content.decode(encoding or unmarked_encoding(content), errors="replace").removeprefix("\ufeff")


def unmarked_encoding(content: bytes) -> str:
    if content[:200].count(0) > len(content[:200]) // 4:
        return "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    return "utf-8"


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events, self.source = events, source
        self.anchors: dict[str, Node] = {}
        self.values = 0

    def document(self) -> Node:
        root = Node({}, self.source)
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (node := self.node(event, ())).value is not None:
                if root.value:
                    raise self.error(event, "a second document starts here; remove the --- above it")
                root = node
        if not isinstance(root.value, dict):
            raise ConfigError(
                f"{root.place}: expected keys such as `figures:` at the top, each with a colon and a space"
            )
        return root

    def error(self, event: Any, message: str) -> ConfigError:
        return ConfigError(f"{self.source}, line {event.start_mark.line + 1}: {message}")

    def node(self, event: Any, path: tuple[str, ...]) -> Node:
        before = self.values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(event, f"*{event.anchor} refers to no anchor above it")
            self.count(event, self.anchors[event.anchor].size)
            return self.anchors[event.anchor]
        self.count(event, 1)
        if len(path) > DEEPEST_TREE:
            raise self.error(event, f"nested more than {DEEPEST_TREE} deep, the limit")
        if event.tag not in (None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float"))):
            raise self.error(event, f"{'.'.join(path)}: the tag {event.tag} is not allowed; write the plain value")
        value: str | list[Node] | dict[str, Node] | None
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in NULLS and not event.style else event.value
            if event.style == '"' and (lost := lost_backslash(event.value)):
                raise self.error(event, f"{'.'.join(path)}: in double quotes, {lost}; {SAFE_QUOTING}")
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(path)
        else:
            value = self.mapping(path, bool(event.flow_style))
        node = Node(value, self.source, event.start_mark.line + 1, self.values - before, _caution(event, path))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def count(self, event: Any, values: int) -> None:
        self.values += values
        if self.values > MOST_VALUES:
            raise self.error(event, f"more than {MOST_VALUES} values, the limit; write long sweeps as from, to, points")

    def sequence(self, path: tuple[str, ...]) -> list[Node]:
        items: list[Node] = []
        tight, spaced, previous = None, False, None
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.node(event, (*path, str(len(items)))))
            if isinstance(event, yaml.ScalarEvent) and isinstance(previous, yaml.ScalarEvent):
                if _split_by_comma(previous, event):
                    tight = previous, event
                else:
                    spaced = spaced or event.start_mark.index - previous.end_mark.index > 1  # type: ignore[union-attr]
            previous = event
        if tight and spaced:
            raise self.decimal_comma(path, *tight)
        return items

    def mapping(self, path: tuple[str, ...], is_in_braces: bool) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        previous, key = None, ""
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, "a key must be a plain name")
            if isinstance(previous, yaml.ScalarEvent) and _split_by_comma(previous, event):
                raise self.decimal_comma((*path, key), previous, event)
            key, previous = event.value if path in NAMED_BLOCKS else canonical_key(event.value), next(self.events)
            node = replace(self.node(previous, (*path, key)), line=event.start_mark.line + 1)  # type: ignore[union-attr]
            # {1, 1, 2} is a list in the wrong brackets, which the key's own check will say.
            if key in entries and not (is_in_braces and node.value is None and entries[key].value is None):
                raise self.error(
                    event,
                    f"{'.'.join((*path, key))}: duplicate key, already given on line {entries[key].line}; keep one",
                )
            if key != "<<":
                entries[key] = node
                continue
            for parent in node.value if isinstance(node.value, list) else [node]:
                if not isinstance(parent.value, dict):
                    raise self.error(event, "<< takes the alias of a mapping")
                inherited = parent.value | inherited
        return inherited | entries

    def decimal_comma(self, path: tuple[str, ...], left: Any, right: Any) -> ConfigError:
        return self.error(
            left,
            f"{'.'.join(path)} = '{left.value},{right.value}': a comma separates items here; "
            f"write {left.value}.{right.value} with a decimal point, or put a space after the comma",
        )


def _caution(event: Any, path: tuple[str, ...]) -> str:
    """In single quotes, two primes stand for one. They may have been doubled on purpose, so this is no mistake."""
    if path[-1:] != ("equation",) or getattr(event, "style", None) != "'" or "'" not in event.value:
        return ""
    return (
        f"YAML reads '' in single quotes as one prime, so the equation is {shortened(event.value)}. "
        "Write `equation: >-`, and the equation without quotes on the next line"
    )


def _split_by_comma(left: Any, right: Any) -> bool:
    touching = right.start_mark.index == left.end_mark.index + 1 and right.start_mark.line == left.end_mark.line
    return bool(touching and re.search(r"(?<![.\d])\d+$", left.value) and re.match(r"\d+(?![.\d])", right.value))
