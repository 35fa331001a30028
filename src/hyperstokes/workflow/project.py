"""The configuration as the rules see it: which files to build, and from what."""

from __future__ import annotations

import gc
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from hyperstokes.config.loading import Configuration
from hyperstokes.describing import fingerprint
from hyperstokes.figures.catalogue import Catalogue, Figure
from hyperstokes.files import PACKAGE
from hyperstokes.workflow import freshness
from hyperstokes.workflow.commands import prepare_environment
from hyperstokes.workflow.plan import STUDY_VALUES, Request, requests_of
from hyperstokes.workflow.settings import Settings, settings_of
from hyperstokes.workflow.sources import as_input, sources_of
from hyperstokes.workflow.starting import configured
from hyperstokes.workflow.terminal import Terminal

Inputs = Callable[[Any], dict[str, Any]]
TINY_SECONDS = 10  # a cluster is sent shorter jobs in groups
VERIFY_OUTPUTS = ("data/claims.parquet", "data/second_opinion.parquet")


class Rules(NamedTuple):
    """What the rules for one kind of table need. Its paths have the wildcard `variant`."""

    stem: str
    base: str
    log: str  # with the word for the kind of job left open
    variants: str  # the wildcard's pattern
    title: str  # of its pictures in the report; nothing if it has none


