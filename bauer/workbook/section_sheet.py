"""The sheet on which plates and rolled shapes are edited. It is called Plates, or else Section.

It holds inputs alone, so they may be sorted, moved and inserted. The sheet Cutting works on them.
"""

from collections.abc import Iterator, Sequence

from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from bauer.engine.result import Result
from bauer.section.parts import Part
from bauer.spreadsheet import marks
from bauer.terms import Term
from bauer.units import SYSTEMS
from bauer.version import __version__
from bauer.workbook import behaviour, page, style
from bauer.workbook.anchors import anchors_for
from bauer.workbook.items import Item, centre_of, fixed_items, plate_item, shape_item, tidy
from bauer.workbook.layout import FIRST_ROW, STAMP
from bauer.workbook.shape_lists import ShapeList
from bauer.workbook.style import put, put_text

CUTTING, STEP_COLUMN = "Cutting", "AI"
_SPARE_ROWS, _FIRST_BLOCK = 4, 7
_WIDTHS = (34, 6, 10, 10, 10, 11, 8, 14)
_HEADERS = {"A": "Part", "B": "Hole?", "C": "Width\nb", "D": "Height\nh", "E": "x", "F": "y"}
_PLACES = (
    "x and y locate each centre, with y upward. Where one is a formula, it keeps the part"
    " against its neighbour. For one more plate, fill in a spare row."
)
_GRADE_OF_A_HOLE = "A hole needs the fy of the steel that it is cut from."
_FIXED = (
    "The section also has parts that cannot be edited here. The sheet cannot tell whether a plate"
    " overlaps those, or a hole lies in them."
)


