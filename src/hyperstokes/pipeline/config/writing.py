"""Writing blocks of config.yaml, and adding one to a user's file with everything else in it kept."""

import codecs
import re
import shutil
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hyperstokes.errors import ConfigError
from hyperstokes.files import replacing, shown
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.parameters.keys import Key, Order, Terms, as_yaml

WIDTH = 116  # of a comment, which with its indent and # fills a line of 120
COMMENT_COLUMN = 28  # a longer entry pushes only its own comment to the right


def default_block(name: str, heading: str, keys: Mapping[str, Key[Any]]) -> list[str]:
    """Every key at its default, with its meaning beside it."""
    lines = [f"# {line}" for line in textwrap.wrap(heading, WIDTH)] + [f"{name}:" if keys else f"{name}: {{}}"]
    entries = {key: f"  {key.name}: {as_yaml(key.default)}" for key in keys.values()}
    column = min(COMMENT_COLUMN, max(map(len, entries.values()), default=0))
    for key, entry in entries.items():
        text = " ".join(key.description.split())
        if isinstance(key, Order | Terms) and "optimal is " in text:
            text = f"or `optimal`, to follow {text.partition('optimal is ')[2]}"
        lines.append(f"{entry:{column}}  # {text}")
    return lines


def with_entry(path: Path, section: str, name: str, lines: Sequence[str]) -> bytes:
    """The file's content with these lines, which define `name`, added at the end of a top-level section."""
    before, content = documents.read(path), path.read_bytes()
    if before.find([section, name]):
        raise ConfigError(f"{shown(path)} already has {section}.{name}; choose another name")
    mark, encoding = _encoding(content)
    text = content[len(mark) :].decode(encoding, "surrogateescape")
    newline = next(iter(re.findall("\r\n|\r|\n", text)), "\n")
    old = re.findall("[^\r\n]*(?:\r\n|\r|\n)", text if text.endswith(("\r", "\n")) else text + newline)
    if (node := before.find([section])) is None:
        old += [newline, f"{section}:{newline}"]
    start = len(old) - 1 if node is None else (node.line or 1) - 1
    old[start] = re.sub(rf"^({section}\s*:)\s*(\{{\s*\}}|null|~)", r"\1", old[start])
    end, indent = start + 1, ""
    for index in range(start + 1, len(old)):
        if re.match(r"[^\s#]", old[index]):
            break
        if margin := re.match(r"( +)(\S)", old[index]):
            end, indent = index + 1, indent or (margin[1] if margin[2] != "#" else "")
    new = [f"{indent or '  '}{line}{newline}" for line in lines]
    if end > start + 1:
        new.insert(0, newline)
    result = mark + "".join(old[:end] + new + old[end:]).encode(encoding, "surrogateescape")
    # Only a layout that the lines above understand gives back the old tree and the new entry.
    expected = before.plain()
    expected[section] = (expected.get(section) or {}) | documents.parse("\n".join(lines), "").plain()
    try:
        understood = documents.parse(documents.decode(result), "").plain() == expected
    except ConfigError:
        understood = False
    if not understood:
        block = textwrap.indent("\n".join(lines), "  ")
        raise ConfigError(
            f"{shown(path)} is not laid out in indented blocks, so nothing was changed; write `{section}:` as one. "
            f"The entry would be:\n{block}"
        )
    return result


def overwrite(path: Path, content: bytes) -> None:
    """In one step, through a link, and with the file's permissions kept."""
    with replacing(path.resolve()) as scratch:
        scratch.write_bytes(content)
        shutil.copymode(path, scratch)


def _encoding(content: bytes) -> tuple[bytes, str]:
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"):
        if content.startswith(mark := codecs.encode("\ufeff", encoding)):
            return mark, encoding
    return b"", documents.unmarked_encoding(content)
