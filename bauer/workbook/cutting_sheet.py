"""The hidden sheet Cutting: it checks the parts, and lists the strips that make the rows of Calc.

It reads plates by their position in the table, so it follows any sorting, moving or inserting.
Its rows are the plates, then the boxes of the shapes and fixed parts, then their strips.
In the templates {r} is the cell's row, {J} all the boxes' column J, and {tol} the distance within
which edges are one edge.
"""

from functools import cached_property
from string import ascii_uppercase
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from bauer.section.outline import TOUCHING
from bauer.spreadsheet import marks
from bauer.workbook.contacts import contacts_of
from bauer.workbook.formulas import guarded
from bauer.workbook.items import Item
from bauer.workbook.layout import FIRST_ROW, STAMP, STATUS, Layout
from bauer.workbook.live_shapes import Strip
from bauer.workbook.section_sheet import CUTTING, STEP_COLUMN, SectionSheet
from bauer.workbook.style import put_text

PASSED = "The parts are sound"
_MEET = "({J}<L{r}-{tol})*({L}>J{r}+{tol})*({K}<M{r}-{tol})*({M}>K{r}+{tol})"
_WIDTH = "({L}+({L}>L{r})*(L{r}-{L})-{J}-({J}<J{r})*(J{r}-{J}))"  # that two boxes share
_HEIGHT = "({M}+({M}>M{r})*(M{r}-{M})-{K}-({K}<K{r})*(K{r}-{K}))"
_TOUCH = f"({_WIDTH}>-{{tol}})*({_HEIGHT}>-{{tol}})*({_WIDTH}+{_HEIGHT}>2*{{tol}})"
_COPIED = {"A": "A", "C": "C", "D": "D", "E": "E", "F": "F", "G": "G", "H": "B"}  # from Section
_OF_PLATES = {
    "I": 'IF(COUNT(C{r}:F{r})=4,(C{r}*D{r}>0)*IF(H{r}="yes",-1,1),0)',
    "J": "IF(I{r}=0,0,E{r}-C{r}/2)",
    "K": "IF(I{r}=0,0,F{r}-D{r}/2)",
    "L": "IF(I{r}=0,0,J{r}+C{r})",
    "M": "IF(I{r}=0,0,K{r}+D{r})",
    "N": "I{r}",
    "O": "MAX(0,I{r})",
    "P": "O{r}",
    "S": "IF(I{r}<0,C{r}*D{r}-SUMPRODUCT({P}*" + f"{_MEET}*{_WIDTH}*{_HEIGHT}),0)",
    "T": "IF(I{r}<0,SUMPRODUCT({P}*" + _MEET + "*({G}<>G{r})),0)",
    "U": 'IF(C{r}&D{r}="","–",IF(AND(COUNT(C{r}:F{r})=4,MIN(C{r}:D{r})>=0,{graded}'
    'MAX(C{r}:F{r},-MIN(E{r}:F{r}))<={largest},OR(H{r}="",H{r}="yes",H{r}="no")),'
    'IF(Q{r}>0,"OVERLAP",IF(S{r}>{tol}*(C{r}+D{r}),"OUTSIDE",IF(T{r}>0,"GRADE","ok"))),"FIX"))',
}
_OF_BOXES = {
    "Q": "IF(N{r}=0,0,SUMPRODUCT(({N}=N{r})*({B}<>B{r})*" + _MEET + "))",
    "R": "IF(O{r}=0,0,SUMPRODUCT({O}*({B}<>B{r})*" + _TOUCH + "))",
}
_TITLES = {
    "A": "Part",
    "B": "Its number",
    "C": "Its b",
    "D": "Its h",
    "E": "Its x",
    "F": "Its y",
    "G": "fy",
    "H": "A hole?",
    "I": "Steel +1, hole −1",
    "J": "Left",
    "K": "Lower",
    "L": "Right",
    "M": "Upper",
    "N": "Takes up room",
    "O": "Can be touched",
    "P": "Can hold a hole",
    "Q": "Overlaps",
    "R": "Touches",
    "S": "Hole not in steel",
    "T": "Hole in another grade",
    "U": "Sound?",
    "V": "Rank",
}


class _StripColumns(NamedTuple):
    near: str
    far: str
    adds: str  # to the width
    force: str
    yields: str