class SectionSheet:
    """`live` are the shapes to be worked by formulas. What is in neither list stays fixed."""

    def __init__(
        self,
        parts: Sequence[Part],
        live: Sequence[Part],
        plates: Sequence[Part],
        results: Sequence[Result],
    ) -> None:
        self.name = "Section" if live else "Plates"
        self.axes, self.units = [result.axis for result in results], results[0].units
        self.has_grades = bool(parts[0].fy)
        self.steps: list[tuple[str, Term]] = []  # that the sheet Cutting works out
        self.blocks: list[int] = []  # the first row of each shape's block
        self.shapes: list[Item] = []
        row = _FIRST_BLOCK
        for part in live:
            self.blocks.append(row)
            self.shapes.append(self._shape(part, row))
            # A heading, the name, the sizes, x and y, any fy, and an empty row.
            row += len(part.dimensions) + (6 if self.has_grades else 5)
        self.header = row
        self.plates = [self._plate(part, row) for row, part in enumerate(plates, self.header + 2)]
        rest = [part for part in parts if not any(part is each for each in (*live, *plates))]
        self.fixed_parts, self.fixed = rest, fixed_items(rest, parts, results)
        self.lists = [ShapeList.of(part, self.units) for part in live]
        self._formulas = anchors_for([*self.shapes, *self.plates], rest)
        self._ready = list(self._cover_plates()) if live else []
        first = self.header + 2
        self.rows = range(first, first + len(plates) + len(self._ready) + _SPARE_ROWS)

    @property
    def items(self) -> list[Item]:
        return [*self.shapes, *self.fixed, *self.plates]

    @property
    def room_for_plates(self) -> int:
        return len(self.plates) + len(self._ready) + 2

    @property
    def is_exact(self) -> bool:
        return not self.shapes and not self.fixed

    @property
    def parted(self) -> str:
        """The cell in which the user allows parts to lie apart."""
        return f"{self.name}!C{self.rows.stop + 1}"

    def column(self, letter: str) -> str:
        return f"{self.name}!${letter}${self.header + 1}:${letter}${self.rows.stop}"

    def name_cell(self, n: int) -> str:
        return f"{self.name}!C{self.blocks[n] + 1}"

    def grade_cell(self, n: int) -> str:
        return f"{self.name}!C{self.blocks[n] + len(self.shapes[n].sizes) + 4}"

    def is_as_listed(self, n: int) -> str:
        """A test that no size of the nth shape has been typed over."""
        first = self.blocks[n] + 2
        cells = (f"{self.name}!{c}{first}:{c}{first + len(self.shapes[n].sizes) - 1}" for c in "CE")
        return f"IFERROR(SUMPRODUCT(({'<>'.join(cells)})*1)=0,FALSE)"

    def _cell(self, address: str, value: float) -> Term:
        return Term(value, f"{self.name}!{address}")

    def _keep(self, label: str, step: Term) -> Term:
        row = FIRST_ROW + len(self.steps)
        self.steps.append((label, step))
        return Term(step.value, f"{CUTTING}!{STEP_COLUMN}{row}")

    def _shape(self, part: Part, first: int) -> Item:
        sizes = {
            key: self._cell(f"C{row}", tidy(size))
            for row, (key, size) in enumerate(part.dimensions.items(), first + 2)
        }
        x, y = (
            self._cell(f"C{first + len(sizes) + n}", v) for n, v in enumerate(centre_of(part), 2)
        )
        return shape_item(part, sizes, (x, y), self._keep)

    def _plate(self, part: Part, row: int) -> Item:
        values = tidy(part.bounds.width), tidy(part.bounds.height), *centre_of(part)
        b, h, x, y = (self._cell(f"{c}{row}", v) for c, v in zip("CDEF", values, strict=True))
        return plate_item(part, b, h, (x, y))

    def _cover_plates(self) -> Iterator[tuple[str, Item, int]]:
        """A row that waits for its sizes, on each face of a rolled shape that has no plate."""
        solids = [item for item in self.items if not item.part.is_hole]
        for side, way in (("top", 1), ("bottom", -1)):
            outer = max(solids, key=lambda item: way * getattr(item.part.bounds, side))
            if not outer.part.is_plate:
                yield f"{side} plate", outer, way

    def add_to(
        self, book: Workbook, status: str, summary: str, largest: float, advice: Sequence[str]
    ) -> Worksheet:
        sheet: Worksheet = book.create_sheet(self.name)
        put(sheet, "A1", "Shapes and plates" if self.shapes else "Plates", style.TITLE)
        page.link_titles(sheet, "H")
        style.put_status(sheet, "H", status)
        behaviour.alarm_at_failure(sheet, "H")
        put(sheet, "A4", summary, style.STRONG)
        put(sheet, "A5", " ".join(advice) or "Type in the shaded cells.", style.NOTE)
        for n in range(len(self.shapes)):
            self._block(sheet, n, largest)
        self._table(sheet, largest)
        for row, note in enumerate(self._notes(), self.rows.stop + 3):
            put(sheet, f"A{row}", note, style.NOTE)
        widths = (*_WIDTHS[:6], _WIDTHS[6] if self.has_grades else 0.5, _WIDTHS[7])
        page.set_up(sheet, self.units, widths, {self.header: 38, self.header + 1: 4})
        page.wrap(sheet, [5, *range(self.rows.stop + 3, sheet.max_row + 1)], widths)
        page.keep_together(sheet, [*self.blocks, self.header, self.rows.stop + 3])
        return sheet

    def _notes(self) -> Iterator[str]:
        yield f"{_PLACES} {_GRADE_OF_A_HOLE}" if self.has_grades else _PLACES
        if self.fixed:
            yield _FIXED
        yield f"The hidden sheet {CUTTING} checks these parts, and cuts them into the rows of Calc."
        yield f"{marks.PLATES_TITLE} {' and the '.join(self.axes)} axis."
        yield STAMP if self.fixed else marks.stamp(__version__, self.axes[0], marks.PLATES)

    def _entry(self, sheet: Worksheet, cell: Term, entry: float | str | None = None) -> None:
        formula = self._formulas.get(cell)
        entry = formula.formula(self.name) if formula else entry or cell.value
        look = style.PLACE if formula or cell.value != round(cell.value, 4) else style.INPUT
        put(sheet, cell.text.partition("!")[2], entry, look)

    def _block(self, sheet: Worksheet, n: int, largest: float) -> None:
        item, listed, first = self.shapes[n], self.lists[n], self.blocks[n]
        title = marks.shape_title(n + 1, item.part.kind, item.part.pose)
        put(sheet, f"A{first}:H{first}", title, style.HEADING)
        name = f"C{first + 1}"
        put(sheet, f"A{first + 1}", "Name: choose from the list" if listed else "Name")
        put_text(sheet, f"{name}:D{first + 1}", item.part.designation, style.TEXT_INPUT)
        sheet.merge_cells(f"{name}:D{first + 1}")
        if listed:
            listed.offer(sheet, name, n)
            behaviour.name_cell(sheet, "shape", name)
            put(sheet, f"E{first + 1}", "As listed", style.LABEL)
        for row, (key, size) in enumerate(item.sizes.items(), first + 2):
            self._line(sheet, row, marks.SIZE_TITLES[key], key)
            self._entry(sheet, size, f"=E{row}" if listed else None)
            if listed:
                put(sheet, f"E{row}", listed.lookup(name, key, n), style.ECHO)
                restore = f'=IF(C{row}=E{row},"","Typed over. Restore: =E"&ROW())'
                put(sheet, f"F{row}", restore, style.WARNING)
        behaviour.validate_sizes(sheet, f"C{first + 2}:C{row}", largest)
        for key, cell in zip("xy", item.centre, strict=True):
            row += 1
            self._line(sheet, row, "Middle of its outline", key)
            self._entry(sheet, cell)
        if self.has_grades:
            self._line(sheet, row + 1, "Yield strength", "fy")
            put(sheet, f"C{row + 1}", item.part.fy, style.INPUT)

    def _line(self, sheet: Worksheet, row: int, title: str, key: str) -> None:
        unit = {"flange_angle": "degrees", "fy": SYSTEMS[self.units].stress}.get(key, self.units)
        put(sheet, f"A{row}", title)
        put(sheet, f"B{row}", f"{marks.SIZE_SYMBOLS.get(key, key)} =", style.LABEL)
        put(sheet, f"D{row}", unit, style.UNIT)

    def _table(self, sheet: Worksheet, largest: float) -> None:
        header, first, end = self.header, self.rows.start, self.rows.stop
        for letter, title in _HEADERS.items():
            style.put_header(
                sheet, f"{letter}{header}", title, "" if letter in "AB" else self.units
            )
        title, stress = ("fy", SYSTEMS[self.units].stress) if self.has_grades else ("", "")
        style.put_header(sheet, f"G{header}", title, stress)
        style.put_header(sheet, f"H{header}", "Sound?")
        verdicts = f"{CUTTING}!$U${FIRST_ROW}:$U${FIRST_ROW + len(self.rows) - 1}"
        for row in self.rows:
            put(sheet, f"A{row}:B{row}", None, style.TEXT_INPUT)
            put(sheet, f"C{row}:{'G' if self.has_grades else 'F'}{row}", None, style.INPUT)
            verdict = f'=IFERROR(INDEX({verdicts},ROW()-ROW(H${header})-1),"no room")'
            put(sheet, f"H{row}", verdict, style.WORD)
        for row, item in enumerate(self.plates, first):
            put_text(sheet, f"A{row}", item.part.name, style.TEXT_INPUT)
            sheet[f"B{row}"] = "yes" if item.part.is_hole else None
            sheet[f"G{row}"] = item.part.fy
            for cell in (*item.sizes.values(), *item.centre):
                self._entry(sheet, cell)
        for row, (name, base, way) in enumerate(self._ready, first + len(self.plates)):
            reach = base.half[1] + self._cell(f"D{row}", 0) / 2
            level = base.centre[1] + reach if way > 0 else base.centre[1] - reach
            sheet[f"A{row}"], sheet[f"G{row}"] = name, base.part.fy
            for letter, place in zip("EF", (base.centre[0], level), strict=True):
                put(sheet, f"{letter}{row}", place.formula(self.name), style.PLACE)
        put(sheet, f"A{end}:H{end}", f"{marks.TABLE_END}.", style.TABLE_END)
        put(sheet, f"A{end + 1}", "Parts are meant to lie apart (yes or no)")
        put(sheet, f"C{end + 1}", "no", style.INPUT)
        choice = DataValidation("list", formula1='"yes,no"', allowBlank=True, showErrorMessage=True)
        choice.sqref = f"B{first}:B{end - 1} C{end + 1}"
        sheet.add_data_validation(choice)
        behaviour.validate_sizes(sheet, f"C{first}:D{end - 1}", largest)
        is_faulty = f'AND(H{first}<>"ok",H{first}<>"–",H{first}<>"")'
        behaviour.highlight(sheet, f"H{first}:H{end - 1}", is_faulty, behaviour.ALARM)
