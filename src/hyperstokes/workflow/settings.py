"""How Snakemake was started. It has no public interface for this, so all that we read of its internals is here."""

import inspect
import logging
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple


class Settings(NamedTuple):
    root: Path  # the Snakefile's folder; with --directory it is not the working directory
    started_in: Path
    configfiles: list[Path]
    overrides: dict[str, Any]
    is_main_process: bool
    in_conda: bool
    wants_details: bool  # Snakemake's own output was asked for
    is_silent: bool
    is_rule: Callable[[str], bool]


def settings_of(workflow: Any) -> Settings:
    try:
        output = workflow.output_settings
        return Settings(
            root=Path(workflow.basedir),
            started_in=_started_in() if workflow.overwrite_workdir else Path.cwd(),
            configfiles=list(workflow.config_settings.configfiles),
            overrides=dict(workflow.config_settings.config),
            is_main_process=workflow.is_main_process,
            in_conda=any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method),
            wants_details=bool(output.verbose or output.dryrun or output.printshellcmds or output.debug_dag),
            is_silent=any(topic.name == "ALL" for topic in output.quiet or ()),
            is_rule=workflow.is_rule,
        )
    except AttributeError as error:
        version = getattr(sys.modules.get("snakemake"), "__version__", "")
        sys.exit(
            f"Snakemake {version} does not keep its settings where hyperstokes looks for them ({error}). Nothing was "
            "built or changed. Install a version that is known to work, with `pip install 'snakemake==9.27.*'`, "
            "or upgrade hyperstokes."
        )


def _started_in() -> Path:
    """Only the API object that is running us remembers the folder that --directory left."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if left := getattr(getattr(frame.f_locals.get("self"), "__dict__", {}).get("_workdir_handler"), "olddir", None):
            return Path(left)
    raise AttributeError("no _workdir_handler has an olddir")


def terminal_handlers(logger: logging.Logger) -> list[logging.Handler]:
    """What prints Snakemake's own output. There is none under a logger plugin that takes its place."""
    return [handler for handler in logger.handlers if handler.name == "DefaultStreamHandler"]
