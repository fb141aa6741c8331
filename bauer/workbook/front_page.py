"""The page that prints first: the section in words, its inputs, the results and the assumptions.

Every word on it that speaks of a size is a formula, or shows only while nothing has been edited.
Column N, which does not print, holds what those formulas need.
"""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import NamedTuple

from openpyxl.worksheet.worksheet import Worksheet

from bauer.engine.result import ON_THE_SHEET
from bauer.section.description import KIND_NAMES, pose_in_words
from bauer.section.grades import BY_GRADE
from bauer.spreadsheet import marks
from bauer.terms import Term
from bauer.units import SYSTEMS, in_words
from bauer.workbook import behaviour, formulas, page, style
from bauer.workbook.calculation import Inputs
from bauer.workbook.design.forces import OF_GRADES
from bauer.workbook.layout import FIRST_ROW, FY, HEADLINE, LAST_PRINTED, LISTED_INPUTS
from bauer.workbook.section_sheet import CUTTING, SectionSheet
from bauer.workbook.style import put, put_text

_CHECK_THE_GRADE = (
    "The section was edited after fy was chosen by its grade. Check fy for the new thicknesses."
)
_NOT_CHECKED = "The sheet has not checked whether these plates are too slender for Mp."
_SIZED = 'IF(COUNT(C{r}:D{r})=2,", "&TRIM(A{r}&" "&ROUND(C{r},4))&"×"&ROUND(D{r},4),"")'


class _Line(NamedTuple):
    """A line in the list of inputs."""

    cells: dict[str, str]  # formulas, by column
    words: str  # a formula for what the line adds to the description, if anything


def add_front_page(sheet: Worksheet, inputs: Inputs) -> None:
    layout = inputs.layout
    for row, cells, title in (
        (layout.front_row, "A:L", "Section"),
        (layout.inputs_row, "A:G", "Inputs"),
        (layout.results_row, "A:G", "Results"),
        (layout.results_row, "H:K", "Formula"),
        (layout.results_row, "L:L", "Equation"),
        (layout.notes_row, "A:L", "Assumptions"),
    ):
        put(sheet, f"{cells[0]}{row}:{cells[2]}{row}", title, style.HEADING)
    _inputs(sheet, inputs)
    _results(sheet, inputs)
    row = layout.notes_row + 1
    for note in inputs.as_written:
        put_text(sheet, f"N{row}", note, style.NOTE)
        otherwise = _CHECK_THE_GRADE if note.startswith(BY_GRADE) else ""
        put(sheet, f"A{row}", layout.formula(f'IF({{unchanged}}=1,N{row},"{otherwise}")'))
        row += 1
    for offset, note in enumerate(inputs.notes):
        put_text(sheet, f"A{row + offset}", note)
    _warnings(sheet, inputs)


def _warnings(sheet: Worksheet, inputs: Inputs) -> None:
    layout, row = inputs.layout, inputs.layout.notes_row - 1
    put_text(sheet, f"N{row}", inputs.slender_text, style.NOTE)
    until_edited = layout.formula(f'IF({{unchanged}}=1,N{row}&"","{_NOT_CHECKED}")')[1:]
    slender = inputs.slender_formula or until_edited
    has_fy = f"ISNUMBER({layout.result_cell('plastic_moment')})"
    put(sheet, f"A{row}", f'=IF({has_fy},{slender},"")', style.WARNING)
    if inputs.warning:
        put(sheet, f"A{row - 1}", inputs.warning, style.WARNING)


def fold_front_page(sheet: Worksheet, inputs: Inputs, widths: Sequence[float]) -> None:
    layout = inputs.layout
    # What a formula shows may grow with an edit, so it gets room for at least so many letters.
    page.fold(sheet, layout.front_row + 1, 300, widths)
    page.fold(sheet, layout.notes_row - 2, len(inputs.warning), widths)
    for_a_formula = 300 if inputs.slender_formula else 0
    page.fold(sheet, layout.notes_row - 1, max(for_a_formula, len(inputs.slender_text)), widths)
    for row, note in enumerate([*inputs.as_written, *inputs.notes], layout.notes_row + 1):
        page.fold(sheet, row, len(note), widths)


