"""Beyond the paper: the smoothing law at every level, a theorem of this project (docs/smoothing-law.md)."""

import random
from collections.abc import Sequence
from itertools import product
from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.contours import saddle_integral
from hyperstokes.library.convolved import convolved_erfc
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.library.laws import smoothing_law
from hyperstokes.paper.applications.setting import point
from hyperstokes.paper.claims.ledger import OUR_PREFIX, Measurement, Section, at_most, equal, order
from hyperstokes.pipeline.interactive import problem_view
from hyperstokes.second_opinion import law_reference
from hyperstokes.second_opinion.exact_walk import ExactWalk

SECTION = Section(OUR_PREFIX)
WHERE = "the smoothing law"
NS, THETAS = (30, 21, 48, 36, 27), (0.125, 0.1875 + 0.0625j, -0.0625, 0.03125j, 0.0625)


class Place:
    """z = exp(pi i), with the singulants that give these N and theta."""

    def __init__(self, ns: Sequence[Any], thetas: Sequence[Any]) -> None:
        self.ns, self.thetas, self.z = list(map(mp.mpf, ns)), list(map(mp.mpc, thetas)), point(1j * mp.pi)
        self.logs = [mp.log(n) + 1j * theta for n, theta in zip(self.ns, self.thetas, strict=True)]
        self.singulants = list(map(point, self.logs))
        self.term = (2j * mp.pi) ** len(ns) * mp.exp(1j * mp.pi * mp.fsum(self.ns) - mp.fsum(map(mp.exp, self.logs)))

    @classmethod
    def near(cls, scale: int, level: int, ns: Sequence[Any] = NS, thetas: Sequence[Any] = THETAS) -> "Place":
        return cls([n * scale for n in ns[:level]], [theta / mp.sqrt(scale) for theta in thetas[:level]])

    def exact(self, sides: Sequence[int]) -> Any:
        return hyperterminant(self.z, [n + 1 for n in self.ns], self.singulants, list(sides)) / self.term

    def law(self, sides: Sequence[int], uniform: bool = False, corrected: bool = False) -> Any:
        return approximations.smoothing_law(self.z, self.ns, self.singulants, sides, uniform, corrected) / self.term


@SECTION.claim(WHERE, "The computed law is the iterated integral of its statement.")
def statement() -> Measurement:
    with mp.workdps(22):
        arguments = list(map(mp.mpf, NS[:3])), THETAS[:3], [1, -1]
        return equal(smoothing_law(*arguments), law_reference.random_walk(*arguments), 1e-19)


@SECTION.claim(WHERE, "The computed correction is that integral with the weight 1 + sum c_j.")
def statement_corrected() -> Measurement:
    with mp.workdps(22):
        arguments = list(map(mp.mpf, NS[:3])), THETAS[:3], [1, -1]
        return equal(
            smoothing_law(*arguments, corrected=True), law_reference.random_walk(*arguments, corrected=True), 1e-19
        )


@SECTION.claim(WHERE, "The exact form is the hyperterminant, at levels 1 to 5 on every choice of sides.")
def exact_form() -> Measurement:
    draw, walks, exact = random.Random(0), [], []
    with mp.workdps(15):
        for level in range(1, 6):
            ns = [draw.uniform(2, 10) for _ in range(level)]
            place = Place(ns, seeded_thetas(draw, ns))
            walk = ExactWalk(place.ns, place.thetas)
            for sides in product((1, -1), repeat=level - 1):
                walks.append(walk.multiplier(sides))
                exact.append(place.exact(sides))
    return equal(walks, exact, 1e-12)  # the walk is summed in doubles


@SECTION.claim(WHERE, "Its error is within the bound of step 3 of the proof, for orders alike and far apart.")
def error_bound() -> Measurement:
    draw, shares = random.Random(0), []
    with mp.workdps(10):
        for sizes in ([2], [200], [2, 100], [100, 2], [100, 100], [50, 50, 50], [200, 5, 30], [30, 30, 30, 30]):
            ns = [size * draw.uniform(0.7, 1.4) for size in sizes]
            place = Place(ns, seeded_thetas(draw, ns))
            bound = ExactWalk(place.ns, place.thetas).bound()
            shares += [abs(place.exact(s) - place.law(s)) / bound for s in product((1, -1), repeat=len(ns) - 1)]
    return at_most(max(shares), 1)


