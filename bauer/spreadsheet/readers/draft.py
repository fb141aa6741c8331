"""A Book while a reader fills it, held to the limits on size."""

import math
from dataclasses import dataclass, field
from pathlib import Path

from bauer.errors import InputError
from bauer.spreadsheet.book import (
    LAST_COLUMN,
    LAST_ROW,
    Address,
    Area,
    Book,
    Cell,
    ErrorValue,
    NamedTable,
)
from bauer.spreadsheet.number_formats import as_date, is_date

_BYTES_A_CELL = 200  # sets the limit on a file's content from that on its cells

_new = tuple.__new__  # twice as fast as a NamedTuple's own


@dataclass
class Draft:
    path: Path
    most_cells: int
    sheets: list[str] = field(default_factory=list)
    cells: dict[Address, Cell] = field(default_factory=dict)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    tables: dict[str, NamedTable] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    arrays: dict[Address, Area] = field(default_factory=dict)
    last_column: int = LAST_COLUMN
    iterates: bool = False
    rounds_as_displayed: bool = False
    dates_from_1904: bool = False
    is_xlsx: bool = False
    shortfall: str = ""
    _count: int = 0
    _content: int = 0

    def put(
        self, sheet: str, row: int, column: int, value: object, formula: str | None, look: str
    ) -> None:
        """`look` is the number format."""
        if type(value) is float:
            if not math.isfinite(value):
                value = ErrorValue("#NUM!")
            elif look != "General" and is_date(look):
                value = as_date(value, self.dates_from_1904)
            elif value.is_integer() and -1e15 < value < 1e15:
                value = int(value)
        if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN):
            raise ValueError("a cell lies beyond the edge of its sheet")
        self.cells[_new(Address, (sheet, row, column))] = _new(Cell, (value, formula, look))
        self._count += 1
        if self._count > self.most_cells:
            self.expect(0)
        if formula:
            self.spend(len(formula))  # a shared formula grows far beyond its size in the file

    def expect(self, cells: int) -> None:
        """Refuse now if so many more would pass the limit."""
        if self._count + cells > self.most_cells:
            raise InputError(f"{self.path} is past the limit of {self.most_cells:,} filled cells")

    def spend(self, size: int) -> None:
        """Count so many bytes of content against the limit."""
        self._content += size
        if self._content > (most := self.most_cells * _BYTES_A_CELL):
            raise InputError(f"{self.path} is past the limit of {most // 10**6:,} MB of content")

    def locked(self, otherwise: str = "") -> InputError:
        advice = "Save a copy without one" + otherwise
        return InputError(f"{self.path} is protected by a password. {advice}")

    def define(self, scope: str, name: str, formula: str) -> None:
        is_built_in = name.startswith(("_xl", "Excel_BuiltIn"))  # print areas and the like
        if formula and not is_built_in:
            self.names[scope, name.casefold()] = formula.removeprefix("=")

    def book(self) -> Book:
        cells = self.cells
        # Some programs that work nothing out store empty text beside every formula.
        if all(cell.value in (None, "") for cell in cells.values() if cell.formula):
            cells |= {at: cell._replace(value=None) for at, cell in cells.items() if cell.formula}
        book = Book(
            self.path,
            tuple(self.sheets),
            cells,
            self.names,
            self.tables,
            iterates=self.iterates,
            arrays={area: cells[first].formula or "" for first, area in self.arrays.items()},
            is_xlsx=self.is_xlsx,
            shortfall=self.shortfall,
            merged=tuple(self.merged),
            last_column=self.last_column,
            rounds_as_displayed=self.rounds_as_displayed,
        )
        if self.arrays:
            from bauer.spreadsheet.readers.arrays import spread_arrays

            sizes = (area.height * area.width for area in self.arrays.values())
            if sum(min(abs(size), len(cells)) for size in sizes) > self.most_cells:
                raise ValueError("its arrays overlap")
            spread_arrays(book, self.arrays)
        return book
