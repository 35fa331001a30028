"""The multiplier of the nearest singularity on a cut, from late terms.

With b_r = T_r xi_j^r / r!, each singularity xi adds a part to b_r that goes like u^r, where u = xi_j / xi. That of xi_j
is K times the series of (2.5), of which S terms are taken. The sum of P_r b_r, for a polynomial P that is small
along every cut but is not at u = 1, leaves that part alone: this is Richardson's extrapolation, for any geometry.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, acb_poly, arb, ctx

from hyperstokes.kinds.nonlinear.cuts import Cut
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.numerics.balls import LN2, dot, pi_i
from hyperstokes.numerics.leja import SHARES, LejaProduct, bits_cancelled, log_moduli
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend

if TYPE_CHECKING:
    from hyperstokes.kinds.nonlinear.transseries import Transseries

TERMS_A_BIT = 0.4  # of the adjacent series


def from_late_terms(family: Transseries, source: Index, target: Index, cut: Cut, most: int) -> acb | None:
    """K, if the target lies alone at the tip of the cut. None if it would take over `most` roots."""
    plane, sectors = family.borel_plane(source), family.sectors
    rough = complex(sectors.power(target) - sectors.power(source))
    kept = math.ceil(TERMS_A_BIT * ctx.prec + max(0, rough.real))
    first = kept + math.ceil(max(0, -rough.real)) + 1
    distance = cut.steps[0].length
    gap = min([family.borel_plane(target).clearance, *(step.length - distance for step in cut.steps[1:])])

    ends = [cut.tip / other.tip for other in plane.cuts if other is not cut]
    own = SHARES[:-1]
    places = np.concatenate([own.astype(np.complex128), *(end * SHARES for end in ends)], dtype=np.complex128)
    weights = first * log_moduli(places)
    weights[: len(own)] += kept * np.log((1 / own - 1) * distance / gap)  # what the S terms leave
    product, at_one = LejaProduct(places, weights), 0.0
    while product.sizes[-1] - at_one > -ctx.prec * LN2:
        if len(product.roots) >= most:
            return None
        product.extend(len(product.roots) + 1)
        at_one += math.log(abs(1 - product.roots[-1]))

    largest, count = distance / plane.clearance, first + len(product.roots) + 1
    bits = ctx.prec + bits_cancelled(product.roots, largest, at_one - first * math.log(largest))
    bits += math.ceil(kept * math.log2(1 + distance / gap))
    late = family.sharp_coefficients(source, count, bits + count // 2)[first:count]
    early = family.sharp_coefficients(target, kept, bits + count // 2)[:kept]
    sectors = family.sharp_sectors(bits)
    with ctx.workprec(bits):
        spend(80 * count, "the late terms")
        singulant = Point.principal(sectors.singulant(source, target))
        xi, mu = -singulant.value, sectors.power(target) - sectors.power(source)
        filtered = acb_poly.from_roots(list(map(acb, product.roots))).coeffs()
        shares = [c.mid() / arb.fac_ui(r) for r, c in enumerate(filtered, first)]
        gammas = [(mu + first - kept + 1).gamma()]
        for r in range(first - kept + 1, count - 1):
            gammas.append(gammas[-1] * (mu + r))
        model = acb_poly([c.mid() * xi**s for s, c in enumerate(early)]) * acb_poly(gammas)
        seen = dot(shares, (c.mid() * xi**r for r, c in enumerate(late, first)))
        expected = dot(shares, (model[kept - 1 + m] for m in range(len(shares))))
        return acb(2 * pi_i() * seen.mid() / (expected.mid() * ((pi_i() - singulant.log) * mu).exp()))
