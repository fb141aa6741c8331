"""What a workbook that bauer wrote holds besides its table: a title block, and rolled shapes."""

import math
from collections.abc import Iterator
from dataclasses import replace

from bauer import shapes
from bauer.catalogue.lookup import named
from bauer.errors import BauerError, InputError
from bauer.inputs.table.find import Table, sheets_of
from bauer.inputs.table.values import current_values, length_of
from bauer.section.parts import Part
from bauer.section.section import Section
from bauer.spreadsheet import marks

_TITLE_ROWS = 4
_LABELS, _VALUES = 2, 3  # the columns of a rolled shape's sizes
_KEYS = {
    f"{marks.SIZE_SYMBOLS.get(key, key)} =": key for key in (*marks.SIZE_TITLES, "x", "y", "fy")
}


def calculation_of(table: Table) -> Table:
    """The sheet with the title block and fy, for a table on any sheet."""
    if table.stamp and table.stamp.kind != marks.PLATES:
        return table
    sheets = (Table(table.book, name, rows) for name, rows in sheets_of(table.book, None).items())
    return next((s for s in sheets if s.stamp and s.stamp.kind != marks.PLATES), table)


def titles_in(table: Table) -> dict[str, str]:
    """The title block's entries, each of which stands to the right of its label."""
    sheet, found = calculation_of(table), {}
    for row in list(sheet.rows)[:_TITLE_ROWS]:
        for column, cell in sheet.rows[row].items():
            name, entry = str(cell.value).lower().strip(": "), sheet.value(row, column + 1)
            if name in marks.TITLE_CELLS and entry not in (None, ""):
                text = str(entry)
                found[name] = text.removesuffix(".0") if isinstance(entry, float) else text
    return found


def shapes_in(table: Table, units: str) -> Iterator[Part]:
    for row in table.rows:
        if title := marks.read_shape_title(str(table.value(row, 1))):
            kind, (turns, is_mirrored) = title
            sizes = _sizes_under(table, row)
            try:
                x, y, fy = sizes.pop("x"), sizes.pop("y"), sizes.pop("fy", None)
                section: Section = getattr(shapes, kind)(**sizes, units=units)
            except (KeyError, TypeError, AttributeError):
                raise InputError(
                    f"{table.place(row, 1)}: a line of this shape is missing"
                ) from None
            except BauerError as error:
                raise InputError(f"{table.place(row, 1)}: {error}") from None
            section = _as_listed(section, str(table.value(row + 1, _VALUES) or ""))
            section = (section.mirrored() if is_mirrored else section).rotated(90 * turns)
            yield replace(section.parts[0].moved(x, y, is_attached=True), fy=fy)


def _sizes_under(table: Table, first: int) -> dict[str, float]:
    rows = {}
    for row in range(first + 2, first + 2 + len(_KEYS)):
        if row not in table.rows:
            break
        if key := _KEYS.get(str(table.value(row, _LABELS))):
            rows[key] = row
    values = current_values(table, [(row, _VALUES) for row in rows.values()])
    return {
        key: length_of(
            values[row, _VALUES], table.place(row, _VALUES), key, None, trust_points=True
        ).value
        for key, row in rows.items()
    }


def _as_listed(section: Section, name: str) -> Section:
    """The catalogue's shape of that name, if the sizes on the sheet have not been edited."""
    [part] = section.parts
    for entry in named(name):
        its = entry.section().converted(section.units).parts[0]
        if its.dimensions.keys() == part.dimensions.keys() and all(
            math.isclose(size, part.dimensions[key]) for key, size in its.dimensions.items()
        ):
            return replace(section, parts=(its,))
    return section
