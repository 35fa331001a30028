"""Runs a job's script: `python -m hyperstokes.pipeline.launch SCRIPT ARGUMENTS`. It is `python SCRIPT`, only cheaper.

A job is mostly imports. Collecting garbage during them, and taking the modules apart at the end, cost about a fifth
of its time.
"""

import gc
import os
import runpy
import sys

if __name__ == "__main__":
    gc.set_threshold(500_000)
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
