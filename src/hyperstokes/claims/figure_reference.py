"""Each table's quantities at one row, from the definitions, as functions: only what is asked for is computed."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from mpmath import mp

from hyperstokes.claims import definitions, example_reference, ode_reference
from hyperstokes.claims.example_reference import Telegraph

Mp = Any
Values = dict[str, Any]
Reference = dict[str, Callable[[], Mp]]


def number(text: Any) -> Mp:
    return mp.mpmathify(text)


def erfc_of(n: Mp, log_z: Mp, log_sigma: Mp) -> Mp:
    return mp.erfc(definitions.alpha(log_z + log_sigma - 1j * mp.pi - mp.log(n)) * mp.sqrt(n / 2))


def exponential(n: Mp, log_z: Mp, log_sigma: Mp) -> Mp:
    return mp.exp(mp.exp(log_z + log_sigma) + n * log_z)


class Level2:
    """F2 and the terms of Theorem 9.3, all over exp(sigma2 z) z^N2."""

    def __init__(self, log_z: Mp, n0: Mp, log0: Mp, n1: Mp, log1: Mp, side: int | None = None) -> None:
        self.log_z, self.n0, self.log0, self.n1, self.log1 = log_z, n0, log0, n1, log1
        self.side = side or (1 if mp.im(log1 - log0) >= 0 else -1)
        self.scale = exponential(n0, log_z, log0) * exponential(n1, log_z, log1)
        self.f2, self.f1_term, self.erfc_term = cache(self._f2), cache(self._f1_term), cache(self._erfc_term)

    @property
    def log2(self) -> Mp:
        return definitions.log_of_sum(self.log0, self.log1)

    def f1(self) -> Mp:
        return definitions.f1(self.log_z, self.n0 + self.n1 + 1, self.log2) / self.scale

    def _f2(self) -> Mp:
        return definitions.f2(self.log_z, self.n0 + 1, self.log0, self.n1 + 1, self.log1, self.side) / self.scale

    def _f1_term(self) -> Mp:
        powers = mp.exp((self.n0 + 1) * (self.log2 - self.log0) + self.n1 * (self.log2 - self.log1))
        return (
            -powers
            * definitions.hypergeometric_integral(self.log1 - self.log0, self.n0, self.n1, self.side)
            * self.f1()
        )

    def _erfc_term(self) -> Mp:
        with mp.extradps(10):
            u = mp.log(self.n1) - self.log1 - mp.log(self.n0) + self.log0
            d1 = -1j * definitions.alpha(u) / mp.expm1(u) if u else 1
        scale = d1 * mp.sqrt(self.n1 / 2)
        x = scale * definitions.alpha(self.log_z + self.log0 - 1j * mp.pi - mp.log(self.n0))
        return -(mp.pi**2) * definitions.convolved_erfc(x, scale * definitions.alpha(u), mp.sqrt(self.n0 / 2) / scale)

    def scaled_error(self) -> Mp:
        n2 = self.n0 + self.n1
        gaussians = (
            mp.exp(
                sum(n * (1j * mp.pi + mp.log(n) - 1 - log) for n, log in ((self.n0, self.log0), (self.n1, self.log1)))
            )
            / self.scale
        )
        size = abs(self.erfc_term()) / mp.pi**2 + abs(erfc_of(n2, self.log_z, self.log2)) + abs(gaussians / mp.sqrt(n2))
        return abs((self.f2() - self.f1_term() - self.erfc_term()) * mp.sqrt(self.n1)) / size


def _log_z(p: Values, row: Values, modulus: str = "abs_z") -> Mp:
    return mp.mpc(mp.log(number(p[modulus])), row["theta"])


def _singulant_logs(p: Values) -> tuple[Mp, Mp]:
    """Principal logarithms that keep the sign of their difference at any precision, and lose it if it is rounding."""
    with mp.workdps(mp.dps + 80):
        log0, log1 = mp.log(mp.mpc(number(p["sigma0"]))), mp.log(mp.mpc(number(p["sigma1"])))
        return log0, mp.mpc(log1.real, log0.imag) if abs(log1.imag - log0.imag) < 2.0**-190 else log1


def _level2(p: Values, row: Values) -> Level2:
    log0, log1 = _singulant_logs(p)
    return Level2(_log_z(p, row), number(p["N0"]), log0, number(p["N1"]), log1)


def ordinary_stokes(p: Values, row: Values) -> Reference:
    n, log_z, log = number(p["N0"]), _log_z(p, row), mp.log(number(p["sigma0"]))
    return {
        "exact": lambda: definitions.f1(log_z, n + 1, log) / (2j * mp.pi * exponential(n, log_z, log)),
        "approx": lambda: erfc_of(n, log_z, log) / 2,
    }


def f2_z_crossing(p: Values, row: Values) -> Reference:
    s = _level2(p, row)
    inner = definitions.f1(s.log_z - 2j * mp.pi * (s.side > 0), s.n1 + 1, s.log1) / exponential(s.n1, s.log_z, s.log1)
    return ordinary_stokes(p, row) | {"exact": lambda: s.f2() / (2j * mp.pi * inner)}


def f2_sigma_crossing(p: Values, row: Values) -> Reference:
    log1, z = mp.log(number(p["sigma1"])), number(p["z"])
    log_z = mp.log(z) - 2j * mp.pi * mp.ceil((mp.arg(z) + mp.im(log1) - 1e-13) / (2 * mp.pi) - 0.5)
    s = Level2(log_z, number(p["N0"]), _log_z(p, row, "abs_sigma0"), number(p["N1"]), log1, side=1)
    return {
        "exact": lambda: s.f2() / (2j * mp.pi * s.f1()),
        "approx": lambda: -mp.erfc(definitions.gamma(s.log1 - s.log0, s.n1 / s.n0) * mp.sqrt(s.n1 / 2)) / 2,
    }


def erfc_surface(p: Values, row: Values) -> Reference:
    return {"value": lambda: definitions.convolved_erfc(mp.mpf(row["x"]), mp.mpf(row["y"]), number(p["lambda"]))}


def ghost(p: Values, row: Values) -> Reference:
    return {"exact": lambda: _level2(p, row).f2() / (2j * mp.pi)}


def gamma_level(level: int, p: Values, row: Values) -> Reference:
    n, log_z, log = p["N"], _log_z(p, row), mp.log(2j * mp.pi)
    scale = mp.exp(-2j * mp.pi * (level + 1) * mp.exp(log_z))

    def limit(side: int) -> Mp:
        # By (5.3), where the pipeline uses quadrature.
        value = definitions.f1(log_z, mp.mpf(n) / 2, log) ** 2 / 2 - side * 1j * mp.pi * definitions.f1(
            log_z, n - 1, log + mp.log(2)
        )
        return scale * value * mp.exp((2 - n) * log_z) / (2j * mp.pi) ** 2

    return {
        "gamma": lambda: scale * example_reference.gamma_remainder(log_z, n, False, level),
        "reciprocal": lambda: scale * example_reference.gamma_remainder(log_z, n, True, level),
        "f2_plus": partial(limit, 1),
        "f2_minus": partial(limit, -1),
    }


@cache
def _ode_solution(re_z: str, heights: tuple[float, ...], digits: int) -> dict[float, Mp]:
    return ode_reference.solution(number(re_z), list(heights))


def ode_transseries(p: Values, row: Values) -> Reference:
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
        return scale * (_ode_solution(p["re_z"], row["all_t"], mp.dps)[row["t"]] - series - k01 * level1)

    def level2(n: int) -> Mp:
        return definitions.f2(log_z, n0 - n1 + 2 - r, log_one, n1 - 1.5 + r - n, log_one + mp.log(r - 1), 1)

    return {
        "remainder": remainder,
        "f1_term": lambda: (
            scale * k02 * total(2, n2, lambda n: definitions.f1(log_z, n0 - 0.5 - n, log_one + mp.log(r)))
        ),
        "f2_term": lambda: scale * k01 * k12 / (2j * mp.pi) * total(2, n2, level2),
    }


def ode_stokes_multipliers(p: Values, row: Values) -> Reference:
    return {"value": lambda: ode_reference.multipliers(200)[("K01", "K12", "K02").index(row["name"])]}


def steepest_descent(p: Values, row: Values) -> Reference:
    s, saddle = Telegraph(number(p["t"]), mp.log(number(p["x"][row["panel"]]))), 1 if "plus" in row["part"] else -1

    def on_path() -> Mp:
        """The root of z (p + 1/p) = +-2z - s^2 on the side that the contour's direction gives."""
        half = saddle - mp.mpf(row["s"]) ** 2 / (2 * s.z)
        small, large = sorted((half - mp.sqrt(half**2 - 1), half + mp.sqrt(half**2 - 1)), key=abs)
        return large if saddle * row["s"] * mp.im(s.x) > 0 else small

    return {"p": (lambda: -1 / s.beta) if row["part"] == "pole" else on_path}


