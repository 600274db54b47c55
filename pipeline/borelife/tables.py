"""The tables that users bring, as spreadsheets and test rigs save them."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from borelife.errors import InputError, suggestion
from borelife.files import read_text

_LARGEST_FILE = 5_000_000
_DELIMITERS = "\t;,| "  # in the order of preference
_LOOKS_NUMERIC = re.compile(r"[>≥]?\s*[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?")
_COMMENT = re.compile(
    r'[ "]*#(?!([A-ZÄÖÜ/0]+[!?]|N/A|NV|#+)"?[,;\t|])'
)  # but not a spreadsheet's error, such as #DIV/0!
_SUMMARY = re.compile(r"(average|mean|median|total|sum|summe|mittelwert|std\.? ?dev)\W*", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*[)\]]|-|[kMG]?Pa|[kp]si|bar|kN|N/mm.{1,2}")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

Row = tuple[int, list[str]]  # a line's number, and its cells


@dataclass(frozen=True)
class Column:
    name: str  # without its unit; "column 2" where there is no header
    unit: str
    cells: tuple[str, ...]

    @property
    def is_numeric(self) -> bool:
        return 2 * sum(map(_is_number, self.cells)) > len(self.cells)


@dataclass(frozen=True)
class DataTable:
    path: Path
    columns: tuple[Column, ...]
    lines: tuple[int, ...]  # of each row in the file
    decimal: str | None  # None where the file does not show which mark it uses
    notes: tuple[str, ...]

    def column(self, choice: str | int) -> Column:
        """By its name, or by its number from 1."""
        for column in self.columns:
            if column.name.lower() == _BRACKETS.sub("", str(choice)).strip().lower():
                return column
        if str(choice).isdecimal() and 1 <= int(choice) <= len(self.columns):
            return self.columns[int(choice) - 1]
        names = [column.name for column in self.columns]
        raise InputError(f"{self.path}: has no column {choice!r}. {suggestion(str(choice), names)}")

    def numbers(self, column: Column) -> list[float]:
        """A leading > is left for the caller to look at."""
        values = []
        for line, cell in zip(self.lines, column.cells, strict=True):
            readings = {_read(cell, mark) for mark in self.decimal or ".,"} - {None}
            if len(readings) > 1:
                raise InputError(
                    f"{self.path}, line {line}: the mark in {cell!r} could part decimals or thousands. "
                    "Say which marks decimals, with --decimal point or --decimal comma."
                )
            if (value := readings.pop() if readings else None) is None:
                raise InputError(
                    f"{self.path}, line {line}: {column.name} is {cell[:40]!r}, which is not a number written like the "
                    "others. Mend the cell, or remove the line."
                )
            values.append(value)
        return values


def read_table(path: Path, decimal: str | None = None) -> DataTable:
    """A table of at least two columns of numbers. It may have a title, a header, a row of units and # comments."""
    lines = list(enumerate(read_text(path, _LARGEST_FILE, any_code_page=True).split("\n"), 1))
    lines = [(number, line) for number, line in lines if line.strip()]
    content = [(number, line) for number, line in lines if not _COMMENT.match(line)]
    delimiter = max(_DELIMITERS, key=lambda mark: sum(_numbers_in(row) >= 2 for row in _split(content[:500], mark)))
    rows = _split(content, delimiter)
    first = next((k for k, row in enumerate(rows) if _numbers_in(row) >= 2), None)
    if first is None:
        raise InputError(f"{path}: has no row with two numbers. Give a CSV or text table, with a row for each test.")
    width = len(rows[first][1])
    while first and len(rows[first - 1][1]) == width and _is_damaged(rows[first - 1], rows[first]):
        first -= 1  # so that it is refused by its line, and not taken for a header

    body = [row for row in rows[first:] if _numbers_in(row)]
    for row in rows[first:]:
        if (not _numbers_in(row) and row[0] < body[-1][0]) or _SUMMARY.fullmatch(row[1][0]):
            raise InputError(
                f"{path}, line {row[0]}: {row[1][0][:40]!r} seems to start another table or a summary. "
                "Keep one table in the file, or put a # before this line."
            )
    read = {row[0] for row in body}
    skipped = [str(n) for n, line in lines if n > body[0][0] and n not in read and line.strip(_DELIMITERS + '"')]
    comments = [(n, line.lstrip(' "#')) for n, line in lines if n < rows[first][0] and not first]
    headings = _headings(
        rows[:first] or [row for row in _split(comments, delimiter) if len(row[1]) >= width][-1:],
        min(_filled_width(row) for row in body),
    )
    width = max(len(headings), *(_filled_width(row) for row in body))
    for line, cells in body:
        if (len(cells) > len(body[0][1]) and any(map(_is_number, cells[len(body[0][1]) :]))) or (
            headings and delimiter in ", " and any(map(_is_number, cells[len(headings) :]))
        ):
            raise InputError(
                f"{path}, line {line}: has more numbers than the table has columns. Is a decimal comma or a thousands "
                "mark splitting one? Save the table with semicolons or tabs between its columns."
            )
    headings += [("", "")] * (width - len(headings))
    columns = tuple(
        Column(name or f"column {k + 1}", unit, tuple(cells[k] if k < len(cells) else "" for _, cells in body))
        for k, (name, unit) in enumerate(headings)
    )
    notes = [f"Skipped as comments or text: line {', '.join(skipped[:10])}."] if skipped else []
    mark = decimal or _decimal_mark(columns) or ("." if delimiter == "," and '"' not in content[-1][1] else None)
    return DataTable(path, columns, tuple(line for line, _ in body), mark, tuple(notes))


