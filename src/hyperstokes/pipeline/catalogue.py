"""The figures. Rules, file names and targets all come from this list."""

from typing import NamedTuple


class Figure(NamedTuple):
    number: int
    name: str

    @property
    def stem(self) -> str:
        return f"fig{self.number:02}_{self.name}"


_NAMES = (
    "borel_plane",
    "ordinary_stokes",
    "three_cases",
    "f2_z_crossing",
    "f2_sigma_crossing",
    "erfc_surface",
    "ghost",
    "gamma_level0",
    "gamma_level1",
    "ode_transseries",
    "steepest_descent",
    "telegraph_ghost",
    "telegraph_phases",
    "late_terms",
    "uniform_approximation",
)
FIGURES = {name: Figure(number, name) for number, name in enumerate(_NAMES, 1)}
SKETCHES = (FIGURES["borel_plane"].stem, FIGURES["three_cases"].stem)  # drawn, so there is nothing to recompute
EXTRA_FIGURES = ("convergence_orders", "theorem_9_3_error_map")
SIDE_TABLES = {"ode_transseries": "ode_stokes_multipliers", "steepest_descent": "telegraph_integrals"}
