"""A figure's keys, described for the page's controls."""

from collections.abc import Iterable
from typing import Any

from hyperstokes.explorer.drafts import Draft
from hyperstokes.explorer.fields import FORMULAS, LETTER, LETTERS, Settled, first_texts
from hyperstokes.explorer.subjects import Subject
from hyperstokes.explorer.typesetting import typeset_lines
from hyperstokes.notation.numbers import evaluate
from hyperstokes.pipeline.parameters import keys
from hyperstokes.pipeline.parameters.problem import AutoPositive, has_view
from hyperstokes.tables.studies import as_numbers

# The first that fits decides. Any other key has only its text.
SLIDERS: list[tuple[Any, str]] = [
    (keys.Order, "order"),
    (keys.Terms | keys.Whole, "whole"),
    (keys.Positive | AutoPositive, "positive"),
    (keys.Real, "real"),
    (keys.NonZero | keys.Complex, "complex"),
]


def described(subject: Subject) -> dict[str, Any]:
    figure = subject.figure
    entry = {
        "id": subject.id,
        "shared": subject.block if subject.is_problem else subject.id,
        "heading": subject.heading,
        "label": subject.label,
        "view": figure.view if subject.is_problem else "",
    }
    if figure.fault:
        return entry | {"caption": "", "texts": {}, "controls": []}
    return entry | {
        "caption": " ".join(figure.folder.caption.split()) or figure.heading,
        "texts": first_texts(subject),
        "controls": [
            {
                "name": name,
                "description": key.description,
                "kind": _kind(subject, name),
                "limits": key.limits,
                "truncation": isinstance(key, keys.Order | keys.Terms),
            }
            for name, key in figure.keys.items()
        ],
    }


def _kind(subject: Subject, name: str) -> str:
    if subject.is_problem and name == LETTERS:
        return "letters"
    if subject.is_problem and name in FORMULAS:
        return "formula"
    return next((kind for classes, kind in SLIDERS if isinstance(subject.figure.keys[name], classes)), "text")


def form(draft: Draft, views: Iterable[Subject]) -> dict[str, Any]:
    """The fields and views that a problem has so far, and its formula as understood."""
    given = [key for key, value in draft.values.items() if value] + (["map", "along"] if draft.letters else [])
    understood = None
    if draft.formulas:
        lines = typeset_lines(",   ".join(f"${' '.join(formula.latex)}$" for formula in draft.formulas))
        understood = {"text": "; ".join(formula.text for formula in draft.formulas), "lines": lines}
    return {
        "fields": draft.fields,
        "letters": draft.letters,
        "blank": draft.is_blank,
        "views": [view.id for view in views if has_view(view.figure.needs, given)],
        "understood": understood,
        "caution": draft.caution,
    }


def positions(settled: Settled) -> dict[str, Any]:
    """For each field that the picture uses, what it came to: [re, im], or nothing if that is not one number."""
    found: dict[str, Any] = {}
    for name, value in settled.resolved["parameters"].items():
        if settled.subject.is_problem and name == LETTERS:
            found |= {LETTER + letter: pair(complex(evaluate(text))) for letter, text in value.items()}
        else:
            found[name] = pair(numbers[0]) if (numbers := as_numbers([value])) else None
    return found


def pair(number: complex) -> list[float]:
    return [number.real, number.imag]
