"""The text of the page's fields, read as a config's values would be."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hyperstokes.errors import ConfigError
from hyperstokes.explorer.subjects import Subject
from hyperstokes.notation.lists.text import is_pasted
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.reading import Reader
from hyperstokes.pipeline.parameters.keys import as_yaml
from hyperstokes.pipeline.parameters.problem import DEFINING, OPTIONAL, Text

LETTERS = "parameters"
LETTER = f"{LETTERS}."  # before a letter's name, for its own field
COEFFICIENTS = "coefficients"  # the one field in which the ends of lines matter
FORMULAS = [key for key in (*DEFINING, *OPTIONAL) if key != LETTERS]


@dataclass(frozen=True)
class Settled:
    subject: Subject
    values: dict[str, Any]
    resolved: dict[str, Any]
    singulants: Mapping[str, complex]


def first_texts(subject: Subject) -> dict[str, str]:
    """Each field's text to begin with."""
    given, texts = subject.start.plain(), dict[str, str]()
    for name, key in subject.figure.keys.items():
        value = given.get(name, key.default)
        if subject.is_problem and name == LETTERS:
            texts |= {LETTER + letter: str(text) for letter, text in (value or {}).items()}
        elif subject.is_problem and isinstance(value, str):
            texts[name] = value.strip() if name == COEFFICIENTS else " ".join(value.split())
        else:
            texts[name] = as_yaml(value) if value else ""
    return texts


def values_of(subject: Subject, typed: Mapping[str, str]) -> dict[str, Any]:
    """An empty field has the value that it began with; but a problem's formula or letter is then left out."""
    texts, values = first_texts(subject), dict[str, Any]()
    for name, text in typed.items():
        may_be_empty = subject.is_problem and (name in FORMULAS or name.startswith(LETTER))
        if may_be_empty or (name in texts and text.strip()):
            # Messages advise `N0: optimal` and `b=1`, and either may be typed whole.
            texts[name] = re.sub(rf"^{re.escape(name.removeprefix(LETTER))}\s*[:=]\s*", "", text.strip())
    for name, text in texts.items():
        if text and subject.is_problem and name.startswith(LETTER):
            values.setdefault(LETTERS, {})[name.removeprefix(LETTER)] = text
        elif text:
            values[name] = _value(subject, name, text)
    return {name: values[name] for name in subject.figure.keys if name in values}


def _value(subject: Subject, name: str, text: str) -> Any:
    """A formula is taken as it stands, so no quote or bracket in it is YAML's."""
    if isinstance(subject.figure.keys[name], Text):
        return " ".join(text.split())
    if subject.is_problem and name == COEFFICIENTS:
        if text == first_texts(subject)[name]:
            return subject.start.plain()[name]
        if is_pasted(text):
            return text
    if subject.is_problem and name in FORMULAS and not text.startswith("["):
        if "," not in text:
            return text
        text = f"[{text}]"
    try:
        tree = documents.parse(f"{name}: {text}", "").plain()
    except ConfigError as error:
        raise ConfigError(f"{name}: {str(error).partition(': ')[2]}") from None
    if list(tree) != [name]:
        raise ConfigError(f"{name}: expected one value, on one line")
    return tree[name]


def settled(subject: Subject, values: dict[str, Any]) -> Settled:
    """Raises ConfigError."""
    first, reader = values_of(subject, {}), Reader()
    changes = documents.from_object({key: value for key, value in values.items() if value != first.get(key)}, "")
    node = documents.from_object(subject.base.plain(), "").under(documents.from_object(values, ""))
    resolved = reader.figure(subject.figure, node, (), changes)
    reader.stop_on_mistakes()
    return Settled(subject, values, resolved, reader.last.singulants if reader.last else {})
