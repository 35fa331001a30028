"""The kinds of value in a config, with their limits."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, PlainValidator, WithJsonSchema

from hyperstokes.config.expressions import Exact, evaluate

MOST_POINTS = 100_001
LARGEST_N = 100_000
MOST_TERMS = 5000
LARGEST_MODULUS = 1e12
LARGEST_ANGLE = 4 * math.pi
NUMBER_SCHEMA: dict[str, Any] = {"type": ["number", "string"]}


class Block(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)


class Range(NamedTuple):
    """A sweep of equal steps. Without ends it is `auto`; without points it has the figure's usual number."""

    start: Exact | None = None
    stop: Exact | None = None
    points: int | None = None


class PartError(ValueError):
    """A mistake in one part of a value: a key of a sweep, or an entry of a list."""

    def __init__(self, part: str | int, message: str) -> None:
        super().__init__(message)
        self.part = part


def number(value: object) -> Exact:
    if value is None:
        raise ValueError("there is no value; write a number, or remove the key to get its default")
    if not isinstance(value, str):
        raise ValueError("expected one number here")
    result = evaluate(value)
    if abs(complex(result)) > LARGEST_MODULUS:
        raise ValueError(f"must be at most {LARGEST_MODULUS:g} in modulus")
    return result


def nonzero(value: object) -> Exact:
    result = number(value)
    if abs(complex(result)) < 1 / LARGEST_MODULUS:
        raise ValueError(f"must not be zero; write a number of modulus at least {1 / LARGEST_MODULUS:g}")
    return result


def real(value: object) -> Exact:
    result = number(value)
    if result.imag:
        raise ValueError("must be real")
    return result


def positive(value: object) -> Exact:
    if not real(value).real > 0:
        raise ValueError("must be positive")
    return nonzero(value)


def between(low: float, high: float) -> Callable[[object], Exact]:
    def check(value: object) -> Exact:
        result = real(value)
        if not low <= float(result.real) <= high:
            raise ValueError(f"must be between {low:g} and {high:g}")
        return result

    return check


def whole(low: int, high: int) -> Callable[[object], int]:
    def check(value: object) -> int:
        result = number(value)
        if result.imag or result.real != int(result.real) or not low <= result.real <= high:
            raise ValueError(f"must be a whole number from {low} to {high}")
        return int(result.real)

    return check


def order(value: object) -> Exact:
    result = number(value)
    if result.real <= -1:
        raise ValueError(
            "must have Re N > -1, or the hyperterminant's integral diverges; write a larger N, or `optimal`"
        )
    if result.real > LARGEST_N or abs(result.imag) > LARGEST_N / 100:
        raise ValueError(f"must have Re N <= {LARGEST_N} and |Im N| <= {LARGEST_N // 100}")
    return result


def or_word(word: str, check: Callable[[object], Any]) -> Callable[[object], Any]:
    def either(value: object) -> Any:
        if isinstance(value, str) and value.strip().lower() == word:
            return word
        try:
            return check(value)
        except PartError:
            raise
        except ValueError as error:
            if isinstance(value, str) and value.strip().isalpha() and len(value) > 3:
                raise ValueError(f"not a known word; did you mean `{word}`?") from None
            raise error

    return either


def list_of(check: Callable[[object], Any], least: int, most: int) -> Callable[[object], list[Any]]:
    def each(value: object) -> list[Any]:
        values = value if isinstance(value, list) else [value]
        if not least <= len(values) <= most:
            raise ValueError(f"must be a list of {least} to {most} values, not {len(values) or 'an empty one'}")
        return [_part(index, check, entry) for index, entry in enumerate(values)]

    return each


def sweep(check: Callable[[object], Exact], most_points: int = MOST_POINTS) -> Callable[[object], Range | list[Exact]]:
    def read(value: object) -> Range | list[Exact]:
        if isinstance(value, str) and value.strip().lower() == "auto":
            return Range()
        if not value:
            raise ValueError("the sweep is empty; write `auto`, a list of values, or {from: , to: , points: }")
        if isinstance(value, list):
            return list_of(check, 1, most_points)(value)
        if not isinstance(value, dict):
            hint = " (a colon does not make a range)" if ":" in str(value) else ""
            raise ValueError(f"must be `auto`, a list of values in [ ], or {{from: , to: , points: }}{hint}")
        for key in value.keys() - {"from", "to", "points"}:
            raise PartError(key, "unknown key; a sweep has from, to and points")
        if ("from" in value) != ("to" in value):
            raise ValueError("give both from and to, or neither")
        start, stop = (_part(key, check, value[key]) if key in value else None for key in ("from", "to"))
        if start is not None and start == stop:
            raise ValueError("the sweep is empty, because from equals to; for one value write a list")
        return Range(
            start, stop, _part("points", whole(2, most_points), value["points"]) if "points" in value else None
        )

    return read


def _part(part: str | int, check: Callable[[object], Any], value: object) -> Any:
    try:
        return check(value)
    except ValueError as error:
        raise PartError(part, str(error)) from None


def word_schema(word: str) -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [{"const": word}, NUMBER_SCHEMA]})


NUMBERS_SCHEMA = {"type": "array", "items": NUMBER_SCHEMA, "minItems": 1}
RANGE_SCHEMA = {
    "type": "object",
    "properties": {"from": NUMBER_SCHEMA, "to": NUMBER_SCHEMA, "points": NUMBER_SCHEMA},
    "additionalProperties": False,
}
AS_NUMBER = WithJsonSchema(NUMBER_SCHEMA)
AS_NUMBERS = WithJsonSchema(NUMBERS_SCHEMA)
AS_SWEEP = WithJsonSchema({"anyOf": [{"const": "auto"}, NUMBERS_SCHEMA, RANGE_SCHEMA]})

Real = Annotated[Exact, PlainValidator(real), AS_NUMBER]
NonZero = Annotated[Exact, PlainValidator(nonzero), AS_NUMBER]
Positive = Annotated[Exact, PlainValidator(positive), AS_NUMBER]
Order = Annotated[Exact | Literal["optimal"], PlainValidator(or_word("optimal", order)), word_schema("optimal")]
Terms = Annotated[
    int | Literal["optimal"], PlainValidator(or_word("optimal", whole(1, MOST_TERMS))), word_schema("optimal")
]
Angles = Annotated[Range | list[Exact], PlainValidator(sweep(between(-LARGEST_ANGLE, LARGEST_ANGLE))), AS_SWEEP]