def _split(lines: Sequence[tuple[int, str]], delimiter: str) -> list[Row]:
    """Line by line, so that a stray quote cannot swallow the rows after it. Rows of empty cells are dropped."""
    rows = []
    for number, line in lines:
        text = (line.strip().replace("\t", " ") if delimiter == " " else line)[:100_000]
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])]
        if any(cells):
            rows.append((number, cells))
    return rows


def _is_number(cell: str) -> bool:
    return len(cell) < 50 and bool(_LOOKS_NUMERIC.fullmatch(cell))


def _numbers_in(row: Row) -> int:
    return sum(map(_is_number, row[1]))


def _filled_width(row: Row) -> int:
    return max(k for k, cell in enumerate(row[1], 1) if cell)


def _is_damaged(row: Row, good: Row) -> bool:
    """Whether a row with one number has it where a row of data does."""
    return any(_is_number(ours) and _is_number(theirs) for ours, theirs in zip(row[1], good[1], strict=True))


def _headings(above: list[Row], width: int) -> list[tuple[str, str]]:
    """Names and units, from the one or two rows above the data that are wide enough to be no title."""
    wide = [cells for _, cells in above[-2:] if sum(map(bool, cells)) >= 2 and len(cells) >= width - 1]
    if not wide:
        return []
    names, units = wide[-1], [""] * len(wide[-1])
    if len(wide) == 2 and len(wide[0]) >= len(wide[1]) and any(map(_UNIT.fullmatch, wide[1])):
        names, units = wide[0], wide[1] + [""] * (len(wide[0]) - len(wide[1]))
    headings: list[tuple[str, str]] = []
    for name, unit in zip(names, units, strict=True):
        bracket = _BRACKETS.search(name)
        if bracket and bracket[0] == name and headings and not headings[-1][1]:  # parted from its name by a space
            headings[-1] = headings[-1][0], bracket[1]
        else:
            headings.append(
                (_BRACKETS.sub("", name).strip(), (unit.strip("()[]") or (bracket[1] if bracket else "")).strip())
            )
    return headings


def _read(cell: str, decimal: str) -> float | None:
    """The number, if the cell is one under this decimal mark. The other mark, or a space, may group thousands."""
    grouping = r"\s'’" + ("," if decimal == "." else ".")
    pattern = rf"[>≥]?\s*([-+−]?)([1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+|\d*)(?:[{decimal}](\d*))?([eE][-+]?\d+)?"
    match = re.fullmatch(pattern, cell) if _is_number(cell) else None
    if not match or (match[4] and not match[2].isdecimal() and match[2]):
        return None
    sign, whole, fraction, exponent = match.groups("")
    return float(sign.replace("−", "-") + re.sub(r"\D", "", whole) + "." + fraction + "0" + exponent)


def _decimal_mark(columns: Sequence[Column]) -> str | None:
    """The mark that the first cell which can be read in only one way shows."""
    for cell in (cell for column in columns if column.is_numeric for cell in column.cells):
        if len(marks := [mark for mark in ".," if _read(cell, mark) is not None]) == 1:
            return marks[0]
    return None