_STRIP_TITLES = _StripColumns("From", "To", "Adds", "Adds × fy", "Yields at")
_STRIPS = {
    "x": _StripColumns("W", "X", "Y", "Z", "AA"),
    "y": _StripColumns("AB", "AC", "AD", "AE", "AF"),
}
_DATUMS = {"x": "$B$4", "y": "$B$5"}
_AREAS = {"x": "$C$4", "y": "$C$5"}
_TOLERANCE, _SOUND = "$B$2", "$B$3"
_MOST_RANKED = 1000  # 2 to this power is still a number


class CuttingSheet:
    def __init__(self, section: SectionSheet) -> None:
        self.section, self.contacts = section, contacts_of(section.items)
        self._others = [*section.shapes, *section.fixed]
        self.plates = range(FIRST_ROW, FIRST_ROW + len(section.rows))
        bodies = sum(len(item.shape.bodies) for item in self._others)
        self._boxes = range(FIRST_ROW, self.plates.stop + bodies)

    @cached_property
    def _strips(self) -> list[tuple[int, str, Strip]]:
        """The strips of all but the plates, each after the index of its item and its axis."""
        return [
            (n, axis, strip)
            for axis in self.section.axes
            for n, item in enumerate(self._others)
            for strip in item.strips(axis)
        ]

    def most_rows(self, axis: str) -> int:
        """Each plate may bring two edges of its own, and a shape's strips share theirs."""
        edges = set()
        for strip in (strip for _, its_axis, strip in self._strips if its_axis == axis):
            # A taper or fillet that the shape lacks today may part from its neighbours on an edit.
            may_part = strip.name and strip.low.value == strip.high.value
            for edge in (strip.low, strip.high):
                edges.add((f"{edge.value + 1e-7:.9g}", edge.text if may_part else ""))
        return len(edges) + 2 * self.section.room_for_plates - 1

    def of_plates(self, letter: str) -> str:
        return f"{CUTTING}!${letter}${FIRST_ROW}:${letter}${self.plates[-1]}"

    def _all(self, letter: str, last: str = "") -> str:
        end = self._boxes.stop + len(self._strips) - 1
        return f"{CUTTING}!${letter}${FIRST_ROW}:${last or letter}${end}"

    def names(self, axis: str) -> dict[str, str]:
        """The cells that the templates of other sheets may name."""
        columns = map(self._all, _STRIPS[axis])
        keys = ("strips_from", "strips_to", "strips_add", "strips_force", "strips_yield")
        datum = f"{CUTTING}!{_DATUMS[axis]}"
        return dict(zip(keys, columns, strict=True)) | {
            "datum": datum,
            "sound": f"{CUTTING}!{_SOUND}",
        }

    def row_formulas(self, axis: str, row: int) -> dict[str, str]:
        """The name, the width and the height of a row of Calc: from one edge to the next."""
        near, far, widths, *_ = map(self._all, _STRIPS[axis])
        edges, sheet = self._all(_STRIPS[axis].near, _STRIPS[axis].far), f"{CUTTING}!"
        top = f"{sheet}{_DATUMS[axis]}+SUM(D${FIRST_ROW - 1}:D{row - 1})"
        following = f'SMALL({edges},COUNTIF({edges},"<="&({top}+{sheet}{_TOLERANCE}))+1)'
        spanning = f'{near},"<"&({top}+D{row}/2),{far},">"&({top}+D{row}/2)'
        # Ranks are powers of 2, so their sum shows the last part at this level.
        last = f"INT(LOG(SUMIFS({self._all('V')},{spanning})*1.000001,2))+1"
        return {
            "A": f'=IF(SUM(D{row})>0,IFERROR(INDEX({self._all("A")},{last}),"gap"),"")',
            "C": f"=IF(SUM(D{row})>0,ROUND(SUMIFS({widths},{spanning}),12),0)",
            "D": f'=IF({sheet}{_SOUND}=1,IFERROR({following}-({top}),0),"see {self.section.name}")',
        }

    def area(self, axis: str) -> str:
        return f"{CUTTING}!{_AREAS[axis]}"

    def status(self, largest: float) -> str:
        section, touches = self.section, self.of_plates("R")
        boxes = {c: f"{CUTTING}!{c}{FIRST_ROW}:{c}{self._boxes[-1]}" for c in "QR"}
        joints = f"SUM({boxes['R']})/2-SUM({self.of_plates('O')})>={self.contacts.joints}"
        loose = f"SUMPRODUCT({self.of_plates('O')}*({touches}=0))"
        is_alone = f"SUM({self.of_plates('O')})=1" if section.is_exact else "FALSE"
        guards = [
            (self._fits(n, largest), "a shape is not listed, or its sizes do not fit together")
            for n in range(len(section.shapes))
        ]
        plate_needs = "see column H. A plate needs sizes that are no dates, and a place of its own"
        guards += [
            (
                f"COUNTA({section.column('C')},{section.column('D')})"
                f'=2*COUNTIF({self.of_plates("U")},"ok")',
                f"{plate_needs}, and its fy" if section.has_grades else plate_needs,
            ),
            (f"SUM({boxes['Q']})=0", "two shapes overlap"),
            (
                f'OR({section.parted}="yes",{is_alone},AND({joints},{loose}<={self.contacts.loose}))',
                "parts have come apart. If that is meant, say so under the table",
            ),
        ]
        return "=" + guarded(f'"{PASSED}"', guards).replace(f"{section.name}!", "")

    def _fits(self, n: int, largest: float) -> str:
        """A test that the sizes of the nth shape are numbers that fit together."""
        item, section = self.section.shapes[n], self.section
        cells = [cell.text for cell in (*item.sizes.values(), *item.centre)]
        positive = [c.text for key, c in item.sizes.items() if not key.startswith("r")]
        radii = [c.text for key, c in item.sizes.items() if key.startswith("r")]
        if section.has_grades:
            cells.append(section.grade_cell(n))
            positive.append(section.grade_cell(n))
        span = f"{cells[0]}:{cells[-1].partition('!')[2]}"
        margins = ",".join((*radii, *(margin.text for margin in item.shape.margins)))
        return (
            f"AND(COUNT({span})={len(cells)},MAX({span})<={max(largest, 2000):g},"
            f"MIN({','.join(positive)})>0,MIN({margins})>=-1E-9)"
        )

    def add_to(self, book: Workbook, layouts: dict[str, Layout], largest: float) -> None:
        sheet = book.create_sheet(CUTTING)
        sheet.sheet_state = "hidden"
        sheet["A1"] = (
            f"{marks.HELPER_TITLE} The strips of a fillet or a taper have its area and centroid:"
            f" the long numbers in their formulas are shares of its size. {STAMP}"
        )
        edges, status = f"J{FIRST_ROW}:M{self._boxes[-1]}", f"{self.section.name}!{STATUS}"
        sheet.append(["Edges this close are one", f"=(MAX({edges})-MIN({edges}))*{TOUCHING:.0E}"])
        sheet.append(["Sound", f'=IFERROR(IF({status}="{PASSED}",1,0),0)'])
        for axis, (near, far, width, *_) in _STRIPS.items():
            near, far, width = (self._all(c).partition("!")[2] for c in (near, far, width))
            area = f"=SUMPRODUCT({width},{far})-SUMPRODUCT({width},{near})"
            sheet.append([f"First level, and area, about {axis}", f"=MIN({near})", area])
        for letter, title in _TITLES.items():
            sheet[f"{letter}{FIRST_ROW - 1}"] = title
        for axis, letters in _STRIPS.items():
            for letter, title in zip(letters, _STRIP_TITLES, strict=True):
                sheet[f"{letter}{FIRST_ROW - 1}"] = f"{title}, {axis}"
        self._write_plates(sheet, largest)
        self._write_boxes(sheet)
        self._write_strips(sheet)
        if self.section.has_grades:
            for row in range(FIRST_ROW, self._boxes.stop + len(self._strips)):
                self._write_strengths(sheet, row, layouts)
        for row, (label, step) in enumerate(self.section.steps, FIRST_ROW):
            sheet[f"AH{row}"], sheet[f"{STEP_COLUMN}{row}"] = label, step.formula(CUTTING)

    def _write(self, sheet: Worksheet, row: int, templates: dict[str, str], **names: str) -> None:
        ranges = {c: f"${c}${FIRST_ROW}:${c}${self._boxes[-1]}" for c in ascii_uppercase}
        for letter, template in templates.items():
            sheet[f"{letter}{row}"] = "=" + template.format(
                r=row, tol=_TOLERANCE, **ranges, **names
            )

    def _write_plates(self, sheet: Worksheet, largest: float) -> None:
        section = self.section
        graded = "SUM(G{r})>0," if section.has_grades else 'G{r}="",'
        templates = _OF_PLATES | _OF_BOXES | ({"S": "0"} if section.fixed else {})
        templates["U"] = templates["U"].replace("{graded}", graded)
        for letter, source in _COPIED.items():
            entry = f"INDEX({section.column(source)},B{{r}}+1)"
            templates[letter] = f'IFERROR(IF({entry}="","",{entry}),"")'
        for axis, start, width, depth in (("x", "-M", "C", "D"), ("y", "J", "D", "C")):
            near, far, adds, *_ = _STRIPS[axis]
            templates[near] = f'IF(I{{r}}=0,"",{start}{{r}})'
            templates[far] = f'IF(I{{r}}=0,"",{near}{{r}}+{depth}{{r}})'
            templates[adds] = f"IF(I{{r}}=0,0,I{{r}}*{width}{{r}})"
        for n, row in enumerate(self.plates):
            sheet[f"B{row}"] = n + 1
            rank = {"V": "O{r}*2^(B{r}-1)"} if n < _MOST_RANKED else {}
            self._write(sheet, row, templates | rank, largest=f"{largest:g}")

    def _grade(self, n: int) -> str | float | None:
        is_live = n < len(self.section.shapes) and self.section.has_grades
        return f"={self.section.grade_cell(n)}" if is_live else self._others[n].part.fy

    def _write_boxes(self, sheet: Worksheet) -> None:
        bodies = (
            (n, item, body) for n, item in enumerate(self._others) for body in item.shape.bodies
        )
        for row, (n, item, body) in enumerate(bodies, self.plates.stop):
            sheet[f"B{row}"], sheet[f"G{row}"] = -n - 1, self._grade(n)
            for letter, edge in zip("JKLM", item.placed(body).edges, strict=True):
                sheet[f"{letter}{row}"] = edge.formula(CUTTING)
            flags = {"N": not item.is_fixed, "O": body.is_touched, "P": body.is_steel}
            for letter, flag in flags.items():
                sheet[f"{letter}{row}"] = int(flag)
            self._write(sheet, row, _OF_BOXES)

    def _write_strips(self, sheet: Worksheet) -> None:
        for row, (n, axis, strip) in enumerate(self._strips, self._boxes.stop):
            item = self._others[n]
            put_text(sheet, f"A{row}", self._name(item, strip))
            sheet[f"G{row}"] = self._grade(n)
            if row - FIRST_ROW < _MOST_RANKED and not item.part.is_hole:
                sheet[f"V{row}"] = f"=2^{row - FIRST_ROW}"
            near, far, adds, *_ = (f"{letter}{row}" for letter in _STRIPS[axis])
            sheet[adds] = strip.width.formula(CUTTING)
            for cell, level in ((near, strip.low), (far, strip.high)):
                sheet[cell] = f'=IF({adds}=0,"",{level.formula(CUTTING)[1:]})'

    def _name(self, item: Item, strip: Strip) -> str:
        shapes = self.section.shapes
        return f"{shapes.index(item) + 1}: {strip.name}" if len(shapes) > 1 else strip.name

    def _write_strengths(self, sheet: Worksheet, row: int, layouts: dict[str, Layout]) -> None:
        for axis, layout in layouts.items():
            near, far, adds, force, yields = (f"{letter}{row}" for letter in _STRIPS[axis])
            if sheet[adds].value:
                centroid = f"({_DATUMS[axis]}+{layout.link('lead')}+{layout.link('centroid')})"
                fibre = f"MAX(ABS({near}-{centroid}),ABS({far}-{centroid}))"
                moment = f"G{row}*{layout.link('second_moment')}/{fibre}"
                sheet[force] = f"={adds}*SUM(G{row})"
                sheet[yields] = f'=IF({adds}>0,{moment},"")'
