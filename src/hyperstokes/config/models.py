"""The keys of config.yaml, with the captions' values as defaults. The JSON schema is generated from these."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator, WithJsonSchema

from hyperstokes.config import fields
from hyperstokes.config.expressions import Exact
from hyperstokes.config.fields import (
    AS_NUMBER,
    AS_NUMBERS,
    AS_SWEEP,
    Angles,
    Block,
    NonZero,
    Order,
    Positive,
    Range,
    Terms,
)

FORMATS = ("pdf", "png", "svg")


def key(default: object, description: str, **options: Any) -> Any:
    return Field(default=default, description=description, **options)


def _format(value: object) -> str:
    name = str(value).strip().lower().removeprefix(".")
    if name not in FORMATS:
        raise ValueError(f"must be one of {', '.join(FORMATS)}")
    return name


Modest = Annotated[Exact, PlainValidator(fields.between(0.01, 2000)), AS_NUMBER]
Coordinate = Annotated[Exact, PlainValidator(fields.between(-1000, 1000)), AS_NUMBER]
Axis = Annotated[Range | list[Exact], PlainValidator(fields.sweep(fields.between(-1000, 1000), 1001)), AS_SWEEP]
Heights = Annotated[Range | list[Exact], PlainValidator(fields.sweep(fields.between(-5000, 5000))), AS_SWEEP]


class BorelPlane(Block):
    singularities: Annotated[list[Exact], PlainValidator(fields.list_of(fields.number, 1, 12)), AS_NUMBERS] = key(
        ["0", "1.6+1.3i", "-1.2+1.9i", "0.7-1.4i", "-2.4-0.9i"], "Branch points; the contour goes round the first"
    )
    direction: fields.Real = key("pi", "Angle in which the cuts run to infinity")


class OrdinaryStokes(Block):
    sigma0: NonZero = key("i*sqrt(2)", "First singulant")
    N0: Order = key("30.3", "First order, less one; optimal is abs(sigma0 z)")
    abs_z: Positive = key("20", "Modulus of z")
    theta: Angles = key("auto", "arg z")


class ThreeCases(Block):
    pass


class F2ZCrossing(OrdinaryStokes):
    sigma1: NonZero = key("i - 1", "Second singulant")
    N1: Order = key("29", "Second order, less one; optimal is abs(sigma1 z)")


class F2SigmaCrossing(Block):
    abs_sigma0: Positive = key("1.5", "Modulus of the first singulant")
    N0: Order = key("30.3", "First order, less one; optimal is abs(sigma0 z)")
    sigma1: NonZero = key("i*sqrt(2)", "Second singulant")
    N1: Order = key("29", "Second order, less one; optimal is abs(sigma1 z)")
    z: NonZero = key("20", "The variable; keep sigma1 z away from the negative axis")
    theta: Angles = key("auto", "arg sigma0")


class ErfcSurface(Block):
    lam: Annotated[Exact, PlainValidator(fields.number), AS_NUMBER] = key("1.2", "Third argument", alias="lambda")
    x: Axis = key("auto", "First argument")
    y: Axis = key("auto", "Second argument")
    slice_x: Coordinate = key("-10.1", "x of the curve along y")
    slice_y: Coordinate = key("-0.5", "y of the curve along x")


class Ghost(F2ZCrossing):
    sigma0: NonZero = key("1.5i + 0.000001", "First singulant")
    sigma1: NonZero = key("i*sqrt(2)", "Second singulant; the ghost needs its argument at, or just above, sigma0's")


class GammaLevel0(Block):
    N: Terms = key("62", "Terms of Stirling's series; optimal is 2 pi abs(z)")
    abs_z: Modest = key("10", "Modulus of z")
    theta: Angles = key("auto", "arg z, between -pi and pi")


class GammaLevel1(GammaLevel0):
    N: Terms = key("125", "Terms of Stirling's series; optimal is 4 pi abs(z)")


class OdeTransseries(Block):
    N0: Terms = key("56", "Terms of the series (6.2); optimal is sqrt(2) re_z")
    N1: Terms = key("16", "Terms of the first re-expansion; optimal is (sqrt(2) - 1) re_z")
    N2: Terms = key("2", "Terms in each sum on the right of (6.4); optimal is 2")
    re_z: Modest = key("40", "Real part of z")
    t: Heights = key("auto", "Imaginary part of z")


class SteepestDescent(Block):
    t: Modest = key("10", "Time")
    x: Annotated[list[Exact], PlainValidator(fields.list_of(fields.nonzero, 1, 6)), AS_NUMBERS] = key(
        ["15*exp(-i*pi/5)", "15*exp(i*pi/5)"], "One panel for each, off the real axis"
    )


class TelegraphPhases(Block):
    t: Modest = key("10", "Time")
    abs_x: Modest = key("50", "Modulus of x; more than t/2")
    theta: Angles = key("auto", "arg x, between -pi and pi")


class TelegraphGhost(TelegraphPhases):
    N0_plus: Terms = key("86", "Terms at the dominant saddle; optimal is (7.4)")
    N0_minus: Terms = key("23", "Terms at the subdominant saddle; optimal is (7.4)")


class LateTerms(Block):
    r: Annotated[int, PlainValidator(fields.whole(2, fields.MOST_TERMS)), AS_NUMBER] = key(
        "100", "Index of the late term"
    )
    S: Terms = key("27", "Terms of its expansion, fewer than r; optimal is r ((beta - 1)/(beta + 1))^2")
    abs_beta: Positive = key("sqrt(10)", "Modulus of beta; more than 1")
    theta: Angles = key("auto", "arg beta, between -pi and pi")


class UniformApproximation(Block):
    sigma0: NonZero = key("1.1*exp(0.5i)", "First singulant")
    N0: Order = key("44.4", "First order, less one; optimal is abs(sigma0 z)")
    sigma1: NonZero = key("0.9*exp(0.51i)", "Second singulant")
    N1: Order = key("37.7", "Second order, less one; optimal is abs(sigma1 z)")
    abs_z: Positive = key("41", "Modulus of z")
    theta: Angles = key("auto", "arg(sigma0 z) - pi")


class Style(Block):
    formats: Annotated[
        list[str],
        PlainValidator(fields.list_of(_format, 1, 3)),
        WithJsonSchema({"type": "array", "items": {"enum": list(FORMATS)}, "minItems": 1}),
    ] = key(["pdf", "png"], "Any of pdf, png and svg")
    size: Annotated[list[Exact], PlainValidator(fields.list_of(fields.between(2, 20), 2, 2)), AS_NUMBERS] = key(
        ["6", "4"], "Width and height of a one-panel figure, in inches; others scale with it"
    )
    dpi: Annotated[int, PlainValidator(fields.whole(30, 1200)), AS_NUMBER] = key("200", "Dots per inch of the PNG")
    font_size: Annotated[Exact, PlainValidator(fields.between(4, 40)), AS_NUMBER] = key("11", "In points")


MODELS: dict[str, type[Block]] = {
    "borel_plane": BorelPlane,
    "ordinary_stokes": OrdinaryStokes,
    "three_cases": ThreeCases,
    "f2_z_crossing": F2ZCrossing,
    "f2_sigma_crossing": F2SigmaCrossing,
    "erfc_surface": ErfcSurface,
    "ghost": Ghost,
    "gamma_level0": GammaLevel0,
    "gamma_level1": GammaLevel1,
    "ode_transseries": OdeTransseries,
    "steepest_descent": SteepestDescent,
    "telegraph_ghost": TelegraphGhost,
    "telegraph_phases": TelegraphPhases,
    "late_terms": LateTerms,
    "uniform_approximation": UniformApproximation,
}
