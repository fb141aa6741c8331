"""The calculation sheet: title block, Bauer's table, the front page, and the checks."""

from dataclasses import replace

from openpyxl import Workbook
from openpyxl.styles import Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.worksheet import Worksheet

from bauer.engine.result import ON_THE_SHEET
from bauer.quantities import MOMENT
from bauer.spreadsheet import marks
from bauer.units import SYSTEMS
from bauer.workbook import behaviour, formulas, page, style
from bauer.workbook.behaviour import ALARM, HAS_FAILED, STRUCK_OUT, highlight
from bauer.workbook.calculation import Inputs
from bauer.workbook.front_page import add_front_page, fold_front_page
from bauer.workbook.layout import (
    EQUATION_ROW,
    FIRST_ROW,
    FY,
    HEADER_ROW,
    HEADLINE,
    LAST_COLUMN,
    LAST_PRINTED,
    STATUS,
    Layout,
)
from bauer.workbook.style import Style, put, put_text

_WIDTHS = (15, 3.6, 7, 7, 7, 11.6, 7.4, 8.8, 8.4, 7.4, 10, 10.6, 11.2, 12, 13, 10, 8, 11)
_PRINTED = 12
_ABOUT_Y = {"G": "Left edge", "H": "Area to left", "P": "Part left of"}
_TITLE_BLOCK = {  # the label's cell, and the entry's
    "project": ("A2", "B2:E2"),
    "item": ("F2", "G2:J2"),
    "by": ("K2", "L2:L2"),
    "checked": ("I1", "J1:J1"),
    "date": ("K1", "L1:L1"),
}
_NO_TEXT, _WHITE = NumberFormat(200, ";;;"), Side("thin", color="FFFFFF")
_UNSEEN = DifferentialStyle(Font(color="FFFFFF"), _NO_TEXT)
_GONE = DifferentialStyle(numFmt=_NO_TEXT, border=Border(_WHITE, _WHITE, _WHITE, _WHITE))
_AT_THE_AXIS = DifferentialStyle(Font(bold=True), fill=style.fill("DDEBF7"))


def add_calculation(book: Workbook, inputs: Inputs) -> Worksheet:
    sheet: Worksheet = book.create_sheet(inputs.sheet)
    layout = inputs.layout
    for part in (_title_block, _totals, _table, _rows, add_front_page, _checks, _workings):
        part(sheet, inputs)
    if not layout.is_cut:
        behaviour.validate_sizes(sheet, f"C{FIRST_ROW}:D{layout.rows[-1]}", inputs.largest)
    behaviour.validate_strength(sheet, FY)
    _highlights(sheet, layout)
    page.set_up(sheet, inputs.units, _WIDTHS, {HEADER_ROW: 50, HEADER_ROW + 1: 4}, _PRINTED)
    page.wrap(sheet, [layout.end_row + 1], _WIDTHS[:_PRINTED])
    fold_front_page(sheet, inputs, _WIDTHS[:_PRINTED])
    # The front page, then the plastic working, then the elastic beside the first columns again.
    front = f"A{layout.front_row}:{LAST_PRINTED}{layout.checks_row - 2}"
    table, elastic = f"A1:{LAST_PRINTED}{layout.end_row - 1}", f"M1:O{layout.end_row - 1}"
    page.print_in_order(sheet, front, table, elastic)
    sheet.print_title_cols = "A:H"
    sheet.freeze_panes = "A6"  # the status and Z stay in sight
    selection = sheet.sheet_view.selection[0]
    selection.activeCell = selection.sqref = f"C{FIRST_ROW}"
    return sheet


def _number(
    sheet: Worksheet, inputs: Inputs, cell: str, template: str, power: int | None, look: Style
) -> None:
    formula = inputs.layout.formula(template, sheet[cell].row)
    put(sheet, cell, formula, look.showing(power, inputs.units))


