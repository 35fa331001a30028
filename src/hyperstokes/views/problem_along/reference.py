"""The continued Borel sum in mpmath, at the two ends of the path and in its middle."""

from hyperstokes.kit.problems import reference_of, stations_along
from hyperstokes.kit.reference import Mp, StoredTable, Values, log_of, mp

from .parameters import Parameters


def rows(table: StoredTable) -> list[int]:
    count = len(table.metadata["sums"])
    return sorted({0, count // 2, count - 1}) if count else []


def reference(p: Values, row: Values) -> Values:
    parameters, point = Parameters(p), complex(row["point_re"], row["point_im"])
    problem, path = parameters.problem, parameters.along
    assert path is not None
    points = path.points
    taken = min(row["metadata"]["sums"], key=lambda each: abs(points[each["point"]] - point))
    other = reference_of(stations_along(problem, path.parameters(problem.parameters))[taken["point"]].problem)
    k, start = taken["series"], taken["arg_z"]

    def continued() -> Mp:
        assert other is not None
        return other.continued(k, log_of(p["abs_z"], p["arg_z"]), mp.mpf(start))

    is_covered = other is not None and other.covers(k) and other.continues(k, start, float(p["arg_z"]))
    return {"point": None, "borel_sum": continued if is_covered else None, "exact": None, "approx": None}
