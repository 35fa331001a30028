"""Power series about one point of the x-plane: the asymptotic series of a mark, and the integral next to a singularity.

Near a mark f rises by v^m, and g dx is the sum of c_n v^(power + n) dv. With a = (power + n + 1) / m, Watson's lemma
gives the integral from there into valley l, or its finite part, as

    R_l = the sum of c_n exp(2 pi i l a) Gamma(a) / (m z^a).

The terms whose n agree modulo m share that phase, and are one series in whole powers of 1/z. Where a is whole the phase
is 1, so only a path that ends at the mark has that series. If such an a is not positive, g has a pole: R_l then holds
l / m of the circle round it. See Bennett, Howls, Nemes and Olde Daalhuis, SIAM J. Math. Anal. 50 (2018), for saddles.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import acb, acb_poly, acb_series, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.landscape import Angles, Kind, Landscape, Mark, Singular, Weight, log_near, settled
from hyperstokes.numerics.balls import chopped, pi_i, total, widen
from hyperstokes.numerics.power_series import first_terms, laurent, local_inverse, quotient, truncated_to, unit_part
from hyperstokes.numerics.work import spend

LAST_TERMS = 8  # at least so many estimate the error of a tail
KEPT_EXPANSIONS = 32  # a sweep uses a few; the limit only bounds the memory


class OnAPole(RefusalError):
    """Each contribution is infinite at this z, though their sum need not be."""


class Part(NamedTuple):
    """One series of a mark. Its methods work at the present precision."""

    kind: Kind
    order: int  # the mark's
    power: acb  # of z
    amplitude: acb
    first: int = 0  # the n of its first term
    scale: int = 1  # a simple saddle's series is doubled, so that it is the integral along both halves of its path
    residue: Sequence[acb] = ()  # of a pole: the whole series, from its highest power of z down

    @property
    def is_reached(self) -> bool:
        """Whether a path that passes the mark can have it."""
        return bool(self.residue) or self.power.unique_fmpz() is None

    def circle(self, z: acb) -> acb:
        """The integral once round the mark, if this is its pole's series; otherwise 0."""
        return acb_poly(list(self.residue[::-1]))(z)

    def in_valley(self, valley: int) -> Weight:
        """Its weight in R_valley."""
        if self.residue:
            return settled(acb(valley) / self.order)
        return settled((-2 * valley * self.power).exp_pi_i() / self.scale)

    def over_hill(self, hill: int) -> Weight:
        """Its weight in the path from that valley to the next, anticlockwise."""
        return settled(self.in_valley(hill + 1) - self.in_valley(hill))

    def share(self, valley: int) -> Weight:
        """It is the sum of these times R_0 to R_(m-1), once a pole's part is out of them: a Fourier transform."""
        return settled((2 * valley * self.power).exp_pi_i() * self.scale / self.order)


def parts_of(landscape: Landscape, mark: Mark) -> list[Part]:
    """Without those that are 0. A cluster has no series, so it has every part, and no amplitudes."""
    order, is_plain = mark.order, mark.kind == "saddle" and mark.order == 2
    parts = [
        Part(mark.kind, order, -(mark.power + n + 1) / order, acb(1), n, 2 if is_plain else 1) for n in range(order)
    ]
    parts = [part for part in parts if part.is_reached or mark.kind == "endpoint"]
    if parts and not mark.is_cluster:
        # Most series start at once. Otherwise they can have no more zeros in a row than the order of their equation.
        for count in (1, 2, 2 * depth_of(landscape)):
            terms = local_terms(landscape, mark, order * count)
            starts = [_started(part, terms) for part in parts]
            if all(starts):
                break
        parts = sorted(filter(None, starts), key=lambda part: part.first)
    if residue := _residue_terms(landscape, mark):
        parts.append(Part("pole", order, acb(len(residue) - 1), residue[0], residue=residue))
    return parts


def depth_of(landscape: Landscape) -> int:
    """It bounds the order of the differential equation in z that the integrals satisfy."""
    roots = (landscape.slope_roots, landscape.weight_roots, *landscape.base_roots.values())
    return sum(abs(order) for own in roots for _, order in own) + 2


def _started(part: Part, terms: list[acb]) -> Part | None:
    """From its first term that is not 0."""
    for skipped, term in enumerate(terms[part.first :: part.order]):
        if not term.contains(0):
            power = part.power - skipped
            amplitude = chopped(term * (-power).gamma() * part.scale / part.order)
            return part._replace(power=power, amplitude=amplitude, first=part.first + skipped * part.order)
    return None


