"""Where things stand on the calculation sheet. Rows 4 to 9 are fixed by Bauer's Figure 5.

Under the table comes the front page, which prints first, and under that the checks.
"""

from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase

from openpyxl.utils import absolute_coordinate

from bauer.engine.result import ON_THE_SHEET
from bauer.spreadsheet import marks
from bauer.version import __version__
from bauer.workbook import formulas

SHEET = "Calc"
STATUS, FY = "A3", "C4"
EQUATION_ROW, HEADER_ROW, FIRST_ROW = 6, 7, 9
LAST_PRINTED, LAST_COLUMN = "L", "R"
_LEAST_ROWS, _LEAST_SPARE_ROWS = 20, 5
ROOM_FOR_INSERTED_ROWS = 10  # in the chart, and in a design sheet's table
LISTED_INPUTS = 15
# The last note of a sheet that holds no section to read back. The others use `marks.stamp`.
STAMP = f"Written by bauer {__version__} in workbook format {marks.FORMAT}."

# The results that stand above the table, where the paper has them or beside those.
HEADLINE = {
    "area": "F5",
    "plastic_axis": "J5",
    "plastic_modulus": "L5",
    "centroid": "O4",
    "second_moment": "O5",
}
_CHECKS = (*formulas.CHECKS, "source")
_WORKINGS = ("moment_divisor", "check_tolerance", "largest", "unchanged", *formulas.GUARDS)


@dataclass(frozen=True)
class Layout:
    rectangles: int
    paper: bool
    is_cut: bool = False  # formulas cut the rows from another sheet
    spare_rows: int = 0  # if not the usual number
    notes: int = 0
    sheet: str = SHEET

    @property
    def rows(self) -> range:
        usual = max(_LEAST_SPARE_ROWS, _LEAST_ROWS - self.rectangles)
        spare = 0 if self.paper or self.is_cut else self.spare_rows or usual
        return range(FIRST_ROW, FIRST_ROW + self.rectangles + spare)

    @property
    def end_row(self) -> int:
        return self.rows.stop

    @property
    def front_row(self) -> int:
        return self.end_row + 2

    @property
    def inputs_row(self) -> int:
        """The headings of the inputs and of the drawing."""
        return self.front_row + 2

    @property
    def results_row(self) -> int:
        return self.inputs_row + LISTED_INPUTS + 5

    @property
    def notes_row(self) -> int:
        return self.results_row + len(ON_THE_SHEET) + 3

    @property
    def checks_row(self) -> int:
        return self.notes_row + self.notes + 2

    @property
    def workings_row(self) -> int:
        return self.checks_row + len(_CHECKS) + 2

    @cached_property
    def row_of(self) -> dict[str, int]:
        """The row of each result, check and working below the table."""
        return {
            **{q.name: row for row, q in enumerate(ON_THE_SHEET, self.results_row + 1)},
            **{name: row for row, name in enumerate(_CHECKS, self.checks_row + 1)},
            **{name: row for row, name in enumerate(_WORKINGS, self.workings_row + 1)},
        }

    def result_cell(self, name: str) -> str:
        return HEADLINE.get(name, f"F{self.row_of[name]}")

    def link(self, name: str) -> str:
        """A reference from another sheet to a cell, or to anything that a template can name."""
        title = f"'{self.sheet}'" if " " in self.sheet else self.sheet
        return f"{title}!{absolute_coordinate(str(self._references.get(name, name)))}"

    @cached_property
    def _references(self) -> dict[str, str | int]:
        # A column's range takes in the empty row on either side of the table, so that a row
        # inserted at the very top or bottom is inside it.
        columns = {c: f"{c}{FIRST_ROW - 1}:{c}{self.end_row}" for c in ascii_uppercase}
        first, last = self.results_row + 1, self.results_row + len(ON_THE_SHEET)
        return {
            **columns,
            **{q.name: self.result_cell(q.name) for q in ON_THE_SHEET},
            **{name: f"$L${self.row_of[name]}" for name in _WORKINGS},
            "fy": FY,
            "last": self.rows[-1],
            "below_table": self.front_row,
            "sizes_verdict": f"N{self.row_of['sizes']}",
            "source_verdict": f"N{self.row_of['source']}",
            "verdicts": f"N{self.checks_row + 1}:N{self.checks_row + len(_CHECKS)}",
            "checks": len(_CHECKS),
            "results": f"F{first}:F{last}",
            "twins": f"N{first}:N{last}",
        }

    def formula(self, template: str, row: int = 0) -> str:
        """Fill in a template of `bauer.workbook.formulas`, for a cell in `row`."""
        return "=" + template.format(r=row, p=row - 1, **self._references)
