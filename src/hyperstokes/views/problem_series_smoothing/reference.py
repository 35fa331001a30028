"""The Borel sum at the ends of the sweep, by plain Borel-Pade in mpmath, where that gives enough digits."""

from hyperstokes.kit.coefficients import coefficient_reference
from hyperstokes.kit.reference import StoredTable, Values, mp


def rows(table: StoredTable) -> list[int]:
    thetas = table.columns["theta"]
    return [row for row, theta in enumerate(thetas) if theta and theta in (min(thetas), max(thetas))]


def reference(p: Values, row: Values) -> Values:
    with mp.workdps(coefficient_reference.DIGITS):
        angle = mp.ldexp(*map(int, row["metadata"]["line"]["arg_z"])) + row["theta"]
        z = mp.mpf(p["abs_z"]) * mp.expj(angle)
    value, rougher = coefficient_reference.borel_pade(coefficient_reference.recorded(row["metadata"]), z)
    borel_sum = coefficient_reference.if_sharper(value, rougher, row["borel_sum_err"])
    return {"borel_sum": borel_sum, "exact": None, "approx": None}
