"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from collections.abc import Callable
from functools import cache

from hyperstokes.kit.reference import Mp, Reference, Values, definitions, mp, number, ode_reference


def reference(p: Values, row: Values) -> Reference:
    n0, n1, n2, r = p["N0"], p["N1"], p["N2"], mp.sqrt(2)
    z = mp.mpc(number(p["re_z"]), row["t"])
    log_z, log_one = mp.log(z), 1j * mp.pi
    k01, k12, k02 = ode_reference.multipliers(200 + int(float(p["re_z"]) * 0.8))
    scale = mp.exp(r * z + 1.5 * log_z) / k02

    def total(which: int, count: int, term: Callable[[int], Mp]) -> Mp:
        return mp.fsum(a * term(n) for n, a in enumerate(ode_reference.exponential_series(which, count))) / (
            2j * mp.pi * z**n0
        )

    def remainder() -> Mp:
        if mp.dps < 0.6 * mp.re(z) + 15:
            return mp.nan  # the subtraction below would leave nothing
        series = mp.fsum(a / z ** (n + 1) for n, a in enumerate(ode_reference.base_series(n0)))
        level1 = total(1, n1, lambda n: definitions.f1_closed_form(log_z, n0 + 1 - r - n, log_one))
        return scale * (
            _ode_solution(p["re_z"], tuple(other["t"] for other in row["chosen"]), mp.dps)[row["t"]]
            - series
            - k01 * level1
        )

    def level2(n: int) -> Mp:
        return definitions.f2(log_z, n0 - n1 + 2 - r, log_one, n1 - 1.5 + r - n, log_one + mp.log(r - 1), 1)

    return {
        "remainder": remainder,
        "f1_term": lambda: (
            scale * k02 * total(2, n2, lambda n: definitions.f1(log_z, n0 - 0.5 - n, log_one + mp.log(r)))
        ),
        "f2_term": lambda: scale * k01 * k12 / (2j * mp.pi) * total(2, n2, level2),
    }


@cache
def _ode_solution(re_z: str, heights: tuple[float, ...], digits: int) -> dict[float, Mp]:
    return ode_reference.solution(number(re_z), list(heights))


def ode_stokes_multipliers(p: Values, row: Values) -> Reference:
    return {"value": lambda: ode_reference.multipliers(200)[("K01", "K12", "K02").index(row["name"])]}