def telegraph_integrals(p: Values, row: Values) -> Reference:
    s = Telegraph(number(p["t"]), mp.log(mp.mpc(row["x_re"], row["x_im"])))
    return {
        "x": lambda: s.x,
        "I_plus": partial(s.path_integral, 1),
        "I_minus": partial(s.path_integral, -1),
        "bessel_series": partial(example_reference.telegraph_solution, s.x, s.t),
    }


def telegraph_ghost(p: Values, row: Values) -> Reference:
    s, n_plus, n_minus = Telegraph(number(p["t"]), _log_z(p, row, "abs_x")), p["N0_plus"], p["N0_minus"]
    pair = Level2(s.log_z, mp.mpf(n_plus - n_minus), s.log_sigma[0], mp.mpf(n_minus - 0.5), s.log_sigma[1], side=-1)
    factor = 2 / (2j * mp.pi) ** 2
    return {
        "f2_term": lambda: factor * pair.f2(),
        "f1_dominant": partial(s.f1_term, n_plus, 1),
        "f1_subdominant": partial(s.f1_term, n_minus, -1),
        "total": lambda: factor * pair.f2() + s.f1_term(n_plus, 1) + s.f1_term(n_minus, -1),
        "approx_f1": lambda: factor * pair.f1_term(),
        "approx_erfc": lambda: factor * pair.erfc_term(),
        "residual": partial(s.residual, n_plus, n_minus),
    }


