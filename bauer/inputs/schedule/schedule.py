"""A schedule's cells and columns, and the place of each in its file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bauer.inputs.columns import Column
from bauer.inputs.schedule.layouts import Layout
from bauer.spreadsheet.book import column_letters


@dataclass(frozen=True)
class Source:
    file: str
    sheet: str = ""
    delimiter: str | None = None
    is_across: bool = False  # a column is a section
    labels: Mapping[int, object] | None = None  # of a DataFrame

    def place(self, row: Any, column: int) -> str:
        if self.labels:
            return f"row {row}, column {self.labels[column]}"
        row, column = (column, row) if self.is_across else (row, column)
        if self.sheet:
            return f"{self.file}, {self.sheet}!{column_letters(column)}{row}"
        return f"{self.file}, line {row}, column {column_letters(column)}"


@dataclass(frozen=True)
class Schedule:
    cells: pd.DataFrame  # under the columns' indices; "" or a missing value is a blank
    columns: list[Column]
    layout: Layout
    source: Source
    header_row: int
    notes: str  # the words above and below it

    def place(self, row: int, column: int) -> str:
        """`row` counts from 0 within `cells`."""
        return self.source.place(self.cells.index[row], column)

    def header_place(self, column: int) -> str:
        return (
            self.source.file if self.source.labels else self.source.place(self.header_row, column)
        )

    def column(self, role: str) -> "pd.Series[Any]":
        return self.cells[self.layout.columns[role].index]
