"""The numbers in a table's cells, be they typed, kept as text, or the results of formulas."""

import datetime
import math
import re
from collections.abc import Sequence

from bauer.errors import InputError, warn
from bauer.inputs.headers import unit_alone
from bauer.inputs.table.find import Table
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.typed.lengths import Length, mark_of, parse_length, trusts_points


def current_values(table: Table, cells: Sequence[tuple[int, int]]) -> dict[tuple[int, int], object]:
    """What each (row, column) holds. Formulas are worked out, since a stored value may be stale."""
    values = {cell: table.value(*cell) for cell in cells}
    addresses = [Address(table.sheet, *cell) for cell in cells]
    live = [a for a in addresses if a in table.book.cells and table.book.cells[a].formula]
    if not live:
        return values
    from bauer.spreadsheet.graph import CIRCULAR, Graph

    graph = Graph(table.book)
    for address in live:
        place, stored = table.book.place(address), values[address.row, address.column]
        if blocked := sorted(set(graph.upstream([address])) & graph.obstacles.keys()):
            cause = f"the formula in {blocked[0].cell} {graph.obstacles[blocked[0]]}"
            if stored is None:
                raise InputError(f"{place}: no value is stored, and {cause}")
            if CIRCULAR in cause and not table.book.iterates:
                raise InputError(f"{place}: {cause}")
            warn(f"{place}: its stored value was used, because {cause}.")
            continue
        fresh = values[address.row, address.column] = graph.plain(address)
        reads = graph.reads(address)
        if fresh == 0 and reads and table.book.cells.keys().isdisjoint(reads):
            raise InputError(f"{place}: the formula refers only to empty cells")
        both_numbers = isinstance(stored, int | float) and isinstance(fresh, float)
        if both_numbers and not math.isclose(stored, fresh):  # type: ignore[arg-type]
            warn(
                f"{place}: the file stores {stored}, but the formula gives {fresh}, which was used."
            )
    return values


def column_lengths(
    table: Table, values: dict[tuple[int, int], object], column: int, what: str, mark: str | None
) -> dict[int, Length]:
    """The lengths in one column, by row. Its own numbers settle its decimal mark."""
    cells = {row: value for (row, at), value in values.items() if at == column}
    mark = mark or mark_of(value for value in cells.values() if isinstance(value, str))
    texts = (value for value in values.values() if isinstance(value, str))
    trust_points = trusts_points(texts, table.book.delimiter)
    return {
        row: length_of(value, table.place(row, column), what, mark, trust_points)
        for row, value in cells.items()
    }


def unit_shown(number_format: str) -> str | None:
    """The unit that a format such as 0.00" in" puts after a number."""
    shown = re.sub(r'[^"]*"([^"]*)".*|.*?((\\.)+).*', r"\1\2", number_format)
    return unit_alone(shown.replace("\\", ""))


def length_of(value: object, place: str, what: str, mark: str | None, trust_points: bool) -> Length:
    if value is None or value == "":
        raise InputError(f"{place}: the {what} is missing")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise InputError(
            f"{place}: the {what} is a date or a time. Excel makes a date of a fraction such as"
            " 3/4: set the cell's format to General and type =3/4"
        )
    if isinstance(value, str) and not isinstance(value, ErrorValue):
        return parse_length(value, place, mark, trust_points)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{place}: the {what} is {value}, which is not a number")
    return Length(value, None, place)
