"""From the text of a config value to a number, a list or a sweep, within its limits."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import Exact, evaluate

MOST_POINTS = 100_001
LARGEST_N = 100_000
MOST_TERMS = 5000
LARGEST_MODULUS = 1e12
LARGEST_ANGLE = 4 * math.pi


class Range(NamedTuple):
    """A sweep of equal steps. Without ends it is `auto`; without points it has the figure's usual number."""

    start: Exact | None = None
    stop: Exact | None = None
    points: int | None = None


class PartError(RefusalError):
    """A mistake in one part of a value: a key of a sweep, or an entry of a list."""

    def __init__(self, part: str | int, message: str) -> None:
        super().__init__(message)
        self.part = part


def number(value: object) -> Exact:
    if value is None:
        raise RefusalError("there is no value; write a number, or remove the key to get its default")
    if not isinstance(value, str):
        raise RefusalError("expected one number here")
    result = evaluate(value)
    if abs(complex(result)) > LARGEST_MODULUS:
        raise RefusalError(f"must be at most {LARGEST_MODULUS:g} in modulus")
    return result


def nonzero(value: object) -> Exact:
    result = number(value)
    if abs(complex(result)) < 1 / LARGEST_MODULUS:
        raise RefusalError(f"must not be zero; write a number of modulus at least {1 / LARGEST_MODULUS:g}")
    return result


def real(value: object) -> Exact:
    result = number(value)
    if result.imag:
        raise RefusalError("must be real")
    return result


def positive(value: object) -> Exact:
    if not real(value).real > 0:
        raise RefusalError("must be positive")
    return nonzero(value)


def between(low: float, high: float) -> Callable[[object], Exact]:
    def check(value: object) -> Exact:
        result = real(value)
        if not low <= float(result.real) <= high:
            raise RefusalError(f"must be between {low:g} and {high:g}")
        return result

    return check


def angle(value: object) -> Exact:
    result = real(value)
    if abs(float(result.real)) > LARGEST_ANGLE:
        raise RefusalError(f"must be between -4pi and 4pi, since angles are in radians; for degrees write {result}°")
    return result


def whole(low: int, high: int) -> Callable[[object], int]:
    def check(value: object) -> int:
        result = number(value)
        if result.imag or result.real != int(result.real) or not low <= result.real <= high:
            raise RefusalError(f"must be a whole number from {low} to {high}")
        return int(result.real)

    return check


def order(value: object) -> Exact:
    result = number(value)
    if result.real <= -1:
        raise RefusalError(
            "must have Re N > -1, or the hyperterminant's integral diverges; write a larger N, or `optimal`"
        )
    if result.real > LARGEST_N or abs(result.imag) > LARGEST_N / 100:
        raise RefusalError(f"must have Re N <= {LARGEST_N} and |Im N| <= {LARGEST_N // 100}")
    return result


def or_word(word: str, check: Callable[[object], Any]) -> Callable[[object], Any]:
    def either(value: object) -> Any:
        if isinstance(value, str) and value.strip().lower() == word:
            return word
        try:
            return check(value)
        except PartError:
            raise
        except ValueError as error:  # a figure's own check may raise a plain one
            if isinstance(value, str) and value.strip().isalpha() and len(value) > 3:
                raise RefusalError(f"not a known word; did you mean `{word}`?") from None
            raise error

    return either


def list_of(check: Callable[[object], Any], least: int, most: int) -> Callable[[object], list[Any]]:
    def each(value: object) -> list[Any]:
        values = value if isinstance(value, list) else [value]
        if not least <= len(values) <= most:
            raise RefusalError(f"must be a list of {least} to {most} values, not {len(values) or 'an empty one'}")
        return [part_of(index, check, entry) for index, entry in enumerate(values)]

    return each


def sweep(check: Callable[[object], Exact], most_points: int = MOST_POINTS) -> Callable[[object], Range | list[Exact]]:
    def read(value: object) -> Range | list[Exact]:
        if isinstance(value, str) and value.strip().lower() == "auto":
            return Range()
        if not value:
            raise RefusalError("the sweep is empty; write `auto`, a list of values, or {from: , to: , points: }")
        if isinstance(value, list):
            return list_of(check, 1, most_points)(value)
        if not isinstance(value, dict):
            hint = " (a colon does not make a range)" if ":" in str(value) else ""
            raise RefusalError(f"must be `auto`, a list of values in [ ], or {{from: , to: , points: }}{hint}")
        for key in value.keys() - {"from", "to", "points"}:
            raise PartError(key, "unknown key; a sweep has from, to and points")
        if ("from" in value) != ("to" in value):
            raise RefusalError("give both from and to, or neither")
        start, stop = (part_of(key, check, value[key]) if key in value else None for key in ("from", "to"))
        if start is not None and start == stop:
            raise RefusalError("the sweep is empty, because from equals to; for one value write a list")
        return Range(
            start, stop, part_of("points", whole(2, most_points), value["points"]) if "points" in value else None
        )

    return read


def part_of(part: str | int, check: Callable[[object], Any], value: object) -> Any:
    try:
        return check(value)
    except ValueError as error:  # a figure's own check may raise a plain one
        raise PartError(part, str(error)) from None


def flag(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "on", "false", "no", "off"):
        raise RefusalError("must be true or false")
    return word in ("true", "yes", "on")
