"""The survey of published figures, as a table for the terminal and as docs/validation.md."""

import math
import re
import textwrap

from borelife.result.wording import figure
from borelife.terminal.text import bullet, table
from borelife.validation.row import Row
from borelife.validation.survey import Survey

_HEADER = ["Figure", "Printed", "Ours", "Difference", "Tested", "Status"]
_LEGEND = """\
`borelife validate` computes every figure here through the code that `run` uses, and fails if one drifts. This page is
its output: remake it with `make validation`.

| Status | Meaning |
|---|---|
| agrees | ours is the printed value, or its recomputation to more digits, within 0.5 % or the tolerance shown |
| misprint | the print is wrong, for the reason given; ours is held to the right value |
| irreproducible | the printed inputs do not give it; ours is held to a separate recomputation where there is one |
| compared | nothing is held: the figures stand side by side |"""


def as_text(survey: Survey) -> str:
    reasons = _reasons(survey)
    rows = [[source.name, *_cells(row, reasons)] for source in survey.sources for row in source.rows]
    notes = "\n".join(bullet(f"[{number}] {reason}") for reason, number in reasons.items())
    blocks = (
        table([["Source", *_HEADER], *rows], left=2),
        notes,
        textwrap.fill(survey.verdict or "", 100),
        _tally(survey),
    )
    return "\n\n".join(filter(None, blocks))


def as_markdown(survey: Survey) -> str:
    reasons = _reasons(survey)
    blocks = ["# Validation", textwrap.fill(survey.verdict or "", 120), _LEGEND, _tally(survey)]
    for source in survey.sources:
        rows = [_HEADER, ["---", *["---:"] * 4, "---"], *(_cells(row, reasons) for row in source.rows)]
        own = dict.fromkeys(row.reason for row in source.rows if row.reason)
        blocks += [
            f"## {source.name}",
            textwrap.fill(source.citation, 120),
            "\n".join(f"| {' | '.join(row)} |" for row in rows),
            "\n".join(f"- [{reasons[reason]}] {reason}" for reason in own),
        ]
    return "\n\n".join(filter(None, blocks))


def _reasons(survey: Survey) -> dict[str, int]:
    reasons = dict.fromkeys(row.reason for source in survey.sources for row in source.rows if row.reason)
    return {reason: number for number, reason in enumerate(reasons, 1)}


def _cells(row: Row, reasons: dict[str, int]) -> list[str]:
    def number(value: float | None, digits: int) -> str:
        if value is None or math.isnan(value):
            return "-"
        text = "unlimited" if value == math.inf else figure(value, digits)
        return re.sub(r"\.?0+(?=e|$)", "", text) if "." in text else text

    status = "DRIFTED" if row.status == "drifted" else row.status
    if row.kind == "agrees" and row.tolerance != 0.005:
        status += f" ({100 * row.tolerance:g} %)"
    return [
        row.figure,
        number(row.printed, 6),
        number(row.ours, 4 if row.kind != "compared" else 3),
        "-" if row.difference is None else f"{round(100 * row.difference, 2) + 0:+.2f} %",
        "; ".join(number(value, 6) for value in row.tested),
        status + (f" [{reasons[row.reason]}]" if row.reason else ""),
    ]


def _tally(survey: Survey) -> str:
    counts = survey.counts
    kinds = "agrees", "misprint", "irreproducible", "compared", "drifted"
    return f"{counts.total()} figures. " + ", ".join(f"{kind}: {counts[kind]}" for kind in kinds).capitalize() + "."