def local_terms(landscape: Landscape, mark: Mark, count: int) -> list[acb]:
    """The first c_n."""
    length = count + 3
    spend(length * 20 * (4 + len(landscape.slope_roots)), "the series")
    inverse = local_inverse(landscape.integrand.slope, mark.x, mark.order, mark.width, length)
    with truncated_to(length):
        y = acb_series(inverse)
        series = _weight_near(landscape, mark, y) * y.derivative()
        if not mark.power.is_zero():  # y is width v times a series that starts with 1
            unit = acb_series([1, *(c / mark.width for c in inverse[2:])])
            series *= (unit.log() * mark.power).exp() * mark.width**mark.power
        return first_terms(series, count)


def _weight_near(landscape: Landscape, mark: Mark, y: acb_series) -> acb_series:
    """g dx / (y^power dy), where x is y from the mark, on its principal sheet."""
    series, exponents = unit_part(landscape.integrand.weight, mark.x, y), landscape.integrand.exponents
    if not exponents:
        return series
    constant = total(c * log_near(landscape.base_lead(n, mark.x), mark.angles[n]) for n, c in exponents.items())
    return series * _log_of_powers(landscape, mark.x, y).exp() * constant.exp()


def _log_of_powers(landscape: Landscape, point: acb | None, y: acb_series) -> acb_series:
    """Less its constant term, and its multiple of log(y)."""
    found = acb_series([])
    for n, exponent in landscape.integrand.exponents.items():
        base = unit_part(landscape.integrand.logarithms[n].argument, point, y)
        found += quotient(base.derivative(), base).integral() * exponent
    return found


def _residue_terms(landscape: Landscape, mark: Mark) -> list[acb]:
    """2 pi i times the residue of exp(-z (f - f_0)) g dt: a polynomial in z, from its highest power down."""
    order, found = -int(mark.power.unique_fmpz() or 0), list[acb]()
    if order < 1:
        return []
    with truncated_to(order + 1):
        zeros, slope = laurent(landscape.integrand.slope, mark.x)
        fall = -acb_series([0] * zeros + slope.coeffs()).integral()
        term = _weight_near(landscape, mark, acb_series([0, 1])) * (2 * pi_i())
        for n in range(order):
            found.append(chopped(first_terms(term, order)[-1]))
            term = term * fall / (n + 1)
    while found and found[-1].is_zero():
        found.pop()
    return found[::-1]


class _Expansion(NamedTuple):
    """In y. f is lead log(y) + regular, and g dx is y^order weight dy times y^power exp(powers) and a constant."""

    lead: acb
    regular: acb_series
    order: int
    weight: acb_series
    powers: acb_series


@lru_cache(maxsize=KEPT_EXPANSIONS)
def _expansion(landscape: Landscape, place: complex, count: int) -> _Expansion:
    points = (*((mark.at, mark.x) for mark in landscape.marks), *((own.at, own.point) for own in landscape.singular))
    point = next(x for at, x in points if at == place)
    with ctx.workprec(landscape.precision), truncated_to(count):
        order, slope = laurent(landscape.integrand.slope, point)
        lead, *rest = [acb(0)] * (order + 1) + first_terms(slope, count)
        powers = _log_of_powers(landscape, point, acb_series([0, 1]))
        return _Expansion(lead, acb_series(rest).integral(), *laurent(landscape.integrand.weight, point), powers)


def tail(
    landscape: Landscape, point: Singular | Mark, y: acb, angles: Angles, z: acb, bits: int, way: float = 0
) -> acb:
    """The integral of exp(-z (f - f(y))) g dt, term by term, from y into a logarithm of f or a singular mark.

    Where it diverges it is the finite part; for a pole at a mark, with an argument of y near `way`.
    """
    centre, power = (point.x, point.power) if isinstance(point, Mark) else (point.point, -point.pole)
    with ctx.workprec(landscape.precision):
        x = 1 / y if centre is None else centre + y
        factor = landscape.powers(x, angles) if landscape.integrand.exponents else 1
    count = bits // 2 + LAST_TERMS
    while True:
        spend(60 * count, "the series at a singular point")
        lead, regular, order, weight, powers = _expansion(landscape, point.at, count)
        with truncated_to(count):
            exponent = powers - z * regular
            coefficients = first_terms(exponent.exp() * weight, count)
        terms, step, first = (
            [],
            -(y ** (order + 1)) * factor / acb_poly(exponent.coeffs())(y).exp(),
            power + 1 - z * lead,
        )
        for n, coefficient in enumerate(coefficients):
            if not (first + n).contains(0):
                terms.append(coefficient * step / (first + n))
            elif isinstance(point, Mark):
                terms.append(coefficient * step * log_near(y, way))
            elif not coefficient.contains(0):
                raise OnAPole(
                    f"the integral along a steepest descent path into {landscape.name(centre)} has a pole at this "
                    "z, where g cancels the decay; move z a little"
                )
            step *= y
        sizes = [abs(term.mid()) for term in terms]
        last = sum(sizes[-max(LAST_TERMS, count // 8, 2 * point.order) :], arb(0))
        if not last > sum(sizes, arb(0)) * arb(2) ** -bits:
            return widen(total(terms), last)
        count += count // 2
