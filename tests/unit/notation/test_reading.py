"""Equations and integrands as people paste them: each is read as it was meant, or refused for the right cause."""

import pickle
import random
import re

import pytest
from flint import acb, acb_series
from matplotlib.mathtext import MathTextParser

from hyperstokes import linear_ode
from hyperstokes.errors import ConfigError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import ball_of
from hyperstokes.notation.reading import parameter_name, read_equation, read_expression, read_integrand
from hyperstokes.notation.refusals import MissingValues, NonlinearTerm, UnusedValues
from hyperstokes.notation.trees import (
    UNKNOWN,
    VARIABLE,
    Call,
    Constant,
    Derivative,
    Divisor,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Reading,
    Sum,
    parameters_in,
)
from hyperstokes.notation.writing import as_latex, as_text, latex_name, latex_of_number, latex_terms
from hyperstokes.pipeline.config import documents


def read(text, names="", **options):
    return read_equation(text, list(map(parameter_name, names.split())), **options)


class Taylor(Ring):
    """Series, with fixed values for the variable, the unknown's derivatives and the parameters."""

    def leaf(self, leaf):
        if leaf in (VARIABLE, UNKNOWN):
            return acb_series([0.7, 1] if leaf == VARIABLE else [acb(1 + k * k, k) / 3 for k in range(10)])
        return acb_series([acb(sum(leaf.text.encode()), 17) / 150 if isinstance(leaf, Parameter) else ball_of(leaf)])

    def call(self, function, argument):
        return getattr(argument, function)()

    def power(self, base, exponent):
        return (base.log() * exponent).exp()

    def derivative(self, value):
        return value.derivative()


def residual(reading):
    return Taylor().difference(reading.trees)[0]


