"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, definitions, mp, number


def reference(p: Values, row: Values) -> Reference:
    return {"value": lambda: definitions.convolved_erfc(mp.mpf(row["x"]), mp.mpf(row["y"]), number(p["lambda"]))}
