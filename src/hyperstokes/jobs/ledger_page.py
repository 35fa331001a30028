"""The ledger as a page for the report: ledger_page CLAIMS SECOND_OPINION PAGE."""

import sys
from html import escape
from pathlib import Path
from typing import Any

from hyperstokes.files import replacing
from hyperstokes.paper.claims.ledger import OUR_PREFIX, VERDICTS
from hyperstokes.paper.claims.reporting import rows_of, summary

HEADINGS = ("Where", "Verdict", "Claim", "Evidence")
STYLE = """
body { font: 14px sans-serif; margin: 1.5em }
table { border-collapse: collapse; table-layout: fixed; width: 100% }
th, td { border-bottom: 1px solid #ccc; padding: 0.4em 0.6em; text-align: left; vertical-align: top }
td { overflow-wrap: anywhere }
th { position: sticky; top: 0; background: white }
th:nth-child(1) { width: 11em }
th:nth-child(2) { width: 5em }
small { color: #555 }
.corrected, .restricted { background: #fff5d6 }
.failed { background: #ffd9d9 }
"""


def labelled(entries: dict[str, str]) -> list[str]:
    return [f"<b>{label}:</b> {escape(text)}" for label, text in entries.items() if text]


def table_row(claim: dict[str, Any]) -> str:
    evidence = {
        "Expected": claim["expected"],
        "Measured": claim["measured"],
        "Tolerance": f"{claim['tolerance']:.3g}",
        "As printed": claim["counter_example"],
    }
    cells = (
        [escape(claim["where"]), f"<small>{escape(claim['id'])}</small>"],
        [escape(claim["verdict"])],
        [escape(claim["statement"]), *labelled({"Amendment": claim["amendment"]})],
        labelled(evidence),
    )
    row = "".join(f"<td>{'<br>'.join(lines)}</td>" for lines in cells)
    return f'<tr class="{escape(claim["verdict"])}">{row}</tr>'


def table(claims: list[dict[str, Any]]) -> str:
    worst_first = sorted(claims, key=lambda claim: -VERDICTS.index(claim["verdict"]))
    head = "".join(f"<th>{heading}</th>" for heading in HEADINGS)
    return "\n".join([f"<table><tr>{head}</tr>", *map(table_row, worst_first), "</table>"])


def page(claims: list[dict[str, Any]], opinions: list[dict[str, Any]]) -> str:
    ours = [claim for claim in claims if claim["id"].startswith(f"{OUR_PREFIX}-")]
    return "\n".join([
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Ledger of claims</title><style>{STYLE}</style>',
        "<h1>Ledger of claims</h1>",
        *(f"<p>{escape(line)}</p>" for line in summary(claims, opinions)[0]),
        "<h2>The paper</h2>",
        table([claim for claim in claims if claim not in ours]),
        "<h2>Beyond the paper: the smoothing law, this project's theorem (not peer reviewed)</h2>",
        table(ours),
        "</html>",
    ])  # fmt: skip


if __name__ == "__main__":
    claims, opinions, result = map(Path, sys.argv[1:])
    with replacing(result) as scratch:
        scratch.write_text(page(rows_of(claims), rows_of(opinions)), encoding="utf-8")
    print("wrote", result)
