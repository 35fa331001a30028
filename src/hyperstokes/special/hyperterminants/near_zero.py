"""Hyperterminants of low order at tiny z, from the expansion of their differential system about z = 0.

The vector Y = (1, F_0, F_1, ...) of the prefixes of a chain solves a triangular system that generalises (A.1),

    z Y_j' = (M_j + S_j z) Y_j + sum over p < j of A_jp Y_p,

with M and S the running sums of the N and the sigma. Its solutions are P(z) z^L z^C times a constant vector
(Levelt's form): P is a power series, L a diagonal of whole numbers, and C takes the resonant terms, so that whole
orders and their logarithms need no case of their own. The constant is fixed at a point where the ladder works.

With that point as the unit of z, C_ii = M_i - L_i and P_ii[0] = 1, the coefficients of P obey

    (n - M_i + M_j) P_ij[n] = S_i P_ij[n-1] + sum_(j<=k<i) A_ik P_kj[n] - sum_(j<k<=i) P_ik[n - L_k + L_j] C_kj.

For i > j the factor on the left can be small only at n = L_i - L_j. There P_ij[n] is set to 0, and the equation gives
C_ij instead; if L_i < L_j, C_ij is 0. To bound the tail after K terms, let R_i = K - 1 - max |M_j - M_k| - 4 |S_i|,
which must be positive. In order of i - j, let Q_ij be the largest of the computed 4^n |P_ij[n]| and of

    (sum_(j<=k<i) |A_ik| Q_kj + sum_(j<k<=i) 4^(L_k - L_j) Q_ik |C_kj|) / R_i.

For n >= K the factor on the left is over R_i + 4 |S_i| in modulus, so by induction |P_ij[n]| <= Q_ij / 4^n. At
|z| <= 1 the tail is therefore at most Q_ij (|z|/4)^K / (1 - |z|/4).
"""

import math
from itertools import combinations

from flint import acb, acb_mat, acb_poly, arb, ctx

from hyperstokes.numerics.balls import total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.ladder import Ladder, largest_scale
from hyperstokes.special.hyperterminants.ladder_plan import plan_for

Matrix = list[list[acb]]
MAJORANT_RADIUS = 4  # in units of the matching point
GUARD_BITS = 24


def matching_radius() -> float:
    """max |sigma_j z| at the matching point. Further out the ladder loses fewer digits, and the series more."""
    return max(1.0, (ctx.prec - 100) / 30)


