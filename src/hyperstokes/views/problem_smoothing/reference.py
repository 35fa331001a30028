"""The Borel sum on the Stokes line in mpmath, without the Borel plane."""

from hyperstokes.kit.problems import reference_of
from hyperstokes.kit.reference import Mp, StoredTable, Values, log_of, mp

from .parameters import Parameters


def rows(table: StoredTable) -> list[int]:
    return [row for row, theta in enumerate(table.columns["theta"]) if not theta][:1]


def reference(p: Values, row: Values) -> Values:
    other, line = reference_of(Parameters(p).problem), row["metadata"]["line"]

    def on_line() -> Mp:
        assert other is not None
        singulant = mp.chop(other.exponents[line["near"]] - other.exponents[line["k"]], mp.eps**0.7)
        return other.borel_sum(line["k"], log_of(p["abs_z"], mp.pi - mp.arg(singulant)))

    is_covered = other is not None and other.covers(line["k"])
    return {"borel_sum": on_line if is_covered else None, "exact": None, "approx": None}