def _inputs(sheet: Worksheet, inputs: Inputs) -> None:
    section, header = inputs.section_sheet, inputs.layout.inputs_row + 2
    titles = {"C": "b", "D": "h"} | ({"E": "x", "F": "y"} if section else {})
    put(sheet, f"A{header}:G{header}", "Part", style.RULED)
    for letter, title in titles.items():
        put(sheet, f"{letter}{header}", f"{title} ({inputs.units})", style.RULED_RIGHT)
    if inputs.elsewhere:
        put(sheet, f"G{header}", "fy", style.RULED_RIGHT)
    else:
        _strength(sheet, inputs, header + LISTED_INPUTS + 2)
    if section:
        lines, sizes = [*_shapes(section), *_plates(section)], section.column("C")
    else:
        column = {c: inputs.stack.layout.link(c).removeprefix(f"{inputs.sheet}!") for c in "ACD"}
        lines, sizes = [_rectangle(column, n) for n in range(LISTED_INPUTS)], column["C"]
    for row, (cells, words) in enumerate(lines[:LISTED_INPUTS], header + 1):
        for letter, formula in cells.items():
            put(sheet, f"{letter}{row}", "=" + formula, style.TEXT if letter == "A" else style.ECHO)
        put(sheet, f"N{row}", f"=N{row - 1}&" + (words or '""').format(r=row), style.NOTE)
    last = header + LISTED_INPUTS
    more = f"COUNT({sizes})-COUNT(C{header + 1}:C{last})"
    where = f"on the sheet {section.name}" if section else "in the table"
    put(sheet, f"A{last + 1}", f'=IF({more}>0,"and "&({more})&" more {where}","")', style.NOTE)
    listed = (
        f'MID(N{header + min(len(lines), LISTED_INPUTS)},3,280)&IF(A{last + 1}="","."," and more.")'
    )
    _description(sheet, inputs, listed, sizes, header + 1)
    _fixed_shape(sheet, inputs)


def _strength(sheet: Worksheet, inputs: Inputs, row: int) -> None:
    stress = SYSTEMS[inputs.units].stress
    given = f'"Yield strength fy = "&ROUND({FY},2)&" {stress}"'
    put(sheet, f"A{row}", f'=IF(SUM({FY})>0,{given},"No yield strength is given.")')


def _description(sheet: Worksheet, inputs: Inputs, listed: str, sizes: str, first: int) -> None:
    """`listed` words the inputs, `sizes` are their widths, and `first` is their first row."""
    layout, row = inputs.layout, inputs.layout.front_row + 1
    unit = f'&" Sizes are width × height, in {in_words(inputs.units)}."'
    if section := inputs.section_sheet:
        fixed = (f"{p.name} (a hole)" if p.is_hole else p.name for p in section.fixed_parts)
        names = ", ".join(dict.fromkeys(fixed))
        put_text(sheet, f"N{row}", f"{names}, with " if section.fixed_parts else "", style.NOTE)
        words = f"N{row}&{listed}{unit}"
    else:
        web = f"SUM(C{first + 1})"
        are_three = f"COUNT({sizes})=3,COUNT(C{first}:C{first + 2})=3"
        is_an_i = f"AND({are_three},{web}>0,{web}<MIN(C{first},C{first + 2},D{first + 1}))"
        is_strips = inputs.axis == "y" and not inputs.is_stripped
        kind = f'IF({is_an_i},"Welded I-section","Rectangles")&", from the top: "'
        words = ('"Strips, from the left: "' if is_strips else kind) + f"&{listed}{unit}"
    if inputs.cut_from:
        put_text(sheet, f"N{row}", f"{inputs.cut_from.read_as}, cut into rows.", style.NOTE)
        words = f'IF({{unchanged}}=1,N{row},"Edited rows. "&{words})'
    put(sheet, f"A{row}", layout.formula(words), style.STRONG)


