"""Settled parameters in words, and the fingerprint by which an output is known to be current."""

import hashlib
import json
import math
import re
from collections.abc import Iterable
from typing import Any, SupportsComplex

LONGEST_LIST = 8


def as_json(value: object) -> str:
    return json.dumps(value, indent=1, sort_keys=True) + "\n"


def fingerprint(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:24]


def signed_sum(terms: Iterable[str]) -> str:
    """Terms that carry their own minus signs, as one sum.

    >>> signed_sum(["-1", "2i", "-x^-2"]), signed_sum([])
    ('-1 + 2i - x^-2', '0')
    """
    first, *others = list(terms) or ["0"]
    return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in others)


def rough_text(value: SupportsComplex, digits: int = 6) -> str:
    """A number for a message, without a part that is only rounding.

    >>> rough_text(2 / 3 - 1j), rough_text(1e-20 + 2j)
    ('0.666667-1i', '2i')
    """
    rough = complex(value)
    if not math.isfinite(abs(rough)):
        return "infinity"
    real, imag = (part if abs(part) > 1e-12 * abs(rough) else 0.0 for part in (rough.real, rough.imag))
    if real and imag:
        return f"{real:.{digits}g}{imag:+.{digits}g}i"
    return f"{imag:.{digits}g}i" if imag else f"{real:.{digits}g}"


def describe_parameters(parameters: dict[str, Any]) -> list[str]:
    return [f"{key} = {in_words(value)}" for key, value in parameters.items()]


def in_words(value: Any) -> str:
    if isinstance(value, dict) and value.keys() != {"from", "to", "points"}:
        return "{" + ", ".join(f"{key}: {in_words(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, dict):
        return f"{value['points']} points from {in_words(value['from'])} to {in_words(value['to'])}"
    if isinstance(value, list):
        if len(value) > LONGEST_LIST and not isinstance(value[0], str):
            return f"{len(value)} points from {in_words(min(value))} to {in_words(max(value))}"
        return f"[{', '.join(map(in_words, value))}]"
    if isinstance(value, str) and not re.fullmatch(r"[-+.e0-9]*[0-9]j?", value):
        return value
    number = complex(value)
    if not number.imag:
        return f"{number.real:.12g}"
    return f"{number.real:.12g}{number.imag:+.12g}i" if number.real else f"{number.imag:.12g}i"
