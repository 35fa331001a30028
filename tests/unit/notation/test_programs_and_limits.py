"""What SymPy, ore_algebra and Maple print; mistakes, and whose they are; and which limit an equation asks for."""

import re

import pytest
from flint import acb, acb_series, ctx
from mpmath import mp

from hyperstokes import contour_integral, linear_ode, nonlinear_ode, saddle_integral
from hyperstokes.errors import ConfigError, RefusalError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import evaluate
from hyperstokes.notation.reading import read_equation, read_integrand
from hyperstokes.notation.refusals import MissingValues
from hyperstokes.notation.substitution import in_reciprocal
from hyperstokes.notation.trees import UNKNOWN, VARIABLE
from hyperstokes.notation.writing import as_latex, as_text
from hyperstokes.resurgence.algebra import LinearExpressions
from hyperstokes.second_opinion.formulas import value_of

from support import configure


def is_same(text, other, **parameters):
    """Whether two linear equations have the same coefficients."""
    with ctx.workprec(400):
        ring = LinearExpressions({name: acb(value) for name, value in parameters.items()})
        first, second = (ring.difference(read_equation(t, parameters, parameters).trees) for t in (text, other))
        return not (first - second).parts


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("x^2*Dx^2 + x*Dx + x^2 - 1/9", "x^2 y'' + x y' + (x^2 - 1/9) y"),
        ("(z^2 + 1)*Dz^3 - 1/2*z*Dz + a = 0", "(z^2 + 1) w''' - z w'/2 + a w"),
        ("Dx^2 + 1/x*Dx - 1", "y'' + y'/x - y"),
        ("Dx**2*a + Dx/2 - x", "a y'' + y'/2 - x y"),
        ("x^2*Dx + 1", "x^2 y' + y"),
        ("(Dx + x)*(Dx - x)", "y'' - (1 + x^2) y"),
        ("(t*Dt)^2 - t", "t^2 y'' + t y' - t y"),
        ("Dx*(x + 1)*Dx - 1", "(x + 1) y'' + y' - y"),
        ("Dx*x*Dx*a - 1", "a x y'' + a y' - y"),
        ("(Dx^2 - x) u = 1", "u'' - x u = 1"),
        ("Dx(x Dx y) + Dx*x*y", "x y'' + y' + x y' + y"),
        ("D^2x + Dx + t x", "y'' + y' + z y"),
        ("xDx^2 + Dx - x", "x y'' + y' - x y"),
        ("Dx^2*g = x*g", "y'' = x y"),
        ("(Dt^2 - t) v", "y'' - t y"),
        ("Dr = a r", "y' = a y"),
        ("Dy = x y", "y' = x y"),
        ("Dx + x = t", "y' + y = t"),
        ("y(x).diff(x, 2) + S(3)/4*y(x)/x**S(2) - S.Half*I*y(x)", "y'' + 3 y/(4 x^2) - i y/2"),
        ("Integer(2)*y'' - sp.Rational(-1, 3)*y + S('1/3') y' + Float(0.5)", "2 y'' + y/3 + y'/3 + 1/2"),
        ("Eq(Derivative(y(x), x) + y(x), E/x)", "y' + y = exp(1)/x"),
        ("w'' = sec(1) coth(2) w + cot(pi/2) + cosec(1)", "w'' = w/(cos(1) tanh(2)) + 1/sin(1)"),
    ],
)
def test_what_programs_print(printed, meant):
    assert is_same(printed, meant, a=3)


@pytest.mark.parametrize("text", ["Dx^(2) - x", "(Dz^(3) - z) w = 0", "(x*Dx)^(2) - x", "x^(2)*Dx^2 - 1"])
def test_a_bracketed_power_beside_an_operator_gets_advice_that_works(text):
    with pytest.raises(RefusalError, match="write powers without brackets"):
        linear_ode(text)
    assert read_equation(text.replace("^(2)", "^2").replace("^(3)", "^3"), []).trees


def test_a_constant_d_may_stand_before_a_derivative():
    assert is_same("Dy^(4) = x y", "3 y^(4) = x y", D=3)


