"""The continued sum beside each line, from the equation as it was typed, in mpmath."""

from itertools import accumulate, pairwise

from hyperstokes.kit.compute import ctx
from hyperstokes.kit.perturbed import perturbed_reference, posed_of
from hyperstokes.kit.reference import StoredTable, Values, mp

AWAY = 2  # rows from the line; mpmath's steps are slow


def rows(table: StoredTable) -> list[int]:
    """For each line, one on each side of it."""
    lines, distances, found = table.columns["line"], table.columns["distance"], set()
    for line in dict.fromkeys(lines):
        own = [row for row, other in enumerate(lines) if other == line]
        before = sum(distances[row] < table.metadata["crossed"][line]["distance"] for row in own)
        found |= {own[max(before - AWAY, 0)], own[min(before + AWAY, len(own)) - 1]}
    return sorted(found)


def reference(p: Values, row: Values) -> Values:
    equation, metadata = posed_of(p).equation, row["metadata"]
    line, path = metadata["crossed"][row["line"]], [complex(*x) for x in metadata["path"]]
    corners = between(path, line["distance"], row["distance"])
    with mp.workdps(perturbed_reference.DIGITS):
        z = mp.mpf(metadata["abs_z"]) * mp.expj(mp.mpf(p["arg_z"]))
        with ctx.workprec(mp.prec):
            values = {name: mp.mpc(ball.mid()) for name, ball in equation.parameters().items()} | {
                equation.small: 1 / z
            }
        typed = perturbed_reference.TypedEquation(equation.reading, values, z if equation.is_homogeneous else None)
        route = [complex(*line["point"]), *corners, complex(row["point_re"], row["point_im"])]
        found = typed.continued(line["sums"], route, row["borel_sum_err"])
    return {"point": None, "borel_sum": found, "exact": None, "approx": None}


def between(path: list[complex], start: float, stop: float) -> list[complex]:
    """The path's points strictly between two distances along it, in that order."""
    distances = accumulate((abs(second - first) for first, second in pairwise(path)), initial=0.0)
    inner = [x for x, distance in zip(path, distances, strict=True) if min(start, stop) < distance < max(start, stop)]
    return inner if start < stop else inner[::-1]
