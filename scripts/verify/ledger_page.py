"""The ledger as a page for the report: ledger_page.py CLAIMS SECOND_OPINION PAGE."""

import sys
from html import escape
from pathlib import Path
from typing import Any

from hyperstokes.claims.ledger import VERDICTS
from hyperstokes.claims.reporting import rows_of, summary
from hyperstokes.pipeline.files import replacing

COLUMNS = ("id", "where", "statement", "verdict", "expected", "measured", "tolerance", "amendment", "counter_example")
STYLE = """
body { font: 14px sans-serif; margin: 1.5em }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #ccc; padding: 0.3em 0.6em; text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: white }
.corrected, .restricted { background: #fff5d6 }
.failed { background: #ffd9d9 }
"""


def table_row(claim: dict[str, Any]) -> str:
    cells = (f"{claim[name]:.3g}" if name == "tolerance" else claim[name] for name in COLUMNS)
    return f'<tr class="{escape(claim["verdict"])}">' + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"


def page(claims: list[dict[str, Any]], opinions: list[dict[str, Any]]) -> str:
    worst_first = sorted(claims, key=lambda claim: -VERDICTS.index(claim["verdict"]))
    return "\n".join([
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Ledger of claims</title><style>{STYLE}</style>',
        "<h1>Ledger of claims</h1>",
        *(f"<p>{escape(line)}</p>" for line in summary(claims, opinions)[0]),
        "<table><tr>" + "".join(f"<th>{name.replace('_', '-')}</th>" for name in COLUMNS) + "</tr>",
        *map(table_row, worst_first),
        "</table></html>",
    ])  # fmt: skip


if __name__ == "__main__":
    claims, opinions, result = map(Path, sys.argv[1:])
    with replacing(result) as scratch:
        scratch.write_text(page(rows_of(claims), rows_of(opinions)), encoding="utf-8")
    print("wrote", result)