@SECTION.claim(WHERE, "At level 1 it is the error function of (3.6), to leading order.")
def level_1() -> Measurement:
    def error(scale: int) -> Any:
        p = Place.near(scale, 1)
        return p.law([]) - approximations.f1_stokes(p.z, p.ns[0], p.singulants[0]) / p.term

    return order(error, 0.5)


@SECTION.claim(WHERE, "At level 2 it is a convolved erfc.")
def level_2_closed_form() -> Measurement:
    (n0, n1), (theta0, theta1) = map(mp.mpf, NS[:2]), THETAS[:2]
    x = -n0 * theta0 / mp.sqrt(2 * n1)
    closed = -convolved_erfc(x, x - theta1 * mp.sqrt(n1 / 2), mp.sqrt(n1 / n0)) / 4
    return equal(smoothing_law([n0, n1], [theta0, theta1], [1]), closed)


@SECTION.claim(WHERE, "At level 2 it is the paper's (4.6), with its convolved erfc, to leading order on both sides.")
def level_2() -> Measurement:
    def error(scale: int) -> Any:
        p = Place.near(scale, 2)
        arguments = p.z, p.ns[0], p.singulants[0], p.ns[1], p.singulants[1]
        papers = {side: approximations.theorem_9_3(*arguments, side, False) / (2j * mp.pi) ** 2 for side in (1, -1)}
        return max(abs(p.law([side]) - value) for side, value in papers.items())

    return order(error, 0.5)


@SECTION.claim(WHERE, "At the centre of level 2 it is the arctangent of (4.8).")
def arctangent() -> Measurement:
    return equal((2j * mp.pi) ** 2 * smoothing_law([30, 21], [0, 0], [1]), approximations.corollary_9_1(30, 21, False))


@SECTION.claim(WHERE, "At the centre of level 2 its correction is the additional term of Corollary 9.1.")
def arctangent_corrected() -> Measurement:
    law = smoothing_law([30, 21], [0, 0], [1], corrected=True)
    return equal((2j * mp.pi) ** 2 * law, approximations.corollary_9_1(30, 21))


def seeded_thetas(draw: random.Random, ns: Sequence[float]) -> list[complex]:
    return [complex(draw.uniform(-1, 1), draw.uniform(-0.5, 0.5)) / n**0.5 for n in ns]


def slowest_fall(level: int, corrected: bool = False) -> Measurement:
    """At a seeded random point for each choice of sides."""
    draw, found = random.Random(level), []
    with mp.workdps(10):
        for sides in product((1, -1), repeat=level - 1):
            ns = [draw.uniform(15, 60) for _ in range(level)]
            thetas = seeded_thetas(draw, ns)
            places = {scale: Place.near(scale, level, ns, thetas) for scale in (16, 64)}
            errors = {
                scale: place.exact(sides) - place.law(sides, corrected=corrected) for scale, place in places.items()
            }
            found.append(order(errors.__getitem__, 1 if corrected else 0.5, list(errors)))
    return slowest(found)


def slowest(found: Sequence[Measurement]) -> Measurement:
    return max(found, key=lambda measurement: (measurement.deviation, -float(measurement.measured.split()[1][:-1])))


@SECTION.claim(WHERE, "At level 3 its error falls as N^(-1/2), on all four choices of sides.")
def level_3() -> Measurement:
    return slowest_fall(3)


@SECTION.claim(WHERE, "At level 4 its error falls as N^(-1/2), on all eight choices of sides.")
def level_4() -> Measurement:
    return slowest_fall(4)


@SECTION.claim(WHERE, "At level 5 its error falls as N^(-1/2), on all sixteen choices of sides.")
def level_5() -> Measurement:
    return slowest_fall(5)


@SECTION.claim(WHERE, "With its correction the error falls as 1/N, at levels 1 to 4 on every choice of sides.")
def corrected_order() -> Measurement:
    return slowest([slowest_fall(level, corrected=True) for level in range(1, 5)])


