"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, level2_at, mp


def reference(p: Values, row: Values) -> Reference:
    return {"exact": lambda: level2_at(p, row).f2() / (2j * mp.pi)}
