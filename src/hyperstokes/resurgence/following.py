"""A problem's series, followed as its parameters move, so that each keeps its number.

A step is taken only if every series moves by a small share of its distance from the others. The steps therefore
shorten without end towards a turning point, and cannot jump over one.
"""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from flint import acb, ctx
from numpy.typing import NDArray

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.surface import TURN
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.solver import Parameters, Solver

logger = logging.getLogger(__name__)

Complexes = NDArray[np.complex128]
Reals = NDArray[np.float64]
LOST = -1  # for the number of a series on a far sheet, which the problem no longer lists
FOLLOWING_BITS = 64
CLEAR = 1 / 4  # the most that a series may move in a step, over its distance from the nearest other
AIM = 0.7  # the share of that which the next step aims at
MOST_GROWTH = 4  # of a step, over the last
FIRST_STEP, LEAST_STEP = 2.0**-8, 1e-7  # as shares of the straight way to the next values
BY_TIES = 3  # series that their exponents do not tell apart take so many times more care: exponents go like cubes
MOST_STEPS = 5000
ROUNDING = 1e-13  # of a parameter in doubles, with a margin
MEETING = 1e-3  # two exponents whose distance has fallen by this much are said to meet


class UnsolvedError(RefusalError):
    """The problem is refused at the very end of a way, though its series can be followed up to there, and on."""


@dataclass(frozen=True)
class Traits:
    """What tells series apart, in doubles."""

    exponents: Complexes
    powers: Complexes
    points: Complexes  # of an integral; NaN where there is none, or it is infinite
    amplitudes: Complexes
    degrees: Reals  # how many exponentials a sector holds

    @classmethod
    def of(cls, family: Family) -> "Traits":
        labels = family.presentation.labels
        points = [label.point if label.point is not None and label.point.is_finite() else np.nan for label in labels]
        columns = (family.exponents, family.powers, points, family.amplitudes)
        exponents, powers, places, amplitudes = (np.array(list(map(complex, column))) for column in columns)
        degrees = [sum(label.name) if isinstance(label.name, tuple) else 0 for label in labels]
        return cls(exponents, powers, places, amplitudes, np.array(degrees, dtype=float))

    def chosen(self, numbers: NDArray[np.intp]) -> "Traits":
        return Traits(*(np.where(numbers == LOST, np.nan, column[numbers]) for column in vars(self).values()))


@dataclass(frozen=True)
class Station:
    """The problem at one place. The arrays are in the order of the series where they were numbered."""

    problem: Solver
    values: dict[str, complex]  # of its parameters
    numbers: NDArray[np.intp]  # the problem's own number for each series
    traits: Traits
    signs: Reals  # by which each amplitude is continuous
    angles: Reals  # [k, j] is arg(lambda_j - lambda_k), continued
    needed: list[int]  # the series that must not be lost
    step: float = 0.0  # the length of the next, in the parameters
    before: "tuple[Mapping[str, complex], Complexes] | None" = None  # the last station's values and signed amplitudes

    def own(self, *series: int) -> tuple[int, ...]:
        """The problem's own numbers for these."""
        return tuple(int(self.numbers[k]) for k in series)


def first_station(problem: Solver) -> Station:
    """Where the series are numbered."""
    with ctx.workprec(FOLLOWING_BITS):
        traits = Traits.of(problem.family)
        angles = np.angle(-np.array(problem.family.plane.offsets))
        numbers, signs = np.arange(problem.count), np.ones(problem.count)
        return Station(problem, values_of(problem.parameters), numbers, traits, signs, angles, problem.shown)


