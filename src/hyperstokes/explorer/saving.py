"""The block of YAML that reproduces a view, and its addition to the config."""

import re
import textwrap
from typing import Any

from hyperstokes.errors import ConfigError
from hyperstokes.explorer.fields import Settled
from hyperstokes.explorer.subjects import Workplace
from hyperstokes.files import shown
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.loading import resolve
from hyperstokes.pipeline.config.reading import PLAIN_NAME
from hyperstokes.pipeline.config.writing import overwrite, with_entry
from hyperstokes.pipeline.figures.catalogue import RESERVED, catalogue, sound, taken_names
from hyperstokes.pipeline.parameters.keys import as_yaml


def section(settled: Settled) -> str:
    return "problems" if settled.subject.figure.view else "variants"


def body(settled: Settled) -> str:
    """The lines under the block's name. A variant gives every key, so that it outlasts edits of `figures`."""
    figure = settled.subject.figure
    lines = "\n".join(
        _entry(key, value)
        for key, value in settled.values.items()
        if value is not None and not (figure.view and value == figure.keys[key].default)
    )
    return lines if figure.view else f"{figure.name}:\n{textwrap.indent(lines, '  ')}"


def _entry(key: str, value: Any) -> str:
    """Text that cannot stand bare goes after >-, where primes and backslashes stay as they are; lines after |-."""
    if isinstance(value, str) and "\n" in value:
        return f"{key}: |-\n{textwrap.indent(value.strip(), '  ')}"
    text = as_yaml(value)
    return f"{key}: >-\n  {value}" if isinstance(value, str) and value and text.startswith('"') else f"{key}: {text}"


def save(workplace: Workplace, settled: Settled, name: str, resolved: dict[str, Any]) -> str:
    """Write the block, if the config then gives what was `resolved` for the picture. Return what to tell the user."""
    figures, figure = catalogue(workplace.project), settled.subject.figure
    if not workplace.files:
        raise ConfigError("this folder is not a project, so there is no config.yaml; `hyperstokes init DIR` makes one")
    if not figure.keys:
        raise ConfigError(f"{figure.name} has no parameters to save")
    if not re.fullmatch(PLAIN_NAME, name):
        raise ConfigError("a name is up to 64 letters, digits, _ . and -, starting with a letter or digit")
    taken = {
        *taken_names(sound(figures)),
        *(alias.lower() for each in figures.values() for alias in each.folder.aliases),
    }
    if not figure.view and (name.lower() in taken or re.fullmatch(RESERVED, name.lower())):
        raise ConfigError(f"{name} is already a target of the workflow; choose another name")
    file, below = workplace.files[-1], workplace.layers()[:-1]
    if any(layer.find([section(settled), name]) for layer in below):
        raise ConfigError(f"config.yaml already has {section(settled)}.{name}; choose another name")
    lines = [f"{as_yaml(name)}:", *textwrap.indent(body(settled), "  ").splitlines()]
    content = with_entry(file, section(settled), name, lines)
    after = resolve([*below, documents.parse(documents.decode(content), shown(file))], figures)
    if (after.problems if figure.view else after.figures).get(name, {}).get(figure.name) != resolved:
        raise ConfigError(
            f"the fields or {shown(file)} have changed since this picture, so nothing was saved; draw it again"
        )
    overwrite(file, content)
    target = f"problem_{name}" if figure.view else name
    option = f" --config file={shown(file)}" if len(workplace.files) > 1 else ""
    return f"Saved in {shown(file)}. To build it: snakemake --cores 8 {target}{option}"
