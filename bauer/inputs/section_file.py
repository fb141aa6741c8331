"""A section from a table in a file, or from a workbook that bauer wrote."""

from collections.abc import Sequence
from pathlib import Path

from bauer.engine.properties import yield_strength
from bauer.errors import InputError, SectionError, warn
from bauer.files import PathLike
from bauer.inputs import lengths
from bauer.inputs.cell_values import column_lengths, current_values
from bauer.inputs.find_table import Table, find_table, rectangle_rows
from bauer.inputs.headers import read_header, unit_alone
from bauer.inputs.lengths import Length
from bauer.section.stack import Section
from bauer.spreadsheet import marks
from bauer.spreadsheet.load import load
from bauer.units import SYSTEMS


def read_section(
    path: PathLike,
    *,
    units: str | None = None,
    sheet: str | None = None,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
) -> Section:
    """Read rectangles, top to bottom, from a CSV or .xlsx table or a workbook that bauer wrote.

    `units` ("mm" or "in") is that of sizes with no stated unit, and of the section returned.
    The rest settle an ambiguous file: `sheet` by name, `columns` as the width's and the height's
    headers or column letters, and `decimal` as "point" or "comma".
    """
    if columns is not None and (
        isinstance(columns, str) or not len(columns) == len({*columns}) == 2
    ):
        raise InputError("name two columns, the width's and then the height's, as in --columns C,D")
    mark = lengths.decimal_mark(decimal)
    table = find_table(load(Path(path)), sheet, columns)
    if table.stamp and table.stamp.format > marks.FORMAT:
        raise InputError(f"{path} was written by a later version of bauer. Upgrade to read it")
    rows = rectangle_rows(table)
    values = current_values(table, [(row, c) for row in rows for c in table.size_columns])
    # A formula may leave a spare row looking blank.
    rows = [row for row in rows if {values[row, c] for c in table.size_columns} - {None, ""}]
    values = {(row, c): values[row, c] for row in rows for c in table.size_columns}
    if not table.is_ours:
        _check_other_columns(table, rows, told=bool(columns))

    widths, heights = (
        _with_units(table, column, column_lengths(table, values, column, what, mark))
        for column, what in zip(table.size_columns, ("width", "height"), strict=True)
    )
    units = lengths.settle_units(widths + heights, units)
    names = [str(table.beside(row, "name") or "").strip() for row in rows]
    rectangles = [lengths.rectangle_in(units, *r) for r in zip(widths, heights, names, strict=True)]
    fy = _yield_strength(table, rows, mark, lengths.system_of(widths) or units, units)
    axis = table.stamp.axis if table.stamp else "x"
    return Section(tuple(rectangles), units, fy, axis, Path(path))


def _with_units(table: Table, column: int, by_row: dict[int, Length]) -> list[Length]:
    """A unit may stand in the cell, beside it, under the header or in it."""
    under_header = next((r for r in table.rows if r > table.header_row), 0)
    of_column = unit_alone(table.value(under_header, column))
    of_column = of_column or read_header(table.headers.get(column)).unit
    found = []
    for row, length in by_row.items():
        beside = table.beside(row, "unit")
        if beside is not None and not unit_alone(beside):
            raise InputError(f"{length.place}: {beside!r} beside it is not a unit of length")
        found.append(length._replace(unit=length.unit or unit_alone(beside) or of_column))
    return found


def _check_other_columns(table: Table, rows: list[int], told: bool) -> None:
    """Refuse a table whose other columns would make it more than a plain stack."""
    headers, unused = table.headers, []
    for column in sorted({c for row in rows for c in table.rows[row]} - {*table.size_columns}):
        role, place = read_header(headers.get(column)).role, table.place(table.header_row, column)
        filled = [row for row in rows if column in table.rows[row]]
        entries = {lengths.tidy(str(table.value(row, column))) for row in filled}
        if role == "section" and len(entries) > 1:
            raise InputError(
                f"{place}: the table holds {len(entries)} sections. Keep one to a file"
            )
        singles = role == "count" and entries <= {"1", "1.0"}
        if told or singles or role in ("name", "unit", "fy", "section"):
            continue
        if role in ("position", "count"):
            raise InputError(
                f"{place}: the column {headers[column]!r} cannot be used, because bauer stacks one"
                " full-width rectangle a row. To leave it out, name the sizes with --columns"
            )
        if column not in headers and table.book.delimiter == "," and column > max(headers):
            raise InputError(
                f"{table.place(filled[0], column)}: the line has more values than the header."
                " If these are decimal commas, separate the columns with semicolons"
            )
        unused.append(repr(headers[column]) if column in headers else "one with no header")
    if unused:
        warn(f"{table.book.path}: these columns were not used: {', '.join(unused)}.")


def _yield_strength(
    table: Table, rows: list[int], mark: str | None, table_units: str, units: str
) -> float | None:
    if table.is_ours:
        labels = (
            (row, column, str(cell.value))
            for row, cells in table.rows.items()
            for column, cell in cells.items()
            if row < table.header_row
            and lengths.tidy(str(cell.value)).startswith(marks.FY_LABEL.lower())
        )
        row, column, label = next(labels, (0, 0, ""))
        if not label:
            warn(f"{table.book.path}: fy was not read, because its label has been changed.")
        column, rows = column + 1, [row]
    else:
        column = table.other_columns.get("fy", 0)
        label = str(table.headers.get(column))
    values = current_values(table, [(row, column) for row in rows])
    if not set(values.values()) - {None, ""}:
        return None
    first, *others = column_lengths(table, values, column, "yield strength", mark).values()
    for other in others:
        if other.value != first.value:
            raise InputError(
                f"{other.place}: fy differs from row to row, and bauer takes one grade"
            )
    own = read_header(label).unit or table_units
    try:
        return yield_strength(first.value) * (SYSTEMS[own].megapascals / SYSTEMS[units].megapascals)
    except SectionError as error:
        raise SectionError(f"{first.place}: {error}") from None
