"""Plates placed by a table's x and y columns."""

from collections.abc import Sequence
from dataclasses import replace

from bauer.errors import InputError, SectionError
from bauer.inputs.table.find import Table
from bauer.section.bands import Rectangle
from bauer.section.parts import Part, plate
from bauer.sizes import coordinate
from bauer.typed.lengths import Length, tidy
from bauer.units import convert_length

IS_HOLE = {
    **dict.fromkeys(("yes", "y", "x", "1", "1.0", "true", "hole"), True),
    **dict.fromkeys(("no", "n", "0", "0.0", "false", "-", "none", ""), False),
}


def position_columns(table: Table) -> tuple[int, ...]:
    """The columns of x and y, or none unless the table has both."""
    roles = [(column.header.plain, index) for index, column in table.columns.items()]
    xs, ys = ([column for role, column in roles if role == wanted] for wanted in "xy")
    if xs and ys and (second := xs[1:] + ys[1:]):
        place = table.place(table.header_row, second[0])
        raise InputError(
            f"{place}: the column {table.columns[second[0]].called} is a second x or y. Keep one"
        )
    return (xs[0], ys[0]) if xs and ys else ()


def placed_plates(
    table: Table,
    rows: Sequence[int],
    rectangles: Sequence[Rectangle],
    centres: Sequence[Sequence[Length]],
    units: str,
) -> list[Part]:
    parts = []
    for row, (b, h, name), *centre in zip(rows, rectangles, *centres, strict=True):
        said = tidy(str(table.beside(row, "hole") or ""))
        if said not in IS_HOLE:
            place = table.place(row, table.roles["hole"].index)
            raise InputError(f"{place}: {said!r} does not say if this is a hole. Write yes or no")
        if b and h:
            x, y = (_converted(length, units) for length in centre)
            part = plate(b, h, name or f"{'row' if table.sheet else 'line'} {row}").moved(x, y)
            parts.append(replace(part, is_hole=IS_HOLE[said]))
    return parts


def _converted(length: Length, units: str) -> float:
    try:
        return convert_length(coordinate(length.value, "position"), length.unit or units, units)
    except SectionError as error:
        raise SectionError(f"{length.place}: {error}") from None
