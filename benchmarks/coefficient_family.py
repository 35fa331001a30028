"""Random series whose singularities and Borel sums are known in closed form, and how honest their analysis is.

The building block is 2F0(a, b; ; 1/(chi z)), which sums to y^a U(a, 1 + a - b, y) with y = -chi z. Sums of blocks obey
a recurrence; their exponentials, reciprocals and logarithms, like Stirling's series, obey none. Others are given by
their Borel transform, a product of powers and a logarithm, and are summed by quadrature.
"""

import cmath
import math
import operator
import random
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly
from mpmath import mp

from hyperstokes import AccuracyError, from_coefficients

Mp = Any
DIGITS = 60


class Known(NamedTuple):
    exponent: Mp
    power: Mp
    multiplier: Mp | None  # None where it depends on the side, or has no closed form


class Series(NamedTuple):
    kind: str
    terms: list[tuple[fmpq, fmpq]]  # real and imaginary parts
    singularities: list[Known]
    borel_sum: Callable[[Mp], Mp]
    is_exact: bool = True


class Verdict(NamedTuple):
    label: str
    quantity: str
    ratio: float  # the true error over the stated one
    digits: float  # that are claimed


def to_mp(value: fmpq) -> Mp:
    return mp.mpf(int(value.p)) / int(value.q)


def block(count: int, chi: tuple[fmpq, fmpq], a: fmpq, b: fmpq, weight: fmpq) -> Series:
    terms, size = [(weight, fmpq(0))], chi[0] ** 2 + chi[1] ** 2
    for r in range(count - 1):
        (x, y), ratio = terms[-1], (a + r) * (b + r) / (r + 1) / size
        terms.append(((x * chi[0] + y * chi[1]) * ratio, (y * chi[0] - x * chi[1]) * ratio))
    exponent, power = -mp.mpc(*map(to_mp, chi)), to_mp(a + b - 1)
    strength = to_mp(weight) * mp.rgamma(to_mp(a)) * mp.rgamma(to_mp(b))
    multiplier = 2j * mp.pi * strength * mp.exp(power * (mp.log(exponent) - 1j * mp.pi))

    def borel_sum(z: Mp) -> Mp:
        with ctx.workprec(600):
            y = acb(exponent * z)
            return mp.mpc((weight * y ** arb(a) * y.hypgeom_u(arb(a), arb(1 + a - b))).mid())

    return Series("one", terms, [Known(exponent, power, multiplier)], borel_sum)


def added(kind: str, *parts: Series) -> Series:
    terms = [(sum(x for x, _ in each), sum(y for _, y in each)) for each in zip(*(p.terms for p in parts), strict=True)]
    singularities = [known for part in parts for known in part.singularities]
    return Series(kind, terms, singularities, lambda z: sum(part.borel_sum(z) for part in parts))  # type: ignore[arg-type]


def function_of(kind: str, part: Series) -> Series:
    """Of a real series that starts with 1. It is also singular at the sums of its exponents."""
    f, g = [x for x, _ in part.terms], [fmpq(0 if kind == "log" else 1)]
    for n in range(1, len(f)):
        if kind == "exp":
            g.append(sum((k * f[k] * g[n - k] for k in range(1, n + 1)), fmpq(0)) / n)
        elif kind == "log":
            g.append(f[n] - sum((k * g[k] * f[n - k] for k in range(1, n)), fmpq(0)) / n)
        else:
            g.append(-sum((f[k] * g[n - k] for k in range(1, n + 1)), fmpq(0)))
    sign = -1 if kind == "reciprocal" else 1
    singularities = [known._replace(multiplier=sign * known.multiplier) for known in part.singularities]  # type: ignore[operator]
    singularities += [Known(n * k.exponent, n * k.power, None) for k in part.singularities for n in range(2, 6)]
    function = {"exp": lambda s: mp.exp(s - 1), "log": mp.log, "reciprocal": lambda s: 1 / s}[kind]
    return Series(kind, [(x, fmpq(0)) for x in g], singularities, lambda z: function(part.borel_sum(z)))


