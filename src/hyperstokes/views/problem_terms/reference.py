"""The Borel sum in mpmath, without the Borel plane. The column `error` itself compares it with the terms."""

from hyperstokes.kit.problems import reference_of
from hyperstokes.kit.reference import StoredTable, Values, log_of, number

from .parameters import Parameters


def rows(table: StoredTable) -> list[int]:
    return [0]


def reference(p: Values, row: Values) -> Values:
    other, k = reference_of(Parameters(p).problem), row["metadata"]["series"]
    found = dict.fromkeys(("term", "error", "borel_sum"))
    if other is not None and other.covers(k):
        found["borel_sum"] = lambda: other.borel_sum(k, log_of(p["abs_z"], number(p["arg_z"])))
    return found