def _fixed_shape(sheet: Worksheet, inputs: Inputs) -> None:
    """Name a rolled shape that cannot be edited. A check compares the name with its copy in N."""
    fixed = inputs.cutting.section.fixed_parts if inputs.cutting else ()
    parts = inputs.cut_from.parts if inputs.cut_from else fixed
    if name := next((part.designation for part in parts if part.designation), ""):
        row = inputs.layout.inputs_row + 1
        put(sheet, f"A{row}", "Shape (fixed)")
        for cell in (f"C{row}", f"N{row}"):
            put_text(sheet, cell, name)
        behaviour.name_cell(sheet, "shape", f"C{row}")


def _rectangle(columns: dict[str, str], n: int) -> _Line:
    b = f"INDEX({columns['C']},{n + 2})"
    cells = {c: f'IFERROR(IF({b}="","",INDEX({its},{n + 2})),"")' for c, its in columns.items()}
    cells["A"] = f'IFERROR(IF({b}="","",LEFT(INDEX({columns["A"]},{n + 2}),20)),"")'
    return _Line(cells, _SIZED)


def _shapes(section: SectionSheet) -> Iterator[_Line]:
    for n, item in enumerate(section.shapes):
        part = item.part
        name = f'"{KIND_NAMES.get(part.kind, part.kind)} section with typed sizes"'
        if section.lists[n]:
            name = f"IF({section.is_as_listed(n)},{section.name_cell(n)},{name})"
        if pose := pose_in_words(part):
            name += f'&"{pose}"'
        grade = {"G": section.grade_cell(n)} if section.has_grades else {}
        yield _Line({"A": name, **grade}, '", "&A{r}')
        sizes = [
            f'"{marks.SIZE_SYMBOLS.get(key, key)} = "&ROUND({size.text},4)'
            for key, size in item.sizes.items()
        ]
        for start in range(0, len(sizes), 4):
            joined = '&", "&'.join(sizes[start : start + 4])
            yield _Line({"A": f'IFERROR("    "&{joined},"")'}, "")


def _plates(section: SectionSheet) -> Iterator[_Line]:
    letters = "CDEFG" if section.has_grades else "CDEF"
    for row in range(FIRST_ROW, FIRST_ROW + min(len(section.rows), LISTED_INPUTS)):
        is_used = f"{CUTTING}!I{row}<>0"
        name = f'LEFT({CUTTING}!A{row},20)&IF({CUTTING}!I{row}<0," (cut out)","")'
        cells = {c: f"{CUTTING}!{c}{row}" for c in letters} | {"A": name}
        yield _Line({c: f'IF({is_used},{its},"")' for c, its in cells.items()}, _SIZED)


def _results(sheet: Worksheet, inputs: Inputs) -> None:
    layout = inputs.layout
    cells = SimpleNamespace(**{q.name: Term(1, layout.result_cell(q.name)) for q in ON_THE_SHEET})
    cells.units = inputs.units
    templates = formulas.PAPER_RESULTS if layout.paper else formulas.RESULTS
    for quantity in ON_THE_SHEET:
        name, row = quantity.name, layout.row_of[quantity.name]
        is_elsewhere = name in inputs.elsewhere
        put(sheet, f"A{row}", quantity.label_about(inputs.axis))
        symbol = OF_GRADES[name] if is_elsewhere else quantity.symbol
        put(sheet, f"E{row}", f"{symbol} =", style.LABEL)
        template = inputs.elsewhere.get(name) or HEADLINE.get(name) or templates.get(name, "")
        if quantity.derived:
            template = f'IF(F5>0,{quantity.derived(cells).text},"–")'
        look = style.RESULT if name.startswith("plastic_m") else style.NUMBER
        put(sheet, f"F{row}", layout.formula(template), look.showing(None, inputs.units))
        twin = f'IF(F{row}={template},"ok","typed over")'
        put(sheet, f"N{row}", layout.formula(twin), style.NOTE)
        put(sheet, f"G{row}", quantity.kind.unit(inputs.units) or None, style.UNIT)
        put(sheet, f"H{row}", "See the sheet Grades" if is_elsewhere else quantity.formula)
        if quantity.equation and not is_elsewhere:
            put(sheet, f"{LAST_PRINTED}{row}", f"Eq. {quantity.equation}")
        cell = f"F{row}" if is_elsewhere else layout.result_cell(name)
        behaviour.name_cell(sheet, f"{name}_y" if inputs.first else name, cell)
