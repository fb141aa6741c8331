"""Which rows of a table hold rectangles. Any other row is harmless or is pointed out."""

import math
import re
from collections.abc import Iterable, Sequence

from bauer.errors import InputError, warn
from bauer.inputs.table.find import Table
from bauer.spreadsheet import marks
from bauer.typed.lengths import Length, tidy
from bauer.vocabulary import pattern


def rectangle_rows(table: Table) -> list[int]:
    below = [row for row in table.rows if row > table.header.last]
    sized = [row for row in below if table.holds_size(row)] or [0]
    chosen = []
    for row in below:
        texts = table.texts(row)
        filled = [column for column in table.size_columns if column in table.rows[row]]
        place = table.place(row, (filled or list(table.rows[row]))[0])
        if any(text.startswith(tidy(marks.TABLE_END)) for text in texts):
            # Our results follow after one row, and below them may be the user's own work.
            _refuse_sizes(table, (row, row + 1), "the end of the table")
            break
        if table.is_ours:
            if filled:
                chosen.append(row)
        elif _says_total(table, row) or _sums_the_rows_above(table, row):
            _refuse_sizes(table, (r for r in below if r > row), "the total")
            warn(f"{place}: this row was taken as a total, not as a rectangle.")
            break
        elif table.holds_size(row):
            chosen.append(row)
        elif (texts and pattern("note_row").match(texts[0])) or (
            not table.header_row and row < sized[0]
        ):
            continue
        elif filled and not (row > sized[-1] and _is_prose(table, row)):
            chosen.append(row)  # to be refused by the name of its cell
        else:
            warn(f"{place}: this row has no sizes and was passed over.")
    return chosen


def check_last_row(
    table: Table, row: int, widths: Sequence[Length], heights: Sequence[Length]
) -> None:
    """A last row may hold the sum of the heights, beside the sum of the widths or the greatest."""
    if table.is_ours or len(widths) < 3:
        return
    (*bs, b), (*hs, h) = ([length.value for length in column] for column in (widths, heights))
    is_overall = len(bs) > 2 and math.isclose(b, max(bs)) and min(bs) < b
    if not math.isclose(h, sum(hs)) or not (is_overall or math.isclose(b, sum(bs))):
        return
    said = f"{widths[-1].place}: this row is {'the overall size' if is_overall else 'the sum'}"
    if not table.beside(row, "name"):
        raise InputError(
            f"{said} of those above it. If it is a total, delete it; if it is a plate, give it a"
            " name in a column headed part"
        )
    warn(f"{said} of those above it, and was taken as a plate. If it is a total, delete it.")


def _says_total(table: Table, row: int) -> bool:
    """Not in a remark such as "total length 12 m", which stands after the sizes."""
    for column, cell in table.rows[row].items():
        text = tidy(cell.value) if isinstance(cell.value, str) else ""
        is_name = column <= max(table.size_columns) or table.columns[column].header.plain == "name"
        total = pattern("total_row")
        if total.match(text) if is_name else total.fullmatch(text.rstrip(":")):
            return True
    return False


def _sums_the_rows_above(table: Table, row: int) -> bool:
    formulas = (table.rows[row][c].formula for c in table.size_columns if c in table.rows[row])
    summing = r"=(SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\2\$?(\d+)\)"
    matches = (re.fullmatch(summing, formula or "") for formula in formulas)
    return any(match and row - 3 <= int(match[3]) < row for match in matches)


def _is_prose(table: Table, row: int) -> bool:
    entries = [tidy(str(table.value(row, column) or "")) for column in table.size_columns]
    if any(entry[:1].isdigit() for entry in entries):
        return False
    stands_apart = row - 1 not in table.rows and len(table.rows[row]) == 1
    return stands_apart or any(len(entry.split()) > 2 for entry in entries)


def _refuse_sizes(table: Table, rows: Iterable[int], end: str) -> None:
    if row := next(filter(table.holds_size, rows), None):
        place = table.place(row, table.width_column)
        raise InputError(f"{place}: there are sizes below {end}. Move them above it")
