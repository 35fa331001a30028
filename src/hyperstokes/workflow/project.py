"""The configuration as the rules see it: which files to build, and from what."""

from __future__ import annotations

import gc
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from hyperstokes.describing import fingerprint
from hyperstokes.files import PACKAGE
from hyperstokes.pipeline.config.loading import PAPER, Configuration, block_name
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure, sound
from hyperstokes.workflow import cluster, freshness, manuscript
from hyperstokes.workflow.agenda import Agenda
from hyperstokes.workflow.commands import prepare_environment
from hyperstokes.workflow.plan import STUDY_VALUES, Request
from hyperstokes.workflow.settings import Settings, keep_group_messages, settings_of
from hyperstokes.workflow.sources import as_input, sources_of
from hyperstokes.workflow.starting import configured
from hyperstokes.workflow.terminal import Terminal

Inputs = Callable[[Any], dict[str, Any]]


class TableKind(NamedTuple):
    """What the rules for one kind of table need. Its paths have the wildcard `variant`."""

    stem: str
    base: str
    log: str  # with the word for the kind of job left open
    values: list[str]  # of the wildcard
    title: str  # of its pictures in the report; nothing if it has none

    @property
    def variants(self) -> str:
        """The wildcard's pattern."""
        return _any_of(self.values)


class PictureKind(NamedTuple):
    """A rule's outputs are fixed, so pictures with formats of their own get a rule of their own."""

    suffix: str  # of the rule's name
    variants: str
    formats: tuple[str, ...]


