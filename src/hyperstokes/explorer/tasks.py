"""What the page can ask for. Each task runs in a worker's process, and yields its messages."""

import base64
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hyperstokes import tables
from hyperstokes.describing import fingerprint
from hyperstokes.errors import ConfigError, FigureError
from hyperstokes.explorer import controls, saving
from hyperstokes.explorer.drafts import draft_of
from hyperstokes.explorer.fields import Settled, first_texts, settled, values_of
from hyperstokes.explorer.screen import Curves, on_screen
from hyperstokes.explorer.subjects import Subject, Workplace
from hyperstokes.explorer.worker import Message
from hyperstokes.files import shown
from hyperstokes.pipeline.config.style import style_for
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.pipeline.parameters.keys import Sweep
from hyperstokes.progress import duration
from hyperstokes.tables.spreadsheets import write_csv

COARSE_POINTS = 41
COSTLY_SECONDS = 20
DOWNLOADS = ("pdf", "parquet", "csv")


class Shown(NamedTuple):
    """What the server keeps of a finished picture, for pinning, downloading and saving."""

    subject: str
    typed: dict[str, str]
    resolved: dict[str, Any]
    table: tables.StoredTable
    curves: Curves


class Lookup(NamedTuple):
    subject: Subject
    style: dict[str, Any]
    views: list[Subject]  # all that share its block


def listing(workplace: Workplace) -> Iterator[Message]:
    file = shown(workplace.files[-1]) if workplace.files else None
    yield {"subjects": [controls.described(subject) for subject in workplace.read()[0].values()], "file": file}


def view(
    workplace: Workplace, name: str, typed: dict[str, str], pinned: Shown | None, patient: bool
) -> Iterator[Message]:
    """A problem's form and the fields that it uses; a coarse picture, if there is a sweep to thin; the full one."""
    subject, style, views = _looked_up(workplace, name)
    figure, values = subject.figure, values_of(subject, typed)
    if subject.is_problem:
        draft = draft_of(subject, values, workplace.project)
        values, form = draft.values, controls.form(draft, views)
        yield {"form": form}
        if draft.prompt or name not in form["views"]:
            yield {"error": draft.prompt or f"This problem has no {figure.view} picture.", "prompt": True}
            return
    chosen = settled(subject, values)
    resolved = chosen.resolved
    if subject.is_problem:  # now, since its fields are needed most when no picture comes
        yield {"used": controls.positions(chosen)}
    if resolved["seconds"] > COSTLY_SECONDS and not patient:
        yield {"error": f"These values would take about {duration(resolved['seconds'])} to compute.", "costly": True}
        return
    first = first_texts(subject)
    is_zoomed = any(isinstance(figure.keys.get(key), Sweep) and text != first[key] for key, text in typed.items())
    if is_zoomed:
        style = style | {"xlim": None}  # which would undo a zoom
    pin = pinned.curves if pinned and pinned.subject == name and pinned.resolved != resolved else []
    if (coarse := _thinned(chosen)) != resolved:
        picture, _ = on_screen(figure, computed(figure.folder, coarse), style, pin, is_zoomed)
        yield picture | _about(chosen) | {"coarse": True}
    table = computed(figure.folder, resolved)
    picture, curves = on_screen(figure, table, style, pin, is_zoomed)
    kept = Shown(name, typed, resolved, table, curves)
    yield picture | _about(chosen) | {"id": fingerprint(name, typed, picture["warnings"], resolved), "kept": kept}


def download(workplace: Workplace, kept: Shown, kind: str) -> Iterator[Message]:
    found = _looked_up(workplace, kept.subject)
    figure = found.subject.figure
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, f"{figure.stem}.{kind}")
        if kind == "pdf":
            drawn(figure.folder, kept.table, found.style).save([file])
        elif kind == "csv":
            with file.open("w", newline="", encoding="utf-8") as text:
                write_csv(kept.table, text)
        else:
            tables.write(file, kept.table)
        yield {"name": file.name, "content": base64.b64encode(file.read_bytes()).decode()}


def save(workplace: Workplace, kept: Shown, typed: dict[str, str], name: str) -> Iterator[Message]:
    """`typed` is what the fields hold now, which may no longer be what the picture shows."""
    subject = _looked_up(workplace, kept.subject).subject
    values = values_of(subject, typed)
    if subject.is_problem:
        values = draft_of(subject, values, workplace.project).values
    yield {"saved": saving.save(workplace, settled(subject, values), name, kept.resolved)}


def _looked_up(workplace: Workplace, name: str) -> Lookup:
    subjects, style = workplace.read()
    if name not in subjects:
        raise ConfigError("the project no longer has this figure or block; reload the page")
    subject = subjects[name]
    if subject.figure.fault:
        raise FigureError(f"{subject.figure.fault}\nMend that, and reload the page.")
    views = [other for other in subjects.values() if other.block == subject.block]
    return Lookup(subject, style_for(style, subject.picture), views)


def _thinned(chosen: Settled) -> dict[str, Any]:
    parameters = dict(chosen.resolved["parameters"])
    for name, sweep in parameters.items():
        if isinstance(chosen.subject.figure.keys.get(name), Sweep):
            if isinstance(sweep, Mapping) and sweep["points"] > 2 * COARSE_POINTS:
                parameters[name] = {**sweep, "points": COARSE_POINTS}
            elif len(sweep) > 2 * COARSE_POINTS:
                parameters[name] = [sweep[round(k)] for k in np.linspace(0, len(sweep) - 1, COARSE_POINTS)]
    return chosen.resolved | {"parameters": parameters}


def _about(chosen: Settled) -> Message:
    return {
        "positions": controls.positions(chosen),
        "singulants": {name: controls.pair(complex(value)) for name, value in chosen.singulants.items()},
        "section": saving.section(chosen),
        "block": saving.body(chosen),
    }
