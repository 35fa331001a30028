"""A figure's `values` as balls that can be trusted, whatever kind of number it returns.

A ball is taken at its word, unless a trial shows that it was made from doubles or from mpmath's numbers. Such a ball,
and an mpmath number, is computed at two precisions, and the change is its estimated error. Two precisions also agree
when both lose a small term whole, as erf(12) - 1 does, so a few places are checked at a far higher one.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from typing import Any, Generic

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import unknown, widen
from hyperstokes.pipeline.computing.precision import PRECISIONS, UNDERFLOW, RisingPrecision, Where
from hyperstokes.pipeline.parameters.keys import Keys

ROUGH_SHARE = 0.75  # the lower of two precisions, over the higher
MOST_BITS = 3072  # mpmath would take too long to show that still more do not help
TRIAL_BITS = 30  # far fewer than a double has, so that whatever follows the precision must change
DEEP_BITS = 1200  # what is still 0 then is under the least double
DEEP_PLACES = 7  # spread over a sweep, ends included; mpmath is too slow at DEEP_BITS for all
DOUBLE_BITS = 53
SAMPLES = (0.2, 0.55, 0.9)  # where along a sweep the trials are made; not its middle, where values are often special
SIMPLE = 1024  # a multiple of 1/SIMPLE under SIMPLE^3 is taken to be meant exactly


class WrongResult(TypeError):
    """A figure's function gave something unusable. It has returned by then, so no traceback points to it."""

    def __init__(self, function: Callable[..., Any], message: str) -> None:
        super().__init__(f"{getattr(function, '__name__', 'the function')} {message}")
        self.code = getattr(function, "__code__", None)