class Project:
    study_value = f"{STUDY_VALUES}/{{variant}}"
    values_tex = manuscript.VALUES
    refusal = "data/.refused/{target}"  # the output, never made, of the job that fails a target with a broken block

    def __init__(self, figures: Catalogue, configuration: Configuration, settings: Settings) -> None:
        self.figures, self.configuration, self.settings = sound(figures), configuration, settings
        self.formats: list[str] = configuration.style["formats"]
        self.agenda = Agenda(figures, configuration)
        self.requests = self.agenda.requests
        self._styles = {base: freshness.stored(one.style) for base, one in self.requests.items() if one.style}
        self._parameters = {base: freshness.stored(request.resolved) for base, request in self.requests.items()}
        self._faults = {target: freshness.stored(faults) for target, faults in self.agenda.faults().items()}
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
            keep_group_messages()
            Terminal(project.agenda, settings).attach(logger)
        return project

    def _stamps_of(self, request: Request) -> Iterator[freshness.Stamp]:
        mark = fingerprint(request.resolved)
        yield freshness.Stamp([request.table], mark)
        for pictures in filter(None, (request.pictures, request.animations)):
            yield freshness.Stamp(pictures, fingerprint(mark, request.style))

    # Targets

    def targets(self) -> dict[str, list[str]]:
        """The files that each name asks for. Rules that use this have no `refusal`, so a broken block stops them."""
        if faults := self.agenda.faults().get("all"):
            sys.exit(
                "\n".join([*faults, "Nothing was built or changed. docs/new-figure.md explains a figure's files."])
            )
        return self.agenda.targets()

    def goals(self) -> dict[str, list[str]]:
        """The inputs of each target's rule: its files, or the `refusal` that follows them if one is left out."""
        return self.agenda.targets() | {target: [self.refusal.format(target=target)] for target in self._faults}

    def refusal_inputs(self, wildcards: Any) -> dict[str, Any]:
        return {"faults": self._faults[wildcards.target], "files": self.agenda.targets().get(wildcards.target, [])}

    def grouped_files(self) -> list[str]:
        grouped = (request for request in self._verified() if request.figure.group in request.targets)
        return [file for request in grouped for file in request.files]

    def _verified(self) -> Iterator[Request]:
        unasked = {block_name(PAPER, name) for name in self.configuration.unasked}
        return (request for request in self.requests.values() if request.block not in unasked)

    def reviewed(self) -> list[str]:
        """The tables that get a second opinion."""
        own = (request for request in self._verified() if request.targets and not request.parts)
        return [request.base for request in own if request.figure.folder.has_reference]

    def unreviewed(self) -> list[str]:
        """The files of the other tables, which `verify` names as not checked."""
        reviewed = self.reviewed()
        return [request.table for request in self._verified() if request.targets and request.base not in reviewed]

    def captions(self) -> dict[str, dict[str, Any]]:
        """By the picture's path, without its suffix."""
        return {f"figures/{base}": request.caption for base, request in self.requests.items() if request.formats}

    # Rules

    def rules(self) -> Iterator[TableKind]:
        for figure in self.figures.values():
            yield from self._problem_rules(figure) if figure.view else self._figure_rules(figure)

    def _problem_rules(self, figure: Figure) -> Iterator[TableKind]:
        if problems := [name for name, views in self.configuration.problems.items() if figure.name in views]:
            base = figure.problem_base("{variant}")
            yield TableKind(figure.stem, base, f"logs/JOB_{base}.log", problems, figure.title)

    def _figure_rules(self, figure: Figure) -> Iterator[TableKind]:
        for stem in (figure.stem, *(side.name for side in figure.side_tables)):
            variants = [name for name in self.configuration.figures if figure.base(name, stem) in self.requests]
            yield TableKind(
                stem=stem,
                base="{variant}" + figure.base(stem=stem),
                log="logs/{variant}" + figure.base(stem=f"JOB_{stem}") + ".log",
                values=[f"{name}/" if name else "" for name in variants],
                title=figure.title if stem == figure.stem else "",
            )

    def picture_rules(self, base: str, values: Iterable[str]) -> Iterator[PictureKind]:
        by_formats: dict[tuple[str, ...], list[str]] = {}
        for value in values:
            by_formats.setdefault(self.requests[base.format(variant=value)].formats, []).append(value)
        for formats, alike in by_formats.items():
            suffix = "" if list(formats) == self.formats else "_as_" + "_".join(formats)
            yield PictureKind(suffix, _any_of(alike), formats)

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
            request = self._request(base, wildcards)
            self.agenda.asked[request.base] = request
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
                "style": self._styles[request.base],
                "stamp": self._stamp(request.animations[0] if animation else request.pictures[0]),
            }

        return inputs

    def reference_inputs(self, wildcards: Any) -> dict[str, Any]:
        request = self.requests[wildcards.table]
        return {**self._code("second_opinion", request.figure, "reference"), "table": request.table}

    def values_inputs(self) -> Inputs:
        subjects = list(manuscript.subjects(self.requests.values()))
        stored, stamp = freshness.stored(subjects), freshness.Stamp([self.values_tex], fingerprint(subjects))
        return lambda wildcards: {
            "files": [file for subject in subjects for file in subject["files"]],
            "subjects": stored,
            "sources": self.sources("latex"),
            "stamp": stamp.as_input(self.settings.is_main_process),
        }

    def _code(self, job: str, figure: Figure, part: str) -> dict[str, Any]:
        script = figure.folder.path / f"{part}.py"
        solves_a_problem = bool(figure.view) and part != "plot"
        sources = sources_of(PACKAGE / f"jobs/{job}.py", script, deferred=solves_a_problem)
        return {"script": as_input(script), "sources": sources}

    def sources(self, job: str, *more: Path) -> list[str]:
        return sources_of(PACKAGE / f"jobs/{job}.py", *more)

    # For a cluster

    def megabytes(self, base: str) -> Callable[..., int]:
        return lambda wildcards, attempt: cluster.retried(self._request(base, wildcards).figure.cost.mem_mb, attempt)

    def minutes(self, base: str) -> Callable[..., int]:
        return lambda wildcards, attempt: cluster.retried(cluster.minutes(self._request(base, wildcards)), attempt)

    def group(self, base: str) -> Callable[[Any], str | None]:
        return lambda wildcards: cluster.group(self._request(base, wildcards))


def _any_of(names: Iterable[str]) -> str:
    return "|".join(re.escape(name) or "(?:)" for name in sorted(names, reverse=True)) or "(?!)"


def parameter_set(wildcards: Any) -> str:
    """The report's name for where a file's parameters come from."""
    return "".join(wildcards).removesuffix("/") or "config.yaml"