BESSEL = "z^2*w'' + z*w' + (z^2 - nu^2)*w"
PASTED = [
    # The DLMF
    (r"z^{2}\frac{{\mathrm{d}}^{2}w}{{\mathrm{d}z}^{2}}+z\frac{\mathrm{d}w}{\mathrm{d}z}+(z^{2}-\nu^{2})w=0.", BESSEL),
    (r"z^{2}\deriv[2]{w}{z}+z\ifrac{\mathrm{d}w}{\mathrm{d}z}+\left(z^{2}-\nu^{2}\right)w=0,", BESSEL),
    (r"w^{\prime\prime}+(a-2q\cos\left(2z\right))w=0", "w'' + (a - 2*q*cos(2*z))*w"),
    (r"w''=\frac{1}{2w}\left(\frac{\mathrm{d}w}{\mathrm{d}z}\right)^{2}+4zw^{2}", "w'' = w'*w'/(2*w) + 4*z*w*w"),
    (r"x^{4}w^{(4)}+2x^{3}w^{\prime\prime\prime}-abw", "x^4*w'''' + 2*x^3*w''' - a*b*w"),
    # Wikipedia
    (r"{\displaystyle x^{2}{\frac {d^{2}y}{dx^{2}}}+x{\frac {dy}{dx}}+\left(x^{2}-\nu ^{2}\right)y=0,}", BESSEL),
    (r"{\displaystyle {d^{2}x \over dt^{2}}-\mu (1-x^{2}){dx \over dt}+x=0~.}", "w'' - mu*(1 - w^2)*w' + w"),
    (r"{\frac {1}{\xi ^{2}}}{\frac {d}{d\xi }}\left({\xi ^{2}{\frac {d\theta }{d\xi }}}\right)", "w'' + 2*w'/z"),
    (r"\left[-{d^{2} \over dr^{2}}-{\frac {e^{2}}{r}}\right]u(r)=Eu(r)", "-w'' - e*e*w/z = E*w"),
    (r"{\ddot {x}}+a{\dot {x}}=\cos(\omega t)", "w'' + a*w' = cos(omega*z)"),
    # Papers
    (r"\begin{equation}\label{b} \Big(z\frac{\rm d}{{\rm d}z}\Big)^2 \Psi = (\nu^2-z^2)\Psi \end{equation}", BESSEL),
    (r"\[ \left\{x^2\partial_x^2 + x\partial_x + x^2-\nu^2\right\}\varphi(x) = 0 \]", BESSEL),
    (r"x^2u_{xx} + xu_x + (x^2-\nu^2)u", BESSEL),
    (r"\frac{d}{dx}(1-x^2)\frac{dy}{dx} + y", "(1 - z^2)*w'' - 2*z*w' + w"),
    (r"$\psi'' = \frac12 a\omega^2x^2\psi + {\rm i}\,\mathrm{e}^{-x}$", "w'' = a*omega^2*z^2*w/2 + i*exp(-z)"),
    (r"y' = \sqrt[3]{x} + \sqrt2x + \frac a2\sqrt xy", "w' = z^(1/3) + sqrt(2)*z + a*sqrt(z)*w/2"),
    (r"y^{iv} + a_{1}y''' + \omega^2_0y", "w'''' + a1*w''' + omega0^2*w"),
    (r"y'' + \sin x\,y + \sin^2 x\cos\omega x = \ln x", "w'' + sin(z)*w + sin(z)^2*cos(omega*z) = log(z)"),
    (r"yy'' = y'^2 + (y')^2 + y^{\prime 2} + \frac{dy}{dx}^2 + y^2(x) + y(1-y)", "w*w'' = 4*w'*w' + w"),
    # Mathematica, Maple and SymPy
    (r"x^2 D[y[x],{x,2}] + x D[y[x], x] + y[x] (x^2 - \[Nu]^2) == 0", BESSEL),
    ("Derivative[2][y][x] + Subscript[a, 1] y[x]^2 == E^(I x) Log[x]", "w'' + a1*w*w = exp(i*z)*log(z)"),
    ("ode := x^2*diff(y(x),x$2) + x*diff(y(x),x) = (nu^2 - x^2)*y(x);", BESSEL),
    ("x^2*(D@@2)(y)(x) + x*D(y)(x) + (x^2 - nu^2)*y(x)", BESSEL),
    ("Eq(x**2*Derivative(f(x), (x, 2)) + x*Derivative(f(x), x), (nu**2 - x**2)*f(x))", BESSEL),
    ("y(x).diff(x, 2) + diff(y(x),x,2) - Rational(1, 3)*y(x)**(2)", "2*w'' - w*w/3"),
    (r"\frac{d^{2}}{d x^{2}} y{\left(x \right)} + \sin{\left(x \right)}", "w'' + sin(z)"),
    # Plain text
    ("x² d²y/dx² + x dy/dx + (x² − ν²)y = 0", BESSEL),
    ("𝑥²𝑦″ + 𝑥𝑦′ + (𝑥² − 𝜈²)𝑦", BESSEL),
    ("z d/dz(z dw/dz) + (z^2 - nu^2) w", BESSEL),
    ("(z d/dz)^3 w", "z^3*w''' + 3*z^2*w'' + z*w'"),
    ("(d/dz + z)(d/dz - z) w", "w'' - (1 + z^2)*w"),
    ("(D^2 + x D + 1) y", "w'' + z*w' + w"),
    ("u'' = (1 + nu(nu+1)/r^2) u", "w'' = (1 + nu*(nu + 1)/z^2)*w"),
    ("ẍ + ½ω₀²x = t", "w'' + omega0^2*w/2 = z"),
    ("g^2 f' + f = g", "z^2*w' + w = z"),
    ("w^(2) + 1/phi w' = phi w", "w'' + w'/z = z*w"),
    ("(r u)'' = E^r + 2j", "z*w'' + 2*w' = exp(z) + 2*i"),
    ("k^2x^2y'' + (2E - x^2) y", "k^2*z^2*w'' + (2*E - z^2)*w"),
]


@pytest.mark.parametrize(("pasted", "meant"), PASTED)
def test_a_pasted_equation_has_the_value_of_its_plainest_spelling(pasted, meant):
    names = " ".join(set(re.findall(r"\b(?:nu|mu|omega0?|a1?|[bqkEe])\b", meant)))
    reading = read(pasted, names)
    assert abs(residual(reading) - residual(read(meant, names))) < 1e-10
    again = read(as_text(reading), names)
    assert again.trees[: len(reading.trees)] == reading.trees and again[1:] == reading[1:]
    assert pickle.loads(pickle.dumps(reading)) in {reading}


