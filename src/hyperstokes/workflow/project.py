"""The configuration as the rules see it: which files to build, and from what."""

from __future__ import annotations

import gc
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hyperstokes.config.loading import PAPER, Configuration
from hyperstokes.describing import fingerprint
from hyperstokes.figures.catalogue import Catalogue, Figure
from hyperstokes.files import PACKAGE
from hyperstokes.workflow import freshness
from hyperstokes.workflow.commands import prepare_environment
from hyperstokes.workflow.plan import Request, figure_requests
from hyperstokes.workflow.settings import Settings, settings_of
from hyperstokes.workflow.sources import as_input, sources_of
from hyperstokes.workflow.starting import configured
from hyperstokes.workflow.terminal import Terminal

Inputs = Callable[[Any], dict[str, Any]]
TINY_SECONDS = 10  # a cluster is sent shorter jobs in groups
VERIFY_OUTPUTS = ("data/claims.parquet", "data/second_opinion.parquet")


class Project:
    def __init__(self, figures: Catalogue, configuration: Configuration, settings: Settings) -> None:
        self.figures, self.configuration, self.settings = list(figures.values()), configuration, settings
        self.formats: list[str] = configuration.style["formats"]
        self.requests = {request.base: request for request in figure_requests(figures, configuration)}
        self.asked: dict[str, Request] = {}  # those that this run's targets need
        self._style, self._parameters = freshness.stored(configuration.style), dict[str, str]()
        self._stamps: dict[str, freshness.Stamp] = {}
        for request in self.requests.values():
            self._prepare(request)

    @classmethod
    def start(cls, workflow: Any, logger: Any) -> Project:
        gc.freeze()  # Snakemake's modules are here to stay, and collecting among them costs a tenth of a short run
        settings = settings_of(workflow)
        prepare_environment(settings.in_conda)
        project = cls(*configured(settings), settings)
        if settings.is_main_process:
            Terminal(project).attach(logger)
        return project

    # Targets

    def files(self, wanted: Callable[[Request], object]) -> list[str]:
        return [file for request in self.requests.values() if wanted(request) for file in request.files]

    @property
    def default_files(self) -> list[str]:
        """A group's figures have a target of their own, unless a variant names them."""
        return self.files(lambda request: request.owner or not request.figure.group)

    def targets(self) -> dict[str, list[str]]:
        """Names to ask for files by: figures, groups and variants. The first to have a name keeps it."""
        targets: dict[str, list[str]] = {}
        for figure in self.figures:
            files = self.files(lambda request: request.figure is figure and not request.owner)  # noqa: B023
            targets |= dict.fromkeys(figure.folder.aliases, files)
            if figure.group:
                targets[figure.group] = targets.get(figure.group, []) + files
        owned: dict[str, list[str]] = {}
        for request in self.requests.values():
            if request.owner:
                owned.setdefault(request.owner, []).extend(request.files)
        return targets | {name: files for name, files in owned.items() if name not in targets}

    def known_files(self) -> set[str]:
        return {*self.files(lambda _: True), *VERIFY_OUTPUTS}

    def reviewed(self) -> list[str]:
        """The tables that get a second opinion."""
        return [base for base, request in self.requests.items() if request.figure.folder.has_reference]

    # A figure's rules

    def variants_of(self, figure: Figure, stem: str = "") -> str:
        """The pattern of the wildcard `variant`: nothing for `figures:`, and otherwise a folder with its slash."""
        variants = (name for name in self.configuration.figures if figure.base(name, stem) in self.requests)
        return "|".join(re.escape(f"{name}/") if name != PAPER else "(?:)" for name in sorted(variants, reverse=True))

    def _request(self, pattern: str, wildcards: Any) -> Request:
        return self.requests[pattern.format(**dict(wildcards.items()))]

    def _prepare(self, request: Request) -> None:
        mark = fingerprint(request.resolved)
        self._parameters[request.base] = freshness.stored(request.resolved)
        self._stamps[request.table] = freshness.Stamp([request.table], mark)
        if request.pictures:
            self._stamps[request.pictures[0]] = freshness.Stamp(
                request.pictures, fingerprint(mark, self.configuration.style)
            )

    def compute_inputs(self, pattern: str) -> Inputs:
        def inputs(wildcards: Any) -> dict[str, Any]:
            request = self._request(pattern, wildcards)
            self.asked[request.base] = request
            stamp = self._stamps[request.table].as_input(self.settings.is_main_process)
            return {
                **self.code("compute", request.figure, "compute"),
                "parameters": self._parameters[request.base],
                "stamp": stamp,
            }

        return inputs

    def plot_inputs(self, pattern: str) -> Inputs:
        def inputs(wildcards: Any) -> dict[str, Any]:
            request = self._request(pattern, wildcards)
            stamp = self._stamps[request.pictures[0]].as_input(self.settings.is_main_process)
            return {
                **self.code("plot", request.figure, "plot"),
                "table": request.table,
                "style": self._style,
                "stamp": stamp,
            }

        return inputs

    def reference_inputs(self, wildcards: Any) -> dict[str, Any]:
        request = self.requests[wildcards.table]
        return {**self.code("second_opinion", request.figure, "reference"), "table": request.table}

    def code(self, job: str, figure: Figure, part: str) -> dict[str, Any]:
        script = figure.folder.path / f"{part}.py"
        return {"script": as_input(script), "sources": self.sources(job, script)}

    def sources(self, job: str, *more: Path) -> list[str]:
        return sources_of(PACKAGE / f"jobs/{job}.py", *more)

    def minutes(self, pattern: str) -> Callable[..., int]:
        """For a cluster: what the figure declares, or thrice the estimate if that is more; doubled on each retry."""

        def minutes(wildcards: Any, attempt: int) -> int:
            request = self._request(pattern, wildcards)
            return int(max(request.figure.cost.minutes, request.resolved.get("seconds", 0) / 20) * 2 ** (attempt - 1))

        return minutes

    def group(self, pattern: str) -> Callable[[Any], str | None]:
        return lambda wildcards: (
            "tiny" if self._request(pattern, wildcards).resolved.get("seconds", 0) < TINY_SECONDS else None
        )

    def captions(self) -> dict[str, dict[str, Any]]:
        """By the picture's path, without its suffix."""
        return {f"figures/{base}": request.caption for base, request in self.requests.items() if request.formats}


def parameter_set(wildcards: Any) -> str:
    """The report's name for where a file's parameters come from."""
    return "".join(wildcards).removesuffix("/") or "config.yaml"
