"""Seeded random integrands and paths, against Gauss-Legendre quadrature in doubles along the path itself."""

import cmath
import math
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from flint import acb, arb, ctx

from hyperstokes import contour_integral
from hyperstokes.kinds.integral.direct import along_path
from hyperstokes.kinds.integral.whole import whole_of
from hyperstokes.numerics.surface import Point

PLACES, WEIGHTS = np.polynomial.legendre.leggauss(16)
RAY = 9  # is enough for exp(-z t^2 / 2) to die
KINDS = ("open", "closed", "ray", "two rays", "logarithm", "periodic")


class Drawn(NamedTuple):
    f: str
    g: str
    path: list
    z: complex
    value: complex
    size: float  # the integral of the modulus


def typed(value):
    return f"({value.real} + {value.imag}i)".replace("+ -", "- ")


def draw(rng, kind):
    """None if the path is so near a singular point that doubles would not do."""

    def number(size):
        # On a coarse grid, so that exponents often line up or are equal.
        return complex(rng.randint(-4 * size, 4 * size), rng.choice([0, rng.randint(-4 * size, 4 * size)])) / 4

    a, b, c, power, zero, pole, branch = (number(size) for size in (1, 1, 2, 1, 2, 2, 2))
    degree, order, depth = (
        rng.randint(2, 4) if "ray" in kind else rng.randint(0, 3),
        rng.randint(1, 2),
        rng.randint(1, 3),
    )
    z = rng.choice([1, -1, 1j, -1j, cmath.rect(1, rng.uniform(-3, 3))]) * rng.uniform(0.7, 1.5)
    corners = [number(2) + 0.1 + 0.07j for _ in range(rng.randint(2, 5))]
    if kind == "closed":
        corners.append(corners[0])
    path, lead = list(corners), 1 / max(degree, 1)
    for side in (0, -1)[: {"ray": 1, "two rays": 2}.get(kind, 0)]:
        angle = round((math.tau * rng.randrange(degree) - cmath.phase(z) + rng.uniform(-0.4, 0.4)) / degree, 2)
        path.insert(len(path) * -side, f"inf exp({angle}i)")
        corners.insert(len(corners) * -side, corners[side] + cmath.rect(RAY + 6, angle))
    edges = np.concatenate(
        [np.linspace(p, q, 2 + int(40 * abs(q - p)))[:-1] for p, q in pairwise(corners)] + [corners[-1:]]
    )
    halves = np.diff(edges)[:, None] / 2
    t, dt = (edges[:-1, None] + halves * (1 + PLACES)).ravel(), (halves * WEIGHTS).ravel()
    u, name = (np.exp(1j * t), "exp(i t)") if kind == "periodic" else (t, "t")
    if min(np.abs(u - point).min() for point in (c, pole, branch)) < 0.2:
        return None
    f = f"({name})^{degree} * {lead:.2f} + {typed(a)} t + {typed(b)}/({name} - {typed(c)})^{order}"
    heights = u**degree * round(lead, 2) + a * t + b / (u - c) ** order
    if kind == "logarithm":
        f += f" + {typed(power)} log(t - {typed(branch)})"
        heights += power * (np.log(np.abs(t - branch)) + 1j * np.unwrap(np.angle(t - branch)))
    with np.errstate(all="ignore"):
        terms = np.exp(-z * heights) * (u - zero) / (u - pole) ** depth * dt
    if (
        not np.abs(terms).sum() < 1e4 * abs(terms.sum())
        or np.abs(np.diff(z * heights))[np.abs(terms[1:]) > 1e-20].max() > 0.5
    ):
        return None
    g = f"({name} - {typed(zero)})/({name} - {typed(pole)})^{depth}"
    return Drawn(f, g, path, z, terms.sum(), np.abs(terms).sum())


