"""Beyond the paper: the error of Theorem 9.3's two leading terms over z and nu, at the N of figure 15."""

from hyperstokes.kit.compute import Pair, Point, Quantity, Table, acb, arb, grid, guarded, once_per_precision

from .parameters import Parameters

STEPS = grid({"from": -1, "to": 1, "points": 41})
# Each panel moves u = log(z / zeta0) along one axis and nu along another.
PANELS = {"arg z, Re nu": (1j, 1), "arg z, Im nu": (1j, 1j), "log|z|, Im nu": (1, 1j)}
REACH = 0.8


def compute(p: Parameters, table: Table) -> None:
    rows = [
        (panel, REACH * a * complex(u), REACH * b * complex(nu))
        for panel, (u, nu) in PANELS.items()
        for b in STEPS
        for a in STEPS
    ]
    table.column("panel", "Which parts of u and nu vary", [panel for panel, _, _ in rows])
    table.store(Quantity("u", "log(z / zeta0), with sigma0 = 1"), [(u, 0.0) for _, u, _ in rows])
    table.store(Quantity("nu", "sigma1 / sigma0 = (N1/N0) exp(i nu), on side +1"), [(nu, 0.0) for _, _, nu in rows])
    error = Quantity("error", "|R1| of Theorem 9.3, over the scale (9.18)", real=True)
    table.evaluate("(u, nu)", [(u, nu) for _, u, nu in rows], values, error)


def values(p: Parameters, place: tuple[complex, complex]) -> dict[str, arb]:
    pair = exponentials(p, place[1])
    z = Point.from_log(pair.first.zeta.log + place[0])
    erfc_term = pair.erfc_term(z)
    return {"error": abs(pair.scaled_f2(z) - pair.f1_term(z) - erfc_term) / pair.error_scale(z, erfc_term)}


@once_per_precision
def exponentials(p: Parameters, nu: complex) -> Pair:
    n0, n1 = acb(p.N0), acb(p.N1)
    with guarded():
        return Pair(n0, Point.principal(acb(1)), n1, Point.from_log((n1 / n0).log() + acb(1j * nu)), side=1)
