"""The README's picture: contact_sheet.py RESULT PICTURE..."""

import sys

from PIL import Image, ImageOps

COLUMNS, CELL, GAP = 5, (380, 250), 8


def main(result: str, *pictures: str) -> None:
    rows = -(-len(pictures) // COLUMNS)
    sheet = Image.new("RGB", (COLUMNS * (CELL[0] + GAP), rows * (CELL[1] + GAP)), "white")
    for index, path in enumerate(pictures):
        with Image.open(path) as picture:
            cell = ImageOps.pad(picture.convert("RGB"), CELL, Image.Resampling.LANCZOS, color="white")
        sheet.paste(cell, (index % COLUMNS * (CELL[0] + GAP), index // COLUMNS * (CELL[1] + GAP)))
    sheet.save(result, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
