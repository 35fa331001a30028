"""From Snakemake's command line to the configuration of this run."""

import json
import os
import sys
from dataclasses import asdict
from pathlib import Path

from hyperstokes.errors import ConfigError, FigureError
from hyperstokes.pipeline.config.loading import Configuration, load
from hyperstokes.pipeline.figures.catalogue import Catalogue, catalogue, require_free_names
from hyperstokes.workflow import freshness
from hyperstokes.workflow.settings import Settings

OVERRIDES_KEY = "file"
RUN_VARIABLE = "HYPERSTOKES_RUN"


def configured(settings: Settings) -> tuple[Catalogue, Configuration]:
    """Validate everything, or stop before any job starts.

    Snakemake's `config` is not used: its loader changes numbers and hides mistakes, so the files are read again.
    """
    try:
        figures = catalogue(settings.root)
        if not settings.is_main_process and RUN_VARIABLE in os.environ:
            # A cluster job works from what its own run submitted, whatever has been edited or run since.
            return figures, Configuration(**json.loads(Path(os.environ[RUN_VARIABLE]).read_text()))
        require_free_names(figures)
        overrides = {key: value for key, value in settings.overrides.items() if key != OVERRIDES_KEY}
        configuration = load(_files(settings), overrides, figures)
    except ConfigError as error:
        sys.exit(f"{error}\nNothing was built or changed. docs/configuration.md explains every key.")
    except FigureError as error:
        sys.exit(f"{error}\nNothing was built or changed. docs/new-figure.md explains a figure's files.")
    os.environ[RUN_VARIABLE] = str(freshness.stored(asdict(configuration)))
    return figures, configuration


def _files(settings: Settings) -> list[Path]:
    files = [settings.root / "config.yaml"]
    if Path("config.yaml").is_file() and settings.root.resolve() != Path.cwd().resolve():
        files = [*filter(Path.exists, files), Path("config.yaml").absolute()]  # that of the --directory
    files += settings.configfiles
    if OVERRIDES_KEY in settings.overrides:
        given = Path(str(settings.overrides[OVERRIDES_KEY])).expanduser()
        files.append(
            given if given.exists() and not (settings.started_in / given).exists() else settings.started_in / given
        )
    return files
