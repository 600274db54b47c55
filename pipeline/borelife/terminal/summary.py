"""A result in a few lines: which zone, what it endures, how long it lasts, and what to be wary of."""

from borelife.result.record import Result
from borelife.result.wording import subject_lines, verdict_rows, zone_rows
from borelife.terminal.text import bullet, printable, table


def summary(result: Result) -> str:
    case = result.case
    heading = [printable(case.title)] if case.title else []
    heading += map(printable, subject_lines(result))
    blocks = ["\n".join(heading), table(verdict_rows(result), left=2), table(zone_rows(result))]
    if result.warnings:
        blocks.append("\n".join(["Warnings", *map(bullet, result.warnings)]))
    return "\n\n".join(block for block in blocks if block)