def followed(station: Station, goal: Parameters) -> Iterator[tuple[float, Station]]:
    """Along the straight way to other values of the parameters: each station, after its share of the way."""
    length, start = _distance(station.values, values_of(goal)), station
    done, share = 0.0, station.step / length if station.step and length else FIRST_STEP
    for count in range(MOST_STEPS):
        place, cause = 1.0 if done + share >= 1 or _is_rounding(length, start) else done + share, None
        try:
            with ctx.workprec(FOLLOWING_BITS):
                parameters = goal if place == 1 else between(start.problem.parameters, goal, place)
                problem = Solver(start.problem.definition, parameters, checks_zeros=place == 1)
                onward, motion = _stepped(station, problem, (place - done) * length)
        except RefusalError as refusal:
            onward, motion, cause = station, np.inf, refusal
        if motion > CLEAR:
            share = (place - done) / 2
        else:
            station, done = onward, place
            yield done, station
            if done == 1:
                logger.debug("followed the series in %d steps", count + 1)
                return
            share = station.step / length
        if share < LEAST_STEP:
            raise _obstacle(start, station, cause, is_at_the_end=place == 1)
    raise RefusalError(f"following the series takes over {MOST_STEPS} steps, near {_text(start, station)}")


def arrived(station: Station, goal: Parameters) -> Station:
    """The end of that way."""
    *_, (_, last) = followed(station, goal)
    return last


def between(first: Parameters, second: Parameters, share: float) -> Parameters:
    return partial(_between, first, second, share)


def _between(first: Parameters, second: Parameters, share: float) -> dict[str, acb]:
    ends = second()
    return {name: a if a.overlaps(ends[name]) else a + (ends[name] - a) * share for name, a in first().items()}


def values_of(parameters: Parameters) -> dict[str, complex]:
    with ctx.workprec(FOLLOWING_BITS):
        return {name: complex(ball) for name, ball in parameters().items()}


def _is_rounding(length: float, station: Station) -> bool:
    """A step so short says nothing of how the series move."""
    return length <= ROUNDING * max(map(abs, station.values.values()), default=0)


def _distance(first: Mapping[str, complex], second: Mapping[str, complex]) -> float:
    return max((abs(first[name] - second[name]) for name in first), default=0.0)


def _stepped(station: Station, problem: Solver, length: float) -> tuple[Station, float]:
    """The station at this problem, and the largest motion of a series, which must be under CLEAR for it to be right."""
    family, last = problem.family, station.problem.family
    if family.rank != last.rank or not last.adjacency.can_become(family.adjacency):
        raise RefusalError("the problem has other series there")
    found = Traits.of(family)
    numbers, motions = _matched(station.traits, found)
    numbers = np.where(motions <= CLEAR, numbers, LOST)
    traits, values = found.chosen(numbers), values_of(problem.parameters)
    signs, doubts = _signs(station, traits, values)
    motion = float(np.max(np.fmax(motions, doubts)[last.adjacency.indispensable(station.needed)]))
    differences = -np.array(family.plane.offsets)[np.ix_(numbers, numbers)]
    turns = (np.angle(differences) - station.angles + np.pi) % TURN - np.pi
    angles = station.angles + np.where(differences == 0, 0, turns)
    step, before = station.step, station.before
    if not _is_rounding(length, station):
        step = min(max(MOST_GROWTH * length, step), AIM * CLEAR * length / motion if motion else np.inf)
        before = station.values, station.signs * station.traits.amplitudes
    return Station(problem, values, numbers, traits, signs, angles, station.needed, step, before), motion


def _matched(old: Traits, new: Traits) -> tuple[NDArray[np.intp], Reals]:
    """The nearest new series to each old one, and how far that is over the distance to the nearest other old one."""
    scale, size = _spread(old.exponents), _spread(old.points)
    is_shared = old.exponents[:, None] == old.exponents[None, :]

    def by_exponents(other: Traits) -> Reals:
        return np.abs(old.exponents[:, None] - other.exponents[None, :]) / scale

    def by_ties(other: Traits) -> Reals:
        """Powers part only the series that share an exponent, since they do not keep two from meeting."""
        powers = np.abs(old.powers[:, None] - other.powers) + np.abs(old.degrees[:, None] - other.degrees)
        places = np.nan_to_num(np.abs(old.points[:, None] - other.points[None, :]) / size)
        is_tied = (is_shared & ~(np.abs(old.points[:, None] - old.points) > 0)).sum(axis=1) > 1
        return by_exponents(other) + places + np.where(is_tied[:, None], powers, 0)

    numbers, motions = np.full(len(old.exponents), LOST), np.full(len(old.exponents), np.inf)
    for measure, care in ((by_exponents, 1), (by_ties, BY_TIES)):
        moves, gaps = (np.nan_to_num(measure(other), nan=np.inf, posinf=np.inf) for other in (new, old))
        np.fill_diagonal(gaps, np.inf)
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = care * moves.min(axis=1) / gaps.min(axis=1)
        numbers, motions = np.where(shares < motions, moves.argmin(axis=1), numbers), np.fmin(shares, motions)
    # An end point is listed on one sheet only, so no neighbour would show that it has jumped to another.
    return numbers, np.fmax(motions, np.abs(new.exponents[numbers] - old.exponents) / _least_period(old))


