"""Draw a table: plot SCRIPT STYLE TABLE PICTURE..."""

import json
import sys
from pathlib import Path

from hyperstokes import tables
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.pipeline.figures.folders import Folder

if __name__ == "__main__":
    script, style, table, *pictures = map(Path, sys.argv[1:])
    folder = Folder(script.parent)
    canvas = drawn(folder, tables.read(table), json.loads(style.read_text()))
    with folder.blamed():
        canvas.save(pictures)
    print("drew", *pictures)
