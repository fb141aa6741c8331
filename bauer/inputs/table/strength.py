"""The yield strength that a table or one of our workbooks gives."""

import re

from bauer.amounts import Amount, yield_strength
from bauer.errors import BauerError, InputError, warn
from bauer.inputs.headers import stress_unit
from bauer.inputs.table.find import Table
from bauer.inputs.table.values import current_values, length_of
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import ErrorValue
from bauer.steel_grades import Strength, grade_named, strength_given
from bauer.typed.lengths import mark_of, tidy
from bauer.units import SYSTEMS

_BELOW_THE_INPUTS = 20  # a row of our sheet
_NUMBER_AND_UNIT = re.compile(
    r"""(?:'|=")?([-+]?[\d.,' ]{1,40}?(?:e[-+]?\d+)?) ?([a-df-z].*?)?"?"""
)


def read_yield_strengths(
    table: Table, rows: list[int], mark: str | None, table_units: str, units: str
) -> list[Strength]:
    """No strength, one for the whole table, or one for each row, in the stress unit of `units`.

    A bare number is read in the stress unit of `table_units`.
    """
    role = "grade" if "grade" in table.roles and "fy" not in table.roles else "fy"
    if table.is_ours and "fy" not in table.roles:
        texts = (text for row in table.rows for text in table.texts(row))
        if any(text.startswith(tidy(marks.OWN_GRADES)) for text in texts):
            warn(
                f"{table.book.path}: its grades were not read, because the rows of {table.sheet}"
                " do not say which grade they are in. For moments, use the file it was made from."
            )
            return []
        row, column = _labelled_cell(table)
        rows, unit = [row], stress_unit(table.value(row, column - 1))
    else:
        column = table.roles[role].index if role in table.roles else 0
        unit = table.roles[role].header.stress if column else None
    values = current_values(table, [(row, column) for row in rows])
    if not set(values.values()) - {None, ""}:
        return []
    unit = unit or SYSTEMS[table_units].stress
    mark = mark or mark_of(value for value in values.values() if isinstance(value, str))
    strengths = []
    for cell, value in values.items():
        try:
            amount = strength_in(value, unit, mark, table_units if role == "grade" else None)
            # Our sheet's formulas need a number.
            strengths.append((yield_strength if table.is_ours else strength_given)(amount, units))
        except BauerError as error:
            if role == "fy":
                reason = str(error).removeprefix(": ")
                raise type(error)(f"{table.place(*cell)}: {reason}") from None
            warn(
                f"{table.place(*cell)}: bauer does not know this grade, so the column was not used."
            )
            return []
    return strengths


def strength_in(
    value: object, unit: str | None, mark: str | None, of_grades: str | None = None
) -> Amount:
    """A cell's yield strength or grade. A bare number is in `unit`, or else stays bare.

    In a column of grades, of a table in the units `of_grades`, a number must be one that steel has.
    """
    if isinstance(value, str) and not isinstance(value, ErrorValue) and value.strip():
        if grade_named(value):
            return value.strip()
        if not (typed := _NUMBER_AND_UNIT.fullmatch(tidy(value))):
            return yield_strength(value)  # for its message
        value, unit = typed[1], typed[2] or unit
    number = yield_strength(length_of(value, "", "yield strength", mark, trust_points=True).value)
    amount = f"{number:.15g} {unit}" if unit else number
    strength = yield_strength(amount, of_grades or "mm")
    if of_grades:
        lowest, highest = SYSTEMS[of_grades].steel_strengths
        if not lowest <= strength <= highest:
            raise InputError(f"{value} is no yield strength")
    return amount


def _labelled_cell(table: Table) -> tuple[int, int]:
    """The row and column of fy on our sheet; or (0, 0), which is always empty."""
    for row, cells in table.rows.items():
        if row >= (table.header_row or _BELOW_THE_INPUTS):
            break
        for column, cell in cells.items():
            if tidy(str(cell.value)).startswith(marks.FY_LABEL.lower()):
                return row, column + 1
    warn(f"{table.book.path}: fy was not read, because its label has been changed.")
    return 0, 0
