"""A spreadsheet file in memory: only the cells that hold something."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384


class ErrorValue(str):
    """#DIV/0! and its kind, as distinct from text that reads the same."""


class Cell(NamedTuple):
    value: object  # as typed, or as stored beside a formula
    formula: str | None = None
    number_format: str = "General"


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    def steps_to(self, other: "Address") -> int:
        return abs(self.row - other.row) + abs(self.column - other.column)


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def first(self) -> Address:
        return Address(self.sheet, self.top, self.left)

    @property
    def last(self) -> Address:
        return Address(self.sheet, self.bottom, self.right)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1


class NamedTable(NamedTuple):
    """What Excel calls a table: formulas may name its columns."""

    body: Area
    columns: tuple[str, ...]


@dataclass(frozen=True)
class Book:
    path: Path
    sheets: tuple[str, ...]  # a text file has one, with no name
    cells: dict[Address, Cell]
    names: dict[tuple[str, str], str] = field(default_factory=dict)  # by (sheet or "", name)
    tables: dict[str, NamedTable] = field(default_factory=dict)
    delimiter: str | None = None  # of a text file
    iterates: bool = False  # circular references are meant
    shortfall: str = ""  # what could not be read, as a sentence
    merged: tuple[Area, ...] = ()
    last_column: int = LAST_COLUMN  # an .xls ends at IV, so tf1 is a name there
    rounds_as_displayed: bool = False  # Excel's "precision as displayed"
    arrays: dict[Area, str] = field(default_factory=dict)  # each formula, as typed for them all
    is_xlsx: bool = False

    def place(self, address: Address) -> str:
        if address.sheet:
            return f"{self.path}, {address.sheet}!{address.cell}"
        return f"{self.path}, line {address.row}, column {column_letters(address.column)}"

    def filled(self, area: Area) -> Iterator[Address]:
        """The cells in `area` that hold something. A whole column costs no more than its cells."""
        sheet, top, left, bottom, right = area
        if area.height * area.width <= len(self.cells):
            rows, columns = range(top, bottom + 1), range(left, right + 1)
            inside = (Address(sheet, row, column) for row in rows for column in columns)
            return (address for address in inside if address in self.cells)
        return (
            address
            for address in self.cells
            if address.sheet == sheet
            and top <= address.row <= bottom
            and left <= address.column <= right
        )


def blocks(cells: Iterable[Address]) -> Iterator[Area]:
    """Rectangles that cover exactly these cells, in reading order."""
    rows: dict[tuple[str, int], list[int]] = defaultdict(list)
    for sheet, row, column in set(cells):
        rows[sheet, column].append(row)
    columns: dict[tuple[str, int, int], list[int]] = defaultdict(list)
    for (sheet, column), numbers in rows.items():
        for top, bottom in unbroken(numbers):
            columns[sheet, top, bottom].append(column)
    yield from sorted(
        Area(sheet, top, left, bottom, right)
        for (sheet, top, bottom), numbers in columns.items()
        for left, right in unbroken(numbers)
    )


def unbroken(numbers: list[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each unbroken run."""
    present = set(numbers)
    firsts = sorted(n for n in numbers if n - 1 not in present)
    return zip(firsts, sorted(n for n in numbers if n + 1 not in present), strict=True)


@cache
def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters
