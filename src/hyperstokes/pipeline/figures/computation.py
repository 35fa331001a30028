"""From settled parameters to a figure's table."""

import json
from typing import Any

from hyperstokes import tables
from hyperstokes.describing import as_json, fingerprint
from hyperstokes.errors import FigureError
from hyperstokes.files import shown
from hyperstokes.names import Named
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.figures.folders import Folder


def computed(folder: Folder, resolved: dict[str, Any]) -> tables.StoredTable:
    """The table that `resolved` names: the figure's own, or a side table."""
    resolved = json.loads(as_json(resolved))  # as a job reads it, so that every route gives the same table
    parameters = folder.part("parameters", "Parameters")(Named("key", resolved["parameters"]))
    table = Table(resolved | {"fingerprint": fingerprint(resolved)}, parameters)
    function = "compute" if table.name == folder.name else table.name
    with folder.blamed():
        folder.part("compute", function)(parameters, table)
    if not table.table.columns:
        raise FigureError(f"{shown(folder.path / 'compute.py')}: {function} stored no column")
    return table.table
