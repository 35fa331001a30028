"""Parameters and angles as mathtext."""

import cmath
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from hyperstokes.pictures.wrapping import literal
from hyperstokes.tables import StoredTable

SYMBOLS = {
    "abs_sigma0": r"|\sigma_0|",
    "abs_z": "|z|",
    "abs_x": "|x|",
    "abs_beta": r"|\beta|",
    "re_z": r"\mathrm{Re}\,z",
    "N0_plus": "N_0^+",
    "N0_minus": "N_0^-",
}
GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega".split()  # noqa: SIM905
LARGEST_DENOMINATOR = 24  # of a multiple of pi that a number's argument is recognised as
I = r"\mathrm{i}"  # noqa: E741


def parameter_line(parameters: dict[str, Any]) -> str:
    return ",  ".join(
        f"${symbol(key)}={_listed(value) if isinstance(value, list) else number(complex(value))}$"
        for key, value in parameters.items()
    )


def problem_line(table: StoredTable) -> str:
    """A problem's formulas. A table that does not hold them typeset gets what was typed, and never as markup."""
    if understood := table.metadata.get("understood"):
        limit = [[table.metadata["limit"]]] if "limit" in table.metadata else []
        return _with_plain_primes(",   ".join(f"${' '.join(pieces)}$" for pieces in [*understood, *limit]))
    given = table.parameters
    if given.get("equation"):
        defined = [given["equation"]]
    else:
        defined = [f"{name} = {given[name]}" for name in ("f", "g") if given.get("f")]
    values = [f"{name}\u00a0=\u00a0{value}" for name, value in given.get("parameters", {}).items()]
    return literal(",  ".join(defined + values))


def _with_plain_primes(mathtext: str) -> str:
    """STIX raises and shrinks an apostrophe until the primes cannot be counted. Unicode's own are set well."""
    primes = {1: "\N{PRIME}", 2: "\N{DOUBLE PRIME}", 3: "\N{TRIPLE PRIME}"}
    return re.sub(r"(?<=[A-Za-z ])'{1,3}(?!')", lambda found: primes[len(found[0])], mathtext)


def symbol(key: str) -> str:
    """A key's name as mathtext, without dollars."""
    if indexed := re.fullmatch(r"(sigma|N)([0-9])", key):
        return (r"\sigma" if indexed[1] == "sigma" else "N") + f"_{indexed[2]}"
    if key in GREEK:
        return "\\" + key
    word = re.sub(r"[^\w]", "", key)
    return SYMBOLS.get(key, word if len(word) == 1 else r"\mathrm{" + word.replace("_", r"\_") + "}")


def _listed(values: list[Any]) -> str:
    return "(" + r",\,".join(number(complex(value)) for value in values) + ")"


def number(value: complex, digits: int = 5) -> str:
    """In polar form where that is exact and the Cartesian one is not."""
    if cmath.isinf(value):
        return r"\infty"
    if not value.imag:
        return _real(value.real, digits)
    modulus, angle = cmath.polar(value)
    if value.real and _is_short(modulus) and not (_is_short(value.real) and _is_short(value.imag)):
        factor = "" if _real(modulus) == "1" else _real(modulus) + r"\,"
        if _is_short(angle):
            return rf"{factor}\mathrm{{e}}^{{{_real(angle)}{I}}}"
        if multiple := pi_multiple(angle, LARGEST_DENOMINATOR):
            return rf"{factor}\mathrm{{e}}^{{{multiple.replace('pi', 'pi ' + I)}}}"
    size = _real(abs(value.imag), digits)
    imag = ("" if size == "1" else size) + I
    if value.real:
        return f"{_real(value.real, digits)}{'-' if value.imag < 0 else '+'}{imag}"
    return _sign(value.imag) + imag


def told_apart(values: Sequence[complex]) -> list[str]:
    """To four digits, or as many more as give different values different texts."""
    for digits in range(4, 18):
        texts = [number(value, digits) for value in values]
        if len(set(texts)) == len(set(values)):
            break
    return texts


def pi_multiple(angle: float, largest_denominator: int) -> str | None:
    fraction = Fraction(angle / math.pi).limit_denominator(largest_denominator)
    if abs(fraction - angle / math.pi) > 1e-9:
        return None
    top = {0: "0", 1: r"\pi"}.get(abs(fraction.numerator), rf"{abs(fraction.numerator)}\pi")
    return _sign(fraction.numerator) + top + (f"/{fraction.denominator}" if fraction.denominator > 1 else "")


def _sign(value: float) -> str:
    """In braces, or mathtext spaces it as a difference."""
    return "{-}" if value < 0 else ""


def _is_short(value: float) -> bool:
    return math.isclose(float(f"{value:.4g}"), value, rel_tol=1e-14)


def _real(value: float, digits: int = 5) -> str:
    text, _, exponent = f"{abs(value):.{digits}g}".partition("e")
    if exponent:
        text = ("" if text == "1" else rf"{text}\times ") + f"10^{{{int(exponent)}}}"
    return _sign(value) + text
