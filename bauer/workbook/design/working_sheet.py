"""Lay a working out as a sheet, linked to the section's own cells."""

import re
from collections.abc import Iterator
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from bauer.design.basis import ABOUT_Y
from bauer.engine.result import ON_THE_SHEET
from bauer.quantities import AREA, FORCE, NUMBER, SPAN, Kind
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import column_letters
from bauer.workbook import behaviour, formulas, page, style
from bauer.workbook.calculation import Inputs
from bauer.workbook.design.working import FAILS, Line, Working
from bauer.workbook.layout import ROOM_FOR_INSERTED_ROWS, SHEET, STAMP, STATUS
from bauer.workbook.style import put, put_text

_DOUBTS_ROW = 4
_FORMAT = "[>=10000]#,##0;[<0]-#,##0.000;0.000"
_SIGNS = {"SQRT": "√", "^2": "²", "^3": "³", "^4": "⁴", "*": "·", "-": " − ", "+": " + "}
_CONVERSIONS = {
    "mm": ("mm in a metre", "N in a kN"),
    "in": ("Inches in a foot", "Forces stay in kips"),
}


class WorkingSheet:
    def __init__(self, working: Working, inputs: Inputs) -> None:
        self.working, self.inputs, self._axis = working, inputs, inputs.axis
        self._layout, self._units = inputs.layout, inputs.units
        constants = [
            Line(symbol, label, NUMBER, kind.divisor(self._units), is_constant=True)
            for symbol, label, kind in zip(
                ("kL", "kF"), _CONVERSIONS[self._units], (SPAN, FORCE), strict=True
            )
        ]
        if working.columns:
            constants.append(
                Line("A", "Area in the table below", AREA, "SUMPRODUCT({all_b},{all_h})")
            )
        self._groups = {**working.groups, "Constants and checks": constants}
        self._rows: dict[str, int] = {}
        row = _DOUBTS_ROW + len(working.doubts) + 1
        for title, lines in self._groups.items():
            self._rows |= {title: row} | {line.symbol: n for n, line in enumerate(lines, row + 1)}
            row += len(lines) + 2
        notes = [*working.notes, ABOUT_Y] if self._axis == "y" else working.notes
        purpose = marks.HELPER_TITLE if working.is_hidden else marks.DESIGN_TITLE
        self._notes = dict(enumerate([*notes, working.scope, f"{purpose} {STAMP}"], row))
        first = row + len(self._notes) + 2
        self._table = range(first, first + len(self._layout.rows) + ROOM_FOR_INSERTED_ROWS)

    @property
    def _lines(self) -> list[Line]:
        return [line for lines in self._groups.values() for line in lines]

    def result(self, symbol: str, otherwise: str = "NA()") -> str:
        """A formula for another sheet, which gives no number unless this one is sound."""
        name = f"'{self.working.name}'"
        return f'IF({name}!$A$3="{formulas.PASSED}",{name}!$C${self._rows[symbol]},{otherwise})'

    def expected(self) -> Iterator[tuple[str, float, Kind]]:
        """Each cell for which bauer has its own value, with that value and its kind."""
        for line in self._lines:
            if line.right is not None:
                shown = line.right / line.kind.divisor(self._units)
                yield f"C{self._rows[line.symbol]}", shown, line.kind

    def add_to(self, book: Workbook) -> None:
        sheet, working = book.create_sheet(self.working.name), self.working
        last = column_letters(max(len(working.columns) + 1, 6))
        put(sheet, "A1", f"{working.title}: bending about {self.inputs.about}", style.TITLE)
        page.link_titles(sheet, last)
        sheet.sheet_state = "hidden" if working.is_hidden else "visible"
        style.put_status(sheet, last, self._formula(self._status()))
        doubts = dict(enumerate(working.doubts, _DOUBTS_ROW))
        for row, doubt in doubts.items():
            put(sheet, f"A{row}", f"As written: {doubt}", style.WARNING)
        for title, lines in self._groups.items():
            put(sheet, f"A{self._rows[title]}:{last}{self._rows[title]}", title, style.HEADING)
            for line in lines:
                self._line(sheet, line)
        for row, note in self._notes.items():
            put(sheet, f"A{row}", note, style.NOTE)
        fails = f'OR({behaviour.HAS_FAILED},LEFT($A$3,{len(FAILS)})="{FAILS}")'
        behaviour.highlight(sheet, f"A3:{last}3", fails, behaviour.ALARM)
        behaviour.explain_a_pass(sheet)
        values = f"C{_DOUBTS_ROW + len(doubts)}:C{min(self._notes) - 1}"
        behaviour.highlight(sheet, values, behaviour.HAS_FAILED, behaviour.STRUCK_OUT)
        header = self._columns(sheet) if working.columns else 0
        count = len(working.columns)
        narrow = 56 / max(count - 1, 4)
        widths = (36, narrow, 11.8, *[narrow] * max(count - 2, 3))
        page.set_up(sheet, self._units, widths, {header: 50})
        page.wrap(sheet, [*doubts, *self._notes], widths)
        # The table's last rows only wait for rows to be inserted in the calculation.
        end = sheet.max_row - ROOM_FOR_INSERTED_ROWS if header else sheet.max_row
        # LibreOffice prints even a hidden sheet if it has a print area.
        sheet.print_area = None if working.is_hidden else f"A1:{last}{end}"
        starts = [*(self._rows[title] for title in self._groups), min(self._notes), header]
        page.keep_together(sheet, list(filter(None, starts)), end)

    def _status(self) -> str:
        guards, cutting = [], self.inputs.cutting
        if cutting:
            guards.append(("{sound}=1", f"see the sheet {cutting.section.name}"))
        if self.working.follows_the_status:
            passed = f'{self._layout.link(STATUS)}="{formulas.PASSED}"'
            guards.append((passed, f"see the sheet {SHEET}"))
            guards.append(("ISNUMBER({plastic_moment})", f"type fy on the sheet {SHEET}"))
        inputs = (_is_sound(line) for line in self._lines if not isinstance(line.content, str))
        guards.append((f"AND({','.join(inputs)})", "an input is missing, or out of its range"))
        if self.working.columns:
            guards.append(
                ("ABS({A}/{area}-1)<1E-9", "the section has more rows than the table below")
            )
        verdict = f'IFERROR({self.working.verdict},"{formulas.FAILED}a formula gives an error")'
        return formulas.guarded(verdict, [*guards, *self.working.guards])

    def _line(self, sheet: Worksheet, line: Line) -> None:
        row, content = self._rows[line.symbol], line.content
        put_text(sheet, f"A{row}", line.label)
        put(sheet, f"B{row}", f"{line.symbol} =", style.LABEL)
        shown = "0.000E+00" if line.symbol in self.working.tiny else _FORMAT
        look = style.RESULT if line.name or line.right is not None else style.NUMBER
        look = replace(look, number_format=shown)
        if isinstance(content, str):
            put(sheet, f"C{row}", self._formula(content), look)
            put_text(sheet, f"E{row}", _in_symbols(content), style.NOTE)
        else:
            value = content and float(f"{content / line.kind.divisor(self._units):.15g}")
            put(sheet, f"C{row}", value, look if line.is_constant else style.INPUT)
            # `verify` tells these from a number typed over a formula by this word.
            put(sheet, f"E{row}", "constant" if line.is_constant else "input", style.NOTE)
        put(sheet, f"D{row}", line.kind.unit(self._units) or None, style.UNIT)
        if line.name:
            behaviour.name_cell(sheet, line.name, f"C{row}")

    def _columns(self, sheet: Worksheet) -> int:
        """Write the table, and give the row of its headers."""
        header = self._table.start - 1
        look = replace(
            style.NUMBER,
            number_format="#,##0.0;-#,##0.0;" if self._units == "mm" else "#,##0.00;-#,##0.00;",
        )
        put(sheet, f"A{header}", f"Row of {self.inputs.sheet}", style.HEADER)
        for number, row in enumerate(self._table, 1):
            put(sheet, f"A{row}", number, style.WORD)
        for n, column in enumerate(self.working.columns, 2):
            letter = column_letters(n)
            style.put_header(
                sheet, f"{letter}{header}", column.label, column.kind.unit(self._units)
            )
            for row in self._table:
                put(sheet, f"{letter}{row}", self._formula(column.template, row), look)
        return header

    def _formula(self, template: str, row: int = 0) -> str:
        layout, table = self._layout, self._table
        names = {
            name: layout.link(name) for name in (*(q.name for q in ON_THE_SHEET), "fy", "unchanged")
        }
        names |= {f"calc_{c}": layout.link(c) for c in "CDGP"} | {"n": f"$A{row}"}
        names["listed_axis"] = layout.link(f"F{layout.row_of['plastic_axis']}")
        if cutting := self.inputs.cutting:
            names |= cutting.names(self._axis)
            names["datum"] += f"+{layout.link('lead')}"
        for n, column in enumerate(self.working.columns, 2):
            letter = column_letters(n)
            names[column.key] = f"{letter}{row}"
            names[f"all_{column.key}"] = f"${letter}${table.start}:${letter}${table[-1]}"
            names[f"earlier_{column.key}"] = f"{letter}${table.start - 1}:{letter}{row - 1}"
        return "=" + template.format(
            **names | {line.symbol: f"$C${self._rows[line.symbol]}" for line in self._lines}
        )


def _in_symbols(template: str) -> str:
    """A short formula in symbols, for a checker who has only the print. Units are left out."""
    if re.fullmatch(r"\{[a-z_]{5,}\}", template):
        return f"from {SHEET}"
    if re.search(r"\{(all|strips|calc)_", template):
        return "a sum over the rows"
    symbols = {q.name: q.symbol for q in ON_THE_SHEET}
    text = re.sub(r"[*/]\{k[LF]\}|\*\(1\+1E-\d+\)", "", template)
    text = re.sub(r"\{(.+?)\}", lambda name: symbols.get(name[1], name[1]), text)
    for typed, printed in _SIGNS.items():
        text = text.replace(typed, printed)
    is_readable = len(text) <= 44 and not re.search("IF|!|unchanged|listed|SUM", text)
    return text if is_readable and text.strip("0") else ""


def _is_sound(line: Line) -> str:
    cell = f"{{{line.symbol}}}"
    test = f"AND(ISNUMBER({cell}),{line.may_be.replace('{0}', cell)})"
    return f'OR({cell}="",{test})' if line.content is None else test