def test_a_letter_with_a_value_is_no_programs():
    assert is_same("y'' = S(3)/4*y", "y'' = 6/4*y", S=2) and is_same("y'' = Dx y", "y'' = 2 x y", D=2)
    for text, name in (("-y(x).diff(x, 2) + x**2*y(x) = E*y(x)", "E"), ("y'' = Dx y", "D"), ("Dx^2*k + y*Dx", "k y")):
        with pytest.raises(MissingValues) as caught:
            read_equation(text, [])
        assert caught.value.names == tuple(name.split())


@pytest.mark.parametrize("text", ["S(3)/4", "Rational(3, 4)", 'S("3/4")', "Fraction(3,4)", "Integer(3)/4", "3*S.One/4"])
def test_exact_numbers(text):
    assert complex(evaluate(text)) == 0.75


@pytest.mark.parametrize(
    ("term", "as_coefficient", "composed"),
    [("Dx*x", "x y'", "(x y)'"), ("2*Dx^2/x", "2 y''/x", "2 (y/x)''"), ("x*Dx*(x+1)", "x (x+1) y'", "x ((x+1) y)'")],
)
def test_a_coefficient_after_dx_has_two_readings(term, as_coefficient, composed):
    with pytest.raises(RefusalError, match="two ways") as caught:
        read_equation(f"Dx^3 + {term}", [])
    first, second = re.search("write (.*) for a coefficient.* as in (.*), if", str(caught.value)).groups()
    assert is_same(f"Dx^3 + {first}", f"y''' + {as_coefficient}")
    assert is_same(f"Dx^3 y + {second}", f"y''' + {composed}")


@pytest.mark.parametrize(
    ("function", "reciprocal"),
    [("sech", "cosh"), ("csch", "sinh"), ("coth", "tanh"), ("sec", "cos"), ("csc", "sin"), ("cot", "tan")],
)
def test_reciprocal_functions(function, reciprocal):
    f = "cosh(t + 1)" if function.endswith("h") else "cos(t + 1)"
    typed, plain = (saddle_integral(f, g) for g in (f"{function}(t)", f"1/{reciprocal}(t)"))
    assert mp.almosteq(typed.series[0].coefficients(3)[-1], plain.series[0].coefficients(3)[-1])
    assert mp.almosteq(typed.series[0].amplitude, plain.series[0].amplitude)
    reading = read_integrand(rf"\{function}^2 t", "1", [])
    assert mp.almosteq(value_of(reading.trees[0], {}, mp.mpf(1)), getattr(mp, reciprocal)(1) ** -2)
    assert read_integrand(as_latex(reading.trees[0], "t"), "1", []) == reading


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("w'' = (1 + z w", r"""closing bracket is missing: the first '\(' of "\(1 \+ z w" is never closed"""),
        (r"w'' = \frac{1}{z w", "closing bracket is missing"),
        ("(w'' + (z) w = 0", r"""first '\(' of "\(w''"""),
        ("w'' + z) w = 0", "opening bracket is missing"),
        ("w'' = (1 + z] w", "do not match"),
        ("w'' = z w +", r"it ends too early: something must follow the last '\+'"),
        ("w'' - = z w", "its left side ends too early"),
        ("w'' = z a_", "ends too early"),
        ("w'' = (z *) w", r"'\)' is unexpected after '\*'"),
        ("Dx^2 - x = 1", "write the unknown"),
        ("Dx - x", "two ways"),
        ("w'' = S(z) w", "function S"),
    ],
)
def test_broken_text_names_the_cause(text, cause):
    with pytest.raises(RefusalError, match=cause):
        read_equation(text, [])


PAINLEVE, LINE = "y'' = 6 y^2 - x", ["-inf", "inf"]
MISTAKES = [
    *(("g", {"f": "t^2", "g": g, "path": LINE}) for g in ("(t", "t +", "b t", "1/2t", "z", "exp(t^2)", "1/0", "0")),
    ("g", {"f": "cosh(t)", "g": "exp(pi t)", "path": LINE}),
    ("path", {"f": "t^2", "g": "sqrt(t)", "path": LINE}),
    *(("f", {"f": f, "g": "t", "path": LINE}) for f in ("(t", "b t^2", "sqrt(t)")),
    *(
        ("path", {"f": "t^2", "g": "1/(t - 3)", "path": path})
        for path in (["(1", "2"], ["b", "1"], ["1/0", "1"], LINE, ["1", "3"])
    ),
    *(("leading", {"equation": PAINLEVE, "leading": first}) for first in ("sqrt(x", "b x", "exp(x)", "x^2")),
]


