"""Section 6 in mpmath alone, from the ODE (6.1) itself and not from the paper's recurrences."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Any

from mpmath import mp

from hyperstokes.progress import with_progress
from hyperstokes.second_opinion import definitions

Mp = Any


def _solve(first: Mp, count: int, residual: Callable[[list[Mp]], Mp]) -> list[Mp]:
    """Undetermined coefficients: `residual` is linear in the newest one."""
    series = [first]
    while len(series) < count:
        at_zero = residual([*series, 0])
        trial = abs(at_zero) or 1
        series.append(trial * at_zero / (at_zero - residual([*series, trial])))
    return series


def base_series(count: int) -> list[Mp]:
    """a_n of (6.2)."""
    r = mp.sqrt(2)

    def residual(a: list[Mp]) -> Mp:
        n, u = len(a), [0, *a]
        slope = [0] + [-k * value for k, value in enumerate(u)]
        linear = -(n - 1) * slope[n - 1] + (1 + r) * slope[n] + r * u[n]
        return linear - (2 + 1.5 * r) * mp.fdot(u, slope[n::-1]) - 1.75 * r * mp.fdot(u, u[::-1])

    return _solve(-1 / r, count, residual)


def linearised_residual(b: list[Mp], rate: Mp, power: Mp, a: list[Mp], coupling: Mp) -> Mp:
    """The coefficient that settles b[-1], with u_1 = exp(-rate z) z^(-power) sum b_n z^(-n) in its equation."""
    n, r = len(b), mp.sqrt(2)
    u, v = [0, *a[:n]], [*b, 0]
    u_slope = [0] + [-k * value for k, value in enumerate(u[:n])]
    slope = [-rate * v[k] - (power + k - 1) * v[k - 1] for k in range(n + 1)]
    linear = -rate * slope[n] - (power + n - 1) * slope[n - 1] + (1 + r) * slope[n]
    return (
        linear
        - coupling * mp.fdot(u, slope[::-1])
        - mp.fdot([3.5 * r * p + (2 + 1.5 * r) * q for p, q in zip(u, u_slope, strict=True)], v[::-1])
    )


def exponents(which: int) -> tuple[Mp, Mp]:
    return (mp.mpf(1), mp.sqrt(2)) if which == 1 else (mp.sqrt(2), mp.mpf(1.5))


def exponential_series(which: int, count: int) -> list[Mp]:
    """a_(1,0,n) or a_(0,1,n)."""
    a, coupling = base_series(count + 1), 2 + 1.5 * mp.sqrt(2)
    return _solve(mp.mpf(1), count, lambda b: linearised_residual(b, *exponents(which), a, coupling))


def late_row(n0: int, first: list[Mp], second: list[Mp]) -> list[Mp]:
    """What multiplies K01, K01 K12 and K02 in the formula for a_n0, with F2 at z = 0 from its 2F1."""
    r = mp.sqrt(2)
    n1, n2 = (int(mp.nint(k * (r - 1) / (2 * r - 1) * n0)) for k in (2, 1))
    level2 = 0
    for n in range(n2):
        outer, inner = n0 - n1 + 1 - r, n1 - 2.5 + r - n
        integral = definitions.hypergeometric_integral(mp.log(r - 1), outer, inner, 1)
        level2 += second[n] * mp.gamma(outer + inner + 1) * integral / (r - 1) ** inner
    return [
        mp.fsum(first[n] * mp.gamma(n0 + 1 - r - n) for n in range(n1)) / (2j * mp.pi),
        -level2 / (2j * mp.pi) ** 2,
        mp.fsum(second[n] * mp.gamma(n0 - 0.5 - n) / r ** (n0 - 0.5 - n) for n in range(n2)) / (2j * mp.pi),
    ]


@lru_cache
def multipliers(order: int) -> tuple[Mp, Mp, Mp]:
    """K01, K12 and K02: about order/4, order/9 and order/9 digits."""
    with mp.workdps(order // 2 + 20):
        a, first, second = (
            base_series(order + 5),
            exponential_series(1, order // 2),
            exponential_series(2, order // 4 + 2),
        )
        rows = [[entry / a[n0] for entry in late_row(n0, first, second)] for n0 in (order, order + 2, order + 4)]
        k01, product, k02 = mp.lu_solve(rows, [1, 1, 1])
        return k01, product / k01, k02


def solution(re_z: Mp, heights: list[float]) -> dict[float, Mp]:
    """u_(0,0) at each re_z + i t, by the midpoint rule with Richardson extrapolation, from far down the line."""
    r, far = mp.sqrt(2), int(2.31 * mp.dps) + 10
    coupling, t = 2 + 1.5 * r, min(*heights, -float(mp.sqrt(max(far**2 - re_z**2, far**2 / 4))))
    terms = [a * mp.mpc(re_z, t) ** (-n - 1) for n, a in enumerate(base_series(far))]
    state = [mp.fsum(terms), -mp.fsum((n + 1) * term for n, term in enumerate(terms)) / mp.mpc(re_z, t)]

    def slope(z: Mp, u: Mp, du: Mp) -> tuple[Mp, Mp]:
        return du, (coupling * u - 1 - r) * du + r * u * (1.75 * u - 1) - 1 / z

    stops = [t]
    for height in sorted(heights):
        while stops[-1] < height:
            stops.append(min(stops[-1] + max(4, mp.dps // 8), height))
    values = {t: state[0]}
    for start, end in with_progress(list(pairwise(stops)), f"the ODE at {mp.dps} digits"):
        state = _extrapolated_step(slope, mp.mpc(re_z, start), state, 1j * (mp.mpf(end) - start))
        values[end] = state[0]
    return {height: values[height] for height in heights}


def _extrapolated_step(slope: Callable[..., tuple[Mp, Mp]], z: Mp, state: list[Mp], length: Mp) -> list[Mp]:
    tolerance, above = +mp.eps, list[Any]()
    with mp.extradps(mp.dps // 3 + 5):
        for k in range(1, mp.dps):
            h = length / (2 * k)
            before, now = state, [y + h * dy for y, dy in zip(state, slope(z, *state), strict=True)]
            for m in range(1, 2 * k):
                before, now = now, [y + 2 * h * dy for y, dy in zip(before, slope(z + m * h, *now), strict=True)]
            row = [now]
            for j, older in enumerate(above, 1):
                ratio = mp.mpf((k - j) ** 2) / (k**2 - (k - j) ** 2)
                row.append([a + (a - b) * ratio for a, b in zip(row[-1], older, strict=True)])
            if above and all(abs(a - b) < tolerance for a, b in zip(row[-1], above[-1], strict=True)):
                return row[-1]
            above = row
    return _extrapolated_step(slope, z + length / 2, _extrapolated_step(slope, z, state, length / 2), length / 2)
