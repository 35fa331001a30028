"""`read_table`."""

from pathlib import Path

import pandas as pd

from hyperstokes.pipeline import tables


def read_table(path: str | Path) -> pd.DataFrame:
    """A table as a DataFrame, with the metadata in its `attrs`.

    Each complex quantity `q` is one complex column, in place of `q_re` and `q_im`; `q_err` stays.
    Raises TableError if the file is missing, damaged, or of a newer format.
    """
    table = tables.read(path)
    joined = {name for name in table.metadata["columns"] if name not in table.columns}
    names = (
        column[:-3] if column[-3:] in ("_re", "_im") and column[:-3] in joined else column for column in table.columns
    )
    frame = pd.DataFrame({name: table.values(name) for name in dict.fromkeys(names)})
    frame.attrs = table.metadata
    return frame
