"""Following a problem's series, and its multipliers, from each value of a parameter to the next.

Series are numbered by their exponents at each value, so K_kj at two values may belong to different pairs. Only the
values in the table are known, so two are joined only where nothing suggests a jump between them.

The exponents at two values are paired so that they move least, and equal ones are told apart by their powers. A series
is carried if every other exponent is twice as far from it as either travels, on this step and those beside it.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, count, pairwise, product
from typing import NamedTuple

Marks = Mapping[int, tuple[complex, ...]]  # by series: what tells it from the others, the exponent first
Indices = tuple[int, int]  # k and j
ROUNDING = 1e-12  # relative; numbers of a table that are closer than this are equal
CLEARLY_NEARER = 0.51  # a series' successor is at most half as far from it as any other
STEEPER = 4  # a step this many times as steep as those beside it is a jump
FEWEST_VALUES = 3  # with two, nothing shows how fast the exponents move


class Snapshot(NamedTuple):
    """The problem at one value. Each series' marks start with its exponent and its power."""

    place: complex
    marks: Marks
    multipliers: Mapping[Indices, complex]
    errors: Mapping[Indices, float]


class Followed(NamedTuple):
    """For each sample, by the numbers that it gives its series."""

    names: list[dict[int, int]]  # the number that each series had when it was first seen
    stretches: list[dict[Indices, int]]  # multipliers with the same number lie on one unbroken curve
    carried: list[set[int]]  # the series that are known to continue one of the sample before


class Neighbour(NamedTuple):
    """The sample just before a step, or just after it."""

    marks: Marks
    ratio: float  # the step's length, over the distance to this sample
    is_before: bool


def followed(samples: Sequence[Snapshot], stretch_numbers: "count[int]") -> Followed:
    successors = [_successors(samples, step) for step in range(len(samples) - 1)]
    names = [{n: n for n in samples[0].marks}]
    for successor, sample in zip(successors, samples[1:], strict=True):
        kept = {new: names[-1][old] for old, new in successor.items()}
        free = (name for name in count() if name not in kept.values())
        names.append({n: kept[n] if n in kept else next(free) for n in sorted(sample.marks)})
    stretches: list[dict[Indices, int]] = [{} for _ in samples]
    for start, sample in enumerate(samples):
        for pair in sample.multipliers:
            if pair not in stretches[start]:
                chain = _chain(samples[start:], successors[start:], pair)
                jumps, number = _jumps(samples[start:], chain), next(stretch_numbers)
                for offset, link in enumerate(chain):
                    if offset - 1 in jumps:
                        number = next(stretch_numbers)
                    stretches[start + offset][link] = number
    return Followed(names, stretches, [set(), *(set(successor.values()) for successor in successors)])


def _successors(samples: Sequence[Snapshot], step: int) -> dict[int, int]:
    """Which series of the next sample each of this one becomes, where that is beyond doubt."""
    if len(samples) < FEWEST_VALUES:
        return {}
    before, after = samples[step], samples[step + 1]
    length = abs(after.place - before.place)
    beside = [
        Neighbour(samples[outer].marks, length / abs(samples[outer].place - inner.place), outer < step)
        for inner, outer in ((before, step - 1), (after, step + 2))
        if 0 <= outer < len(samples)
    ]
    return _matched(before.marks, after.marks, beside, 0)


def _matched(before: Marks, after: Marks, beside: list[Neighbour], level: int) -> dict[int, int]:
    """By the mark at this level; series that share it are told apart by the next."""
    if len(before) == len(after) == 1 and level > 0:
        return dict(zip(before, after, strict=True))
    if not before or not after or level == len(next(iter(before.values()))):
        return {}
    old, new, found = _grouped(before, level), _grouped(after, level), dict[int, int]()
    for start, end in _moves(list(old), list(new), beside, level).items():
        if len(old[start]) == len(new[end]):
            found |= _matched(old[start], new[end], beside, level + 1)
    return found


def _moves(starts: list[complex], ends: list[complex], beside: list[Neighbour], level: int) -> dict[complex, complex]:
    """Of the pairing that moves the points least, the moves that no other point is near or fast enough to make."""
    moves = _pairing(starts, ends)
    travel = {start: abs(end - start) for start, end in moves.items()}
    # Two that change places within a step seem not to have moved, but their speed on the next steps shows it.
    for marks, ratio, is_before in beside:
        onward = _pairing(starts if is_before else ends, list(_grouped(marks, level)))
        for start, end in moves.items():
            if (inner := start if is_before else end) in onward:
                travel[start] = max(travel[start], ratio * abs(onward[inner] - inner))
    start_of = {end: start for start, end in moves.items()}

    def is_clear(start: complex, end: complex) -> bool:
        neighbours = [(other, abs(other - end)) for other in starts if other != start]
        neighbours += [(start_of.get(other, start), abs(other - start)) for other in ends if other != end]
        return all(max(travel[start], travel.get(other, 0)) <= CLEARLY_NEARER * gap for other, gap in neighbours)

    return {start: end for start, end in moves.items() if is_clear(start, end)}


