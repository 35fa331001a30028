"""Settling a figure's `optimal` and `auto`, and judging its parameters. Floats are enough here."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.names import Named
from hyperstokes.notation.numbers import Exact, evaluate
from hyperstokes.pipeline.parameters.checks import LARGEST_N, MOST_TERMS, Range
from hyperstokes.pipeline.parameters.keys import Key, Order, Sweep, Terms, as_yaml

Remedy = Mapping[str, Any]  # keys, and the text to type for each
CURVE_POINTS = 401
LARGEST_LOG = 690  # of a value that fits a double, with room for its prefactor
SLACK = 1e-9  # more than a double's rounding, so that a value typed on a line or a whole number counts as on it


class Refusal(RefusalError):
    """Parameters that cannot give a right figure. The keys are those to blame, the likeliest first.

    Without a remedy, the message tells how to go back to the defaults.
    """

    def __init__(self, keys: str, message: str, remedy: Remedy | None = None, advise: bool = True) -> None:
        super().__init__(message)
        self.keys, self.remedy = keys.split(), remedy
        self.advise = advise


class Caution(NamedTuple):
    brief: str
    reason: str
    remedy: Remedy


class Resolution:
    """A figure's parameters on their way to plain JSON. A figure's `settle` function is given one."""

    def __init__(self, name: str, keys: Mapping[str, Key[Any]], values: dict[str, Any]) -> None:
        self.name, self._given = name, dict(values)
        self.keys: Mapping[str, Key[Any]] = Named("key", keys)
        self.values: dict[str, Any] = Named("key", values)
        self.cautions: list[Caution] = []
        self.stokes_line: float | None = None
        self.lines: list[dict[str, Any]] = []
        self.seconds = 1.0  # a rough cost of computing, for telling the user and for grouping jobs
        # By name, for the explorer's complex plane. `settle` adds those that are not keys.
        self.singulants: Mapping[str, complex] = {
            key: complex(value) for key, value in values.items() if key.startswith("sigma") and isinstance(value, Exact)
        }
        self._optimal: dict[str, float] = {}

    def number(self, key: str) -> complex:
        """A key's value, in doubles."""
        return complex(self.values[key])

    def real(self, key: str) -> float:
        """Its real part."""
        return complex(self.values[key]).real

    def order(self, key: str, optimal: float) -> complex:
        """Settle an N that need not be whole. `optimal` is rounded down, as the paper does."""
        self._optimal[key] = optimal
        if self.values[key] == "optimal":
            self.values[key] = evaluate(str(self._rounded(key, LARGEST_N)))
        return self.number(key)

    def terms(self, key: str, optimal: float) -> int:
        """Settle a number of terms."""
        self._optimal[key] = optimal
        if self.values[key] == "optimal":
            self.values[key] = self._rounded(key, MOST_TERMS)
        return int(self.values[key])

    def _rounded(self, key: str, limit: int) -> int:
        if self._optimal[key] > limit:
            raise Refusal(key, f"optimal would be {self._optimal[key]:.0f}, and the limit is {limit}")
        return _floor(self._optimal[key])

    def sweep(self, key: str, start: float, stop: float, points: int = CURVE_POINTS) -> tuple[float, float]:
        """Settle a sweep, which runs from start to stop if it is `auto`. Return its least and greatest values."""
        sweep = self.values[key]
        if isinstance(sweep, Range):
            if sweep.start is not None and sweep.stop is not None:
                start, stop = float(sweep.start.real), float(sweep.stop.real)
            self.values[key] = {"from": start, "to": stop, "points": sweep.points or points}
            return min(start, stop), max(start, stop)
        self.values[key] = [float(value.real) for value in sweep]
        return min(self.values[key]), max(self.values[key])

    def points(self, key: str) -> int:
        """How many points a settled sweep has."""
        return int(self.values[key]["points"]) if isinstance(self.values[key], dict) else len(self.values[key])

    def across_line(self, key: str, line: float, below: float, above: float | None = None) -> tuple[float, float]:
        """Settle a sweep that should cross the Stokes line; `auto` reaches `below` and `above` it."""
        self.stokes_line = line
        low, high = self.sweep(key, line - below, line + (below if above is None else above))
        if not low - SLACK <= line <= high + SLACK:
            self.warn(
                f"{key} does not cross the Stokes line",
                f"It is at {line:.6g}, so no transition will show",
                {key: "auto"},
            )
        return low, high

    def mark_line(self, at: float, label: str, window: tuple[float, float], period: float = math.tau) -> None:
        """Have the picture label a line, as often as it recurs in the window. The label is mathtext."""
        first, last = math.ceil((window[0] - at) / period - SLACK), math.floor((window[1] - at) / period + SLACK)
        self.lines += [{"at": at + turn * period, "label": label} for turn in range(first, last + 1)]

    def warn(self, brief: str, reason: str, remedy: Remedy) -> None:
        """The picture will not show what its caption says. `brief` goes on the picture."""
        self.cautions.append(Caution(brief, reason, remedy))

    def require_double(self, keys: str, log_size: float) -> None:
        """Refuse values as large as exp(log_size) if no double holds them, and blame these keys."""
        if log_size > LARGEST_LOG:
            message = f"the values would reach {magnitude(log_size)}, past the range of a double"
            raise Refusal(keys, message, self.optimal_truncations())

    def require_half_turn(self, low: float, high: float) -> None:
        """Refuse a theta that reaches -pi or pi."""
        if max(-low, high) >= math.pi:
            message = "must stay strictly between -pi and pi radians, where the example is defined"
            raise Refusal("theta", message, {"theta": "auto"})

    def optimal_truncations(self) -> dict[str, str]:
        """The remedy that makes every truncation follow the other parameters."""
        truncations = (name for name, key in self.keys.items() if isinstance(key, Order | Terms))
        return {name: "optimal" for name in truncations if self._given[name] != "optimal"}

    def defaults(self, *names: str) -> dict[str, Any]:
        """The remedy that takes these keys, or all, back to their defaults."""
        keys = (self.keys[name] for name in names or self.keys)
        return {key.name: key.default for key in keys if self._given[key.name] != key.read(key.default)}

    def advice(self, remedy: Remedy | None) -> str:
        """What to type, with what `optimal` comes to if nothing else changes."""
        follows = bool(remedy) and all(text == "optimal" for text in (remedy or {}).values())
        values = [_floor(self._optimal[key]) for key in remedy or {} if key in self._optimal] if follows else []
        limits = [MOST_TERMS if isinstance(self.keys[key], Terms) else LARGEST_N for key in remedy or {}]
        if not remedy or any(value > limit for value, limit in zip(values, limits, strict=False)):
            remedy, values = self.defaults(), []
        text = "write " + _listed([f"`{key}: {as_yaml(text)}`" for key, text in remedy.items()])
        if values and len(values) == len(remedy):
            text += f", which {'is' if len(values) == 1 else 'are'} {_listed(list(map(str, values)))} here"
        return text if remedy else "see docs/configuration.md"

    def as_json(self) -> dict[str, Any]:
        """The settled parameters, with their warnings and cost, as a job is given them."""
        for key, value in self.values.items():
            if value == "optimal" or (isinstance(value, Range) and value.start is None):
                how = "order or figure.terms" if value == "optimal" else "sweep"
                raise Refusal(key, f"this figure's `settle` does not say what that means, by calling figure.{how}")
            if isinstance(self.keys[key], Sweep) and value is self._given[key]:
                self.sweep(key, 0, 0)
        marks = {} if self.stokes_line is None else {"stokes_line": self.stokes_line}
        return {
            "figure": self.name,
            "parameters": {key: plain(value) for key, value in self.values.items()},
            **marks,
            **({"stokes_lines": self.lines} if self.lines else {}),
            "warnings": [f"{brief}. {reason}; {self.advice(remedy)}" for brief, reason, remedy in self.cautions],
            "notes": [caution.brief for caution in self.cautions],
            "seconds": float(f"{self.seconds:.2g}"),
        }


def plain(value: Any) -> Any:
    if isinstance(value, Exact):
        return str(value)
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, list) else value


def magnitude(log: float) -> str:
    return f"{math.exp(log):.1f}" if log < math.log(100) else f"1e{log / math.log(10):.0f}"


def _floor(optimal: float) -> int:
    return max(1, math.floor(optimal + SLACK))


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
