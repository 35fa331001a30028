"""Tools for settling a figure's `optimal` and `auto`, and for judging its parameters. Floats are enough here."""

import cmath
import math
from collections.abc import Callable, Sequence
from typing import Any

from hyperstokes.config.expressions import Exact, evaluate
from hyperstokes.config.fields import LARGEST_N, MOST_TERMS, Block, Range

Decay = Callable[[float], float]  # -log of the size of what is left of a transition, at an offset from its centre
CURVE_POINTS = 401
FULL_DECAY = 13.5  # about six digits
LARGEST_LOG = 690  # of a value that fits a double, with room for its prefactor
HALF_WIDTHS = [math.pi / n for n in (512, 384, 256, 192, 128, 96, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1.5)]


class Refusal(ValueError):
    """Parameters that cannot give a right figure. The keys are those to blame, the likeliest first."""

    def __init__(self, keys: str, message: str) -> None:
        super().__init__(message)
        self.keys = keys.split()


class Resolution:
    """A figure's parameters on their way to plain JSON."""

    def __init__(self, name: str, block: Block) -> None:
        self.name = name
        self.values: dict[str, Any] = {
            field.alias or key: getattr(block, key) for key, field in type(block).model_fields.items()
        }
        self.warnings: list[str] = []
        self.stokes_line: float | None = None

    def number(self, key: str) -> complex:
        return complex(self.values[key])

    def real(self, key: str) -> float:
        return complex(self.values[key]).real

    def order(self, key: str, optimal: float) -> complex:
        """An N that need not be whole. `optimal` is rounded down, as the paper does."""
        if self.values[key] == "optimal":
            self.values[key] = evaluate(str(self._rounded(key, optimal, LARGEST_N)))
        return self.number(key)

    def terms(self, key: str, optimal: float) -> int:
        if self.values[key] == "optimal":
            self.values[key] = self._rounded(key, optimal, MOST_TERMS)
        return int(self.values[key])

    def _rounded(self, key: str, optimal: float, limit: int) -> int:
        if optimal > limit:
            raise Refusal(key, f"optimal would be {optimal:.0f}, and the limit is {limit}; take a smaller problem")
        return max(1, math.floor(optimal + 1e-9))

    def judge_truncation(self, key: str, n: complex, optimal: float) -> None:
        """Warn if the terms left out are so much larger than at the optimum that they hide the transition."""
        if n.real < 3:
            self.warnings.append(
                f"{key} is small; the smoothing laws are for large N, so expect the curves to differ from them"
            )
        elif (excess := -gaussian_decay(n, optimal)(0)) > 1:
            self.warnings.append(
                f"{key} is far from optimal: the order it gives is {n.real:g}, and the best is near {optimal:.1f}. "
                f"The remainder is about {_magnitude(excess)} times its least size, so expect a hump on the line"
            )

    def require_double(self, keys: str, log_size: float) -> None:
        if log_size > LARGEST_LOG:
            raise Refusal(
                keys,
                f"the values would reach {_magnitude(log_size)}, past the range of a double; go nearer to `optimal`",
            )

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

    def across_line(self, key: str, line: float, half_width: float) -> tuple[float, float]:
        """Settle a sweep that should cross the Stokes line."""
        self.stokes_line = line
        low, high = self.sweep(key, line - half_width, line + half_width)
        if not low - 1e-9 <= line <= high + 1e-9:
            self.warnings.append(
                f"{key} does not cross the Stokes line, at {line:.6g}, so no transition will show; `auto` centres on it"
            )
        return low, high

    def within_half_turn(self, low: float, high: float) -> None:
        if max(-low, high) >= math.pi:
            raise Refusal("theta", "must stay strictly between -pi and pi, where the example is defined")

    def as_json(self) -> dict[str, Any]:
        marks = {} if self.stokes_line is None else {"stokes_line": self.stokes_line}
        parameters = {key: plain(value) for key, value in self.values.items()}
        return {"figure": self.name, "parameters": parameters, **marks, "warnings": self.warnings}


def plain(value: Any) -> Any:
    if isinstance(value, Exact):
        return str(value)
    return [plain(entry) for entry in value] if isinstance(value, list) else value


def gaussian_decay(n: complex, modulus: float) -> Decay:
    """Re(N alpha^2 / 2) at arg(sigma z) = pi + offset, where |sigma z| = modulus."""
    if not n:
        return lambda offset: -modulus * math.cos(offset)
    return lambda offset: (
        (n * (1 + complex(math.log(modulus), offset) - cmath.log(n)) - cmath.rect(modulus, offset)).real
    )


def sigma_decay(n0: complex, n1: complex, log_beta: complex) -> float:
    """Re(N1 gamma^2 / 2), from (9.13)."""
    s_star = n1 / n0
    return (
        (n0 + n1) * cmath.log((1 + s_star) / (1 + cmath.exp(log_beta) + 1e-300)) + n1 * (log_beta - cmath.log(s_star))
    ).real


def half_width(decays: Sequence[Decay], widest: float = math.pi, enough: float = FULL_DECAY) -> float:
    """The least round angle at which every decay, on both sides, has run its course from the centre."""
    options = [width for width in HALF_WIDTHS if width <= widest]
    for width in options:
        if all(min(decay(width), decay(-width)) >= enough + min(decay(0), 0) for decay in decays):
            return width
    return options[-1]


def peak(decay: Decay, low: float, high: float) -> float:
    """The log of the largest size over a range of offsets."""
    return max(-decay(low + (high - low) * k / 64) for k in range(65))


def _magnitude(log: float) -> str:
    return f"{math.exp(log):.1f}" if log < 4.6 else f"1e{log / math.log(10):.0f}"
