"""`pipeline.catalogue`, `pipeline.project` and `pipeline.sources`."""

from __future__ import annotations

import os
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from hyperstokes.describing import as_json, describe_parameters
from hyperstokes.files import PACKAGE, write_if_changed
from hyperstokes.pipeline.config.loading import Configuration
from hyperstokes.pipeline.figures.folders import Folder as Figure
from hyperstokes.pipeline.figures.folders import find_folders
from hyperstokes.workflow import commands, sources
from hyperstokes.workflow.freshness import PARAMETERS
from hyperstokes.workflow.project import parameter_set
from hyperstokes.workflow.settings import settings_of
from hyperstokes.workflow.starting import RUN_VARIABLE, configured

__all__ = [
    "EXTRA_FIGURES",
    "FIGURES",
    "PACKAGE",
    "SIDE_TABLES",
    "SKETCHES",
    "Figure",
    "Project",
    "claim_groups",
    "imported_by",
    "job_command",
    "parameter_set",
]
FIGURES = {name: folder for name, folder in find_folders().items() if (folder.number or 99) <= 15}
SKETCHES = ("fig01_borel_plane", "fig03_three_cases")
EXTRA_FIGURES = ("convergence_orders", "theorem_9_3_error_map")
SIDE_TABLES = {"ode_transseries": "ode_stokes_multipliers", "steepest_descent": "telegraph_integrals"}
claim_groups = sources.claim_groups


def imported_by(script: str, *modules: Path) -> list[str]:
    own = Path(script).absolute()
    return [source for source in sources.sources_of(own, *modules) if source != sources.as_input(own)]


def job_command(arguments: str, echo: bool = False) -> str:
    return commands.job_command(f"{{input.script:q}} {arguments}", echo)


class FixedNameProject:
    """These rules read parameter files with fixed names, which every command rewrites."""

    style = f"{PARAMETERS}/style.json"

    def __init__(self, configuration: Configuration) -> None:
        self.configuration, self.formats = configuration, configuration.style["formats"]
        self._resolved = {
            (_folder(variant), name): resolved
            for variant, figures in configuration.figures.items()
            for name, resolved in figures.items()
            if name in FIGURES
        }

    @classmethod
    def start(cls, workflow: Any, logger: Any) -> FixedNameProject:
        settings = settings_of(workflow)
        commands.prepare_environment(settings.in_conda)
        os.environ[RUN_VARIABLE] = f"{PARAMETERS}/all.json"
        project = cls(configured(settings)[1])
        if settings.is_main_process:
            write_if_changed(PARAMETERS / "all.json", as_json(asdict(project.configuration)))
            write_if_changed(Path(cls.style), as_json(project.configuration.style))
            for (folder, name), resolved in project._resolved.items():
                write_if_changed(Path(project.parameters(name).format(variant=folder)), as_json(resolved))
            for warning in project.configuration.warnings():
                logger.warning(f"Warning: {warning}")
        return project

    @property
    def variant_pattern(self) -> str:
        return "|".join(re.escape(_folder(name)) for name in sorted(self.configuration.figures, reverse=True)) or "(?:)"

    def parameters(self, name: str) -> str:
        return f"{PARAMETERS}/figures/{{variant}}{name}.json"

    def tables(self, only: str | None = None) -> list[str]:
        chosen = self._chosen(only)
        side = [
            (folder, name)
            for folder, name in chosen
            if name in SIDE_TABLES and (not folder or name == "steepest_descent")
        ]
        stems = [folder + FIGURES[name].stem for folder, name in chosen] + [
            folder + SIDE_TABLES[name] for folder, name in side
        ]
        return [f"data/{stem}.parquet" for stem in stems]

    def pictures(self, only: str | None = None) -> list[str]:
        return [
            f"figures/{folder}{FIGURES[name].stem}.{kind}"
            for folder, name in self._chosen(only)
            for kind in self.formats
        ]

    def caption_lines(self) -> dict[str, list[str]]:
        return {
            folder + name: describe_parameters(resolved["parameters"])
            + [text.replace("`", "") for text in resolved["warnings"]]
            for (folder, name), resolved in self._resolved.items()
        }

    def _chosen(self, only: str | None) -> list[tuple[str, str]]:
        return list(self._resolved) if only is None else [("", only)]


def _folder(variant: str) -> str:
    return f"{variant}/" if variant else ""


Project = FixedNameProject
