"""The multipliers from the jumps of Borel sums that are found in mpmath, without the Borel plane."""

from functools import partial

from hyperstokes.kit.problems import reference_of
from hyperstokes.kit.reference import StoredTable, Values, mp

from .parameters import Parameters


def rows(table: StoredTable) -> list[int]:
    """The first adjacent pair and the last, and the first that is not."""
    multipliers, k, j = table.values("multiplier"), table.columns["k"], table.columns["j"]
    adjacent = [row for row, value in enumerate(multipliers) if value]
    apart = [row for row, value in enumerate(multipliers) if not value and k[row] != j[row]]
    return sorted({*adjacent[:1], *adjacent[-1:], *apart[:1]})


def reference(p: Values, row: Values) -> Values:
    if (other := reference_of(Parameters(p).problem)) is None:
        return dict.fromkeys(("exponent", "power", "multiplier"))
    multiplier = partial(other.multiplier, row["k"], row["j"])
    return {
        "exponent": lambda: mp.chop(other.exponents[row["k"]], mp.eps**0.9),
        "power": lambda: mp.chop(other.power(row["k"]), mp.eps**0.9),
        "multiplier": multiplier if other.covers(row["k"], row["j"]) else None,
    }
