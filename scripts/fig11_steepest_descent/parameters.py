"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
import math

from hyperstokes.kit.parameters import Keys, Numbers, Real, Refusal, Resolution, SideTable, checks, examples

SIDE_TABLES = [SideTable("telegraph_integrals")]


class Parameters(Keys):
    """Figure 11. Steepest descent paths of the telegraph equation's integral."""

    t = Real("10", "Time", examples.MODEST)
    x = Numbers(["15*exp(-i*pi/5)", "15*exp(i*pi/5)"], "One panel for each, off the real axis", (1, 6), checks.nonzero)


def settle(figure: Resolution) -> None:
    xs = [complex(x) for x in figure.values["x"]]
    # The same points, moved into the right half-plane and off the real axis.
    angles = (math.copysign(min(max(abs(cmath.phase(x)), 0.1), 1.5), x.imag) for x in xs)
    moved = {
        "x": [f"{min(max(abs(x), 0.02), 1000):.3g}*exp({angle:.2g}i)" for x, angle in zip(xs, angles, strict=True)]
    }
    for index, x in enumerate(xs, 1):
        if abs(x.imag) < 1e-9 * abs(x):
            raise Refusal("x", f"entry {index} is real, so the paths run into the pole or each other", moved)
        figure.require_double("x t", math.sqrt(2 * abs(x) * figure.real("t")))
        if not 0.01 <= abs(x) <= 2000:
            raise Refusal("x", f"entry {index} must be between 0.01 and 2000 in modulus", moved)
        if x.real <= 0:
            figure.warn(
                f"entry {index} of x has Re x <= 0", "There (7.2) is only the continuation of the solution", moved
            )
