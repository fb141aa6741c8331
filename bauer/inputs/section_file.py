"""A section from a table in a file, or from a workbook that bauer wrote."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from bauer.errors import InputError, SectionError, warn
from bauer.files import PathLike
from bauer.inputs import lengths
from bauer.inputs.cell_values import column_lengths, current_values
from bauer.inputs.find_table import Table, find_table
from bauer.inputs.headers import check_columns, read_header, unit_alone
from bauer.inputs.lengths import Length
from bauer.inputs.table_doubts import check_names, check_other_columns
from bauer.inputs.table_places import placed_plates, position_columns, stacked_plates
from bauer.inputs.table_rows import check_last_row, rectangle_rows
from bauer.inputs.table_strength import read_yield_strengths
from bauer.inputs.toml_file import read_toml
from bauer.section.section import Section, of_parts, with_grades
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Cell
from bauer.spreadsheet.load import OF_INPUTS, load

_WHAT = ("width", "height", "position x", "position y")
_EQUIVALENT = (
    "The workbook's rows stand for tapers and arcs, so these results are close, not exact."
)


def read_section(
    path: PathLike,
    *,
    units: str | None = None,
    sheet: str | None = None,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
) -> Section:
    """Read a table of rectangles, a .toml section file, or a workbook that bauer wrote.

    `units` ("mm" or "in") is that of sizes with no stated unit, and of the section returned.
    The rest settle an ambiguous file: `sheet` by name, `columns` as the width's and the height's
    headers or column letters, and `decimal` as "point" or "comma".
    """
    check_columns(columns)
    mark = lengths.decimal_mark(decimal)
    if Path(path).suffix.lower() == ".toml":
        if sheet or columns:
            raise InputError(f"{path} is a section file, which has no sheets or columns")
        return read_toml(Path(path), units, decimal)
    table = find_table(load(Path(path), OF_INPUTS), sheet, columns)
    if table.stamp and table.stamp.format > marks.FORMAT:
        raise InputError(f"{path} was written by a later version of bauer. Upgrade to read it")
    rows = rectangle_rows(table)
    values = current_values(table, [(row, c) for row in rows for c in table.size_columns])
    # A formula may leave a spare row looking blank.
    rows = [row for row in rows if {values[row, c] for c in table.size_columns} - {None, ""}]
    if table.is_ours:  # or as 0 × 0, where formulas cut the rows from plates
        cut = [row for row in rows if table.rows[row].get(table.height_column, Cell(None)).formula]
        spare = {row for row in cut if all(values[row, c] == 0 for c in table.size_columns)}
        rows = [row for row in rows if row not in spare]
    values = {(row, c): values[row, c] for row in rows for c in table.size_columns}
    positions = position_columns(table)
    values |= current_values(table, [(row, c) for row in rows for c in positions])
    if not table.is_ours:
        check_other_columns(table, rows, bool(columns), bool(positions))

    widths, heights, *centres = (
        _with_units(table, column, column_lengths(table, values, column, what, mark))
        for column, what in zip((*table.size_columns, *positions), _WHAT, strict=False)
    )
    if not positions:
        check_last_row(table, max(rows, default=0), widths, heights)
    told_units, units = units, lengths.settle_units(list(chain(widths, heights, *centres)), units)
    if not told_units and not lengths.system_of(widths + heights):
        _warn_of_other_units(table, units)
    names = [str(table.beside(row, "name") or "").strip() for row in rows]
    rectangles = [lengths.rectangle_in(units, *r) for r in zip(widths, heights, names, strict=True)]
    if not table.is_ours:
        check_names(table, rows, rectangles, not positions)
    grades = read_yield_strengths(table, rows, mark, lengths.system_of(widths) or units, units)
    fy = grades[0] if len(set(grades)) == 1 else None
    _, axis, kind = table.stamp or marks.Stamp(marks.FORMAT, "x", "")
    only_axis = axis if axis == "y" or kind in (marks.CUT, marks.EQUIVALENT) else None
    notes = (_EQUIVALENT,) * (kind == marks.EQUIVALENT)
    section = Section(tuple(rectangles), units, fy, only_axis, Path(path), notes=notes)
    if not positions and (fy or not grades):
        return section
    parts = (
        placed_plates(table, rows, rectangles, centres, units)
        if positions
        else stacked_plates(section)
    )
    if grades and not fy:
        solid = (grade for grade, r in zip(grades, rectangles, strict=True) if r.width and r.height)
        parts = [
            replace(p, fy=None if p.is_hole else grade)
            for p, grade in zip(parts, solid, strict=True)
        ]
    try:
        placed = replace(of_parts(parts, units), fy=fy, source=Path(path), usual_axis=axis)
        centred = () if positions else ("The plates are taken as centred on one vertical line.",)
        return placed if fy else replace(with_grades(placed), notes=centred)
    except SectionError as error:
        raise SectionError(f"{path}: {error}") from None


def _with_units(table: Table, column: int, by_row: dict[int, Length]) -> list[Length]:
    """A unit may stand in the cell, in its format, beside it, under the header or in it."""
    of_column = unit_alone(table.under_header(column))
    of_column = of_column or read_header(table.headers.get(column)).unit
    found = []
    for row, length in by_row.items():
        beside = table.beside(row, "unit")
        if beside is not None and not unit_alone(beside):
            raise InputError(f"{length.place}: {beside!r} beside it is not a unit of length")
        shown = re.sub(
            r'[^"]*"([^"]*)".*|.*?((\\.)+).*', r"\1\2", table.rows[row][column].number_format
        )
        own = length.unit or unit_alone(shown.replace("\\", "")) or unit_alone(beside)
        found.append(length._replace(unit=own or of_column))
    return found


def _warn_of_other_units(table: Table, units: str) -> None:
    """A title or a note may be about the sizes or about something else, so it settles nothing."""
    for row, cells in table.rows.items():
        for column, cell in cells.items() if row != table.header_row else ():
            words = re.findall(
                r"(?:[(\[]|\bin |units?:? )([a-z]+)\b|\b(inches)", lengths.tidy(str(cell.value))
            )
            for unit in {lengths.UNIT_WORDS.get(a or b) for a, b in words} - {None, units}:
                warn(
                    f"{table.place(row, column)} mentions the unit {unit!r}, but the sizes were"
                    f" read as {units}. State their unit in the header, as in b ({unit})."
                )
                return
