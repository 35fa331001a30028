"""The kinds of key. Each reads a config's text, and gives the settled value as an attribute of the parameters."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, overload

from flint import acb, arb, ctx

from hyperstokes.names import unknown
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.pipeline.parameters import checks

Value = TypeVar("Value")
Reading = Callable[[object], Any]
NUMBER_SCHEMA: dict[str, Any] = {"type": ["number", "string"]}
NUMBERS_SCHEMA: dict[str, Any] = {"type": "array", "items": NUMBER_SCHEMA, "minItems": 1}
RANGE_SCHEMA: dict[str, Any] = {
    "type": "object",
    "properties": {"from": NUMBER_SCHEMA, "to": NUMBER_SCHEMA, "points": NUMBER_SCHEMA},
    "additionalProperties": False,
}


class Keys:
    """A figure's parameters. A subclass declares the keys; its docstring heads the figure's block in config.yaml.

    An instance holds settled values. Numbers come out as balls at the working precision of the moment.
    """

    def __init__(self, settled: dict[str, Any]) -> None:
        self.settled = settled
        self.remembered: dict[Any, Any] = {}  # values and set-up, by precision

    if not TYPE_CHECKING:  # so that mypy still sees a misspelt key

        def __getattr__(self, name: str) -> Any:
            if hasattr(type(self), name):  # it is the attribute's own code that failed
                return object.__getattribute__(self, name)
            raise AttributeError(unknown("key", name, [key.attribute for key in self.declared().values()]))

    @classmethod
    def declared(cls) -> dict[str, Key[Any]]:
        """The keys, by their names in the config."""
        return {key.name: key for base in reversed(cls.__mro__) for key in _keys_of(base)}


def _keys_of(cls: type) -> Iterator[Key[Any]]:
    return (value for value in vars(cls).values() if isinstance(value, Key))


class Key(Generic[Value]):
    """`default` is written as in config.yaml. `name` is for a config name that Python reserves, such as lambda."""

    schema: dict[str, Any] = NUMBER_SCHEMA
    read: Reading
    limits: tuple[float, float] | None = None

    def __init__(self, default: Any, description: str, name: str = "") -> None:
        self.default, self.description, self.name, self.attribute = _as_text(default), description, name, ""

    def __set_name__(self, owner: type, attribute: str) -> None:
        self.name, self.attribute = self.name or attribute, attribute

    @overload
    def __get__(self, parameters: None, owner: type) -> Self: ...
    @overload
    def __get__(self, parameters: Keys, owner: type) -> Value: ...
    def __get__(self, parameters: Keys | None, owner: type) -> Self | Value:
        return self if parameters is None else self._remembered(parameters)

    def _remembered(self, parameters: Keys) -> Value:
        if (place := (self, ctx.prec)) not in parameters.remembered:
            parameters.remembered[place] = self.value(parameters.settled[self.name])
        return parameters.remembered[place]  # type: ignore[no-any-return]

    def value(self, settled: Any) -> Value:
        return settled  # type: ignore[no-any-return]


def _as_text(default: Any) -> Any:
    if isinstance(default, dict):
        return {key: _as_text(entry) for key, entry in default.items()}
    return [_as_text(entry) for entry in default] if isinstance(default, list | tuple) else str(default)


class Complex(Key[acb]):
    """Any number."""

    read: Reading = staticmethod(checks.number)

    def value(self, settled: str) -> acb:
        return exact(settled)


class NonZero(Key[Point]):
    """A singulant, or z: a point with its principal argument."""

    read = staticmethod(checks.nonzero)

    def value(self, settled: str) -> Point:
        return Point.principal(exact(settled))


class Real(Key[arb]):
    """A real number, `between` two limits if they are given."""

    read: Reading = staticmethod(checks.real)

    def __init__(
        self, default: Any, description: str, between: tuple[float, float] | None = None, name: str = ""
    ) -> None:
        super().__init__(default, description, name)
        if between:
            self.read, self.limits = checks.between(*between), between

    def value(self, settled: str) -> arb:
        return exact(settled).real


class Positive(Real):
    """A positive number."""

    read = staticmethod(checks.positive)


class Whole(Key[int]):
    """A whole number `between` two limits, which are included."""

    def __init__(self, default: Any, description: str, between: tuple[int, int], name: str = "") -> None:
        super().__init__(default, description, name)
        self.read, self.limits = checks.whole(*between), between


class Flag(Key[bool]):
    """`true` or `false`."""

    schema = {"type": "boolean"}
    read = staticmethod(checks.flag)


class Order(Complex):
    """The N of a hyperterminant, which may be fractional or complex, or `optimal`."""

    schema = {"anyOf": [{"const": "optimal"}, NUMBER_SCHEMA]}
    read = staticmethod(checks.or_word("optimal", checks.order))


class Terms(Key[int]):
    """A number of terms, or `optimal`."""

    schema, limits = Order.schema, (1, checks.MOST_TERMS)
    read = staticmethod(checks.or_word("optimal", checks.whole(1, checks.MOST_TERMS)))


class Numbers(Key[list[acb]]):
    """A list of `count[0]` to `count[1]` numbers; `each` may be another kind's `read`."""

    schema = NUMBERS_SCHEMA

    def __init__(
        self,
        default: Sequence[Any],
        description: str,
        count: tuple[int, int],
        each: Reading = checks.number,
    ) -> None:
        super().__init__(default, description)
        self.read = checks.list_of(each, *count)

    def value(self, settled: list[str]) -> list[acb]:
        return [exact(text) for text in settled]