def _least_period(traits: Traits) -> float:
    """The least that two exponents at one point differ by, as on two sheets of a logarithm."""
    gaps = np.abs(traits.exponents[:, None] - traits.exponents)
    return float(gaps[(traits.points[:, None] == traits.points) & (gaps > 0)].min(initial=np.inf))


def _spread(values: Complexes) -> float:
    return float(np.nan_to_num(np.abs(values[:, None] - values[None, :])).max()) or 1.0


def _signs(station: Station, traits: Traits, values: Mapping[str, complex]) -> tuple[Reals, Reals]:
    """A saddle's amplitude has a square root. It is foreseen along a line, since it may also pass through 0."""
    last = foreseen = station.signs * station.traits.amplitudes
    if station.before:
        earlier, here = station.before[0], station.values
        name = max(here, key=lambda name: abs(here[name] - earlier[name]))
        foreseen = last + (last - station.before[1]) * (values[name] - here[name]) / (here[name] - earlier[name] or 1)
    kept, flipped = np.abs(traits.amplitudes - foreseen), np.abs(traits.amplitudes + foreseen)
    # Where g vanishes at the saddle, the amplitude is that of a later term, and says nothing.
    is_telling = ~np.isnan(traits.points) & (traits.powers == station.traits.powers)
    with np.errstate(invalid="ignore"):
        doubts = np.where(is_telling, np.fmin(kept, flipped) / np.fmax(kept, flipped), 0)
    return np.where(is_telling, np.where(flipped < kept, -1.0, 1.0), station.signs), doubts


def _text(start: Station, station: Station) -> str:
    """Where a station is, to the digits that a stalled step can be sure of."""
    values, first = station.values, start.values
    parts = []
    for name in [name for name in values if values[name] != first[name]] or values:
        size = max(abs(values[name]), abs(first[name]))
        real, imag = (part if abs(part) > MEETING**1.5 * size else 0 for part in (values[name].real, values[name].imag))
        parts.append(f"{name} = {real:.5g}" + (f"{imag:+.5g}i" if imag else ""))
    return ", ".join(parts)


def _obstacle(start: Station, station: Station, cause: RefusalError | None, is_at_the_end: bool) -> RefusalError:
    where, series = _text(start, station), station.needed
    first, last = (np.abs(at.traits.exponents[series, None] - at.traits.exponents[series]) for at in (start, station))
    falls = np.where(first > 0, last / np.where(first > 0, first, 1), 1)
    if falls.min() < MEETING:
        k, j = sorted(series[index] for index in np.unravel_index(falls.argmin(), falls.shape))
        return RefusalError(
            f"series {k} and {j} meet at {where}, a turning point; take a path that goes round it, on one side"
        )
    if falls.max() > 1 / MEETING:
        return RefusalError(f"an exponent becomes infinite at {where}; take a path that goes round it, on one side")
    if cause and is_at_the_end:
        return UnsolvedError(f"at {where}, {cause}").blaming(cause.argument)
    jump = (
        "an exponent or a power jumps, as where the parameter or an end point crosses the cut of a root or a "
        "logarithm; stay on one side of it, or take that logarithm for the parameter or the variable"
    )
    return RefusalError(f"the series cannot be followed past {where}: {cause or jump}")