class Project:
    study_value = f"{STUDY_VALUES}/{{variant}}"

    def __init__(self, figures: Catalogue, configuration: Configuration, settings: Settings) -> None:
        self.figures, self.configuration, self.settings = figures, configuration, settings
        self.formats: list[str] = configuration.style["formats"]
        self.requests = {request.base: request for request in requests_of(figures, configuration)}
        self.asked: dict[str, Request] = {}  # those that this run's targets need
        self._style = freshness.stored(configuration.style)
        self._parameters = {base: freshness.stored(request.resolved) for base, request in self.requests.items()}
        self._stamps = {
            stamp.outputs[0]: stamp for request in self.requests.values() for stamp in self._stamps_of(request)
        }

    @classmethod
    def start(cls, workflow: Any, logger: Any) -> Project:
        gc.freeze()  # Snakemake's modules are here to stay, and collecting among them costs a tenth of a short run
        settings = settings_of(workflow)
        prepare_environment(settings.in_conda)
        project = cls(*configured(settings), settings)
        if settings.is_main_process:
            Terminal(project).attach(logger)
        return project

    def _stamps_of(self, request: Request) -> Iterator[freshness.Stamp]:
        mark = fingerprint(request.resolved)
        yield freshness.Stamp([request.table], mark)
        for pictures in filter(None, (request.pictures[: len(self.formats)], request.pictures[len(self.formats) :])):
            yield freshness.Stamp(pictures, fingerprint(mark, self.configuration.style))

    # Targets

    def targets(self) -> dict[str, list[str]]:
        """The files that each name asks for. A variant is a target only if its name is free."""
        found: dict[str, list[str]] = {"all": [], "studies": [], "problems": []}
        for request in self.requests.values():
            for target in request.targets:
                found.setdefault(target, []).extend(request.files)
        variants = {
            name.removeprefix("variant "): found.pop(name) for name in list(found) if name.startswith("variant ")
        }
        return variants | found

    def grouped_files(self) -> list[str]:
        return [
            file
            for request in self.requests.values()
            if request.figure.group in request.targets
            for file in request.files
        ]

    def known_files(self) -> set[str]:
        return {*(file for request in self.requests.values() for file in request.files), *VERIFY_OUTPUTS}

    def reviewed(self) -> list[str]:
        """The tables that get a second opinion."""
        own = (request for request in self.requests.values() if request.targets and not request.parts)
        return [request.base for request in own if request.figure.folder.has_reference]

    def captions(self) -> dict[str, dict[str, Any]]:
        """By the picture's path, without its suffix."""
        return {f"figures/{base}": request.caption for base, request in self.requests.items() if request.formats}

    # Rules

    def rules(self) -> Iterator[Rules]:
        for figure in self.figures.values():
            if figure.view:
                names = [name for name, views in self.configuration.problems.items() if figure.name in views]
                base = figure.problem_base("{variant}")
                yield from [Rules(figure.stem, base, f"logs/JOB_{base}.log", _any_of(names), figure.title)] * bool(
                    names
                )
                continue
            for stem in (figure.stem, *(side.name for side in figure.side_tables)):
                names = [name for name in self.configuration.figures if figure.base(name, stem) in self.requests]
                log, variants = (
                    f"logs/{{variant}}{figure.base(stem=f'JOB_{stem}')}.log",
                    _any_of(f"{name}/" * bool(name) for name in names),
                )
                yield Rules(
                    stem, f"{{variant}}{figure.base(stem=stem)}", log, variants, figure.title * (stem == figure.stem)
                )

    @property
    def studies(self) -> str:
        """The pattern of their names."""
        return _any_of(self.configuration.studies)

    def _request(self, base: str, wildcards: Any) -> Request:
        return self.requests[base.format(variant=wildcards.variant)]

    def _stamp(self, output: str) -> str:
        return self._stamps[Path(output)].as_input(self.settings.is_main_process)

    def table_inputs(self, base: str) -> Inputs:
        def inputs(wildcards: Any) -> dict[str, Any]:
            request = self.asked[base.format(variant=wildcards.variant)] = self._request(base, wildcards)
            code = self._code("compute", request.figure, "compute")
            if request.parts:
                code = {"sources": self.sources("join_study"), "parts": request.parts}
            return {**code, "parameters": self._parameters[request.base], "stamp": self._stamp(request.table)}

        return inputs

    def picture_inputs(self, base: str, animation: bool = False) -> Inputs:
        def inputs(wildcards: Any) -> dict[str, Any]:
            request = self._request(base, wildcards)
            code = self._code("plot_study" if request.parts else "plot", request.figure, "plot")
            return {
                **code,
                "table": request.table,
                "style": self._style,
                "stamp": self._stamp(request.pictures[-animation]),
            }

        return inputs

    def reference_inputs(self, wildcards: Any) -> dict[str, Any]:
        request = self.requests[wildcards.table]
        return {**self._code("second_opinion", request.figure, "reference"), "table": request.table}

    def _code(self, job: str, figure: Figure, part: str) -> dict[str, Any]:
        script = figure.folder.path / f"{part}.py"
        return {"script": as_input(script), "sources": self.sources(job, script)}

    def sources(self, job: str, *more: Path) -> list[str]:
        return sources_of(PACKAGE / f"jobs/{job}.py", *more)

    # For a cluster. Each retry doubles what is asked for.

    def megabytes(self, base: str) -> Callable[..., int]:
        return lambda wildcards, attempt: self._request(base, wildcards).figure.cost.mem_mb << (attempt - 1)

    def minutes(self, base: str) -> Callable[..., int]:
        """What the figure declares, or thrice the estimate if that is more."""

        def minutes(wildcards: Any, attempt: int) -> int:
            request = self._request(base, wildcards)
            return max(request.figure.cost.minutes, int(request.resolved.get("seconds", 0) / 20)) << (attempt - 1)

        return minutes

    def group(self, base: str) -> Callable[[Any], str | None]:
        return lambda wildcards: (
            "tiny" if self._request(base, wildcards).resolved.get("seconds", 0) < TINY_SECONDS else None
        )


def _any_of(names: Iterable[str]) -> str:
    return "|".join(re.escape(name) or "(?:)" for name in sorted(names, reverse=True)) or "(?!)"


def parameter_set(wildcards: Any) -> str:
    """The report's name for where a file's parameters come from."""
    return "".join(wildcards).removesuffix("/") or "config.yaml"
