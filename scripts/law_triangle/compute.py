"""The smoothing law at theta = 0 over the triangle N0 + N1 + N2 = 1."""

from hyperstokes.kit.compute import Quantity, Table, acb, arb, smoothing_law

from .parameters import Parameters

SIDES = ("--", "-+", "+-", "++")
INSET = 0.008  # on an edge a variance is zero, and near it the law is costly
Place = tuple[str, float, float, float]


def compute(p: Parameters, table: Table) -> None:
    lattice = [(i, j, p.steps - i - j) for i in range(p.steps + 1) for j in range(p.steps + 1 - i)]
    # Closer together near the edges, where the value changes like a square root.
    weights = [[(index / p.steps) ** 1.5 + INSET for index in point] for point in lattice]
    places = [(sides, a / (a + b + c), b / (a + b + c), c / (a + b + c)) for sides in SIDES for a, b, c in weights]
    sides, *shares = zip(*places, strict=True)
    table.column("sides", "The side of each neighbouring pair", sides)
    for j, share in enumerate(shares):
        table.column(f"N{j}", f"N{j} over N0 + N1 + N2", share)
    table.evaluate("(sides, N0, N1, N2)", places, values, Quantity("law", "The smoothing law at theta = 0", real=True))


def values(p: Parameters, place: Place) -> dict[str, acb]:
    sides, *shares = place
    return {"law": smoothing_law([arb(share) for share in shares], [acb(0)] * 3, [int(side + "1") for side in sides])}