class NearZero:
    """Works in the variable x = z / z1, where z1 is the matching point."""

    def __init__(self, chain: Chain) -> None:
        sums = [
            abs(total(sigma.value for sigma in chain.singulants[i:j]))
            for i, j in combinations(range(chain.level + 1), 2)
        ]
        log_z1 = acb(math.log(matching_radius()) - largest_scale(chain), -chain.singulants[0].arg)
        growth = float(max(sums) * log_z1.real.exp())
        self.precision = ctx.prec + int(5 * growth) + GUARD_BITS  # what the series cancels
        with ctx.workprec(self.precision):
            self.z1 = Point.principal(log_z1.exp().mid()).nearest_to(float(log_z1.imag))  # exact, for the ladder's sake
            self._match(chain, growth)

    def _match(self, chain: Chain, growth: float) -> None:
        ladder = Ladder(chain, plan_for(chain, float(self.z1.log.real)))
        start = [acb(1), *ladder.prefixes_at(self.z1)]
        self.size = size = chain.level + 1
        sigmas = [sigma.value for sigma in chain.singulants]
        self.exponents = [total(chain.orders[:j]) - j for j in range(size)]
        self.rates = [total(sigmas[:j]) * self.z1.value for j in range(size)]
        # Each component is measured in units that bring the couplings down to at most one.
        self.units, self.couplings = [arb(1)], [[acb(0)]]
        for j in range(1, size):
            row = [-total(sigmas[p:j]) * ladder.moment(p, j - 1) * self.units[p] for p in range(j)]
            self.units.append(sum((entry.abs_upper() for entry in row), start[j].abs_upper()).upper())
            self.couplings.append([entry / self.units[j] for entry in row])
        self.shifts = _whole_parts([float(exponent.real) for exponent in self.exponents])
        self.spread = max(abs(complex(a - b)) for a in self.exponents for b in self.exponents)
        # Past the resonances, each term gains two bits. The majorants bound the tail of any number of terms.
        self.terms = int(self.spread) + ctx.prec // 2 + 12 * size + int(3 * growth)
        self._expand()
        self.majorants = self._majorants()
        column = acb_mat([[value / unit] for value, unit in zip(start, self.units, strict=True)])
        self.constant = self._series_at(acb(1)).solve(column, nonstop=True)

    def at(self, z: Point) -> acb:
        with ctx.workprec(self.precision):
            return self._at(z)

    def _at(self, z: Point) -> acb:
        x = Point.from_log(z.log - self.z1.log)
        normal = (acb_mat(self.resonant) * x.log).exp() * self.constant
        series, last = self._series_at(x.value), self.size - 1
        return self.units[last] * total(
            series[last, j] * x.power(self.shifts[j]) * normal[j, 0] for j in range(last + 1)
        )

    def _expand(self) -> None:
        size, shifts = self.size, self.shifts
        spend(self.terms * size**3, "the series about z = 0")
        self.series: list[Matrix] = [[[] for _ in range(size)] for _ in range(size)]
        self.resonant: Matrix = [[acb(0)] * size for _ in range(size)]
        for i in range(size):
            self.resonant[i][i] = self.exponents[i] - shifts[i]
            self.series[i][i] = [acb(1)]
            for n in range(1, self.terms):
                self.series[i][i].append(self.series[i][i][-1] * self.rates[i] / n)
            for j in reversed(range(i)):
                self._expand_entry(i, j)

    def _expand_entry(self, i: int, j: int) -> None:
        series, shifts = self.series, self.shifts
        entry, gap = series[i][j], self.exponents[i] - self.exponents[j]
        for n in range(self.terms):
            right = total(self.couplings[i][k] * series[k][j][n] for k in range(j, i))
            if n:
                right += self.rates[i] * entry[-1]
            for k in range(j + 1, i + 1):
                if 0 <= shifts[k] - shifts[j] <= n:
                    right -= series[i][k][n - shifts[k] + shifts[j]] * self.resonant[k][j]
            if n == shifts[i] - shifts[j]:
                self.resonant[i][j] = right
                entry.append(acb(0))
            else:
                entry.append(right / (n - gap))

    def _majorants(self) -> dict[tuple[int, int], arb]:
        """For each entry of P, a Q such that its coefficient of x^n is at most Q / MAJORANT_RADIUS^n."""
        radius, found = arb(MAJORANT_RADIUS), dict[tuple[int, int], arb]()
        with ctx.workprec(64):
            for i in range(self.size):
                room = (self.terms - self.spread - 1 - abs(self.rates[i]) * radius).nonnegative_part()
                for j in reversed(range(i + 1)):
                    fed = [abs(self.couplings[i][k]) * found[k, j] for k in range(j, i)]
                    fed += [
                        found[i, k] * abs(self.resonant[k][j]) * radius ** (self.shifts[k] - self.shifts[j])
                        for k in range(j + 1, i + 1)
                    ]
                    computed = max((abs(c) * radius**n).upper() for n, c in enumerate(self.series[i][j]))
                    found[i, j] = computed.max(sum(fed, arb(0)) / room).upper() if room > 0 else arb.pos_inf()
        return found

    def _series_at(self, x: acb) -> acb_mat:
        ratio = abs(x) / MAJORANT_RADIUS
        tail, size = ratio**self.terms / (1 - ratio), self.size
        entries = {
            (i, j): widen(acb_poly(self.series[i][j])(x), bound * tail) for (i, j), bound in self.majorants.items()
        }
        return acb_mat([[entries.get((i, j), 0) for j in range(size)] for i in range(size)])


def _whole_parts(exponents: list[float]) -> list[int]:
    """Whole parts, cut in the widest gap between the fractional parts so that near neighbours stay together."""
    fractions = sorted(exponent % 1 for exponent in exponents)
    gaps = zip(fractions, [*fractions[1:], fractions[0] + 1], strict=True)
    low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
    return [math.floor(exponent - (low + high) / 2) for exponent in exponents]
