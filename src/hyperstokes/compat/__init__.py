"""The inner modules of earlier versions, which the scripts and rules of their projects import.

Nothing else needs these. An old name is imported as the module that took its place, or as a stand-in from this package.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_HYPERTERMINANTS = ("chain", "ladder", "level1", "near_zero", "quadrature_bound", "rays", "trapezoid")
_REFERENCES = ("definitions", "example_reference", "law_reference", "level2_reference", "ode_reference")
# A name also stands for the modules under it, and may lead to a name that has moved again.
MOVED = {
    # From 0.3.0.
    **{f"special.{name}": f"numerics.{name}" for name in ("balls", "fixed_point", "surface", "work")},
    **{name: f"pipeline.{name}" for name in ("computing", "config", "figures", "interactive", "latex", "parameters")},
    **{name: f"paper.{name}" for name in ("applications", "claims")},
    "problems": "resurgence",
    "problems.kinds": "kinds.choice",
    "problems.maps": "resurgence.stokes_map",
    **{f"problems.{name}": f"kinds.{name}" for name in ("coefficients", "integral", "linear", "nonlinear")},
    **{f"problems.{name}": f"numerics.{name}" for name in ("gaps", "operators", "regions", "zero_curves")},
    "problems.coefficients.pade": "numerics.pade",
    "problems.nonlinear.leja": "numerics.leja",
    # From 0.1.0 and 0.2.0.
    **{f"special.{name}": f"special.hyperterminants.{name}" for name in _HYPERTERMINANTS},
    **{f"special.erfc_{name}": f"special.convolved.{name}" for name in ("descent", "series", "steps")},
    **{f"special.{name}": f"special.laws.{name}" for name in ("corrections", "maps", "smoothing")},
    "special.hyperterminant": "special.hyperterminants.function",
    "special.convolved_erfc": "special.convolved.function",
    "applications.ode_transseries": "applications.ode_expansion",
    "applications.steepest_descent": "applications.descent_paths",
    **{f"claims.{name}": f"applications.{name}" for name in ("convergence", "setting")},
    "config.expressions": "notation.numbers",
    "library.tables": "tables.frames",
    **{f"claims.{name}": f"second_opinion.{name}" for name in _REFERENCES},
    "claims.problem_data": "kit.problems",
    "problems.reading": "notation.reading",
    "pipeline.files": "files",
    "pipeline.launch": "jobs.launch",
    "pipeline.summary": "describing",
    "pipeline.tables": "tables.format",
    "plotting": "pictures",
    **dict.fromkeys(("pipeline.job", "pipeline.sketches", "pipeline.sweeps"), "compat.computing"),
    **dict.fromkeys(("pipeline.catalogue", "pipeline.project", "pipeline.sources"), "compat.rules"),
    **dict.fromkeys(("plotting.canvas", "plotting.curves"), "compat.drawing"),
    **dict.fromkeys(("claims.figure_reference", "claims.second_opinion"), "compat.references"),
}


def present_name(module: str) -> str:
    parts = module.split(".")[1:]
    for length in range(len(parts), 0, -1):
        if moved := MOVED.get(".".join(parts[:length])):
            return present_name(".".join(["hyperstokes", moved, *parts[length:]]))
    return module


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith("hyperstokes.") or present_name(name) == name:
            return None
        # A package whose modules went to several places stays an empty package of its own.
        is_scattered = any(f"hyperstokes.{old}".startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, self, is_package=is_scattered)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if not hasattr(module, "__path__"):
            sys.modules[module.__name__] = import_module(present_name(module.__name__))

    def get_code(self, name: str) -> object:
        """For `python -m` and an old name."""
        return compile(f"__import__('runpy').run_module({present_name(name)!r}, run_name='__main__')", name, "exec")


def install() -> None:
    # First, or a module under a moved package would be loaded a second time under its old name.
    sys.meta_path.insert(0, _Finder())
