"""What summaries and pictures say of a family of series. No number depends on it."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from flint import acb


class Label(NamedTuple):
    kind: str  # such as solution, sector, saddle, endpoint or pole
    name: int | tuple[int, ...]  # what `series.index` gives
    point: acb | None = None  # of an integral: the point of the t-plane that the series belongs to
    is_shown: bool = True  # a series that only repeats another on a further sheet need not be


@dataclass
class Presentation:
    variable: str  # the typed variable whose limit is taken; z for an integral
    labels: list[Label] = field(default_factory=list)  # one for each series
    notes: list[str] = field(default_factory=list)  # sentences on what was done to the problem
    mapped: int = 0  # how many series, from the first, a map follows
    seconds_per_sum: float = 0.02  # roughly, so that long jobs are split and started first

    def note_change_of_variable(self, rank: Fraction) -> None:
        if rank == 1:
            return
        cause = f"The rank is {rank}" if rank > 0 else "The irregular point is 0"
        new = power_text(self.variable, rank) + (", in terms of the z that was typed" if self.variable == "z" else "")
        self.notes.append(f"{cause}, so the variable was changed: everywhere below, z stands for {new}.")


def power_text(variable: str, power: Fraction) -> str:
    if power == -1:
        return f"1/{variable}"
    return f"{variable}^{power}" if power > 0 and power.denominator == 1 else f"{variable}^({power})"
