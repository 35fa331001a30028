"""For the compute.py of a view that is a map. `store_map` makes the table that `kit.plot.draw_map` draws."""

from hyperstokes.pipeline.computing.maps import key_of, selected, store_map
from hyperstokes.resurgence.map_samples import Window
from hyperstokes.resurgence.stokes_map import UNDECIDED, MapCurve

__all__ = ["UNDECIDED", "MapCurve", "Window", "key_of", "selected", "store_map"]
