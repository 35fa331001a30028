"""Regions of a grid on which something that is dear to evaluate is constant, and their outlines."""

from collections import deque
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from itertools import product
from typing import Generic, TypeVar

from hyperstokes.numerics.zero_curves import TRIANGLES, Edge, Node, edge_of

State = TypeVar("State", bound=Hashable)
SEEDS = 8  # across the grid: the nodes that are evaluated whatever the walls
NEIGHBOURS = ((0, 1), (1, 1), (1, 0), (0, -1), (-1, -1), (-1, 0))  # along the edges of the grid's triangles


class Regions(Generic[State]):
    """Each node takes the state of the nearest evaluated one that it reaches without crossing a wall.

    Where two neighbours differ and no wall is between them, both are evaluated in the end. So a boundary need not be
    known beforehand, but one that is known costs nothing.
    """

    def __init__(self, side: int, walls: Collection[Edge], state_at: Callable[[Node], State]) -> None:
        self.nodes, self._state_at = list(product(range(side), range(side))), state_at
        self._open = {
            node: [
                other
                for other in _around(node)
                if min(other) >= 0 and max(other) < side and edge_of(node, other) not in walls
            ]
            for node in self.nodes
        }
        self.states: dict[Node, State] = {}
        self._distances: dict[Node, int] = {}
        self._disputed: set[Node] = set()
        seeds = sorted({round((side - 1) * n / SEEDS) for n in range(SEEDS + 1)})
        for node in product(seeds, seeds):
            self._evaluate(node)
        for node in self.nodes:
            if node not in self.states:
                self._evaluate(node)
        while doubts := [node for node in self._disputed if self._is_doubtful(node)]:
            self._disputed = set(doubts)
            self._evaluate(max(doubts, key=lambda node: (self._distances[node], node)))

    def _is_doubtful(self, node: Node) -> bool:
        return self._distances[node] > 0 and any(self.states[other] != self.states[node] for other in self._open[node])

    def _evaluate(self, start: Node) -> None:
        state, waiting = self._state_at(start), deque([start])
        self.states[start], self._distances[start] = state, 0
        while waiting:
            node = waiting.popleft()
            for other in self._open[node]:
                if self._distances.get(other, len(self.nodes)) > self._distances[node] + 1:
                    self.states[other], self._distances[other] = state, self._distances[node] + 1
                    waiting.append(other)
                elif self.states[other] != state:
                    self._disputed |= {node, other}

    def components(self) -> Iterator[set[Node]]:
        seen: set[Node] = set()
        for start in self.nodes:
            if start not in seen:
                region, waiting = {start}, [start]
                while waiting:
                    fresh = [n for n in self._open[waiting.pop()] if self.states[n] == self.states[start]]
                    waiting += [node for node in fresh if node not in region]
                    region.update(fresh)
                seen |= region
                yield region


def _around(node: Node) -> Iterator[Node]:
    return ((node[0] + i, node[1] + j) for i, j in NEIGHBOURS)


def innermost(region: set[Node]) -> Node:
    """The middle of what is left last, when the region is peeled."""
    while inner := {node for node in region if all(other in region for other in _around(node))}:
        region = inner
    return sorted(region)[len(region) // 2]


def outlines(region: set[Node]) -> Iterator[list[Edge]]:
    """Closed loops of the edges that leave the region. A hole is gone round the other way."""
    onward: dict[Edge, Edge] = {}
    for i, j in {(i - m, j - n) for i, j in region for m, n in product((0, 1), repeat=2)}:
        for shifts in (TRIANGLES[0][::-1], TRIANGLES[1]):  # both anticlockwise
            corners = [(i + m, j + n) for m, n in shifts]
            sides: Mapping[tuple[bool, bool], Edge] = {
                (a in region, b in region): edge_of(a, b)
                for a, b in zip(corners, corners[1:] + corners[:1], strict=True)
            }
            if (True, False) in sides:
                onward[sides[True, False]] = sides[False, True]
    while onward:
        loop = [min(onward)]
        while loop[-1] in onward:
            loop.append(onward.pop(loop[-1]))
        yield loop