def _title_block(sheet: Worksheet, inputs: Inputs) -> None:
    layout, system, first = inputs.layout, SYSTEMS[inputs.units], inputs.first
    put(sheet, "A1", f"Plastic section modulus about the {inputs.about} axis", style.TITLE)
    for name, (label, entry) in _TITLE_BLOCK.items():
        start, end = entry.split(":")
        put(sheet, label, f"{name.title()}: ", style.LABEL)
        if first:
            put(sheet, entry, f'={first.layout.link(start)}&""', style.WRAPPED)
        else:
            put_text(sheet, entry, inputs.titles.get(name, ""), style.TITLE_INPUT)
        if start != end:
            sheet.merge_cells(entry)
    source = inputs.cutting.section.name if inputs.cutting else first and first.sheet
    reason = f"see the sheet {source}" if layout.is_cut else formulas.BAD_ROW
    _, if_stale = _source(inputs)
    style.put_status(sheet, LAST_PRINTED, layout.formula(formulas.STATUS % (reason, if_stale)))
    behaviour.name_cell(sheet, "status_y" if first else "status", STATUS)
    if inputs.elsewhere:
        put(sheet, "A5", f"{marks.OWN_GRADES}.", style.NOTE)
        return
    put(sheet, "B4", f"{marks.FY_LABEL} fy ({system.stress})", style.LABEL)
    hint = f"Edit sizes on the sheet {source}." if layout.is_cut else "Type in the shaded cells."
    put(sheet, "A5", hint, style.NOTE)
    if first:
        given = first.layout.link("fy")
        put(sheet, FY, f'=IF({given}="","",{given})', style.PLAIN_NUMBER)
    else:
        put(sheet, FY, inputs.fy, style.INPUT)
    unusual = layout.formula(formulas.UNUSUAL_FY % system.steel_strengths)
    put(sheet, f"A{EQUATION_ROW}", unusual, style.WARNING)
    behaviour.name_cell(sheet, "fy", FY)


def _totals(sheet: Worksheet, inputs: Inputs) -> None:
    totals = formulas.PAPER_TOTALS if inputs.paper else formulas.GUARDED_TOTALS
    shown = {"F4": ("A/2", 2), "J4": ("Row m", 0)}
    shown |= {
        HEADLINE[q.name]: (q.symbol, q.kind.length) for q in ON_THE_SHEET if q.name in HEADLINE
    }
    for cell, template in totals.items():
        symbol, power = shown[cell]
        label = f"{symbol} ({SYSTEMS[inputs.units].power(power)}) =" if power else f"{symbol} ="
        style.put_label(sheet, cell, label)
        look = style.RESULT if cell[1:] == "5" else style.NUMBER
        _number(sheet, inputs, cell, template, power, look)


def _table(sheet: Worksheet, inputs: Inputs) -> None:
    put(sheet, f"A{HEADER_ROW}", "Part", style.HEADER)
    for letter, column in formulas.COLUMNS.items():
        template = column.template(inputs.paper)
        if not (template or column.field):
            continue
        unit = f"({SYSTEMS[inputs.units].power(column.power)})" if column.power else ""
        title = column.title if inputs.axis == "x" else _ABOUT_Y.get(letter, column.title)
        header = f"{title}\n{column.symbol}\n{unit}".strip()
        put(sheet, f"{letter}{HEADER_ROW}", header, style.HEADER)
        if column.equation:
            put(sheet, f"{letter}{EQUATION_ROW}", f"Eq. {column.equation}", style.EQUATION)
        if template:
            look = style.NUMBER if column.power else style.WORD
            for row in inputs.layout.rows:
                _number(sheet, inputs, f"{letter}{row}", template, column.power, look)


