"""An integral by direct quadrature along its path, from the typed f and g. It knows nothing of saddles."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpmath import mp

from hyperstokes.notation.trees import VARIABLE, Call, Divisor, Parameter, Power, Product, Sum, Tree, nodes
from hyperstokes.second_opinion.formulas import value_of
from hyperstokes.second_opinion.problem_reference import Mp, OutOfReach

MANY_VALUED = ("log", "atan")
DEEPEST = 40  # halvings of a piece
PIECES_PER_DIGIT = 20  # at most, on the way to an end
NOISE = 1000  # times the tolerance of one piece
TILTS = (0, 0.1, -0.1)  # of a ray, so that one on the edge of a valley comes into it

Branches = list[Mp]  # the value of each logarithm of f; and then, if g is wanted too, of that of each power's base


class TypedIntegrand:
    """f and g, with their logarithms and powers continued from given values."""

    def __init__(self, f: Tree, g: Tree, parameters: Mapping[str, Mp]) -> None:
        self.logarithms: list[Call] = []
        self.exponents: dict[int, Mp] = {}  # of the powers, by the place of their logarithms
        self.parameters = dict(parameters)
        with mp.extradps(3 * mp.dps + 30):
            self.f, self.g = (self._without_logarithms(self._folded(tree)) for tree in (f, g))

    def _folded(self, tree: Tree) -> Tree:
        """With each constant part worked out once."""
        if VARIABLE in nodes(tree) or isinstance(tree, Divisor):
            return tree.mapped(self._folded)
        name = f"constant {len(self.parameters)}"
        self.parameters[name] = value_of(tree, self.parameters)
        return Parameter(name)

    def _without_logarithms(self, tree: Tree) -> Tree:
        if isinstance(tree, Call) and tree.function in MANY_VALUED and VARIABLE in nodes(tree):
            self.logarithms.append(tree)
            return Parameter(str(len(self.logarithms) - 1))
        match tree:
            case Call(_, base) if tree.function == "sqrt":
                return self._power(base, mp.mpf(0.5))
            case Power(base, Parameter(name)) if not mp.almosteq(
                self.parameters[name], mp.nint(self.parameters[name].real)
            ):
                return self._power(base, self.parameters[name])
        return tree.mapped(self._without_logarithms)

    def _power(self, base: Tree, exponent: Mp) -> Tree:
        place = len(self.logarithms)
        self.logarithms.append(Call("log", base))
        self.exponents[place] = self.parameters[f"exponent {place}"] = exponent
        return Call("exp", Product((Parameter(f"exponent {place}"), Parameter(str(place)))))

    def base(self, place: int, t: Mp) -> Mp:
        return value_of(self.logarithms[place].argument, self.parameters, t)

    def branches_of_f(self, t: Mp) -> Branches:
        """The principal ones. The powers may be singular at t."""
        return [value_of(tree, self.parameters, t) for n, tree in enumerate(self.logarithms) if n not in self.exponents]

    def periods(self) -> list[Mp]:
        return [2j * mp.pi if tree.function == "log" else +mp.pi for tree in self.logarithms]

    def branches(self, t: Mp, near: Branches | None = None) -> Branches:
        """The principal values, or those nearest to the given ones."""
        values = [value_of(tree, self.parameters, t) for tree in self.logarithms[: None if near is None else len(near)]]
        if near is None:
            return values
        triples = zip(values, near, self.periods(), strict=False)
        return [value + period * mp.nint(mp.re((other - value) / period)) for value, other, period in triples]

    def height(self, t: Mp, branches: Branches) -> Mp:
        return value_of(self.f, self._with(branches), t)

    def _with(self, branches: Branches) -> dict[str, Mp]:
        return self.parameters | {str(n): value for n, value in enumerate(branches)}

    def continued(self, t: Mp, near: Branches) -> Mp:
        """f, with the logarithms nearest to the given ones."""
        return self.height(t, self.branches(t, near))

    def weight(self, t: Mp, branches: Branches) -> Mp:
        return value_of(self.g, self._with(branches), t)

    def phase(self, branches: Branches, others: Branches) -> Mp:
        """g with these branches, over g with the others, at about the same point."""
        turns = {n: mp.nint(mp.im(branches[n] - others[n]) / (2 * mp.pi)) for n in self.exponents}
        return mp.expjpi(2 * mp.fsum(exponent * turns[n] for n, exponent in self.exponents.items()))


class Quadrature:
    """Of exp(-z f) g, piece by piece. Its tolerance is relative to the largest piece so far."""

    def __init__(self, integrand: TypedIntegrand, z: Mp, most_pieces: float) -> None:
        self.pieces_left = most_pieces
        self.degree = max(4, mp.dps.bit_length())  # mpmath's rules double with it, and so keep step with the digits
        self.integrand, self.z, self.tolerance, self.largest = integrand, z, +mp.eps, mp.mpf(0)

    def at(self, t: Mp, near: Branches) -> Mp:
        branches = self.integrand.branches(t, near)
        return mp.exp(-self.z * self.integrand.height(t, branches)) * self.integrand.weight(t, branches)

    def piece(self, a: Mp, b: Mp, near: Branches, depth: int = 0) -> tuple[Mp, Branches]:
        """The integral along a straight line, and the branches at its end."""
        self.pieces_left -= 1
        if self.pieces_left < 0:
            raise OutOfReach("the integrand oscillates too often, or dies too slowly")
        places, followed = [a + (b - a) * n / 4 for n in range(5)], [near]
        for t in places[1:]:
            followed.append(self.integrand.branches(t, followed[-1]))
        if all(abs(mp.im(new - old)) < 1.5 for row in followed for new, old in zip(row, near, strict=True)):
            size = max(abs(self.at(t, near) * (b - a)) for t in places)
            scale = self.largest = max(self.largest, size)
            value, error = mp.quad(
                lambda s: self.at(a + (b - a) * s, near) * (b - a) / (scale or 1),
                [0, 1],
                method="gauss-legendre",
                maxdegree=self.degree,
                error=True,
            )
            if error < self.tolerance:
                return value * (scale or 1), followed[-1]
        if depth > DEEPEST:
            raise OutOfReach("the quadrature does not converge")
        first, middle = self.piece(a, places[2], near, depth + 1)
        second, last = self.piece(places[2], b, middle, depth + 1)
        return first + second, last

    def through(self, points: Sequence[Mp], near: Branches) -> tuple[Mp, Branches]:
        total = mp.mpf(0)
        for a, b in pairwise(points):
            value, near = self.piece(a, b, near)
            total += value
        return total, near

    def outwards(self, point: Callable[[int], Mp], near: Branches) -> tuple[Mp, Mp, Branches]:
        """Through point(0), point(1), ... until nothing is left; also the last of them, and the branches there."""
        total, quiet = mp.mpf(0), 0
        for n in range(PIECES_PER_DIGIT * mp.dps):
            a, b = point(n), point(n + 1)
            if abs(b - a) < NOISE * mp.eps * abs(b):
                break
            value, near = self.piece(a, b, near)
            total += value
            quiet = quiet + 1 if abs(self.at(b, near) * (b - a)) < self.tolerance * self.largest else 0
            if quiet == 2:
                return total, b, near
        raise OutOfReach("the integrand does not die away")


class Path(NamedTuple):
    """The finite corners, and the directions of the rays before and after them."""

    points: list[Mp]
    before: Mp | None
    after: Mp | None


def typed_path(trees: Sequence[Tree], parameters: Mapping[str, Mp]) -> Path:
    """The variable stands for infinity. A ray starts from the next point; if typed as a + b inf, from abreast of it."""
    points = [value_of(tree, parameters) for tree in trees if VARIABLE not in nodes(tree)]
    ends = [(tree, value_of(tree, parameters, 0), value_of(tree, parameters, 1)) for tree in (trees[0], trees[-1])]
    points = points or [anchor for _, anchor, _ in ends]
    rays = [mp.sign(onward - anchor) or None for _, anchor, onward in ends]
    for side, (tree, anchor, _), ray in zip((0, -1), ends, rays, strict=True):
        if ray and (anchor or isinstance(tree, Sum)):
            foot = anchor + ray * mp.re((points[side] - anchor) / ray)
            points = [foot, *points] if side == 0 else [*points, foot]
    return Path([points[0], *(b for a, b in pairwise(points) if not mp.almosteq(a, b))], *rays)


def along_path(quadrature: Quadrature, path: Path, clear: float) -> Mp:
    """Past the distance `clear` along a ray there must be no singular point near it, so that it can be tilted.

    Raises OutOfReach where plain quadrature cannot serve.
    """
    integrand, z, (points, before, after) = quadrature.integrand, quadrature.z, path
    with mp.extradps(10):
        points = [*([points[0] + before * clear] if before else []), *points]
        points += [points[-1] + after * clear] if after else []
        # A finite end may be singular, so it is approached in ever shorter pieces.
        inner = [points[0] if before else (2 * points[0] + points[1]) / 3, *points[1:-1]]
        inner.append(points[-1] if after else (2 * points[-1] + points[-2]) / 3)
        start = integrand.branches(inner[0])
        middle, stop = quadrature.through(inner, start)
        first, t, branches = _end(quadrature, inner[0], points[0], before, start)
        last, _, _ = _end(quadrature, inner[-1], points[-1], after, stop)
        if before:  # its ray may have been tilted across a cut
            t = inner[0] + before * abs(t - inner[0])
            branches = integrand.branches(t, branches)
        principal = integrand.height(t, integrand.branches(t)) - integrand.height(t, branches)
        value = middle - first + last
        phase = integrand.phase(integrand.branches(t), branches)
        # What has cancelled altogether is given as 0, and a higher precision may then find it.
        is_lost = abs(value) < NOISE * quadrature.tolerance * quadrature.largest
        return mp.mpf(0) if is_lost else value * phase * mp.exp(-z * principal)


def _end(quadrature: Quadrature, start: Mp, end: Mp, ray: Mp | None, near: Branches) -> tuple[Mp, Mp, Branches]:
    if not ray:
        with mp.extradps(2 * mp.dps):
            return quadrature.outwards(lambda n: end + (start - end) / mp.mpf(3) ** n, near)
    for tilt in TILTS:
        way = ray * mp.expj(tilt)

        def point(n: int, way: Mp = way) -> Mp:
            return start + way * (mp.mpf(1.5) ** n - 1)

        if _dies(quadrature, point, near):
            return quadrature.outwards(point, near)
    raise OutOfReach("the integrand does not die away")


def _dies(quadrature: Quadrature, point: Callable[[int], Mp], near: Branches) -> bool:
    """Before it has turned over so often that the quadrature would take minutes."""
    integrand = quadrature.integrand
    first = integrand.height(point(0), near)
    for n in range(1, PIECES_PER_DIGIT * mp.dps):
        near = integrand.branches(t := point(n), near)
        if abs(quadrature.at(t, near) * (t - point(n - 1))) < quadrature.tolerance * quadrature.largest:
            return True
        if abs(quadrature.z * (integrand.height(t, near) - first)) > 100 * mp.prec:
            return False
    return False