def test_a_parameter_d_is_not_a_differential():
    problem = linear_ode(r"\frac{1}{r^{d-1}}\frac{d}{dr}\left(r^{d-1}\frac{du}{dr}\right) = u", d=3)
    assert [(series.exponent, series.power) for series in problem.series] == [(-1, -1), (1, -1)]


@pytest.mark.parametrize(("letter", "name"), [(r"\ell", "l"), (r"\ell", "ell"), ("ℓ", "l"), (r"\varepsilon", "ϵ")])
def test_a_command_is_one_letter(letter, name):
    problem = linear_ode(f"w''=(1+{letter}({letter}+1)/z^2)w", **{name: 1})
    assert problem.series[0].coefficients(3) == [1, 1, 0]


def test_two_forms_of_a_letter_in_one_text_are_two_letters():
    with pytest.raises(MissingValues) as caught:
        read(r"w'' + (\phi + \varphi + l + \ell) z w", "phi l")
    assert caught.value.names == ("varphi", "ell")


def test_a_declared_parameter_is_never_an_exponent():
    problem = linear_ode("u'' + (E^2+2E+2/r) u = 0", E=-1)  # u'' = (1 - 2/r) u
    assert [(series.exponent, series.power) for series in problem.series] == [(-1, 1), (1, -1)]
    assert as_text(read("u' = 2E-3 u + 1e+2")) == "u' = 2E-3 u + 1e+2"


@pytest.mark.parametrize(
    ("text", "given", "missing"),
    [
        ("-psi'' + x^2 psi = E psi", "", "E"),
        ("u'' + (E^2+2E+2/r) u = 0", "", "E"),
        ("u'' + (2E+2/r) u = 0", "", "E"),
        ("u'' + (E^2 - m^2) u = 0", "m", "E"),
        ("u'' = j(j+1)/r^2 u", "", "j"),
        ("y''(x) = s y(x)", "", "s"),
        (r"\ddot x = z x", "", "z"),
        ("eps y'' + mass y + Re y' + ikx y = a_1 + b0", "", "eps mass Re k a_1 b0"),
    ],
)
def test_forgotten_values_are_all_named_and_giving_them_changes_nothing_else(text, given, missing):
    with pytest.raises(MissingValues) as caught:
        read(text, given)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.names == tuple(missing.split()) and error.reading == read(text, f"{given} {missing}")


def test_a_parameter_must_be_used_somewhere():
    with pytest.raises(UnusedValues) as caught:
        read("y' = y^2 + a x", "a b c", elsewhere=parameters_in(read_expression("sqrt(x/b)", ["a", "b"], "x")))
    assert caught.value.names == ("c",)
    with pytest.raises(UnusedValues, match="write m u"):
        read("mu'' + ku = 0", "m k")
    with pytest.raises(MissingValues, match="'x' is not known"):
        read_expression("2 x", [])


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("y'' = e^2x", ""),
        ("y'' = x^2n", "n"),
        ("y'' = x^1/2", ""),
        ("y'' = 1/2x", ""),
        ("y'' = 1/(x-1)(x+1)", ""),
        (r"y'' = \sin x/2", ""),
        (r"y'' = \ln a x", "a"),
        ("y'' = cos a y", "a"),
        ("y'' = sqrt 2x", ""),
        ("y'' = y^(2)", ""),
        ("y'' = y'/2y", ""),
    ],
)
def test_two_readings_are_refused_with_two_spellings_that_work_and_differ(text, names):
    with pytest.raises(ValueError, match="two ways") as caught:
        read(text, names)
    one, other = (read(f"y'' = {s}", names) for s in re.search("write (.*) or (.*)", str(caught.value)).groups())
    assert abs(residual(one) - residual(other)) > 1e-3


@pytest.mark.parametrize("text", ["y' = 1/2y", "y' = y^(2) + x", "y'' = 2y^(3) + x y"])
def test_what_is_clear_only_in_a_linear_equation(text):
    read(text)
    with pytest.raises(ValueError, match="two ways"):
        read(text, linear=False)


