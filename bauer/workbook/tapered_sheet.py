"""Pramod and Patagundi's working for a tapered I-section: a web, trapezia and spandrels."""

from collections.abc import Mapping
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from bauer.section.parts import Part
from bauer.spreadsheet import marks
from bauer.terms import Term
from bauer.units import SYSTEMS
from bauer.workbook import behaviour, formulas, page, style
from bauer.workbook.layout import STAMP
from bauer.workbook.style import put, put_text

TAPERED = "Tapered I"
_PASSED = "The dimensions fit"
_INPUT_TITLES = {
    "h": "Depth",
    "b": "Flange width",
    "tf": "Flange thickness, midway along the outstand",
    "tw": "Web thickness",
    "flange_angle": "Angle between the web and the flange's inner face",
    "r": "Root radius",
    "r_toe": "Toe radius",
}
_STEPS = {  # title, symbol, power of length, template
    "b1": ("Outstand", "AD", 1, "({b}-{tw})/2"),
    "tip": ("Thickness at the tip", "AB", 1, "{tf}-{b1}/2*TAN(RADIANS({flange_angle}-90))"),
    "root": ("Thickness at the web", "CD", 1, "2*{tf}-{tip}"),
    "xt": ("Trapezium's centroid, from the tip", "xt", 1, "{b1}/3*({tip}+2*{root})/({tip}+{root})"),
    "yt": (
        "The same, from the outer face",
        "yt",
        1,
        "({tip}^2+{tip}*{root}+{root}^2)/(3*({tip}+{root}))",
    ),
    "a": ("Half the angle of each arc, in radians", "α", 0, "RADIANS(180-{flange_angle})/2"),
    "ka": ("Spandrel's area, over r²", "kA", 0, "TAN({a})-{a}"),
    "kx": (
        "Its centroid from the apex, over r",
        "kx",
        0,
        "(SIN({a})*COS({a})+2*TAN({a})-3*{a})/(3*(SIN({a})-{a}*COS({a})))",
    ),
}
_PIECES = (  # title, count, area of one, mean distance from the y axis and from the x axis
    ("Web, over the full depth", 1, "{h}*{tw}", "{tw}/4", "{h}/4"),
    ("Trapezia", 4, "{b1}*{tf}", "{b}/2-{xt}", "{h}/2-{yt}"),
    (
        "Root spandrels",
        4,
        "{ka}*{r}^2",
        "{tw}/2+{kx}*{r}*COS({a})",
        "{h}/2-{root}-{kx}*{r}*SIN({a})",
    ),
    (
        "Toe spandrels, deducted",
        -4,
        "{ka}*{r_toe}^2",
        "{b}/2-{kx}*{r_toe}*COS({a})",
        "{h}/2-{tip}+{kx}*{r_toe}*SIN({a})",
    ),
)
_FITS = (
    "IF(COUNT({h}:{r_toe})=7,AND(MIN({h}:{tw})>0,MIN({r}:{r_toe})>=0,{flange_angle}>=90,"
    "{flange_angle}<=135,{b1}>0,{tip}>0,{root}+{r}*TAN({a})<={h}/2,"
    "({r}+{r_toe})*TAN({a})*SIN(2*{a})<={b1},{r_toe}*(TAN({a})-0.5)<={tip}),FALSE)"
)
_WIDTHS, _LARGEST = (38, 6, *[10] * 6), 10_000
_INPUT_ROW = 6
_STEP_ROW = _INPUT_ROW + len(_INPUT_TITLES) + 2
_PIECE_ROW = _STEP_ROW + len(_STEPS) + 2
_RESULT_ROW = _PIECE_ROW + len(_PIECES) + 2
_CELLS = {
    **{name: f"C{row}" for row, name in enumerate(_INPUT_TITLES, _INPUT_ROW)},
    **{name: f"C{row}" for row, name in enumerate(_STEPS, _STEP_ROW)},
}
RESULT_CELLS = {key: f"C{row}" for row, key in enumerate(marks.TAPERED_RESULTS, _RESULT_ROW)}


