"""What a figure's parameters.py may declare besides its keys."""

from typing import NamedTuple


class SideTable(NamedTuple):
    """A further table, `data/NAME.parquet`, from the functions called NAME in compute.py and reference.py."""

    name: str
    fixed: bool = False  # it does not depend on the parameters, so variants do not repeat it


class Cost(NamedTuple):
    """What to ask a cluster for, for one job. A retry asks for more."""

    mem_mb: int = 1000
    minutes: int = 10