@pytest.mark.parametrize(
    ("text", "names", "cause"),
    [
        ("y'' = asech(x) y", "", "function asech is not known"),
        ("y'' = sech(x) y", "sech", "is a function"),
        (r"y'' = \arccos x\, y", "", "function arccos"),
        ("y'' = V(x) y", "", "function V"),
        ("y'' = V(x) y", "V", "function V"),
        ("y'' = foo(2x) y", "", "function foo"),
        ("y'' = I(t)", "", "reads as a function"),
        ("y'' = BesselJ[0, x] y", "", "function BesselJ"),
        (r"y'' = \Gamma(x+1) y", "", "function Gamma"),
        (r"y'' = \sin^{-1} x", "", "inverse function"),
        ("y'' = log10(x)", "", "function log10"),
        ("d^2u/dx^2 = du/dt + u", "", "variables t and x"),
        ("u_t = u_{xx}", "", "variables t and x"),
        ("y''(x) = y(t)", "", "variables t and x"),
        (r"\dot u = u''", "", "dots and primes"),
        ("dy/dx = y", "x", "cannot be a parameter"),
        ("u' = v'", "", "unknowns u and v"),
        ("d^2y/dx = y", "", "orders .* differ"),
        ("y'' = y^(n)", "n", "whole number"),
        ("y' = y(x - 1)", "", "could be its argument"),
        ("d/dx y/x = 1", "", "two ways"),
        ("y' = y d/dx", "", "nothing to act on"),
        ("y' = 1e-6 e y", "e", "two ways"),
        ("y' = y, y(0) = 1", "", "conditions"),
        (r"y' = x \qquad (3)", "", "label"),
        (r"y' = \wp y", "", r"command \\wp"),
        ("w" + "'" * 210 + " = w", "", "order is over 8"),
        ("d/dz " * 300 + "w", "", "order is over 8"),
        ("(" * 500 + "w'" + ")" * 500, "", "nested"),
        ("(d/dz" + "+z" * 50 + ")^8 w", "", "too many terms"),
        ("w' = " + "9" * 900 + " " + "9" * 900, "", "operator is missing"),
        ("w'' = \frac{1}{z} w", "", r"the \\f of \\frac has become a control character.*raw string.*>-"),
        ("u'' = (1 + \nu^2/r^2) u", "nu", r"the \\n of \\nu has become a control character"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_refusals_name_the_cause_briefly(text, names, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        read(text, names)
    assert len(str(caught.value)) < 300 and not isinstance(caught.value, MissingValues)


@pytest.mark.parametrize(
    ("f", "understood", "variable"),
    [
        ("1/3 t^3 - t", "1/3*t^3 - t", "t"),
        (r"e^{t} - \ln t", "e^t - ln(t)", "t"),
        (r"\cosh\theta + \tanh^2\theta", "cosh(theta) + tanh(theta)^2", "theta"),
        ("Sinh[w] - w", "sinh(w) - w", "w"),
        (r"\eta^2e^{-\eta}", "eta^2*e^(-eta)", "eta"),
    ],
)
def test_integrands(f, understood, variable):
    reading = read_integrand(f, "1", [])
    assert (as_text(reading), reading.variable) == (f"f = {understood}, g = 1", variable)


@pytest.mark.parametrize("f", ["t + 1/4t", "t + 1/t (t + 1)"])
def test_an_integrand_may_be_rational_so_a_division_needs_an_end(f):
    with pytest.raises(ValueError, match="two ways"):
        read_integrand(f, "1", [])


@pytest.mark.parametrize("text", ["y'' = y^2", "y y' = 1", "y' = 1/y", "y'' = sin(y)", "y' = sqrt(y)", "y' = 2^y"])
def test_a_nonlinear_term_points_to_the_other_function(text):
    with pytest.raises(NonlinearTerm, match="nonlinear_ode"):
        linear_ode(text)


def test_forty_poles_are_refused_for_their_number():
    with pytest.raises(ValueError, match="the limit is"):
        linear_ode("w''=w*(1+" + "+".join(f"1/(z-{k})" for k in range(1, 41)) + ")")


def test_yaml_quotes_that_change_an_equation_are_named():
    def equation(value):
        return documents.parse(f"problems:\n  a:\n    equation: {value}\n", "c").find(["problems", "a", "equation"])

    assert re.search("single quotes.* w' - w = 1/z.*>-", equation("'w'' - w = 1/z'").caution)
    assert equation(">-\n      w'' - w = 1/z").value == "w'' - w = 1/z"
    assert not any(equation(value).caution for value in ("w'' - w", "\"w'' - w\"", "'dw/dz = w'"))
    with pytest.raises(ConfigError, match=r"a prime ends single quotes.*>-"):
        equation("'w' - w = 1/z'")
    for command in (r"\frac12", r"\nu", r"\ell", r"\tau", r"\rho", r"\beta", r"\Psi"):
        with pytest.raises(ConfigError, match=rf"double quotes.*{re.escape(command[:3])}.*control character.*>-"):
            equation(f"\"w'' = {command} w\"")


PARAMETERS = ("a", "d", "e", "E", "i", "nu", "a_1", "b2", "ell")


def random_tree(draw, depth):
    if depth == 0 or draw.random() < 0.15:
        letters = [VARIABLE, VARIABLE, UNKNOWN, *map(Constant, ("e", "i", "pi")), Parameter(draw.choice(PARAMETERS))]
        return draw.choice([*letters, *letters, *map(Number, ("1", "2", "3", "0.5", "2.5e3"))])
    kind = draw.choice([Sum, Product, Product, Power, Negative, Call, Derivative])
    first, *others = (random_tree(draw, depth - 1) for _ in range(draw.randint(2, 4)))
    if kind in (Sum, Product):
        inverse = Negative if kind is Sum else Divisor
        return kind((first, *(inverse(part) if draw.random() < 0.4 else part for part in others)))
    if kind is Derivative and isinstance(first, Derivative):
        return Derivative(first.operand, first.order + 1)
    if kind is Call:
        return Call(draw.choice(["sqrt", "exp", "sin"]), first)
    return Power(first, others[0]) if kind is Power else kind(first)


def random_reading(seed):
    draw = random.Random(seed)
    variable, unknown = draw.choice([("z", "w"), ("x", "y"), ("t", "x"), ("k", "Psi"), ("phi", "u")])
    return Reading((Derivative(UNKNOWN), random_tree(draw, 3)), variable, unknown)


def test_any_equation_is_read_back_from_its_text():
    for reading in map(random_reading, range(1000)):
        assert read_equation(as_text(reading), parameters_in(*reading.trees), linear=False) == reading


def test_the_latex_has_the_value_of_the_tree_and_matplotlib_sets_it():
    compared = 0
    for seed, reading in enumerate(map(random_reading, range(300))):
        for term in latex_terms(reading) if seed < 25 else ():
            MathTextParser("path").parse(f"${term}$")
        try:
            again = read_equation(as_latex(reading), parameters_in(*reading.trees))
            difference = residual(again) - residual(reading)
        except (ValueError, ZeroDivisionError):  # print has no sign for "not an argument"; or it divides by zero
            continue
        assert difference.contains(0), as_latex(reading)
        compared += difference.is_finite()
    assert compared > 200


def test_latex_is_split_at_signs_and_sets_names_and_numbers():
    assert latex_terms(read("w'' - a1 w = 1/z + 2", "a1")) == ["w''", r"- a_{1}\,w", r"= \frac{1}{z}", "+ 2"]
    assert [latex_name(name) for name in ("nu", "omega_c", "Re")] == [r"\nu", r"\omega_{c}", r"\mathrm{Re}"]
    assert latex_of_number("1/3") == r"\frac{1}{3}" and latex_of_number(2e-9 - 1j) == r"2 \times 10^{-9} - \mathrm{i}"


def test_any_text_is_a_reading_or_a_value_error():
    pieces = [*"wwzzdDaeE12+-*/^_()[]{}',.= √²ν", "w'", "d/dz", "dz", "sin", "diff(", "Derivative[", ".diff", "**"]
    pieces += [r"\frac", r"\dot", r"\over", r"\dv", r"\partial", r"\sqrt", "(z)", "^(2)", "^{", "Rational(", "Eq("]
    draw, accepted = random.Random(0), 0
    for _ in range(2000):
        try:
            reading = read_equation("w'+" + "".join(draw.choices(pieces, k=draw.randint(1, 7))), ["a"], ["a"])
        except ValueError as error:
            assert len(str(error)) > 12
        else:
            accepted += 1
            assert read_equation(as_text(reading), ["a"], ["a"]).trees[0] == reading.trees[0]
    assert accepted > 50