def stirling(count: int, scale: fmpq) -> Series:
    """log Gamma(scale z), less its leading terms."""
    terms = [fmpq.bernoulli(r + 1) / (r * (r + 1)) / scale**r if r % 2 else fmpq(0) for r in range(count)]
    poles = [Known(2j * mp.pi * n * to_mp(scale), 0, mp.mpf(1) / n) for n in range(-20, 21) if n]

    def borel_sum(z: Mp) -> Mp:
        x = z * to_mp(scale)
        if x.real < 0:
            return -borel_sum(-z)
        return mp.loggamma(x) - (x - 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2

    return Series("Stirling", [(x, fmpq(0)) for x in terms], poles, borel_sum)


def by_transform(kind: str, count: int, factors: list[tuple[fmpq, fmpq, fmpq]], growth: fmpq) -> Series:
    """The Borel transform is exp(growth t) times (1 - t/chi)^-a for each (Re chi, Im chi, a) of `factors`.

    That of the kind "logarithm" also has a factor log(1 - t/chi) for the first chi. No two chi are on one ray.
    """
    with ctx.workprec(600 + 4 * count):
        points = [(acb(x, y), arb(a)) for x, y, a in factors]
        product = acb_poly([acb(growth) ** r / arb.fac_ui(r) for r in range(count)])
        for chi, a in points:
            product *= acb_poly([a.rising(r) / arb.fac_ui(r) / chi**r for r in range(count)])
        if kind == "logarithm":
            product *= acb_poly([0, *(-1 / (r * points[0][0] ** r) for r in range(1, count))])
        balls = [product[r] * arb.fac_ui(r) for r in range(count)]
        terms = [(as_fraction(ball.real), as_fraction(ball.imag)) for ball in balls]
        singularities = []
        for chi, a in points:
            strength = (growth * chi).exp() / a.gamma()
            for other, b in points:
                strength *= 1 if other is chi else (1 - chi / other) ** -b
            exponent, power = -mp.mpc(chi.mid()), mp.mpf(a.mid())
            multiplier = 2j * mp.pi * mp.mpc(strength.mid()) * mp.exp(power * (mp.log(exponent) - 1j * mp.pi))
            singularities.append(Known(exponent, power, None if kind == "logarithm" else multiplier))

    def transform(t: acb, analytic: bool) -> acb:
        logs = [(1 - t / chi).log(analytic=analytic) for chi, _ in points]
        power = t * growth - sum(a * log for (_, a), log in zip(points, logs, strict=True))
        return power.exp() * (logs[0] if kind == "logarithm" else 1)

    return Series(kind, terms, singularities, laplace(transform, singularities), is_exact=False)


def laplace(transform: Callable[[acb, bool], acb], singularities: list[Known]) -> Callable[[Mp], Mp]:
    def borel_sum(z: Mp) -> Mp:
        # The path keeps to the sector of z's own ray, but away from its edges.
        turns = [mp.arg(-known.exponent * z) for known in singularities]
        low, high = max([-1, *(turn for turn in turns if turn < 0)]), min([1, *(turn for turn in turns if turn > 0)])
        with ctx.workprec(180):
            step = acb(cmath.exp(0.5j * float(low + high))) / acb(z)

            def integrand(s: acb, analytic: bool) -> acb:
                return transform(s * step, analytic) * (-s * step * acb(z)).exp()

            return mp.mpc((acb.integral(integrand, 0, 400) * step * acb(z)).mid())

    return borel_sum


def binomial(count: int, chi: fmpq, a: fmpq) -> fmpq_poly:
    """The Taylor series of (1 - t/chi)^-a."""
    return fmpq_poly(list(accumulate(range(1, count), lambda c, r: c * (a + r - 1) / (r * chi), initial=fmpq(1))))


def power_of(t: acb, chi: fmpq, a: fmpq, analytic: bool) -> acb:
    return (-a * (1 - t / chi).log(analytic=analytic)).exp()


def branch_point(chi: fmpq, a: fmpq, weight: Mp) -> Known:
    """Where the Borel transform is `weight` (1 - t/chi)^-a."""
    exponent, power = mp.mpc(-to_mp(chi)), to_mp(a)
    turned = mp.exp(power * (mp.log(exponent) - 1j * mp.pi))
    return Known(exponent, power, None if weight is None else 2j * mp.pi * weight * mp.rgamma(power) * turned)


def rational(kind: str, count: int, taylor: fmpq_poly, known: list[Known], transform: Callable[..., acb]) -> Series:
    """From a Borel transform with rational Taylor coefficients."""
    terms = [(taylor[r] * math.factorial(r), fmpq(0)) for r in range(count)]
    return Series(kind, terms, known, laplace(transform, known))


def apparent(count: int, chi: fmpq, a: fmpq, degrees: list[int]) -> Series:
    """The sum of x^k (1 - x)^(-k - a) with x = t/chi. Its shortest recurrences have zeros that are no singularities."""
    taylor = sum((binomial(count, chi, k + a).left_shift(k) / chi**k for k in degrees), fmpq_poly())

    def transform(t: acb, analytic: bool) -> acb:
        return sum(((t / chi) ** k * power_of(t, chi, k + a, analytic) for k in degrees), acb(0))

    return rational("apparent", count, taylor, [branch_point(chi, max(degrees) + a, 1)], transform)


def close_pair(count: int, chi: fmpq, gap: fmpq, a: fmpq, b: fmpq, is_product: bool = True) -> Series:
    """The product or the sum of (1 - t/chi)^-a and (1 - t/(chi (1 + gap)))^-b."""
    other, join = chi * (1 + gap), operator.mul if is_product else operator.add
    weights = (to_mp(gap / (1 + gap)) ** -to_mp(b), None) if is_product else (1, 1)
    return rational(
        "close pair",
        count,
        join(binomial(count, chi, a), binomial(count, other, b)),
        [branch_point(chi, a, weights[0]), branch_point(other, b, weights[1])],
        lambda t, analytic: join(power_of(t, chi, a, analytic), power_of(t, other, b, analytic)),
    )


def oscillating(count: int, chi: fmpq, a: fmpq, frequency: fmpq) -> Series:
    """(1 - t/chi)^-a cos(frequency t). The cosine rules the early terms."""
    cosine = fmpq_poly([0 if r % 2 else (-(frequency**2)) ** (r // 2) / math.factorial(r) for r in range(count)])
    return rational(
        "oscillating",
        count,
        binomial(count, chi, a) * cosine,
        [branch_point(chi, a, mp.cos(to_mp(frequency * chi)))],
        lambda t, analytic: power_of(t, chi, a, analytic) * (frequency * t).cos(),
    )


def log_power(count: int, chi: fmpq, a: fmpq, times: int) -> Series:
    """(1 - t/chi)^-a log(1 - t/chi)^times."""
    logarithm = -(binomial(count, chi, fmpq(1)) / chi).integral()
    return rational(
        "power of a logarithm",
        count,
        binomial(count, chi, a) * logarithm**times,
        [branch_point(chi, a, None)],
        lambda t, analytic: power_of(t, chi, a, analytic) * (1 - t / chi).log(analytic=analytic) ** times,
    )


def as_fraction(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(0) if ball.contains(0) else mantissa * fmpq(2) ** int(exponent)


def delayed(series: Series, steps: int) -> Series:
    """Over z^steps, so that it starts with zeros."""
    terms = ([(fmpq(0), fmpq(0))] * steps + series.terms)[: len(series.terms)]
    singularities = [known._replace(power=known.power - steps) for known in series.singularities]
    return series._replace(terms=terms, singularities=singularities, borel_sum=lambda z: series.borel_sum(z) / z**steps)


SUMS = ("one", "complex", "conjugate", "opposite", "even", "two", "three", "same place", "scattered")
KINDS = (*SUMS, "exp", "log", "reciprocal", "Stirling", "product", "real product", "logarithm")
HARD_KINDS = ("apparent", "close pair", "oscillating", "large parameter", "power of a logarithm")


def random_series(chance: random.Random, kind: str, count: int) -> Series:
    def between(low: float, high: float) -> fmpq:
        bottom = chance.choice((1, 2, 3, 4, 5, 7))
        return fmpq(chance.randint(int(low * bottom) + 1, max(int(low * bottom) + 1, int(high * bottom))), bottom)

    def shape() -> tuple[fmpq, fmpq, fmpq]:
        return between(0, 2), between(0, 2), between(0, 3) * chance.choice((-1, 1))

    zero, x, y = fmpq(0), between(0, 3) * chance.choice((-1, 1)), between(0, 3)
    shared = shape()
    first = block(count, (x, zero), *shared)
    if kind == "Stirling":
        return stirling(count, between(0, 2))
    if kind == "apparent":
        return apparent(count, x, chance.choice((zero, zero, between(0, 1))), chance.sample(range(1, 10), 4))
    if kind == "close pair":
        a, b = between(0, 2) + fmpq(1, 11), between(0, 2) + fmpq(1, 13)
        return close_pair(count, x, fmpq(1, round(10 ** chance.uniform(1.5, 4))), a, b, chance.random() < 0.7)
    if kind == "oscillating":
        return oscillating(count, x, between(-2, 1) + fmpq(1, 11), between(0, 2) / x)
    if kind == "large parameter":
        order = between(4, 11) + fmpq(1, 11)
        return block(count, (x, zero), fmpq(1, 2) + order, fmpq(1, 2) - order, fmpq(1))._replace(kind=kind)
    if kind == "power of a logarithm":
        return log_power(count, x, between(0, 2), chance.randint(1, 3))
    if kind in ("exp", "log", "reciprocal"):
        return function_of(kind, block(count, (x, zero), between(0, 1), between(0, 1), fmpq(1)))
    if kind in ("product", "real product", "logarithm"):
        a, b = between(-1, 2) + fmpq(1, 11), between(-1, 2) + fmpq(1, 13)
        other = (between(0, 4) * chance.choice((-1, 1)), y, b)
        factors = {"product": [other], "real product": [other, (other[0], -y, b)], "logarithm": []}
        return by_transform(kind, count, [(x, zero, a), *factors[kind]], chance.choice((0, 0, 1, -1)) / (6 * x))
    if kind == "scattered":
        places = [(between(-4, 4), between(0, 4) * sign) for sign in (1, -1)]
        return added(kind, first, *(block(count, place, *shape()) for place in places))
    if kind == "complex":
        return block(count, (x, y), *shared)._replace(kind=kind)
    if kind in ("conjugate", "three"):
        pair = [block(count, (x, y), *shared), block(count, (x, -y), *shared)]
        return added(kind, *pair, *[block(count, (-x * between(1, 2), zero), *shape())] * (kind == "three"))
    if kind == "same place":
        return added(kind, first, block(count, (x, zero), shared[0] + fmpq(5, 11), *shape()[1:]))
    others = {
        "opposite": (-x, shape()),
        "even": (-x, shared),
        "two": (x * between(1, 3) * chance.choice((-1, 1)), shape()),
    }
    return added(kind, first, block(count, (others[kind][0], zero), *others[kind][1])) if kind in others else first


def written(series: Series, form: str | int) -> list[Any]:
    """Exactly, as floats, or as text of so many digits."""
    if form == "exact":
        return [f"({x},{y})" for x, y in series.terms]
    values = [mp.mpc(to_mp(x), to_mp(y)) for x, y in series.terms]
    if form == "float":
        return [complex(v) for v in values if abs(v) < 1e300]

    def text(part: Mp) -> str:
        return str(mp.nstr(part, form, strip_zeros=False, min_fixed=1, max_fixed=0))

    return [f"({text(v.real)},{text(v.imag)})" for v in values]


class Trial(NamedTuple):
    label: str
    series: Series
    given: list[Any]
    z: Mp
    true_sum: Mp


def trial(seed: int, number: int, most_terms: int = 200, kinds: Sequence[str] = KINDS) -> Trial:
    """Series `number` of the family, with the point at which it is summed."""
    chance = random.Random(f"{seed} {number}")
    count = round(15 * (most_terms / 15) ** chance.random())
    form: str | int = chance.choice(("exact", "exact", "exact", "float", 6, 10, 16, 30))
    with mp.workdps(DIGITS):
        series = delayed(random_series(chance, kinds[number % len(kinds)], count), chance.choice((0, 0, 0, 1, 2)))
        form = 50 if form == "exact" and not series.is_exact else form
        nearest = min((known.exponent for known in series.singularities), key=abs)
        modulus, given = 2 * 15 ** chance.random() / abs(nearest), written(series, form)
        # Anywhere; on the real axis; and on the nearest Stokes line, which is approached from smaller arg z.
        points = [modulus * mp.expjpi(chance.uniform(-1, 1)), modulus, -modulus * abs(nearest) / nearest]
        z = points[number // len(kinds) % 3]
        true_sum = series.borel_sum(z * mp.expj(-(mp.mpf(10) ** (8 - DIGITS))))
    return Trial(f"{number}: {series.kind}, {len(given)} terms, {form}", series, given, z, true_sum)


def verdicts(seed: int, number: int, most_terms: int = 200, kinds: Sequence[str] = KINDS) -> Iterator[Verdict]:
    return verdicts_on(trial(seed, number, most_terms, kinds))


def verdicts_on(tried: Trial) -> Iterator[Verdict]:
    """A singularity that is not there has an infinite ratio."""
    label, series, given, z, true_sum = tried

    def verdict(quantity: str, found: Any, true: Mp) -> Verdict:
        if not mp.isfinite(found.error):
            return Verdict(label, "undetermined", 0, 0)
        with mp.workdps(DIGITS):
            digits = -mp.log10(found.error / (1 if quantity == "power" else abs(true)))
            return Verdict(label, quantity, float(abs(found.value - true) / found.error), float(digits))

    try:
        with mp.workdps(15):
            found = from_coefficients(given)
            singularities, borel_sum = found.singularities, found.borel_sum(z)
    except (ValueError, AccuracyError) as error:
        yield Verdict(f"{label}: {error}", "refused", 0, 0)
        return
    yield verdict("sum", borel_sum, true_sum)
    if not singularities:
        yield Verdict(label, "none found", 0, 0)
    for each in singularities:
        known = min(
            series.singularities,
            key=lambda k: 100 * abs(k.exponent / each.exponent.value - 1) + abs(k.power - each.power.value) / 100,
        )
        if abs(known.exponent - each.exponent.value) > max(0.05 * abs(known.exponent), 3 * each.exponent.error):
            yield Verdict(label, "not there", float("inf"), 0)
        yield verdict("exponent", each.exponent, known.exponent)
        yield verdict("power", each.power, known.power)
        if known.multiplier is not None:
            yield verdict("multiplier", each.multiplier, known.multiplier)
