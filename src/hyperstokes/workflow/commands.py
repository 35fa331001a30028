"""The shell command of a job."""

import os
import sys

from hyperstokes.files import PACKAGE


def job_command(arguments: str, echo: bool = False) -> str:
    """A rule's command: a module of `hyperstokes.jobs` with its arguments, writing to the rule's log."""
    logging = "2>&1 | tee {log:q}" if echo else "> {log:q} 2>&1"
    return f'"$HYPERSTOKES_PYTHON" -P "$HYPERSTOKES_LAUNCH" {arguments} {logging}'


def prepare_environment(in_conda: bool) -> None:
    # Not parameters of the rules, or reaching the same code by another path would rebuild everything. And not
    # PYTHONPATH, which cannot hold a path with a colon.
    os.environ["HYPERSTOKES_PYTHON"] = "python" if in_conda else sys.executable
    os.environ["HYPERSTOKES_LAUNCH"] = str(PACKAGE / "jobs/launch.py")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
