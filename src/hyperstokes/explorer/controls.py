"""A figure's keys, described for the page's controls."""

from typing import Any

from hyperstokes.explorer.subjects import Settled, Subject
from hyperstokes.notation.numbers import evaluate
from hyperstokes.parameters import keys
from hyperstokes.parameters.problem import AutoPositive, NamedNumbers
from hyperstokes.tables.studies import as_numbers

# The first that fits decides. Any other key has only its text.
SLIDERS: list[tuple[Any, str]] = [
    (keys.Order, "order"),
    (keys.Terms | keys.Whole, "whole"),
    (keys.Positive | AutoPositive, "positive"),
    (keys.Real, "real"),
    (keys.NonZero | keys.Complex, "complex"),
    (NamedNumbers, "named"),
]


def described(subject: Subject) -> dict[str, Any]:
    texts = subject.texts()
    controls = [
        {
            "name": name,
            "text": texts[name],
            "description": key.description,
            "kind": next((kind for classes, kind in SLIDERS if isinstance(key, classes)), "text"),
            "limits": key.limits,
            "truncation": isinstance(key, keys.Order | keys.Terms),
        }
        for name, key in subject.figure.keys.items()
    ]
    return {
        "id": subject.id,
        "shared": subject.block if subject.figure.view else subject.id,
        "heading": subject.heading,
        "label": subject.label,
        "caption": " ".join(subject.figure.folder.caption.split()) or subject.figure.heading,
        "saved_as": "problem" if subject.figure.view else "variant",
        "controls": controls,
    }


def positions(settled: Settled) -> dict[str, Any]:
    """For each key that the picture uses, what it came to: [re, im], or those of named numbers, or nothing."""
    found: dict[str, Any] = {}
    for name, value in settled.resolved["parameters"].items():
        if isinstance(settled.subject.figure.keys.get(name), NamedNumbers):
            found[name] = {
                letter: {"text": text, "at": pair(complex(evaluate(text)))} for letter, text in value.items()
            }
        else:
            found[name] = pair(numbers[0]) if (numbers := as_numbers([value])) else None
    return found


def pair(number: complex) -> list[float]:
    return [number.real, number.imag]
