"""What a second opinion on a problem gives, in mpmath alone and without the Borel plane."""

import cmath
import math
from abc import ABC, abstractmethod
from typing import Any

from mpmath import mp

Mp = Any
ROUNDED = 1e-9  # radians; more than an angle in doubles is off by


class OutOfReach(ArithmeticError):
    """The second method cannot serve for this value, which then stays unchecked."""


class ProblemReference(ABC):
    """It is made, and then asked, at one precision. `verify` raises that until two results agree."""

    exponents: list[Mp]

    @abstractmethod
    def power(self, k: int) -> Mp: ...

    @abstractmethod
    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        """On a Stokes line it is the limit from below."""

    @abstractmethod
    def multiplier(self, k: int, j: int) -> Mp: ...

    def covers(self, k: int, j: int | None = None) -> bool:
        """Whether it has the multiplier from k to j; without j, the Borel sum of k."""
        return True

    def continues(self, k: int, start: float, stop: float) -> bool:
        """Whether it has the sum of k at arg z = start, continued to arg z = stop. Here, if no line lies between."""
        low, high = sorted((start, stop))
        gaps = (complex(exponent - self.exponents[k]) for exponent in self.exponents)
        return all(
            (math.pi - cmath.phase(gap) - low + ROUNDED) % math.tau > high - low + 2 * ROUNDED for gap in gaps if gap
        )

    def continued(self, k: int, log_z: Mp, start: Mp) -> Mp:
        """`start` is on no Stokes line."""
        return self.borel_sum(k, log_z)


class JumpReference(ProblemReference):
    """For a finite family. A multiplier is read off the jump between the sums on the two sides of a Stokes line."""

    @abstractmethod
    def vectors(self, log_z: Mp, angle: Mp) -> list[list[Mp]]:
        """For each k: w_k of (2.4) at z, summed at arg z = angle; then further functions that share its jumps."""

    def _line(self, k: int, j: int) -> Mp:
        difference = mp.chop(self.exponents[j] - self.exponents[k], mp.eps**0.7)
        return mp.pi - mp.arg(difference) if difference else mp.nan

    def _room(self, angle: Mp, direction: int) -> Mp:
        """Half the way to the next Stokes line, but for one that the angle is on."""
        places = range(len(self.exponents))
        gaps = (direction * (self._line(k, j) - angle) % (2 * mp.pi) for k in places for j in places)
        return min([0.3, *(gap / 2 for gap in gaps if gap > 1e-13)])

    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        return self.continued(k, log_z, mp.im(log_z) - self._room(mp.im(log_z), -1))

    def continues(self, k: int, start: float, stop: float) -> bool:
        return True

    def continued(self, k: int, log_z: Mp, start: Mp) -> Mp:
        w = self.vectors(log_z, start)[k][0]
        with mp.extradps(10):
            return w / mp.exp(self.exponents[k] * mp.exp(log_z) + self.power(k) * log_z)

    def multiplier(self, k: int, j: int) -> Mp:
        line = self._line(k, j)
        if mp.isnan(line):
            return mp.mpf(0)
        spread = max(abs(a - b) for a in self.exponents for b in self.exponents)
        log_z = mp.mpc(mp.log(self._radius(spread)), line)
        imbalance = max(abs(self.power(m)) for m in range(len(self.exponents))) * (2 + abs(log_z))
        with mp.extradps(10 + int(spread * abs(mp.exp(log_z)) + imbalance)):
            below, above = (self.vectors(log_z, line + side * self._room(line, side)) for side in (-1, 1))
            return mp.chop(mp.lu_solve(mp.matrix(above).T, mp.matrix(below[k]))[j], mp.eps**0.6)

    def _radius(self, spread: Mp) -> Mp:
        return 4 / spread
