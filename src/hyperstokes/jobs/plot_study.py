"""Draw a study, or animate it: plot_study SCRIPT STYLE TABLE PICTURE..."""

import json
import sys
from pathlib import Path

from hyperstokes import tables
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.pipeline.figures.multiplier_picture import multiplier_picture
from hyperstokes.pipeline.figures.study_picture import animate, study_picture

if __name__ == "__main__":
    script, style, table, *pictures = map(Path, sys.argv[1:])
    arguments = Folder(script.parent), tables.read(table), json.loads(style.read_text())
    if pictures[0].suffix == ".gif":
        animate(*arguments, pictures[0])
    elif "varied" in arguments[1].metadata:
        multiplier_picture(*arguments[1:]).save(pictures)
    else:
        study_picture(*arguments).save(pictures)
    print("drew", *pictures)