@pytest.mark.parametrize(("argument", "keys"), MISTAKES)
def test_a_mistake_is_blamed_on_its_argument(argument, keys):
    with pytest.raises(RefusalError, match=rf"\b{argument}\b") as caught:
        (contour_integral if "f" in keys else nonlinear_ode)(*keys.values())
    assert caught.value.argument == argument
    with pytest.raises(ConfigError, match=rf"problems\.p\.{argument} = "):
        configure(f"problems: {{p: {keys}}}")


@pytest.mark.parametrize("values", ["{b: 1}", "{sin: 1}", "{nu: 1, ν: 2}", "{nu: (1}"])
def test_a_mistake_in_the_parameters_is_blamed_on_them(values):
    text = "w'' = nu z w" if "nu" in values else "w'' = z w"
    with pytest.raises(ConfigError, match=r"problems\.p\.parameters"):
        configure(f'problems: {{p: {{equation: "{text}", parameters: {values}}}}}')


@pytest.mark.parametrize(
    ("solver", "text", "given", "small"),
    [
        (linear_ode, "eps^3 y''' + 3 eps y' + i x y = 0", {"x": 1}, "eps"),
        (linear_ode, "ε y'' + y' + y = 0", {}, "epsilon"),
        (linear_ode, "-hbar^2 psi'' + x^2 psi = psi", {"x": 1, "hbar": 0.1}, "hbar"),
        (linear_ode, "eps^2 y''(x) = x y(x)", {"x": 1}, "eps"),
        (nonlinear_ode, "h dy/dx = y^2 - x", {"x": 1, "h": 0.1}, "h"),
        (linear_ode, "y'' = x y/h^2", {}, "h"),
        (nonlinear_ode, "delta y' = y^2 - x", {"x": 2}, "delta"),
    ],
)
def test_a_small_parameter_is_recognised(solver, text, given, small):
    with pytest.raises(RefusalError, match=f"{small} looks like a small parameter.*tending to infinity") as caught:
        solver(text, **given)
    assert not re.search(rf"variable is z|\({small}\)", str(caught.value))


def test_a_parameter_that_leaves_the_order_alone_is_not_small():
    for text in ("y'' = k^2 x y", "k y'' = k x y", "(1 + k) y'' = x y"):
        with pytest.raises(MissingValues) as caught:
            read_equation(text, [])
        assert "small" not in str(caught.value)
    assert any("eps is held fixed" in note for note in linear_ode("eps^2 y'' = x y", eps="1/10").notes)


def test_a_value_for_the_only_possible_variable_has_two_readings():
    with pytest.raises(RefusalError, match="two ways") as caught:
        linear_ode("w'' = x w", x=4)
    free, fixed = re.search("write (.*) with no value.*, or (.*) if it is a constant", str(caught.value)).groups()
    assert linear_ode(free).rank == 1.5
    for problem in (linear_ode(fixed, x=4), linear_ode("w'' = a w", a=4), linear_ode(r"\ddot w = x w", x=4)):
        assert [series.exponent for series in problem.series] == [-2, 2]
    assert read_equation(as_text(reading := read_equation(fixed, ["x"])), ["x"]) == reading
    with pytest.raises(RefusalError, match="cannot be a parameter"):
        linear_ode("u_xx = x u", x=1)


@pytest.mark.parametrize(
    "text", ["y'''' + x^2 y''' = (x - 1/x) y + 2", "(x y')'/x = y y'^2 + sqrt(x)", "y''/x^3 = -x y/(1 + x)"]
)
def test_the_reciprocal_variable_leaves_the_residual_as_it_was(text):
    class Series(Ring):
        def __init__(self, variable, unknown):
            self.letters = {VARIABLE: variable, UNKNOWN: unknown}

        def leaf(self, leaf):
            return self.letters[leaf] if leaf in self.letters else acb_series([int(leaf.text)])

        def call(self, function, argument):
            return getattr(argument, function)()

        def derivative(self, value):
            return value.derivative()

    x, s = acb_series([2, 1]), acb_series([0.5, 1])
    before = Series(x, x.exp()).difference(read_equation(text, []).trees)
    after = Series(s, (1 / s).exp()).difference(read_equation(in_reciprocal(read_equation(text, [])), []).trees)
    assert abs(before[0] - after[0]) < 1e-9 < abs(before[0])