def _pairing(starts: list[complex], ends: list[complex]) -> dict[complex, complex]:
    """The nearest first; then two exchange their ends while that lessens the sum of the squared distances."""
    moves: dict[complex, complex] = {}
    for start, end in sorted(product(starts, ends), key=lambda move: abs(move[1] - move[0])):
        if start not in moves and end not in moves.values():
            moves[start] = end
    for _ in moves:
        for a, b in combinations(moves, 2):
            if ((a - b) * (moves[a] - moves[b]).conjugate()).real < 0:
                moves[a], moves[b] = moves[b], moves[a]
    return moves


def _grouped(series: Marks, level: int) -> dict[complex, dict[int, tuple[complex, ...]]]:
    groups: dict[complex, dict[int, tuple[complex, ...]]] = {}
    size = max(abs(marks[level]) for marks in series.values())
    for n, marks in series.items():
        same = next((point for point in groups if abs(point - marks[level]) <= ROUNDING * size), marks[level])
        groups.setdefault(same, {})[n] = marks
    return groups


def _chain(samples: Sequence[Snapshot], successors: Sequence[dict[int, int]], pair: Indices) -> list[Indices]:
    """The pair's numbers at each sample, for as long as it is followed and its definition does not change."""
    chain = [pair]
    for (before, after), successor in zip(pairwise(samples), successors, strict=True):
        k, j = chain[-1]
        if k not in successor or j not in successor or (successor[k], successor[j]) not in after.multipliers:
            break
        if _changes_sheet(before, after, (k, j), (successor[k], successor[j])):
            break
        chain.append((successor[k], successor[j]))
    return chain


def _changes_sheet(before: Snapshot, after: Snapshot, old: Indices, new: Indices) -> bool:
    """K_kj jumps where lambda_jk leaves its principal sheet, and where a third exponent crosses from k to j."""
    origins = before.marks[old[0]][0], after.marks[new[0]][0]
    first, second = before.marks[old[1]][0] - origins[0], after.marks[new[1]][0] - origins[1]
    if not first or not second:
        return bool(first or second)
    powers = [sample.marks[j][1] - sample.marks[k][1] for sample, (k, j) in ((before, old), (after, new))]
    is_branched = any(abs(power - round(power.real)) > ROUNDING for power in powers)
    if is_branched and _is_below(first) != _is_below(second) and min(first.real, second.real) < 0:
        return True
    for third, *_ in before.marks.values():
        moved = min((marks[0] for marks in after.marks.values()), key=lambda point: abs(point - third))
        start, end = (third - origins[0]) / first, (moved - origins[1]) / second
        is_abreast = max(start.real, end.real) > ROUNDING and min(start.real, end.real) < 1 - ROUNDING
        # The path passes on the left of an exponent that is in its way, as it does of one below it.
        if is_abreast and _is_below(start.conjugate()) != _is_below(end.conjugate()):
            return True
    return False


def _is_below(point: complex) -> bool:
    return point.imag < -ROUNDING * abs(point)


def _jumps(samples: Sequence[Snapshot], chain: Sequence[Indices]) -> set[int]:
    """The steps that the values themselves show to be a jump, or to pass through a pole."""
    values = [sample.multipliers[pair] for sample, pair in zip(samples, chain, strict=False)]
    errors = [sample.errors[pair] for sample, pair in zip(samples, chain, strict=False)]
    slopes = [(b - a) / abs(samples[n + 1].place - samples[n].place) for n, (a, b) in enumerate(pairwise(values))]
    found = set()
    for step, slope in enumerate(slopes):
        if abs(values[step + 1] - values[step]) <= errors[step] + errors[step + 1] + ROUNDING * abs(values[step]):
            continue
        nearest = sorted(range(len(slopes)), key=lambda other: abs(other - step))[1:3]
        beside = [slopes[other] for other in nearest]
        is_steep = all(abs(slope) > STEEPER * abs(other) for other in beside)
        turns_back = all((slope * other.conjugate()).real < 0 and abs(slope) > abs(other) for other in beside)
        if is_steep or turns_back:
            found.add(step)
    return found