class Evaluation(Generic[Where]):
    """Called with a place, it gives the named values there as balls, at the working precision."""

    def __init__(self, values: Callable[[Any, Where], Any], parameters: Keys, names: Sequence[str]) -> None:
        self.values, self.parameters, self.names = values, parameters, names
        self.in_mpmath: set[str] = set()
        self.false_balls: set[str] = set()
        self._highest_bits = 0  # that any place has needed
        self._changed: set[str] = set()  # somewhere, from one precision to the other
        self._unsimple: set[str] = set()
        self._whole: set[str] = set()  # given as Python's integers, which are exact at any size
        self.least_bits = PRECISIONS[0]  # under which some place's value is wrong, though it may look settled
        self._exact_at: dict[str, Where] = {}  # where a ball of radius 0 is no simple number, and may be a double

    @property
    def estimated(self) -> set[str]:
        return self.in_mpmath | self.false_balls

    @property
    def stuck(self) -> set[str]:
        """Those that more precision did not change, so that nothing shows how wrong they are."""
        return (self.estimated & self._unsimple) - self._changed

    def __call__(self, place: Where) -> list[acb]:
        if ctx.prec < self.least_bits:
            return [unknown() for _ in self.names]
        balls = self._at(place, ctx.prec)
        if self.estimated:
            self._highest_bits = max(self._highest_bits, ctx.prec)
            if ctx.prec > MOST_BITS:
                raise AccuracyError(f"no two precisions up to {MOST_BITS} bits give the same value")
            bits = int(ROUGH_SHARE * ctx.prec)
            rough = self._at(place, bits)
            for name in self.estimated:
                if not balls[name].overlaps(rough[name]):
                    self._changed.add(name)
                # Two zeros may only mean that every digit cancelled twice, so they ask for more precision too.
                size = arb(1) if balls[name].is_zero() else abs(balls[name])
                balls[name] = widen(balls[name], abs(balls[name] - rough[name]) + size / 2**bits)
        return [balls[name] for name in self.names]

    def needs_another_pass(self, places: Sequence[Where]) -> bool:
        """After a sweep. If so, `least_bits` has risen: to what any place needed, or to where a lost term is seen."""
        if not (self.estimated and places):
            return False
        before = self.least_bits
        if self._highest_bits <= before < DEEP_BITS:
            indices = {round(step * (len(places) - 1) / (DEEP_PLACES - 1)) for step in range(DEEP_PLACES)}
            if any(self._loses_a_term(places[index]) for index in sorted(indices)):
                self._highest_bits = DEEP_BITS
        self.least_bits = max(before, self._highest_bits)
        return self.least_bits > before

    def _loses_a_term(self, place: Where) -> bool:
        balls = dict(zip(self.names, RisingPrecision(self)(place), strict=True))
        deep = self._trial(place, DEEP_BITS, DEEP_BITS)
        return any(name in deep and not _is_close(balls[name], deep[name]) for name in self.estimated)

    def find_false_balls(self, places: Sequence[Where], certified: set[str]) -> None:
        """After a sweep. A true ball holds its value however many bits mpmath has, and widens if flint has few."""
        for name, place in list(self._exact_at.items()):
            fine = RisingPrecision(self)(place)[self.names.index(name)]
            coarse = self._trial(place, TRIAL_BITS, TRIAL_BITS).get(name)
            if coarse is None or coarse.is_exact() or not coarse.overlaps(fine):
                self.false_balls.add(name)
        if not (places and certified - self.estimated and "mpmath" in sys.modules):
            return
        evaluate = RisingPrecision(self)
        for index in sorted({int(share * len(places)) for share in SAMPLES}):
            balls = dict(zip(self.names, evaluate(places[index]), strict=True))
            # Each trial has a precision of its own for flint, so that the figure's set-up is done again.
            trials = [self._trial(places[index], evaluate.bits + 1, TRIAL_BITS)]
            if any(balls[name].is_exact() for name in certified - self.estimated):  # perhaps every digit cancelled
                trials.append(self._trial(places[index], evaluate.bits + 2, DEEP_BITS))
            for name in certified - self.estimated:
                if not all(name in trial and trial[name].overlaps(balls[name]) for trial in trials):
                    self.false_balls.add(name)

    def _trial(self, place: Where, flint_bits: int, mpmath_bits: int) -> dict[str, acb]:
        """No values if these precisions break the function, as by a division by zero."""
        try:
            return self._balls(place, flint_bits, mpmath_bits)
        except Exception:
            return {}

    def _at(self, place: Where, bits: int) -> dict[str, acb]:
        balls = self._balls(place, bits, bits)
        for name, ball in balls.items():
            if (ball.is_exact() or name in self.estimated) and not _is_simple(ball, place):
                self._unsimple.add(name)
                if name not in self.estimated | self._whole:
                    self._exact_at.setdefault(name, place)
        return balls

    def _balls(self, place: Where, flint_bits: int, mpmath_bits: int) -> dict[str, acb]:
        mpmath = sys.modules.get("mpmath")  # only a figure that uses it pays for the import
        with ctx.workprec(flint_bits), mpmath.mp.workprec(mpmath_bits) if mpmath else nullcontext():
            found = self.values(self.parameters, place)
            return {name: self._ball(found, name) for name in self.names}

    def _ball(self, found: object, name: str) -> acb:
        if not isinstance(found, Mapping) or name not in found:
            raise WrongResult(self.values, f"must return a dict with an entry {name!r}")
        value, mpmath = found[name], sys.modules.get("mpmath")
        if mpmath and isinstance(value, mpmath.mpf | mpmath.mpc | mpmath.mp.constant):
            self.in_mpmath.add(name)
        elif isinstance(value, int):
            self._whole.add(name)
        elif not isinstance(value, acb | arb):
            raise WrongResult(
                self.values,
                f"gives {name} as a {type(value).__name__}, which has no error bound; "
                "compute it in balls (acb), or in mpmath",
            )
        return acb(value)


def _is_close(ball: acb, better: acb) -> bool:
    """As doubles."""
    return not abs(ball - better) > abs(better) / 2**DOUBLE_BITS + UNDERFLOW


def _is_simple(ball: acb, place: object) -> bool:
    """Whether it is the place, or one of its coordinates, or a number such as 0, 1/2 or 3 + i."""
    coordinates = place if isinstance(place, tuple) else (place,)
    if any(isinstance(given, int | float | complex) and ball == given for given in coordinates):
        return True
    return all(abs(part) < SIMPLE**3 and (part * SIMPLE).is_integer() for part in (ball.real, ball.imag))