def telegraph_phases(p: Values, row: Values) -> Reference:
    s = Telegraph(number(p["t"]), _log_z(p, row, "abs_x"))
    return {
        "arg_sigma0_z": lambda: mp.pi + mp.arg(s.z),
        "arg_sigma1_z": lambda: mp.pi + 2 * mp.arg(mp.sqrt(s.x) - mp.sqrt(s.t / 2)),
    }


def late_terms(p: Values, row: Values) -> Reference:
    arguments = mp.exp(_log_z(p, row, "abs_beta")), p["r"], p["S"]
    return {
        "exact": partial(example_reference.late_multiplier, *arguments),
        "approx": lambda: 1 - example_reference.late_erfc(*arguments),
    }


def uniform_approximation(p: Values, row: Values) -> Reference:
    log0, log1 = _singulant_logs(p)
    if turns := mp.nint(mp.im(log1 - log0) / (2 * mp.pi)):
        log1 -= 2j * mp.pi * turns
    s = Level2(_log_z(p, row) + 1j * (mp.pi - mp.im(log0)), number(p["N0"]), log0, number(p["N1"]), log1)
    return {"exact": s.f2, "approx_f1": s.f1_term, "approx_erfc": s.erfc_term, "scaled_error": s.scaled_error}


REFERENCES: dict[str, Callable[[Values, Values], Reference]] = {
    function.__name__: function
    for function in (
        ordinary_stokes,
        f2_z_crossing,
        f2_sigma_crossing,
        erfc_surface,
        ghost,
        ode_transseries,
        ode_stokes_multipliers,
        steepest_descent,
        telegraph_integrals,
        telegraph_ghost,
        telegraph_phases,
        late_terms,
        uniform_approximation,
    )
} | {"gamma_level0": partial(gamma_level, 0), "gamma_level1": partial(gamma_level, 1)}
