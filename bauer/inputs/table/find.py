"""Find the one table of rectangles in a file: its sheet, its header and its columns."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from bauer.errors import InputError, warn
from bauer.inputs.columns import SAMPLE, Choices, Column, columns_of
from bauer.inputs.header_rows import HeaderRows, header_rows
from bauer.inputs.headers import read_header, unit_alone
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Address, Book, Cell, column_letters
from bauer.typed.lengths import is_length, tidy

Rows = dict[int, dict[int, Cell]]
_NO_HEADER = HeaderRows(0, 0, 0, {}, {})
_MOST_ROWS_TO_SIZES = 30  # from a header that the user named


@dataclass(frozen=True)
class Table:
    book: Book
    sheet: str
    rows: Rows  # the whole sheet
    header: HeaderRows = _NO_HEADER
    width_column: int = 0
    height_column: int = 0
    choices: Choices = field(default_factory=Choices)

    @property
    def header_row(self) -> int:
        return self.header.row

    @property
    def size_columns(self) -> tuple[int, int]:
        return self.width_column, self.height_column

    @cached_property
    def columns(self) -> dict[int, Column]:
        below = [cells for row, cells in self.rows.items() if row > self.header.last]

        def entries(column: int) -> list[object]:
            return [cells[column].value for cells in below if column in cells][:SAMPLE]

        indices = sorted({*self.header.labels, *(column for cells in below for column in cells)})
        return {c.index: c for c in columns_of(self.header, indices, entries, self.choices)}

    @cached_property
    def roles(self) -> dict[str, Column]:
        """The first column for each role besides the sizes."""
        others = (c for c in reversed(self.columns.values()) if c.index not in self.size_columns)
        return {column.header.plain: column for column in others}

    def beside(self, row: int, role: str) -> object:
        return self.value(row, self.roles[role].index) if role in self.roles else None

    def place(self, row: int, column: int) -> str:
        return self.book.place(Address(self.sheet, row, column))

    def value(self, row: int, column: int) -> object:
        return self.rows.get(row, {}).get(column, Cell(None)).value

    def holds_size(self, row: int) -> bool:
        return any(_is_size(self.rows.get(row, {}).get(column)) for column in self.size_columns)

    def texts(self, row: int) -> list[str]:
        return [tidy(cell.value) for cell in self.rows[row].values() if isinstance(cell.value, str)]

    @cached_property
    def stamp(self) -> marks.Stamp | None:
        return marks.find_stamp(cell.value for row in self.rows.values() for cell in row.values())

    @property
    def is_ours(self) -> bool:
        return self.stamp is not None


def find_table(book: Book, sheet: str | None, choices: Choices) -> Table:
    sheets, columns = sheets_of(book, sheet), choices.sizes
    ours = {name: rows for name, rows in sheets.items() if Table(book, name, rows).is_ours}
    sheets = ours or sheets
    tables = [t for name, rows in sheets.items() for t in _headed(book, name, rows, choices)]
    tables = [t for t in tables if t.stamp and t.stamp.kind == marks.PLATES] or tables
    if [t.stamp and t.stamp.axis for t in tables] == ["x", "y"]:  # the second is cut from the first
        del tables[1]
    tables = tables or [
        t for name, rows in sheets.items() for t in _bare(book, name, rows, choices)
    ]
    if not tables and columns:
        raise InputError(f"{book.path} has no columns of sizes called {' and '.join(columns)}")
    if not tables:
        raise InputError(
            f"{book.path}: no table of rectangles was found. Head two columns b and h,"
            " or name them, as in --columns C,D"
        )
    first, *others = tables
    if others:
        other = others[0]
        remedy = "Choose with --sheet" if other.sheet != first.sheet else "Keep one to a sheet"
        here, there = (t.place(t.header_row or 1, t.width_column) for t in (first, other))
        raise InputError(f"{here} starts a table of rectangles, and so does {there}. {remedy}")
    if not first.header_row and not columns:
        warn(f"{book.path} has no header: its two columns were read as width, then height.")
    return first if first.is_ours else _with_merged_cells(first)


def merged_down(book: Book, sheet: str, rows: list[int]) -> dict[tuple[int, int], int]:
    """For each (row, column) that a merged cell reaches down to, the row that holds its value."""
    tops = {}
    for area in book.merged:
        covered = rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]
        if area.sheet == sheet and covered[:1] == [area.top]:
            tops.update({(row, area.left): area.top for row in covered[1:]})
    return tops


def _with_merged_cells(table: Table) -> Table:
    book, sheet, rows = table.book, table.sheet, table.rows
    below = [row for row in rows if row > table.header_row]
    for (row, column), top in merged_down(book, sheet, below).items():
        if column in rows[top]:  # with its formula too, which reads the same cells from anywhere
            book.cells[Address(sheet, row, column)] = rows[row][column] = rows[top][column]
    return table


def sheets_of(book: Book, wanted: str | None) -> dict[str, Rows]:
    names = [n for n in book.sheets if wanted is None or n.casefold() == wanted.casefold()]
    if not names:
        present = ", ".join(book.sheets) or "none, being a text file"
        raise InputError(f"{book.path} has no sheet called {wanted!r}. It has {present}")
    sheets: dict[str, Rows] = {name: {} for name in names}
    for (name, row, column), cell in sorted(book.cells.items()):
        if name in sheets and (cell.formula or tidy(str(cell.value))):
            sheets[name].setdefault(row, {})[column] = cell
    return sheets


def _headed(book: Book, sheet: str, rows: Rows, choices: Choices) -> Iterator[Table]:
    lines = {row: {c: cell.value for c, cell in cells.items()} for row, cells in rows.items()}
    merged, columns = [area for area in book.merged if area.sheet == sheet], choices.sizes
    for header in header_rows(lines, merged):
        row, labels = header.row, header.labels
        roles = _named_roles(labels, columns) if columns else _headed_roles(header, choices)
        widths, heights = roles.get("width", []), roles.get("depth", [])
        thicknesses = roles.get("thickness", [])
        if not widths or not heights + thicknesses:
            continue
        table = Table(book, sheet, rows, header, widths[0], (heights + thicknesses)[0], choices)
        if table.is_ours and not columns and heights[:1] == [widths[0] + 1]:
            yield table  # whatever else is on the sheet is the user's own work
            return
        following = [r for r in range(row + 1, row + _MOST_ROWS_TO_SIZES) if r in rows]
        if columns and not any(table.holds_size(r) for r in following[:2]):
            continue
        if unclear := thicknesses or widths[1:] or heights[1:]:
            reason = "does not say which way a plate lies" if thicknesses else "is a second choice"
            example = ",".join(map(column_letters, table.size_columns))
            raise InputError(
                f"{table.place(row, unclear[0])}: the column {labels[unclear[0]]!r} {reason}."
                f" Name the horizontal and the vertical size, as in --columns {example}"
            )
        yield table
        if columns:
            return


def _named_roles(labels: dict[int, object], columns: Sequence[str]) -> dict[str, list[int]]:
    """The columns that the user named: by their headers in this row, or else by their letters."""
    headers = {
        column: label.strip()
        for column, label in labels.items()
        if isinstance(label, str) and not is_length(label) and not unit_alone(label)
    }
    # A,B must not find the headers "A" and "b", so capital letters match only as they are.
    fold = str if all(re.fullmatch("[A-Z]{1,2}", name) for name in columns) else tidy
    spellings = {c: {fold(h), fold(re.sub(r"\s*[(\[].*", "", h))} for c, h in headers.items()}
    found = [[c for c in headers if fold(name) in spellings[c]] for name in columns]
    if not all(found):
        found = [[c for c in headers if name == column_letters(c)] for name in columns]
    return {"width": found[0], "depth": found[1]}


def _headed_roles(header: HeaderRows, choices: Choices) -> dict[str, list[int]]:
    roles: dict[str, list[int]] = {}
    if choices.mapped or any(read_header(label).what for label in header.labels.values()):
        for column in columns_of(header, header.labels, lambda _: (), choices):
            roles.setdefault(column.header.plain, []).append(column.index)
    return roles


def _bare(book: Book, sheet: str, rows: Rows, choices: Choices) -> Iterator[Table]:
    """A table with no header: two columns of sizes alone, or two that the user gave by letter."""
    used = sorted({column for cells in rows.values() for column in cells})
    if columns := choices.sizes:
        by_letter = {column_letters(column): column for column in used}
        used = [by_letter[name] for name in columns if name in by_letter]
    if len(used) == 2:
        table = Table(book, sheet, rows, _NO_HEADER, used[0], used[1], choices)
        if columns or all(table.holds_size(row) for row in rows):
            yield table


def _is_size(cell: Cell | None) -> bool:
    if cell is None:
        return False
    if isinstance(cell.value, str) and not cell.formula:
        return is_length(cell.value)
    return not isinstance(cell.value, str)
