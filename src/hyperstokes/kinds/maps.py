"""Which kind of map a problem has."""

from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.integral_map import IntegralMap
from hyperstokes.kinds.linear.equation import Equation
from hyperstokes.kinds.linear.equation_map import SharedExponentsMap, sharing
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import StokesMap


def map_of(problem: Solver, name: str, arg_z: float) -> StokesMap:
    if isinstance(problem.family, CriticalPoints):
        return IntegralMap(problem, name, arg_z)
    if isinstance(problem.family, Equation) and len(sharing(problem.family)) < problem.count:
        return SharedExponentsMap(problem, name, arg_z)
    return StokesMap(problem, name, arg_z)
