"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, log_of, number, pole_terms


def reference(p: Values, row: Values) -> Reference:
    return pole_terms(number(p["t"]), log_of(p["abs_x"], row["theta"]), p["N0_plus"], p["N0_minus"])
