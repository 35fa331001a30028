"""Runs a job: `python -P launch.py JOB ARGUMENTS`, where JOB is a module beside this one, or a script's path.

A job is mostly imports. Collecting garbage during them, and taking the modules apart at the end, cost about a fifth
of its time.
"""

import gc
import os
import runpy
import sys
import traceback
from functools import partial
from pathlib import Path


def main() -> None:
    gc.set_threshold(500_000)
    if (source := Path(__file__).absolute().parents[2]).name == "src":
        sys.path.insert(0, str(source))  # a checkout runs its own code, whichever copy may be installed
    os.environ["MPLBACKEND"] = "agg"  # notebooks export one that may not be installed here
    from hyperstokes import errors, progress

    del sys.argv[0]
    try:
        with progress.listening(partial(print, flush=True)):
            if sys.argv[0].endswith(".py"):
                runpy.run_path(sys.argv[0], run_name="__main__")
            else:
                runpy.run_module(f"hyperstokes.jobs.{sys.argv[0]}", run_name="__main__")
    except (errors.AccuracyError, errors.TableError) as error:
        sys.exit(f"error: {error}")
    except Exception as error:
        traceback.print_exception(error.__cause__ or error)
        sys.exit(
            f"error: {error}" if isinstance(error, errors.FigureError) else f"error: {type(error).__name__}: {error}"
        )
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
