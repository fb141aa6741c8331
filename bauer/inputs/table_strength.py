"""The yield strength that a table or one of our workbooks gives."""

import re

from bauer.engine.properties import yield_strength
from bauer.errors import SectionError, warn
from bauer.inputs.cell_values import column_lengths, current_values
from bauer.inputs.find_table import Table
from bauer.inputs.lengths import tidy
from bauer.spreadsheet import marks
from bauer.units import SYSTEMS

OWN_GRADES = "Each plate has its own fy, on the sheet Plates."


def read_yield_strengths(
    table: Table, rows: list[int], mark: str | None, table_units: str, units: str
) -> list[float]:
    """None, one, or one for each row, in the stress unit of `units`.

    A bare number is in that of `table_units`.
    """
    if table.is_ours and "fy" not in table.other_columns:
        if any(tidy(OWN_GRADES) in table.texts(row) for row in table.rows):
            warn(
                f"{table.book.path}: its grades were not read, because the rows of {table.sheet}"
                " do not say which grade they are in. For moments, use the file it was made from."
            )
            return []
        row, column, label = _labelled_cell(table)
        rows, labels = [row], [label]
    else:
        column = table.other_columns.get("fy", 0)
        labels = [str(table.under_header(column)), str(table.headers.get(column))]
    values = current_values(table, [(row, column) for row in rows])
    if not set(values.values()) - {None, ""}:
        return []
    of_column = next(filter(None, (_split_unit(label)[1] for label in labels)), table_units)
    split = {cell: _split_unit(value) for cell, value in values.items()}
    numbers = {cell: number for cell, (number, _) in split.items()}
    strengths = []
    for row, given in column_lengths(table, numbers, column, "yield strength", mark).items():
        own = SYSTEMS[split[row, column][1] or of_column]
        try:
            strengths.append(
                yield_strength(given.value) * (own.megapascals / SYSTEMS[units].megapascals)
            )
        except SectionError as error:
            raise SectionError(f"{given.place}: {error}") from None
    return strengths


def _split_unit(value: object) -> tuple[object, str | None]:
    """What is left of a cell without its stress unit, and that unit's system."""
    match = isinstance(value, str) and re.search(r"(mpa|n/mm2|ksi)[)\]]?$", tidy(value))
    if not match:
        return value, None
    return match.string[: match.start()], "in" if match[1] == "ksi" else "mm"


def _labelled_cell(table: Table) -> tuple[int, int, str]:
    for row, cells in table.rows.items():
        for column, cell in cells.items() if row < table.header_row else ():
            if tidy(str(cell.value)).startswith(marks.FY_LABEL.lower()):
                return row, column + 1, str(cell.value)
    warn(f"{table.book.path}: fy was not read, because its label has been changed.")
    return 0, 0, ""
