"""`linear_ode`."""

from typing import Any

from hyperstokes.kinds.linear.definition import LinearEquation
from hyperstokes.library.problem_values import named_parameters
from hyperstokes.library.problems import Problem
from hyperstokes.notation.reading import read_equation


def linear_ode(text: str, **parameters: Any) -> Problem:
    """A linear differential equation with rational coefficients, whose solutions behave like exp(lambda z) z^mu.

    Write derivatives as w', w'', w^(4) or d^2w/dz^2, with any letters. Parameters are numbers, or text such as "1/3".
    Where the solutions behave like exp(lambda z^p), the problem is in the variable z^p, and its summary says so.
    The series are those at infinity if it is an irregular point, and otherwise those at 0, where p is negative.
    Exponents may be equal if their powers do not differ by a whole number.

    >>> from mpmath import nstr
    >>> bessel = linear_ode("z^2 w'' + z w' - (z^2 + nu^2) w = 0", nu="1/3")
    >>> nstr(bessel.stokes_multiplier(0, 1), 10), nstr(bessel.series[0].borel_sum(5), 10)
    ('(0.0 + 1.0j)', '(0.9873595007 + 0.0j)')

    Raises RefusalError, with the cause, for an equation that is not supported.
    """
    values = named_parameters(parameters)
    return Problem(LinearEquation(read_equation(text, values)), values, {"equation": text})