def _rows(sheet: Worksheet, inputs: Inputs) -> None:
    """The name, the width and the height of each row, and the line that ends the table."""
    layout = inputs.layout
    if layout.is_cut:
        _cut_rows(sheet, inputs)
    else:
        _typed_rows(sheet, inputs)
    advice = (
        "Table 1's formulas do not allow for blank, inserted or deleted rows."
        if layout.paper
        else "For more rows, insert them above this line and copy a whole spare row into each."
    )
    if inputs.advice and not inputs.cutting:
        put(sheet, f"A{layout.end_row + 1}", " ".join(inputs.advice), style.NOTE)
    end = f"A{layout.end_row}:{LAST_COLUMN}{layout.end_row}"
    put(sheet, end, f"{marks.TABLE_END}. {advice}", style.TABLE_END)


def _typed_rows(sheet: Worksheet, inputs: Inputs) -> None:
    rectangles = iter(inputs.rectangles)
    for n, row in enumerate(inputs.layout.rows, 1):
        width, height, name = next(rectangles, (None, None, ""))
        put_text(sheet, f"A{row}", name, style.TEXT_INPUT)
        for letter, size in (("C", width), ("D", height)):
            is_long = inputs.kind and size and size != round(size, 4)
            look = style.INPUT.showing(1, inputs.units) if is_long else style.INPUT
            put(sheet, f"{letter}{row}", size, look)
        if inputs.paper:
            put(sheet, f"B{row}", n, style.WORD)


def _cut_rows(sheet: Worksheet, inputs: Inputs) -> None:
    cutting, look = inputs.cutting, style.NUMBER.showing(1, inputs.units)
    for row in inputs.layout.rows:
        cells = (
            cutting.row_formulas(inputs.axis, row) if cutting else _strip(inputs.stack.layout, row)
        )
        for letter, formula in cells.items():
            put(sheet, f"{letter}{row}", formula, style.NAME if letter == "A" else look)


def _strip(stack: Layout, row: int) -> dict[str, str]:
    """The sizes of a vertical strip of centred plates, from one edge of a plate to the next."""
    b, h = (stack.link(letter) for letter in "CD")
    at = f"(SUM(D${FIRST_ROW - 1}:D{row - 1})-MAX({b})/2)"
    width, slack = f"2*ABS({at})", f"MAX({b})*1E-9"
    inward = f'IFERROR(LARGE({b},COUNTIF({b},">"&({width}-{slack}))+1),0)'
    outward = f'IFERROR(SMALL({b},COUNTIF({b},"<"&({width}+{slack}))+1),{width})'
    step = f"IF({at}<-{slack},{width}-{inward},{outward}-{width})/2"
    is_sound = f'{stack.link("sizes_verdict")}="OK"'
    return {
        "C": f'=IF(SUM(D{row})>0,SUMIFS({h},{b},">"&ABS(2*{at}+D{row})),0)',
        "D": f'=IF({is_sound},{step},"see {stack.sheet}")',
    }


def _source(inputs: Inputs) -> tuple[formulas.Check, str]:
    """The check that the rows are still the section's, and what to say if they are not."""
    first = inputs.first.layout if inputs.first else None
    if inputs.layout.is_cut:
        whole = inputs.cutting.area(inputs.axis) if inputs.cutting else first and first.link("area")
        check = formulas.Check("Area of the rows = of the parts", 2, "F5", str(whole))
        return check, "the table has too few rows, or a size in it was typed over"
    if first:
        both = f"{{unchanged}}*{first.link('unchanged')}"
        check = formulas.Check("Both sheets are as written", 0, both, "1")
        return check, "these rows do not follow an edit about the other axis"
    row = inputs.layout.inputs_row + 1
    same = f"(C{row}=N{row})*1" if inputs.cut_from else "1"
    check = formulas.Check("The shape is as written", 0, same, "1")
    return check, "these rows are for one shape alone"


