"""`nonlinear_ode`."""

from typing import Any

from hyperstokes.kinds.nonlinear.definition import nonlinear_definition
from hyperstokes.library.problem_values import named_parameters
from hyperstokes.library.problems import Problem


def nonlinear_ode(text: str, leading: str | int | None = None, **parameters: Any) -> Problem:
    """A differential equation up to order 4, rational in the variable, the unknown and its derivatives.

    `series[0]` is the power series that starts with `leading`, which may be left out if only one diverges. The others
    are the sectors of its transseries, and the `index` of each says how many times it holds each exponential. Where
    those are exp(lambda x^p), the problem is in z = x^p, and its summary says so. Parameters are as for `linear_ode`.

    >>> from mpmath import nstr
    >>> painleve = nonlinear_ode("y'' = 6 y^2 - x", leading="sqrt(x/6)")
    >>> print(painleve.rank, painleve.series[1].index, nstr(painleve.series[1].exponent.real, 10))
    5/4 (1, 0) -1.770691072
    >>> nstr(painleve.stokes_multiplier(0, 1), 10)
    '(0.0 - 0.4644556902j)'

    Raises RefusalError, with the cause, for an equation that is not supported.
    """
    values, first = named_parameters(parameters), str(leading) if isinstance(leading, int) else leading
    keys = {"equation": text} if first is None else {"equation": text, "leading": first}
    return Problem(nonlinear_definition(text, first, values), values, keys)