class Sweep(Key[list[float]]):
    """`auto`, a list, or {from, to, points}. Its value is the list of doubles."""

    schema = {"anyOf": [{"const": "auto"}, NUMBERS_SCHEMA, RANGE_SCHEMA]}

    def __init__(
        self,
        default: Any,
        description: str,
        between: tuple[float, float] = (-checks.LARGEST_MODULUS, checks.LARGEST_MODULUS),
        most: int = checks.MOST_POINTS,
    ) -> None:
        super().__init__(default, description)
        self.read = checks.sweep(checks.between(*between), most)

    def value(self, settled: dict[str, Any] | list[float]) -> list[float]:
        return grid(settled)


class Angles(Sweep):
    """A sweep in radians."""

    def __init__(self, default: Any, description: str) -> None:
        super().__init__(default, description)
        self.read = checks.sweep(checks.angle)


def exact(text: str | int) -> acb:
    """A settled number, `re` or `re+imj` in decimals."""
    text, imag = str(text), "0"
    if text.endswith("j"):
        cut = max(k for k in range(1, len(text)) if text[k] in "+-" and text[k - 1] != "e")
        text, imag = text[:cut], text[cut:-1].removeprefix("+")
    with guarded():
        return acb(arb(text), arb(imag))


def grid(sweep: dict[str, Any] | list[float]) -> list[float]:
    """The doubles of a settled sweep. Values are computed at exactly these."""
    if isinstance(sweep, list):
        return sweep
    start, stop, points = Fraction(sweep["from"]), Fraction(sweep["to"]), sweep["points"]
    return [float(start + (stop - start) * k / max(points - 1, 1)) for k in range(points)]


def as_yaml(value: Any, inside: bool = False) -> str:
    """A value's text as it is typed after a key. Where YAML would misread it, it is in double quotes.

    Those keep primes as they are, which single quotes do not; a backslash is doubled in them.
    """
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {as_yaml(entry, True)}" for key, entry in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(as_yaml(entry, True) for entry in value) + "]"
    text = " ".join(str(value).split())
    opening = text[:1].isalnum() or text[:1] in ("(", ".", "+", "\\") or (text[:1] == "-" and text[1:2].strip())
    if opening and text.lower() != "null" and not set(text) & set("#:,[]{}?" if inside else "#:"):
        return text
    return json.dumps(text, ensure_ascii=False)
