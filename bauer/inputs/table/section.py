"""The section that a table of rectangles describes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from bauer.errors import InputError, SectionError, warn
from bauer.inputs.columns import listing
from bauer.inputs.headers import STRENGTHS, unit_alone
from bauer.inputs.table.doubts import check_names, check_other_columns
from bauer.inputs.table.find import Table
from bauer.inputs.table.own_workbook import calculation_of, shapes_in
from bauer.inputs.table.places import placed_plates, position_columns
from bauer.inputs.table.rows import check_last_row, rectangle_rows
from bauer.inputs.table.strength import read_yield_strengths
from bauer.inputs.table.values import column_lengths, current_values, unit_shown
from bauer.section.bands import Rectangle
from bauer.section.section import Section, of_parts, with_grades, with_strengths
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Cell
from bauer.steel_grades import Strength
from bauer.typed import lengths
from bauer.typed.lengths import Length

_WHAT = ("width", "height", "position x", "position y")
_CENTRED = "The plates are taken as centred on one vertical line."
_UNIT_MENTIONED = re.compile(r"(?:[(\[]|\bin |units?:? )([a-z]+)\b|\b(inches)")
_EQUIVALENT = (
    "The workbook's rows stand for tapers and arcs, so these results are close, not exact."
)


def section_of_table(table: Table, told_units: str | None, mark: str | None) -> Section:
    path, stamp = table.book.path, table.stamp
    table.choices.refuse_unmatched(list(table.columns.values()), path)
    if stamp and stamp.format > marks.FORMAT:
        raise InputError(f"{path} was written by a later version of bauer. Upgrade to read it")
    rows, (widths, heights, *centres) = _read_lengths(table, mark)
    if not centres:
        check_last_row(table, max(rows, default=0), widths, heights)
    units = lengths.settle_units(list(chain(widths, heights, *centres)), told_units)
    if stamp and stamp.format > 1 and stamp.kind == marks.PLATES:
        own = _of_own_parts(table, rows, (widths, heights, *centres), mark)
        return replace(own, usual_axis=stamp.axis).converted(told_units or own.units)
    if not told_units and not lengths.system_of(widths + heights):
        _warn_of_other_units(table, units)
    rectangles = _rectangles(table, rows, widths, heights, units)
    if not table.is_ours:
        check_names(table, rows, rectangles, is_stack=not centres)
    grades = read_yield_strengths(table, rows, mark, lengths.system_of(widths) or units, units)
    _, axis, kind = stamp or marks.Stamp(marks.FORMAT, "x", "")
    section = Section(
        tuple(rectangles),
        units,
        only_axis=axis if axis == "y" or kind in (marks.CUT, marks.EQUIVALENT) else None,
        source=path,
        notes=(_EQUIVALENT,) if kind == marks.EQUIVALENT else (),
        read_from="" if table.is_ours else _listing(table, bool(grades)),
    )
    try:
        if centres:
            parts = of_parts(placed_plates(table, rows, rectangles, centres, units), units).parts
            section = replace(section, rectangles=(), parts=parts, usual_axis=axis)
        return _graded(section, rectangles, grades, is_stack=not centres)
    except SectionError as error:
        raise SectionError(f"{path}: {error}") from None


def _read_lengths(table: Table, mark: str | None) -> tuple[list[int], list[list[Length]]]:
    """The rows that hold rectangles; and their widths, their heights, and any x and y."""
    sizes, rows = table.size_columns, rectangle_rows(table)
    values = current_values(table, [(row, c) for row in rows for c in sizes])
    rows = [row for row in rows if not _is_spare(table, row, [values[row, c] for c in sizes])]
    values = {(row, c): values[row, c] for row in rows for c in sizes}
    positions = position_columns(table)
    values |= current_values(table, [(row, c) for row in rows for c in positions])
    if not table.is_ours:
        check_other_columns(table, rows, is_placed=bool(positions))
    return rows, [
        _with_units(table, column, column_lengths(table, values, column, what, mark))
        for column, what in zip((*sizes, *positions), _WHAT, strict=False)
    ]


def _is_spare(table: Table, row: int, sizes: list[object]) -> bool:
    """Formulas leave a spare row blank; or as 0 × 0, where ours cut the rows from plates."""
    is_cut = table.is_ours and table.rows[row].get(table.height_column, Cell(None)).formula
    return set(sizes) <= {None, ""} or bool(is_cut and set(sizes) == {0})


def _rectangles(
    table: Table, rows: list[int], widths: Sequence[Length], heights: Sequence[Length], units: str
) -> list[Rectangle]:
    return [
        lengths.rectangle_in(units, width, height, str(table.beside(row, "name") or "").strip())
        for row, width, height in zip(rows, widths, heights, strict=True)
    ]


def _graded(
    section: Section, rectangles: list[Rectangle], grades: list[Strength], is_stack: bool
) -> Section:
    if not grades:
        return section
    if len(set(grades)) == 1 and isinstance(grades[0], float):
        return replace(section, fy=grades[0])
    solid = [grade for grade, r in zip(grades, rectangles, strict=True) if r.width and r.height]
    graded = with_strengths(section, solid)
    if is_stack and graded.parts != section.parts:  # the grades have made it placed plates
        return replace(graded, notes=(*graded.notes, _CENTRED))
    return graded


def _of_own_parts(
    table: Table, rows: list[int], columns: Sequence[Sequence[Length]], mark: str | None
) -> Section:
    """From the sheet that lists the plates, and any rolled shapes above them."""
    widths, heights, *centres = columns
    units, path = table.columns[table.width_column].header.unit or "mm", table.book.path
    rectangles = _rectangles(table, rows, widths, heights, units)
    plates = placed_plates(table, rows, rectangles, centres, units)
    fy = None
    if "fy" in table.roles:
        solid = [row for row, r in zip(rows, rectangles, strict=True) if r.width and r.height]
        grades = read_yield_strengths(table, solid, mark, units, units)
        numbers = (grade for grade in grades if isinstance(grade, float))
        plates = [replace(p, fy=each) for p, each in zip(plates, numbers, strict=False)] or plates
    else:
        fy = next(iter(read_yield_strengths(calculation_of(table), [], mark, units, units)), None)
    try:
        section = with_grades(of_parts([*shapes_in(table, units), *plates], units))
    except SectionError as error:
        raise SectionError(f"{path}: {error}") from None
    return replace(section, fy=section.fy or fy, source=path)  # type: ignore[arg-type]


def _listing(table: Table, has_grades: bool) -> str:
    roles = ("name", "unit", "x", "y", "hole", *(STRENGTHS if has_grades else ()))
    sizes = zip(("width", "height"), table.size_columns, strict=True)
    used = {"part" if r == "name" else r: table.roles[r] for r in roles if r in table.roles}
    return listing(used | {role: table.columns[index] for role, index in sizes})


def _with_units(table: Table, column: int, by_row: dict[int, Length]) -> list[Length]:
    """A unit may stand in the cell, in its format, beside it, under the header or in it."""
    of_column = table.columns[column].header.unit
    found = []
    for row, length in by_row.items():
        beside = table.beside(row, "unit")
        if beside is not None and not unit_alone(beside):
            raise InputError(f"{length.place}: {beside!r} beside it is not a unit of length")
        own = length.unit or unit_shown(table.rows[row][column].number_format) or unit_alone(beside)
        found.append(length._replace(unit=own or of_column))
    return found


def _warn_of_other_units(table: Table, units: str) -> None:
    """A title or a note may be about the sizes or about something else, so it settles nothing."""
    for row, cells in table.rows.items():
        if table.header.first <= row <= table.header.last:
            continue
        for column, cell in cells.items():
            words = _UNIT_MENTIONED.findall(lengths.tidy(str(cell.value)))
            mentioned = (lengths.UNIT_WORDS.get(a or b) for a, b in words)
            if unit := next((unit for unit in mentioned if unit not in (None, units)), None):
                warn(
                    f"{table.place(row, column)} mentions the unit {unit!r}, but the sizes were"
                    f" read as {units}. State their unit in the header, as in b ({unit})."
                )
                return