def _checks(sheet: Worksheet, inputs: Inputs) -> None:
    layout = inputs.layout
    put(sheet, f"F{layout.checks_row}:N{layout.checks_row}", "Checks", style.HEADING)
    checks = formulas.CHECKS | {"source": _source(inputs)[0]}
    if inputs.elsewhere:
        checks["strength"] = formulas.Check(
            f"{FY} is empty: each part has its fy", 0, "COUNTA({fy})", "0"
        )
    elif inputs.first:
        first = inputs.first.layout
        verdict = first.link(f"N{first.row_of['strength']}")
        is_same = f'AND({{fy}}&""={first.link("fy")}&"",{verdict}="OK")'
        checks["strength"] = formulas.Check("fy is that of the first sheet", 0, f"{is_same}*1", "1")
    for name, check in checks.items():
        row = layout.row_of[name]
        put(sheet, f"F{row}", check.label)
        one = (layout.paper and check.first_in_paper) or check.first
        _number(sheet, inputs, f"L{row}", one, check.power, style.NUMBER)
        _number(sheet, inputs, f"M{row}", check.second, check.power, style.NUMBER)
        _number(sheet, inputs, f"N{row}", formulas.VERDICT, 0, style.WORD)


def _workings(sheet: Worksheet, inputs: Inputs) -> None:
    layout, system = inputs.layout, SYSTEMS[inputs.units]
    top = layout.workings_row
    put(sheet, f"F{top}:N{top}", "Constants and guards", style.HEADING)
    conversion = f"{system.moment} in one {MOMENT.unit(inputs.units)}"
    whole, tiny = (replace(style.NUMBER, number_format=form) for form in ("#,##0", "0.0E+00"))
    lines: dict[str, tuple[str, float | str, Style]] = {
        "moment_divisor": (conversion, MOMENT.divisor(inputs.units), whole),
        "check_tolerance": ("Relative tolerance of the checks", formulas.CHECK_TOLERANCE, tiny),
        "largest": ("Largest size that is not taken for a date", inputs.largest, whole),
        "unchanged": ("1 while the section is as it was written", _unchanged(inputs), whole),
    }
    if not layout.paper:
        for name, guard in formulas.GUARDS.items():
            label = f"{guard.label} ({system.power(guard.power)})"
            look = tiny if name == "slack" else style.NUMBER.showing(guard.power, inputs.units)
            lines[name] = label, layout.formula(guard.template), look
    for name, (label, value, look) in lines.items():
        put(sheet, f"F{layout.row_of[name]}", label)
        put(sheet, f"L{layout.row_of[name]}", value, look)


def _unchanged(inputs: Inputs) -> float | str:
    """A formula that gives 1 until the section or its fy is edited."""
    if not inputs.rectangles:
        return 0
    written = inputs.analysed()
    names = ("area", "centroid", "second_moment")
    changes = "+".join(f"ABS({HEADLINE[name]}/{getattr(written, name):.10G}-1)" for name in names)
    fy = f"*(SUM({FY})={inputs.fy:.15G})" if inputs.fy else ""
    return f"=IFERROR(({changes}<1E-8)*1{fy},0)"


def _highlights(sheet: Worksheet, layout: Layout) -> None:
    first, last = FIRST_ROW, layout.rows[-1]
    behaviour.alarm_at_failure(sheet, LAST_PRINTED)
    behaviour.explain_a_pass(sheet)
    results, verdicts = (layout.formula(name)[1:] for name in ("{results}", "{verdicts}"))
    highlight(sheet, " ".join([*HEADLINE.values(), results]), HAS_FAILED, STRUCK_OUT)
    highlight(sheet, verdicts, f'{verdicts.partition(":")[0]}<>"OK"', ALARM)

    workings = f"E{first}:{'Q' if layout.paper else LAST_COLUMN}{last}"
    highlight(sheet, f"C{first}:D{last}", f'$Q{first}="FIX"', ALARM)
    if layout.is_cut:
        highlight(sheet, f"A{first}:{LAST_COLUMN}{last}", f"$D{first}=0", _GONE)
    highlight(sheet, workings, f"COUNTA($C{first}:$D{first})=0", _UNSEEN)
    highlight(sheet, workings, f"$J{first}>0", _AT_THE_AXIS)
