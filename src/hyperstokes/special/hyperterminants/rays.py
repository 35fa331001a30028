"""Where to put the rays of the trapezoid rule, and its step and ends.

The rays are tilted until neighbours, and z, are a fixed angle apart. More tilt allows a longer step but cancels
more digits. All of this is a heuristic in floats: `quadrature_bound` bounds the error of whatever is chosen.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import LN2
from hyperstokes.numerics.surface import TURN

ROUNDING_BITS = 14  # lost to rounding anyway, so the rule does not aim at them
WORK_LIMIT = 1.5e8  # nodes times bits, per ray
WIDEST_SEPARATION = 1.5  # under pi/2, where the kernels' bound is least
WIDE_ENOUGH = 1.6  # a link that is this open needs no tilt
COARSEST_UNIT = 0.1  # of angle


class _Search(NamedTuple):
    strip_share: float  # of the separation; the rest keeps the kernels bounded on the strip's edges
    widest_tilt: float  # past pi/2 the integrals diverge
    most_cancelled: float  # as a share of the digits
    narrowing: float  # from one separation that is tried to the next
    adds_bits: bool  # for what the tilts cancel; otherwise the caller has allowed for it


class _Choice(NamedTuple):
    step: float
    separation: float
    tilts: list[float]
    lost: float  # the log of what the tilts cancel, if the precision must rise for it


_PLAIN = _Search(strip_share=0.9, widest_tilt=1.35, most_cancelled=1 / 8, narrowing=0.85, adds_bits=False)
_LADDER = _Search(strip_share=0.97, widest_tilt=1.52, most_cancelled=1, narrowing=0.94, adds_bits=True)


class Rays(NamedTuple):
    tilts: tuple[float, ...]
    separation: float
    strip: float
    step: float
    windows: tuple[tuple[int, int], ...]  # first and last node index on each ray
    precision: int  # of the nodes

    @property
    def nodes(self) -> int:
        return sum(last - first for first, last in self.windows)

    def part(self, start: int, stop: int | None = None) -> "Rays":
        return self._replace(tilts=self.tilts[start:stop], windows=self.windows[start:stop])


def clearance(lead: float) -> float:
    """The angle between a ray and its neighbour; negative if they have crossed."""
    return min(lead, TURN - lead)


def choose_rays(
    orders: Sequence[complex], z_lead: float, leads: Sequence[float], precision: int, log_sizes: Sequence[float] = ()
) -> Rays:
    """For a ladder, which gives the singulants' `log_sizes`, they are cut shorter near 0 and chosen more finely."""
    # Leads are rounded towards the Stokes line, so that neighbouring points of a sweep share one choice.
    unit = min(COARSEST_UNIT, math.sqrt(precision / max(order.real for order in orders)) / 16)
    links = []
    for j, lead in enumerate((z_lead, *leads)):
        units = max(0, math.floor(min(clearance(lead), WIDE_ENOUGH) / unit))
        if units and not (j and log_sizes):  # a ladder's singulants are worth following closely
            units = 2 ** (units.bit_length() - 1)
        links.append((1 if lead < math.pi else -1, unit * units))
    typical = [math.log(order.real) - size for order, size in zip(orders, log_sizes, strict=False)]
    margins = (
        sum(max(0.0, here - other) for other in typical[max(0, j - 1) : j + 2]) for j, here in enumerate(typical)
    )
    return _choose(tuple(orders), tuple(links), precision, tuple(map(math.ceil, margins)))


@lru_cache(maxsize=256)
def _choose(
    orders: tuple[complex, ...], links: tuple[tuple[int, float], ...], precision: int, margins: tuple[int, ...]
) -> Rays:
    """Narrow the separation until the step stops growing. A link is the sense and size of an angle between rays."""
    goal = (precision - ROUNDING_BITS) * LN2
    best: _Choice | None = None
    separation = min(WIDEST_SEPARATION, 3 * math.sqrt(goal / max(order.real for order in orders)))
    search = _LADDER if margins else _PLAIN
    while True:
        tilts, strip = _spread(links, separation), search.strip_share * separation
        cancelled = _cancellation(orders, tilts) if max(map(abs, tilts)) + strip < search.widest_tilt else math.inf
        if cancelled < search.most_cancelled * goal:
            lost = cancelled if search.adds_bits else 0.0
            growth = max(_growth(order, tilt, strip) for order, tilt in zip(orders, tilts, strict=True))
            step = TURN * strip / (goal + lost + growth - len(orders) * math.log(separation - strip))
            if best is not None and step < best.step:
                break
            best = _Choice(step, separation, tilts, lost)
        separation *= search.narrowing
    step, separation, tilts, lost = best
    goal, precision = goal + lost, precision + math.ceil(lost / LN2)
    # The kernels lower the power of tau by up to 2, but only until tau is smaller than its neighbours.
    windows = [_window(order.real, tilt, step, goal + 3, 2) for order, tilt in zip(orders, tilts, strict=True)]
    for j, margin in enumerate(margins):
        first = _window(orders[j].real, tilts[j], step, goal + 5 + margin, 0 if j else 0.5)[0]
        windows[j] = max(first, windows[j][0]), windows[j][1]
    nodes = max(last - first for first, last in windows)
    if nodes * precision > WORK_LIMIT:
        raise AccuracyError(
            f"the quadrature would need {nodes} nodes at {precision} bits; "
            "ask for fewer digits, or bring the orders, or the sizes of the singulants, closer together"
        )
    return Rays(tuple(tilts), separation, search.strip_share * separation, step, tuple(windows), precision)


def _spread(links: Sequence[tuple[int, float]], separation: float) -> list[float]:
    """Small tilts that open every link to `separation`. z cannot move."""
    moves = [(direction, separation - room) for direction, room in links]

    def pushed(sign: int) -> list[float]:
        """How far the other rays push each one, upwards or downwards."""
        found = [0.0] * len(moves)
        for j in (*range(1, len(moves)), *range(len(moves) - 1, 0, -1)):
            direction, need = moves[j]
            ahead, behind = (j, j - 1) if direction == sign else (j - 1, j)
            found[ahead] = max(found[ahead], found[behind] + need)
        return found

    tilts, previous = [], 0.0
    for (direction, need), up, down in zip(moves, pushed(1), pushed(-1), strict=True):
        previous = (max if direction > 0 else min)(previous + direction * need, (up - down) / 2)
        tilts.append(previous)
    return tilts


def _cancellation(orders: Sequence[complex], tilts: Sequence[float]) -> float:
    return -sum(order.real * math.log(math.cos(tilt)) for order, tilt in zip(orders, tilts, strict=True))


def _growth(order: complex, tilt: float, strip: float) -> float:
    """The log of how much larger the integrand is on the edge of the strip than on the ray."""
    return order.real * math.log(math.cos(tilt) / math.cos(abs(tilt) + strip)) + abs(order.imag) * strip


def _window(order: float, tilt: float, step: float, goal: float, lowered: float) -> tuple[int, int]:
    """The nodes outside which exp(b u - cos(tilt) e^u) has fallen by exp(-goal), with b `lowered` near 0."""

    def end(b: float, sign: int) -> float:
        v = sign * (math.sqrt(2 * goal / b) + (goal / b if sign < 0 else 0))
        v = min(v, math.log(2 + 2 * goal / b) + 1)
        for _ in range(8):  # Newton's method on e^v - 1 - v = goal / b
            v -= (math.expm1(v) - v - goal / b) / math.expm1(v)
        return (v + math.log(b / math.cos(tilt))) / step

    return math.floor(end(order - lowered, -1)), math.ceil(end(order, 1))
