import cmath
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperstokes.notation.numbers import evaluate
from hyperstokes.pipeline.parameters.keys import exact


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5i + 0.000001", 1e-6 + 1.5j),
        ("15*exp(-i*pi/5)", cmath.rect(15, -math.pi / 5)),
        ("2pi", 2 * math.pi),
        ("5pi/6", 5 * math.pi / 6),
        ("1+2j", 1 + 2j),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("010", 10),
        ("1E-6", 1e-6),
        (".5", 0.5),
        ("10²", 100),
        ("1-2-3", -4),
        ("8/4/2", 1),
        ("(1+i)(1-i)", 2),
        ("-1e-7-3e20i", -1e-7 - 3e20j),
        ("sqrt(exp(i*pi))", 1j),
    ],
)
def test_values(text, value):
    assert complex(evaluate(text)) == pytest.approx(value, rel=1e-15)
    assert complex(exact(str(evaluate(text)))) == complex(evaluate(text))


@pytest.mark.parametrize(
    "spellings",
    [
        ["30.3", "30.30", "3.03e1", "303/10", "+030.3", "３０.３"],
        ["i*sqrt(2)", "I*√2", "j√(2)", "2**0.5*i", "sqrt(-2)", "√2 i", "sqrt(2)*exp(iπ/2)"],
        ["i*sqrt(2)", r"\sqrt{2}i", r"$\im\sqrt2$", r"\mathrm{i}\,\sqrt{2}", "Sqrt[2] I", "1j*np.sqrt(2)", "2^{1/2}i"],
        ["1.1*exp(0.5i)", "1.1e^{0.5i}", r"1.1\,\mathrm{e}^{0.5\mathrm{i}}", r"1.1\expe^{\im/2}", "1.1 E^(0.5 I)"],
        ["pi/4", r"\frac{\pi}{4}", r"\tfrac\pi4", "45°", "45deg", r"45^\circ", "45 Degree", "np.pi/4", r"\[Pi]/4"],
        ["1.5e-6", r"1.5\times10^{-6}", "1.5*^-6", "1.5×10⁻⁶", r"1.5 \cdot 10^{-6}", "1.5`16*^-6"],
        ["exp(i*pi/5)", "Exp[I Pi/5]", r"\exp\left(\frac{i\pi}{5}\right)", "exp(36°i)", r"{\rm e}^{i\pi/5}"],
        ["2", r"\sqrt[3]{8}", r"\frac{\sqrt{\frac{32}{2}}}{2}"],
        ["-1", "−1", "exp(i*pi)", "exp(-i*PI)", "i^2"],
    ],
)
def test_spellings_of_one_number_are_identical(spellings):
    assert len({str(evaluate(text)) for text in spellings}) == 1


def test_long_decimals_keep_their_digits():
    text = "30." + "1234567891" * 12
    assert str(evaluate(text)) == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("30,3", "comma"),
        ("1:30", "colon"),
        ("1 000", "operator is missing"),
        ("1/2pi", "two ways"),
        ("e^2i", "two ways"),
        ("sqr(2)", "did you mean sqrt"),
        ("(1", "bracket"),
        ("(1]", "do not match"),
        (r"2\frac{1}{2}", "added to it or multiplied"),
        (r"\input{x}", "not a known name"),
        ("90/2°", "two ways"),
        ("1/0", "zero"),
        ("log(0)", "infinite"),
        ("9^9^9^9", "larger than"),
        ("exp(exp(exp(9)))", "larger than"),
        ("1e999999999", "too large"),
        ("(" * 40 + "1" + ")" * 40, "nested"),
        ("1+" * 200 + "1", "300 characters"),
        ("__import__('os').getcwd()", "not a known name"),
        ("nan", "not a known name"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        evaluate(text)


@pytest.mark.parametrize(
    "text", ["1.5i + 1e -6", "1 e-6", "1e- 6", "1.5e", "1e^2", "1E^-6", "1e^{-6}", "1e(-6)", "1e⁻⁶", "2 + e-6", "1*e-6"]
)
def test_a_mistyped_exponent_is_refused_with_two_spellings_that_work(text):
    with pytest.raises(ValueError, match="mistyped exponent") as caught:
        evaluate(text)
    power, euler = re.search("write (.*) with no spaces.*, or (.*) for Euler", str(caught.value)).groups()
    assert complex(evaluate(power)) == float(power) != complex(evaluate(euler))


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from([*"0129.+-*/^()√πi e{}[]°\\'", r"\frac", r"\sqrt", "exp(", "tan(", "log(", "1e99", "1e-99"]),
        max_size=14,
    ).map("".join)
)
def test_any_text_is_a_finite_number_or_a_value_error(text):
    try:
        assert cmath.isfinite(complex(evaluate(text)))
    except ValueError as error:
        assert len(str(error)) > 12
