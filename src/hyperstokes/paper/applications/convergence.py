"""The error of Theorems 9.1 to 9.4 as N grows, each over the scale that its theorem measures it by."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.paper.applications.setting import BASE, TheoremSetting, point

AWAY = 0.1 - 0.6j  # log(z / zeta0), a fixed distance from the centre
NEAR = 0.5 + 0.7j  # the same, times sqrt(N0), for points that close in on it


def near(scale: int, times: complex = NEAR) -> Any:
    return times / mp.sqrt(float(BASE[0]) * scale)


def theorem_9_1(scale: int, form: str) -> Any:
    s = TheoremSetting(scale, AWAY)
    value = approximations.theorem_9_1(*s.arguments[:3], additional=form != "leading")
    return abs((s.f1(0) / s.exponential(0) - value) / s.gaussian(0))


def integral_9_11(s: TheoremSetting) -> Any:
    """I(beta), from F2 at z = 0 as in section 8."""
    at_zero = hyperterminant(0, [s.n0 + 2, s.n1 + 1], [1, point(s.log_beta)], side=1)
    return at_zero * mp.exp(s.n1 * s.log_beta - 1j * mp.pi * (s.n2 + 1)) / mp.gamma(s.n2 + 1)


def theorem_9_2(scale: int, form: str) -> Any:
    s = TheoremSetting(scale, 0, 0.4 + 0.1j)
    value = approximations.theorem_9_2(point(s.log_beta), s.n0, s.n1, additional=form != "leading")
    return abs(integral_9_11(s) - value) / (s.n0**s.n0 * s.n1**s.n1 / s.n2**s.n2)


def theorem_9_3(scale: int, form: str, u: Any = AWAY, nu: Any = 0) -> Any:
    s = TheoremSetting(scale, u, nu)
    return s.error(s.theorem_9_3(form))


def theorem_9_4(scale: int, form: str, u: Any = AWAY) -> Any:
    s = TheoremSetting(scale, u)
    return s.error(s.theorem_9_4(form))
