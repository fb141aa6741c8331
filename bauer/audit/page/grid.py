"""The cells around a finding: its labels, neighbours and inputs, with no empty lines."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from bauer.audit.report import Finding
from bauer.spreadsheet.book import Address, Area, Book, Cell, ErrorValue, column_letters
from bauer.spreadsheet.syntax import area_of
from bauer.units import readable

_COLUMNS, _INPUTS, _HEADINGS = 8, 5, 3
_ON_THIS_SHEET = re.compile(r"![$\w:]+|(?<![\w$])(\$?[A-Z]{1,3}\$?\d+)\b(?![(!'])")
_Sheet = dict[int, dict[int, Cell]]  # by row, then column


class Shown(NamedTuple):
    text: str
    is_number: bool
    role: str  # "cause", "shares" (that cause), "spoiled" or ""


class Grid(NamedTuple):
    columns: list[tuple[int, str]]  # number and letters
    rows: dict[int, list[Shown]]
    own: Shown


def grids(book: Book, findings: Sequence[Finding]) -> list[Grid | None]:
    sheets: dict[str, _Sheet] = {finding.sheet: defaultdict(dict) for finding in findings}
    for (sheet, row, column), cell in book.cells.items():
        if sheet in sheets and (cell.formula or cell.value not in (None, "")):
            sheets[sheet][row][column] = cell
    return [_grid(book, sheets[finding.sheet], finding) for finding in findings]


def _grid(book: Book, sheet: _Sheet, finding: Finding) -> Grid | None:
    if not (area := area_of(book, finding.sheet, finding.cell)):
        return None
    row, column = area.top, area.left
    headings, inputs = _headings(book, sheet, area), _inputs(book, sheet, finding, area)
    filled = sorted(n for n in sheet if sheet[n] and n != row)
    at = bisect_left(filled, row)
    rows = {row, *headings, *filled[max(0, at - 2) : at + 2], *(each.top for each in inputs)}
    rows |= {n + 1 for n in rows if n + 2 in rows}  # one row is not worth passing over

    labels = sorted(n for n, cell in sheet[row].items() if n < column and _is_label(cell))
    columns = {column, *labels[:1], *labels[-2:], *headings.values()}
    for wanted in ({a.left for a in inputs}, set(sheet[row]), {m for n in rows for m in sheet[n]}):
        nearest = sorted(wanted - columns, key=lambda n: (abs(n - column), n))
        columns.update(nearest[: max(0, _COLUMNS - len(columns))])

    roles = {finding.result or "": "spoiled", **dict.fromkeys(finding.cells, "shares")}

    def shown(n: int, m: int) -> Shown:
        role = roles.get(Address("", n, m).cell, "")
        return _shown(sheet[n].get(m, Cell(None)), "cause" if (n, m) == (row, column) else role)

    order = sorted(columns)
    kept = (n for n in sorted(rows) if n == row or columns & sheet[n].keys())
    body = {n: [shown(n, m) for m in order] for n in kept}
    return Grid([(m, column_letters(m)) for m in order], body, shown(row, column))


def _headings(book: Book, sheet: _Sheet, area: Area) -> dict[int, int]:
    """The row and column of the nearest text above a cell, and of the lines right above that."""
    column = area.left
    # A merged heading is kept in its first column.
    merged = (a for a in book.merged if a.sheet == area.sheet and a.left <= column <= a.right)
    starts = {each.top: each.left for each in merged}
    above = (n for n in sheet if n < area.top and _is_label(sheet[n].get(starts.get(n, column))))
    nearest = sorted(above, reverse=True)[:_HEADINGS]
    return {n: starts.get(n, column) for step, n in enumerate(nearest) if n == nearest[0] - step}


def _inputs(book: Book, sheet: _Sheet, finding: Finding, area: Area) -> list[Area]:
    """The first filled cells on its own sheet that the formula or its repair reads."""
    names = dict.fromkeys(_ON_THIS_SHEET.findall(f"{finding.repair} {finding.formula}"))
    read = filter(None, (area_of(book, area.sheet, name) for name in names))
    return [each for each in read if each.left in sheet[each.top]][:_INPUTS]


def _is_label(cell: Cell | None) -> bool:
    text = cell and cell.value
    return (
        isinstance(text, str) and not isinstance(text, ErrorValue) and any(map(str.isalpha, text))
    )


def _shown(cell: Cell, role: str) -> Shown:
    value = cell.value
    if isinstance(value, bool):
        return Shown(str(value).upper(), False, role)
    if isinstance(value, int | float):
        return Shown(readable(value, 6), True, role)
    if value is None:
        return Shown(cell.formula or "", False, role)
    return Shown(str(value), False, role)
