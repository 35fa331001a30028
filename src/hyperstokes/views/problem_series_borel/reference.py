"""The nearest singularities by Newton's method on the law of the late terms, where that gives enough digits."""

from hyperstokes.kit.coefficients import coefficient_reference
from hyperstokes.kit.reference import StoredTable, Values


def rows(table: StoredTable) -> list[int]:
    nearest = len(coefficient_reference.recorded(table.metadata).nearest)
    return [row for row, j in enumerate(table.columns["j"]) if 0 < j <= nearest]


def reference(p: Values, row: Values) -> Values:
    found: dict[str, object] = dict.fromkeys(("exponent", "power", "multiplier"))
    try:
        laws, rougher_laws = coefficient_reference.fitted_laws(coefficient_reference.recorded(row["metadata"]))
    except ArithmeticError:  # two of the laws are too alike for this method, or a farther one is too near
        return found
    for name in ("exponent", "power") if row["k"] else ("multiplier",):
        value, rougher = (getattr(each[row["j"] - 1], name) for each in (laws, rougher_laws))
        found[name] = coefficient_reference.if_settled(value, rougher, 1 if name == "power" else abs(value))
    return found
