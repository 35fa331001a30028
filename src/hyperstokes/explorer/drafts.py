"""A problem while it is being typed: which letters it needs, and what has been understood of it."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from hyperstokes.errors import ConfigError, RefusalError
from hyperstokes.explorer.fields import FORMULAS, LETTER, LETTERS
from hyperstokes.explorer.subjects import Subject
from hyperstokes.kinds.choice import formulas_for
from hyperstokes.notation.lists.text import is_pasted
from hyperstokes.notation.names import parameter_name, parameter_names
from hyperstokes.notation.refusals import MissingValues, UnusedValues
from hyperstokes.notation.small_parameters import is_called_small
from hyperstokes.notation.spellings import canonical_key
from hyperstokes.pipeline.parameters.problem import KINDS
from hyperstokes.resurgence.definition import Formula

MOST_READINGS = 8  # each refusal names the letters of one formula


class Understood(NamedTuple):
    letters: list[str]
    formulas: list[Formula]


@dataclass(frozen=True)
class Draft:
    values: dict[str, Any]  # without what the problem does not use
    letters: list[str]
    formulas: list[Formula]
    overriding: list[str]  # letters that would be read as something else, such as the variable, if they had no value

    @property
    def fields(self) -> list[str]:
        """The defining keys that the page offers."""
        return [*KINDS, *(key for kind, others in KINDS.items() if kind in self.values for key in others)]

    @property
    def is_blank(self) -> bool:
        return not any(kind in self.values for kind in KINDS)

    @property
    def caution(self) -> str:
        return " ".join(
            f"{name} is a parameter only because it has a value. Clear its field to make it the variable, "
            "a constant such as e, or a product of letters."
            for name in self.overriding
            if name in self.values[LETTERS]
        )

    @property
    def prompt(self) -> str:
        """What is still to be typed before anything can be drawn."""
        if self.is_blank:
            return "Type an equation, the f of an integral, or a series' coefficients."
        missing = [name for name in self.letters if name not in self.values[LETTERS]]
        if (
            "equation" in self.values
            and "small" not in self.values
            and (small := next(filter(is_called_small, missing), ""))
        ):
            return f"small: for the limit {small} → 0, type {small} in this field. Or give {small} a value in its own."
        return "\n".join(f"{LETTER}{name}: give {name} a value in its field" for name in missing)


def draft_of(subject: Subject, typed: dict[str, Any], project: Path | None) -> Draft:
    idle = [key for kind, others in KINDS.items() if kind not in typed for key in others]
    values = {key: value for key, value in typed.items() if key not in idle}
    given = {canonical_key(name): text for name, text in values.get(LETTERS, {}).items()}
    if values.get("coefficients") != subject.start.plain().get("coefficients"):
        _confine(values.get("coefficients"), project)
    has_formula = "equation" in values or "f" in values
    afresh = _understood(subject, values, []) if has_formula else Understood([], [])
    kept = _understood(subject, values, list(given)) if has_formula and given else None
    # A letter of an earlier formula may be in the way of this one, as x and y are of y'' = x y. Text that cannot be
    # read at all is left for settling to refuse.
    letters, formulas = kept or afresh or Understood(list(given), [])
    if afresh and "small" in values:  # the variable comes first, since `map` and `along` take the first letter
        letters = sorted(letters, key=lambda name: name not in afresh.letters[:1])
    overriding = [name for name in letters if afresh and parameter_name(name) not in afresh.letters]
    values[LETTERS] = {name: given[name] for name in letters if name in given}
    if canonical_key(values.get("map", "")) not in letters and values.get("map") == subject.start.plain().get("map"):
        values.pop("map", None)  # its letter has gone
    if "map" in subject.figure.needs.split() and letters:
        values.setdefault("map", letters[0])
    if values.get("along") == subject.start.plain().get("along") and not {*values.get("along", "")} & {*letters}:
        values.pop("along", None)
    if "along" in subject.figure.needs.split() and values[LETTERS]:
        values.setdefault("along", _first_path(*next(iter(values[LETTERS].items()))))
    return Draft(values, letters, formulas, overriding)


def _first_path(name: str, value: str) -> dict[str, Any]:
    """Something to start from: across the letter's value, at right angles to it."""
    return {name: {"from": f"({value}) (1 - i/2) - i/10", "to": f"({value}) (1 + i/2) + i/10", "points": "21"}}


def _confine(file: object, project: Path | None) -> None:
    """The config may name any file, but a request only one of the project's. The answer is the same if it is absent."""
    if not isinstance(file, str) or is_pasted(file):
        return
    with suppress(OSError, ValueError, RuntimeError):
        if project is not None and not file.startswith("~"):
            inside = (project / file).resolve().relative_to(project.resolve())
            if not any(part.startswith(".") for part in inside.parts):
                return
    raise ConfigError(
        "coefficients: the page reads only files inside a project's folder, and no hidden ones; "
        "copy it there, name it in config.yaml, or paste the numbers"
    )


def _understood(subject: Subject, values: dict[str, Any], letters: list[str]) -> Understood | None:
    """The letters that the problem needs, starting from these, and its formulas. None if it cannot be read so."""
    keys = subject.figure.keys
    with suppress(RefusalError):
        block = {name: keys[name].read(values.get(name, keys[name].default)) for name in FORMULAS}
        for _ in range(MOST_READINGS):
            try:
                return Understood(letters, formulas_for(block, parameter_names(letters)))
            except MissingValues as error:
                letters = [*letters, *error.names]
            except UnusedValues as error:
                letters = [name for name in letters if parameter_name(name) not in error.names]
    return None
