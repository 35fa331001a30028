"""The configuration as the Snakefile sees it: which files to build, and what the report says about each."""

from __future__ import annotations

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

from hyperstokes.config.loading import PAPER, Configuration, load
from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.catalogue import FIGURES, SIDE_TABLES
from hyperstokes.pipeline.sources import PACKAGE
from hyperstokes.pipeline.summary import describe_parameters

PARAMETERS = Path("data/.parameters")
OVERRIDES_KEY = "file"


class Project:
    def __init__(self, configuration: Configuration) -> None:
        self.configuration = configuration
        self.formats: list[str] = configuration.style["formats"]

    @classmethod
    def start(cls, workflow: Any, logger: Any) -> Project:
        """Validate everything, or stop before any job starts; then write the files that the rules depend on.

        Snakemake's `config` is not used: its loader changes numbers and hides mistakes, so the files are read again.
        """
        overrides = dict(workflow.config_settings.config)
        files = [Path("config.yaml"), *workflow.config_settings.configfiles]
        if OVERRIDES_KEY in overrides:
            files.append(Path(str(overrides.pop(OVERRIDES_KEY))))
        _prepare_environment(any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method))
        if not workflow.is_main_process:
            # A cluster job works from what was submitted, even if config.yaml has been edited since.
            return cls(Configuration(**json.loads((PARAMETERS / "all.json").read_text())))
        try:
            configuration = load(files, overrides)
        except ConfigError as error:
            sys.exit(f"{error}\nNothing was built or changed. docs/configuration.md explains every key.")
        configuration.write(PARAMETERS)
        for warning in configuration.warnings():
            logger.warning(f"Warning: {warning}")
        return cls(configuration)

    @property
    def variant_pattern(self) -> str:
        """The wildcard `variant` is empty for the paper's figures, and otherwise a folder with its slash."""
        return "|".join(re.escape(_folder(variant)) for variant in reversed(self.configuration.figures)) or "(?:)"

    def parameters(self, name: str) -> str:
        return f"{PARAMETERS}/figures/{{variant}}{name}.json"

    @property
    def style(self) -> str:
        return f"{PARAMETERS}/style.json"

    def tables(self, only: str | None = None) -> list[str]:
        chosen = self._chosen(only)
        side = [
            f"data/{folder}{SIDE_TABLES[name]}.parquet"
            for folder, name in chosen
            if name in SIDE_TABLES and (not folder or name == "steepest_descent")
        ]
        return [f"data/{folder}{FIGURES[name].stem}.parquet" for folder, name in chosen] + side

    def pictures(self, only: str | None = None) -> list[str]:
        return [
            f"figures/{folder}{FIGURES[name].stem}.{kind}"
            for folder, name in self._chosen(only)
            for kind in self.formats
        ]

    def caption_lines(self) -> dict[str, list[str]]:
        """The parameters and warnings of each figure, by its folder and name."""
        return {
            _folder(variant) + name: describe_parameters(resolved["parameters"]) + resolved["warnings"]
            for variant, figures in self.configuration.figures.items()
            for name, resolved in figures.items()
        }

    def _chosen(self, only: str | None) -> list[tuple[str, str]]:
        """(folder, figure name) for every figure of every variant, or for one figure of the paper."""
        if only is not None:
            return [(_folder(PAPER), only)]
        return [(_folder(variant), name) for variant, figures in self.configuration.figures.items() for name in figures]


def _folder(variant: str) -> str:
    return f"{variant}/" if variant else ""


def parameter_set(wildcards: Any) -> str:
    """The report's name for where a file's parameters come from."""
    return str(wildcards.get("variant", "")).removesuffix("/") or "config.yaml"


def job_command(arguments: str, echo: bool = False) -> str:
    """A rule's shell command: its input `script` with these arguments, writing to its log."""
    logging = "2>&1 | tee {log:q}" if echo else "> {log:q} 2>&1"
    return f'"$HYPERSTOKES_PYTHON" -m hyperstokes.pipeline.launch {{input.script:q}} {arguments} {logging}'


def _prepare_environment(in_conda: bool) -> None:
    # The interpreter is not a parameter of the rules, or reaching it by another path would rebuild everything.
    os.environ["HYPERSTOKES_PYTHON"] = "python" if in_conda else sys.executable
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if PACKAGE.parent.name == "src":  # a checkout, which need not be installed
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
