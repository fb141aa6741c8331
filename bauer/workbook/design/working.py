"""A design sheet: labelled lines, and perhaps a table that follows the rows of the calculation.

In a template, {key} is the cell of that line, or of the section's result of that name. In a
column's template, {key} may also be a column's cell in the same row, and {all_key} all of it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.utils import absolute_coordinate
from openpyxl.worksheet.worksheet import Worksheet

from bauer.engine.properties import QUANTITIES, SCOPE
from bauer.quantities import AREA, FORCE, LENGTH, NUMBER, SPAN, Kind
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import column_letters
from bauer.workbook import behaviour, formulas, style
from bauer.workbook.layout import FIRST_ROW, FY, SHEET, STATUS, Layout
from bauer.workbook.plates_sheet import PLATES, PlatesSheet
from bauer.workbook.style import put

_ROOM_FOR_INSERTED_ROWS = 10
_FIRST_LINE = 5
_FORMAT = "[>=1000]#,##0.0;[<=-1]-#,##0.000;0.000"
FAILS = "FAILS: "


class Line(NamedTuple):
    key: str
    title: str
    symbol: str
    kind: Kind
    content: str | float | None  # a template, or an input in the section's own units
    right: float | None = None  # what bauer makes it
    may_be: str = "{0}>0"  # of an input
    is_constant: bool = False  # a number that is not to be edited


class Column(NamedTuple):
    key: str
    title: str
    kind: Kind
    template: str


@dataclass(frozen=True)
class Working:
    name: str
    title: str
    groups: Mapping[str, Sequence[Line]]
    verdict: str = f'"{formulas.PASSED}"'
    columns: Sequence[Column] = ()
    notes: Sequence[str] = ()
    tiny: Sequence[str] = ()  # the lines to show in powers of ten
    guards: Sequence[tuple[str, str]] = ()  # what must hold, and what to say if it does not
    follows_the_status: bool = True  # not if the section's status follows from this sheet


class WorkingSheet:
    def __init__(
        self, working: Working, layout: Layout, plates: PlatesSheet | None, units: str
    ) -> None:
        self.working, self._layout, self._plates, self._units = working, layout, plates, units
        constants = [
            Line(
                "km",
                "mm in a metre" if units == "mm" else "Inches in a foot",
                "",
                NUMBER,
                SPAN.divisor(units),
                is_constant=True,
            ),
            Line(
                "kf",
                "N in a kN" if units == "mm" else "Forces stay in kips",
                "",
                NUMBER,
                FORCE.divisor(units),
                is_constant=True,
            ),
        ]
        if working.columns:
            constants.append(
                Line("covered", "Area in the table below", "A", AREA, "SUMPRODUCT({all_b},{all_h})")
            )
        self._groups = {**working.groups, "Constants and checks": constants}
        self._rows: dict[str, int] = {}
        row = _FIRST_LINE
        for title, lines in self._groups.items():
            self._rows |= {title: row} | {line.key: n for n, line in enumerate(lines, row + 1)}
            row += len(lines) + 2
        self._notes_row = row
        first = row + len(working.notes) + 3
        self._table = range(first, first + len(layout.rows) + _ROOM_FOR_INSERTED_ROWS)

    @property
    def _lines(self) -> list[Line]:
        return [line for lines in self._groups.values() for line in lines]

    def result(self, key: str) -> str:
        """A formula for another sheet, which gives no number unless this one is sound."""
        name = self.working.name
        return f'IF({name}!$A$3="{formulas.PASSED}",{name}!$C${self._rows[key]},NA())'

    def expected(self) -> Iterator[tuple[str, float, Kind]]:
        for line in self._lines:
            if line.right is not None:
                yield (
                    f"C{self._rows[line.key]}",
                    line.right / line.kind.divisor(self._units),
                    line.kind,
                )

    def add_to(self, book: Workbook) -> None:
        sheet, working = book.create_sheet(self.working.name), self.working
        last = column_letters(max(len(working.columns) + 1, 6))
        put(sheet, "A1", working.title, style.TITLE)
        put(sheet, "A2", f"{marks.DESIGN_TITLE} Shaded cells are inputs.", style.NOTE)
        put(sheet, f"A3:{last}3", self._formula(self._status()), style.STATUS)
        sheet.merge_cells(f"A3:{last}3")
        for title, lines in self._groups.items():
            put(sheet, f"A{self._rows[title]}:{last}{self._rows[title]}", title, style.HEADING)
            for line in lines:
                self._line(sheet, line)
        for row, note in enumerate((*working.notes, SCOPE), self._notes_row):
            put(sheet, f"A{row}", note, style.NOTE)
        self._columns(sheet)
        unsound = f'LEFT($A$3,{len(formulas.FAILED)})="{formulas.FAILED}"'
        behaviour.highlight(
            sheet,
            f"A3:{last}3",
            f'OR({unsound},LEFT($A$3,{len(FAILS)})="{FAILS}")',
            behaviour.ALARM,
        )
        behaviour.highlight(
            sheet, f"C{_FIRST_LINE}:C{self._notes_row - 1}", unsound, behaviour.STRUCK_OUT
        )
        widths = (46, 9, 16, *[13] * max(len(working.columns) - 2, 3))
        behaviour.set_up_page(
            sheet, 0, self._units, widths, self._table.start - 1 if working.columns else 0
        )
        sheet.page_setup.orientation = "portrait"

    def _status(self) -> str:
        inputs = [line for line in self._lines if not isinstance(line.content, str)]
        tests = [
            (f'OR({{{line.key}}}="",%s)' if line.content is None else "%s")
            % f"AND(ISNUMBER({{{line.key}}}),{line.may_be.replace('{0}', f'{{{line.key}}}')})"
            for line in inputs
        ]
        guards = [(f"AND({','.join(tests)})", "an input is missing, or out of its range")] * bool(
            tests
        )
        if self.working.follows_the_status:
            passed = f'{SHEET}!{absolute_coordinate(STATUS)}="{formulas.PASSED}"'
            guards[:0] = (
                (passed, f"see the sheet {SHEET}"),
                ("ISNUMBER({plastic_moment})", f"type fy on the sheet {SHEET}"),
            )
        if self._plates:
            guards.insert(0, (f"{PLATES}!$O$4=1", f"see the sheet {PLATES}"))
        guards += self.working.guards
        if self.working.columns:
            guards.append(
                ("ABS({covered}/{area}-1)<1E-9", "the section has more rows than the table below")
            )
        status = f'IFERROR({self.working.verdict},"{formulas.FAILED}a formula gives an error")'
        for test, reason in reversed(guards):
            status = f'IF(IFERROR({test},FALSE),{status},"{formulas.FAILED}{reason}")'
        return status

    def _line(self, sheet: Worksheet, line: Line) -> None:
        row, content = self._rows[line.key], line.content
        put(sheet, f"A{row}", line.title)
        put(sheet, f"B{row}", f"{line.symbol} =" if line.symbol else None, style.LABEL)
        if isinstance(content, str):
            shown = "0.000E+00" if line.key in self.working.tiny else _FORMAT
            look = style.NUMBER if line.right is None else style.RESULT
            put(sheet, f"C{row}", self._formula(content), replace(look, number_format=shown))
        else:
            put(
                sheet,
                f"C{row}",
                content and float(f"{content / line.kind.divisor(self._units):.15g}"),
                style.NUMBER if line.is_constant else style.INPUT,
            )
            # `verify` tells these from a number typed over a formula by this word.
            put(sheet, f"E{row}", "constant" if line.is_constant else "input", style.NOTE)
        put(sheet, f"D{row}", line.kind.unit(self._units) or None, style.UNIT)

    def _columns(self, sheet: Worksheet) -> None:
        header = self._table.start - 1
        for n, column in enumerate(self.working.columns, 2):
            letter = column_letters(n)
            put(
                sheet,
                f"{letter}{header}",
                f"{column.title}\n({column.kind.unit(self._units)})".removesuffix("\n()"),
                style.HEADER,
            )
            for row in self._table:
                put(
                    sheet,
                    f"{letter}{row}",
                    self._formula(column.template, row),
                    replace(style.NUMBER, number_format="#,##0.000;-#,##0.000;"),
                )
        for number, row in enumerate(self._table if self.working.columns else (), 1):
            put(sheet, f"A{header}", f"Row of {SHEET}", style.HEADER)
            put(sheet, f"A{row}", number, style.WORD)

    def _formula(self, template: str, row: int = 0) -> str:
        layout, table = self._layout, self._table
        names = {
            q.name: f"{SHEET}!{absolute_coordinate(layout.result_cell(q.name))}" for q in QUANTITIES
        }
        names |= {"fy": f"{SHEET}!{absolute_coordinate(FY)}", "n": f"$A{row}"}
        names |= {
            f"calc_{c}": f"{SHEET}!${c}${FIRST_ROW - 1}:${c}${layout.end_row}" for c in "CDGP"
        }
        if self._plates:
            names |= {f"plates_{c}": self._plates.column(c, PLATES + "!") for c in "LMTU"}
            names["datum"] = f"{PLATES}!$L$5+{SHEET}!$L${layout.row_of['lead']}"
        for n, column in enumerate(self.working.columns, 2):
            letter = column_letters(n)
            names[column.key] = f"{letter}{row}"
            names[f"all_{column.key}"] = f"${letter}${table.start}:${letter}${table[-1]}"
            names[f"earlier_{column.key}"] = f"{letter}${table.start - 1}:{letter}{row - 1}"
        return "=" + template.format(
            **names | {line.key: f"$C${self._rows[line.key]}" for line in self._lines}
        )


def row_columns() -> list[Column]:
    """INDEX counts by position, so it follows inserted and deleted rows."""
    sources = (("b", "Width", "C", 1), ("h", "Height", "D", 1), ("top", "Top edge", "G", "({h}>0)"))
    return [
        Column(
            key,
            title,
            LENGTH,
            f"IF({{n}}<ROWS({{calc_{c}}})-1,INDEX({{calc_{c}}},{{n}}+1)*{only},0)",
        )
        for key, title, c, only in sources
    ]
