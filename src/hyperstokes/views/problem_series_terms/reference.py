"""The ratio from laws that mpmath fits afresh, where they have enough digits."""

from hyperstokes.kit.coefficients import coefficient_reference
from hyperstokes.kit.reference import Mp, StoredTable, Values, mp


def rows(table: StoredTable) -> list[int]:
    series = coefficient_reference.recorded(table.metadata)
    end = series.first + len(series.terms)
    return [row for row, r in enumerate(table.columns["r"]) if r < end][-2:]


def reference(p: Values, row: Values) -> Values:
    series, r = coefficient_reference.recorded(row["metadata"]), row["r"]
    found: dict[str, object] = dict.fromkeys(("ratio", "law", "corrected"))

    def ratio(laws: list[coefficient_reference.RefittedLaw]) -> Mp:
        leading = [law.late_term(r) for law in laws]
        return series.values()[r] / (leading[0] if len(leading) == 1 else sum(map(abs, leading)))

    try:
        with mp.workdps(coefficient_reference.DIGITS):
            value, rougher = map(ratio, coefficient_reference.fitted_laws(series))
    except ArithmeticError:  # two of the laws are too alike for this method, or a farther one is too near
        return found
    # The table's scale is its own fit, which is as good as the error of `law` says.
    found["ratio"] = coefficient_reference.if_settled(value, rougher, 1, row["law_err"])
    return found
