"""The formal solutions exp(lambda z) z^mu (1 + T_1/z + ...) that belong to one exponent, simple or repeated."""

import math
from itertools import combinations

from flint import acb, acb_poly, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.operators import Operator, falling
from hyperstokes.numerics.polynomials import has_repeats, roots_of, trimmed

EQUAL = "of its exponents are equal, as at a caustic"
SUPPORTED = "supported are equal exponents whose powers do not differ by a whole number"


class Exponent:
    """The equation takes exp(lambda z) z^nu to exp(lambda z) times the sum of R_s(nu) z^(degree + nu - s).

    If m solutions share lambda and have no lower exponential, the first R_s that is not zero is R_m, of degree m. Its
    roots are their powers. `images` holds R_m, R_(m+1), ...
    """

    def __init__(self, operator: Operator, value: acb) -> None:
        self.value, images = value, _images(operator, value)
        present = [s for s, image in images.items() if image.degree() >= 0]
        self.multiplicity = present[0]
        self.images = [images[s] for s in range(present[0], present[-1] + 1)]
        if self.images[0].degree() < self.multiplicity:
            raise RefusalError(self._several_levels())
        if has_repeats(self.images[0]):
            raise RefusalError(
                f"two {EQUAL}, and so are their powers, so a solution has a logarithm; {SUPPORTED}. "
                "Move a parameter off this value"
            )
        self.powers = roots_of(self.images[0], ctx.prec * 5 // 6)  # lambda itself has only 3/4 of the bits
        # Series in z^-2, such as those of 2F3 in the square root of its variable, cannot meet an odd distance apart.
        stride = math.gcd(*(s - self.multiplicity for s in present)) or 1
        for first, second in combinations(self.powers, 2):
            if ((first - second) / stride).contains_integer():
                raise RefusalError(
                    f"two {EQUAL}, and their powers differ by the whole number {round(abs(complex(first - second)))}, "
                    f"so a solution has a logarithm or its series is not unique; {SUPPORTED}. "
                    "Move a parameter off this value"
                )

    def _several_levels(self) -> str:
        if self.value.is_zero():
            cause = "it has several levels of exponential: some solutions have one with a lower power of the variable"
        else:
            cause = f"two {EQUAL}, and their solutions have a second exponential, with a lower power of the variable"
        return f"{cause}; supported is one level, exp(lambda z) z^mu, in the variable or in one power of it"

    def recurrence(self, power: acb) -> list[acb_poly]:
        """The P_i for which the sum of P_i(r) T_(r-i) is 0."""
        return [image(acb_poly([power + i, -1])) for i, image in enumerate(self.images)]

    def adjoint_recurrence(self, power: acb) -> list[acb_poly]:
        """The same for the adjoint equation's exp(-lambda z) z^(m - degree - 1 - mu) (1 + U_1/z + ...)."""
        return [image(acb_poly([power, 1])) for image in self.images]


def _images(operator: Operator, exponent: acb) -> dict[int, acb_poly]:
    """R_1, R_2, ...; R_0 is the characteristic polynomial at lambda."""
    shifted, images = operator.behind(exponent).coefficients, {}
    for s in range(1, operator.degree + 1):
        terms = (acb_poly(falling(k)) * c[operator.degree - s + k] for k, c in enumerate(shifted[: s + 1]))
        images[s] = trimmed(sum(terms, acb_poly([])))
    return images
