"""The closed form in arcsines, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, law_reference, mp


def reference(p: Values, row: Values) -> Reference:
    ns, sides = [mp.mpf(row[f"N{j}"]) for j in range(3)], [int(side + "1") for side in row["sides"]]
    return {"law": lambda: law_reference.arcsines(ns, sides)}