def check(seed):
    rng = random.Random(seed)
    while True:
        if drawn := draw(rng, KINDS[seed % len(KINDS)]):
            try:
                problem = contour_integral(drawn.f, drawn.g, drawn.path)
                break
            except ValueError as error:
                assert "does not depend" in str(error)
    assert abs(problem.value(drawn.z) - drawn.value) < 1e-12 * drawn.size, drawn
    return problem, drawn.z


@pytest.mark.parametrize("seed", range(36))
def test_random_integrals_agree_with_quadrature(seed):
    check(seed)


@pytest.mark.parametrize("seed", range(100, 112))
def test_quadrature_along_the_path_holds_the_sum_of_the_contributions(seed):
    """Both are balls, far narrower than the doubles in which the paths are laid out."""
    problem, z = check(seed)
    with ctx.workprec(100):
        whole, point = whole_of(problem.core), Point.principal(acb(z) / 4)
        direct = along_path(whole.deformation(point, arb(0)), point.value, ctx.prec)
        assert direct.rel_accuracy_bits() > 70 and direct.overlaps(whole.summed(point, arb(0)).value)


def draw_coincidence(rng):
    """f' has multiple roots, on which the path may start and g may have poles or branch points. None as for `draw`."""
    points = [complex(rng.randint(-5, 5), rng.choice([0, rng.randint(-5, 5)])) / 4 for _ in range(4)]
    saddles = [point for point in points[:2] for _ in range(rng.randint(0, 3))]
    exponents = [rng.choice([-2, -1, -0.5, 0, 0.25, 1, 1.5, -0.25 + 0.5j]) for _ in range(2)]
    factors = list(zip(rng.sample(points, 2), exponents, strict=True))
    corners = [rng.choice(points), *(complex(rng.uniform(-1.5, 1.5), rng.uniform(-1.5, 1.5)) for _ in range(3))]
    z, start = rng.choice([1, -1, 1j, cmath.rect(1, rng.uniform(-3, 3))]) * rng.uniform(0.7, 2), corners[0]
    if sum(power.real for root, power in factors if root == start) < -0.5:
        return None
    # Offsets from the start. Its panels shrink geometrically, for a branch point there.
    offsets = [corner - start for corner in corners]
    edges = [offsets[1] * 0.01 * 0.5 ** np.arange(110, 0, -1), np.linspace(offsets[1] * 0.01, offsets[1], 100)]
    edges = np.concatenate(edges + [np.linspace(p, q, 120)[1:] for p, q in pairwise(offsets[1:])])
    halves = np.diff(edges)[:, None] / 2
    y, terms = (edges[:-1, None] + halves * (1 + PLACES)).ravel(), (halves * WEIGHTS).ravel()
    for root, power in factors:
        base = y + (start - root)
        if np.abs(base[16 * 210 :] if root == start else base).min() < 0.1:
            return None
        terms = terms * np.exp(power * (np.log(np.abs(base)) + 1j * np.unwrap(np.angle(base))))
    coefficients = 420 * np.atleast_1d(np.poly(saddles))[::-1] / np.arange(1, len(saddles) + 2)  # exact in doubles
    terms = terms * np.exp(-z * np.polyval([*coefficients[::-1], 0], start + y) / 420)
    if not np.abs(terms).sum() < min(1e4 * abs(terms.sum()), 1e12):
        return None
    f = " + ".join(f"{typed(complex(c))} (t^{n + 1})/420" for n, c in enumerate(coefficients))
    g = " * ".join(f"(t - {typed(root)})^{typed(complex(power))}" for root, power in factors)
    return Drawn(f, g, corners, z, terms.sum(), np.abs(terms).sum())


@pytest.mark.parametrize("seed", range(40))
def test_random_coincidences_agree_with_quadrature(seed):
    rng = random.Random(seed)
    while not (drawn := draw_coincidence(rng)):
        pass
    problem = contour_integral(drawn.f, drawn.g, drawn.path)
    assert abs(problem.value(drawn.z) - drawn.value) < 1e-12 * drawn.size, drawn
