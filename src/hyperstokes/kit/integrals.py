"""For the compute.py and reference.py of a view that NEEDS a path."""

import math
import sys
from collections.abc import Sequence

from flint import ctx
from mpmath import mp

from hyperstokes.kinds.integral.definition import SaddleIntegral
from hyperstokes.kinds.integral.portrait import Portrait, Sketched
from hyperstokes.kinds.integral.whole import point_at, value_at, whole_of
from hyperstokes.kit.compute import Quantity, Table
from hyperstokes.kit.problems import REFERENCE_BITS
from hyperstokes.resurgence.solver import Solver
from hyperstokes.second_opinion.integral_quadrature import Quadrature, TypedIntegrand, along_path, typed_path
from hyperstokes.second_opinion.problem_reference import Mp

__all__ = ["Portrait", "Sketched", "point_at", "quadrature_of", "store_weights", "value_at", "whole_of"]


def quadrature_of(problem: Solver, z: Mp, most_pieces: float = math.inf) -> Mp:
    """The second opinion, at mpmath's precision. Raises ArithmeticError where plain quadrature cannot serve."""
    definition = problem.definition
    assert isinstance(definition, SaddleIntegral)
    with ctx.workprec(max(REFERENCE_BITS, 4 * mp.prec)), mp.workprec(ctx.prec):
        parameters = {name: mp.mpc(ball.mid()) for name, ball in problem.parameters().items()}
        path = typed_path(definition.path, parameters)
    with ctx.workprec(64):
        clear = whole_of(problem).layout.clear_distance()
    f, g = definition.reading.trees
    return along_path(Quadrature(TypedIntegrand(f, g, parameters), z, most_pieces), path, clear)


def store_weights(table: Table, description: str, weights: Sequence[complex]) -> None:
    """As the integers `weight` if all are whole, and otherwise as `complex_weight`."""
    if all(isinstance(weight, int) for weight in weights):
        table.column("weight", description, weights)
    else:
        cells = [(complex(weight), sys.float_info.epsilon * abs(weight)) for weight in weights]
        table.store(Quantity("complex_weight", description, error="estimated"), cells)