def add_tapered(book: Workbook, part: Part, units: str, linked: Mapping[str, Term]) -> None:
    """`linked` are the cells of another sheet that hold its sizes, if any do."""
    is_alone = not book.worksheets
    sheet, unit = book.create_sheet(TAPERED), SYSTEMS[units].power

    put(sheet, "A1", marks.TAPERED_TITLE, style.TITLE)
    if is_alone:
        put_text(sheet, "A2", part.name, style.TEXT_INPUT)
    else:
        page.link_titles(sheet, "H")
    fits = _FITS, "a dimension is missing, or they do not fit together"
    style.put_status(sheet, "H", _formula(formulas.guarded(f'"{_PASSED}"', [fits])))
    for row, title in (
        (_INPUT_ROW, "Dimensions"),
        (_STEP_ROW, "One flange outstand"),
        (_RESULT_ROW, "Results"),
    ):
        put(sheet, f"A{row - 1}:H{row - 1}", title, style.HEADING)
    for row, (key, title) in enumerate(_INPUT_TITLES.items(), _INPUT_ROW):
        shown_in = "degrees" if key == "flange_angle" else units
        size, look = (
            (linked[key].text, style.NUMBER) if linked else (part.dimensions[key], style.INPUT)
        )
        _line(sheet, row, title, marks.TAPERED_INPUTS[key], size, look, shown_in)
    look = replace(style.NUMBER, number_format="0.0000")
    for row, (title, symbol, power, template) in enumerate(_STEPS.values(), _STEP_ROW):
        _line(sheet, row, title, symbol, template, look, unit(power))
    _pieces(sheet, units)
    for row, ((_, axis), symbol) in enumerate(marks.TAPERED_RESULTS.items(), _RESULT_ROW):
        column, power = {"": ("F", 2), "y": ("G", 3), "x": ("H", 3)}[axis]
        total = f'IF(A3="{_PASSED}",SUM({column}{_PIECE_ROW}:{column}{_RESULT_ROW - 3}),NA())'
        title = f"Plastic modulus about {axis}" if axis else "Area"
        _line(sheet, row, title, symbol, total, style.RESULT.showing(power, units), unit(power))
    notes = _notes(sheet, is_alone)
    behaviour.validate_sizes(sheet, f"{_CELLS['h']}:{_CELLS['r_toe']}", _LARGEST)
    behaviour.alarm_at_failure(sheet, "H")
    page.set_up(sheet, units, _WIDTHS, {_PIECE_ROW - 1: 38})
    page.wrap(sheet, notes, _WIDTHS)


def _notes(sheet: Worksheet, is_alone: bool) -> range:
    """Gives the rows of the notes before the stamp."""
    notes = [
        "K. V. Pramod and B. R. Patagundi, “Plastic Section Moduli for I.S. Rolled Steel Beam"
        " Sections Zpy about Y-Y Axis”, IJRASET 10(XII), 2022.",
        "Their z axis is x here. As in the handbooks, a toe's whole spandrel is deducted, also"
        " where its radius overruns the tip.",
    ]
    if not is_alone:
        notes.append("This sheet is for the bare shape. No other sheet depends on it.")
    first = _RESULT_ROW + len(RESULT_CELLS) + 1
    for row, note in enumerate([*notes, STAMP], first):
        put(sheet, f"A{row}", note, style.NOTE)
    return range(first, first + len(notes))


def _formula(template: str) -> str:
    return "=" + template.format(**_CELLS)


def _line(
    sheet: Worksheet,
    row: int,
    title: str,
    symbol: str,
    value: float | str,
    look: style.Style,
    shown_in: str,
) -> None:
    put(sheet, f"A{row}", title)
    put(sheet, f"B{row}", f"{symbol} =", style.LABEL)
    put(sheet, f"C{row}", _formula(value) if isinstance(value, str) else value, look)
    put(sheet, f"D{row}", shown_in or None, style.UNIT)


def _pieces(sheet: Worksheet, units: str) -> None:
    unit = SYSTEMS[units].power
    columns = (
        ("Piece", 0),
        ("Count", 0),
        ("Area of one", 2),
        ("Arm about y", 1),
        ("Arm about x", 1),
        ("Area", 2),
        ("Share of Z about y", 3),
        ("Share of Z about x", 3),
    )
    for letter, (title, power) in zip("ABCDEFGH", columns, strict=True):
        style.put_header(sheet, f"{letter}{_PIECE_ROW - 1}", title, unit(power))
    for r, (title, count, *templates) in enumerate(_PIECES, _PIECE_ROW):
        put(sheet, f"A{r}", title, replace(style.WORD, alignment=style.TEXT.alignment))
        put(sheet, f"B{r}", count, style.WORD)
        templates += [f"B{r}*C{r}", f"F{r}*D{r}", f"F{r}*E{r}"]
        for letter, template, (_, power) in zip("CDEFGH", templates, columns[2:], strict=True):
            put(sheet, f"{letter}{r}", _formula(template), style.NUMBER.showing(power, units))
