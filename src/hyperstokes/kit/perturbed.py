"""For the compute.py and reference.py of a view that NEEDS a graph: one of an equation with a small parameter.

`posed_of(p.settled)` is the equation, and `graph_curves` gives its `stokes_graph` to `kit.maps`. A `Route` follows
one series along a path and finds each `Passage` across a Stokes line, where a `Switching` measures the smoothing,
or raises RefusalError with the cause.
"""

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.perturbed.graph import stokes_graph
from hyperstokes.kinds.perturbed.passages import Passage, Route
from hyperstokes.kinds.perturbed.smoothing import IS_HIDDEN, Switching
from hyperstokes.pipeline.computing.perturbed import graph_curves, record_equation
from hyperstokes.pipeline.parameters.perturbed import posed_of
from hyperstokes.second_opinion import perturbed_reference

__all__ = [
    "IS_HIDDEN",
    "Passage",
    "RefusalError",
    "Route",
    "Switching",
    "graph_curves",
    "perturbed_reference",
    "posed_of",
    "record_equation",
    "stokes_graph",
]
