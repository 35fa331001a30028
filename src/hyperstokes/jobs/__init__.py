"""The programs that the workflow runs, one for each kind of job. `launch.py` starts them."""