@SECTION.too_wide(
    WHERE,
    "With equal N, its values at the centre are the weights of median summation.",
    "With all sides equal, to level 8; with mixed sides the walk's weights differ from the median's from level 3 on",
)
def median_weights(outside: bool) -> Measurement:
    def weight(sides: Sequence[int]) -> Any:
        above, below = 1 + sides.count(-1), sides.count(1)
        size = mp.binomial(2 * above, above) * mp.binomial(2 * below, below) / mp.binomial(above + below, above)
        return (-1) ** below * size / 4 ** (above + below)

    cases = [[1, -1]] if outside else [[side] * pairs for side in (1, -1) for pairs in range(8)]
    return equal(
        [smoothing_law([1] * (len(sides) + 1), [0] * (len(sides) + 1), sides) for sides in cases],
        list(map(weight, cases)),
    )


@SECTION.claim(WHERE, "At the centre of level 3 it is 1/8 and three arcsines, on every choice of sides.")
def arcsines() -> Measurement:
    ns, cases = list(map(mp.mpf, NS[:3])), list(product((1, -1), repeat=2))
    return equal(
        [smoothing_law(ns, [0] * 3, sides) for sides in cases], [law_reference.arcsines(ns, sides) for sides in cases]
    )


@SECTION.claim(
    WHERE, "The two sides of any pair differ by the law of the level below, at the pair's weighted mean theta."
)
def sides_differ() -> Measurement:
    ns, thetas, sides, jumps, below = list(NS), list(map(mp.mpc, THETAS)), [1, -1, -1, 1], [], []
    for k in range(4):
        minus, plus = (smoothing_law(ns, thetas, [*sides[:k], side, *sides[k + 1 :]]) for side in (-1, 1))
        n = ns[k] + ns[k + 1]
        theta = (ns[k] * thetas[k] + ns[k + 1] * thetas[k + 1]) / n
        jumps.append(minus - plus)
        below.append(
            smoothing_law(
                [*ns[:k], n, *ns[k + 2 :]], [*thetas[:k], theta, *thetas[k + 2 :]], sides[:k] + sides[k + 1 :]
            )
        )
    return equal(jumps, below)


@SECTION.too_wide(WHERE, "Its error falls as N grows.", "The last order must grow too; if it is fixed, the error stays")
def last_order_large(outside: bool) -> Measurement:
    def error(scale: int) -> Any:
        p = Place([30 * scale, 21 * scale, 3 * (1 if outside else scale)], [0, 0, 0])
        return p.exact([-1, -1]) - p.law([-1, -1])

    with mp.workdps(10):
        return order(error, 0.5, (4, 16))


@SECTION.too_wide(
    WHERE,
    "A fixed distance from the centre, it is right to within a quarter of the value.",
    "Only the uniform form is, with -alpha_j for theta_j, and only where all the theta_j are equal",
)
def far_from_the_centre(outside: bool) -> Measurement:
    places = [
        Place([n * scale for n in NS[:3]], [theta] * 3) for scale in (1, 16) for theta in (0.5, -0.5, -0.4 - 0.2j)
    ]
    with mp.workdps(10):
        errors = [
            abs(p.law(sides, not outside) / p.exact(sides) - 1) for p in places for sides in ([1, 1], [1, -1], [-1, -1])
        ]
    return at_most(max(errors), 0.25)


@SECTION.claim(
    "Theorem 9.3, along a parameter",
    "Through the crossing point of Berk, Nevins and Roberts, the multiplier is within O(N^(-1/2)) of the law.",
)
def along_a_parameter() -> Measurement:
    f, crossing = "i (t^4/4 + 3 t^2/2) - x t", "i sqrt(5 + 3 sqrt(3))"
    first, second, _ = saddle_integral(f, x=crossing).series

    def gap(n: int) -> Any:
        """The path shortens with the smoothing. Its middle has a whole N, as rounding N changes the gap's constant."""
        path = {"from": f"{crossing} + 3/sqrt({n})", "to": f"{crossing} - 3/sqrt({n})", "points": 9}
        block = {"f": f, "parameters": {"x": crossing}, "abs_z": n / abs(second.exponent - first.exponent), "levels": 1}
        table = problem_view("along", block | {"along": {"x": path}}).table.query("part == 'convolved'")
        return mp.mpf(abs(table.exact - table.approx).max())

    return order(gap, 0.5, (10, 40, 160))
