"""The look of a calculation sheet, and the one way in which cells are written."""

import re
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from bauer.spreadsheet.delimited import FORMULA_STARTS

NAVY, _GREY, RED, _GREEN = "1F3864", "595959", "C00000", "1E6B34"
# openpyxl refuses the control characters, but writes the others into a file that is not XML.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile(r"(?<!_x005F)_(?=x(?!005F)[0-9A-Fa-f]{4}_)")  # and not yet escaped
_LONGEST_TEXT = 32_767  # in UTF-16 units


def fill(colour: str) -> PatternFill:
    # A cell's fill shows the first colour, and a conditional format's the second.
    return PatternFill("solid", fgColor=colour, bgColor=colour)


def font(size: float = 9, bold: bool = False, colour: str = "000000") -> Font:
    return Font(name="Arial", size=size, bold=bold, color=colour)


_THIN = Side("thin", color="BFBFBF")
_BOX = Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN)
_LEFT = Alignment(horizontal="left", vertical="center")
_RIGHT = Alignment(horizontal="right", vertical="center")
_CENTRE = Alignment(horizontal="center", vertical="center", wrap_text=True)
# Shrinking keeps a long number readable where it would turn to ####.
_FITTED = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)


@dataclass(frozen=True)
class Style:
    font: Font = field(default_factory=font)
    alignment: Alignment = _LEFT
    fill: PatternFill = field(default_factory=PatternFill)
    border: Border = field(default_factory=Border)
    number_format: str = "General"

    def showing(self, power: int | None, units: str) -> "Style":
        """With digits that suit a power of length, or any result (None), at any size."""
        lengths = "[>=100]#,##0.0;[<0]-#,##0.00;0.00" if units == "mm" else "#,##0.000"
        formats = {0: "0", 1: lengths, None: "[>=10000]#,##0;[>=100]#,##0.0;0.000#"}
        return replace(self, number_format=formats.get(power, "[>=1000]#,##0;[>=10]0.00;0.000"))


TEXT = Style()
UNIT = Style(alignment=Alignment("left", "center", indent=1))
LABEL = Style(alignment=_RIGHT)
NOTE = Style(font(colour=_GREY))
STRONG = Style(font(bold=True))
WRAPPED = Style(alignment=Alignment("left", "center", wrap_text=True))
WARNING = Style(font(9, True, RED))
TITLE = Style(font(13, True, NAVY))
HEADING = Style(font(9, True, "FFFFFF"), fill=fill(NAVY))
HEADER = replace(HEADING, alignment=_CENTRE, border=_BOX)
EQUATION = replace(NOTE, alignment=Alignment("center", "center"))
NUMBER = Style(alignment=_FITTED, border=_BOX)
PLAIN_NUMBER = Style(alignment=_FITTED)
ECHO = replace(PLAIN_NUMBER, number_format="#,##0.0###")
RULED = replace(NOTE, border=Border(bottom=_THIN))
RULED_RIGHT = replace(RULED, alignment=_RIGHT)
NAME = Style(border=_BOX)
WORD = Style(alignment=_CENTRE, border=_BOX)
RESULT = replace(NUMBER, font=font(bold=True))
INPUT = replace(NUMBER, font=font(colour="0000C0"), fill=fill("FFF2CC"))
PLACE = replace(INPUT, number_format="0.0##")
TEXT_INPUT = replace(INPUT, alignment=_LEFT)
TITLE_INPUT = replace(INPUT, alignment=WRAPPED.alignment, number_format="@")
STATUS = Style(font(9, True, _GREEN), fill=fill("E2F0D9"))
TABLE_END = replace(NOTE, fill=fill("F2F2F2"))


_APPLIED = WeakKeyDictionary[Workbook, dict[object, tuple[Style, Any]]]()


def put(sheet: Worksheet, where: str, value: str | float | None, style: Style = TEXT) -> Cell:
    """Style a cell or a stretch of one row, and write `value` into its first cell."""
    first = where.partition(":")[0]
    for cell in sheet[where if ":" in where else f"{where}:{where}"][0]:
        _apply(style, cell)
    written: Cell = sheet[first]
    written.value = value
    return written


def _apply(style: Style, cell: Any) -> None:
    """openpyxl is slow to look up a font or a border, so later cells copy the first one's style."""
    known = _APPLIED.setdefault(cell.parent.parent, {})
    key = (*map(id, (style.font, style.alignment, style.fill, style.border)), style.number_format)
    if key in known:
        cell._style = copy(known[key][1])
    else:
        cell._style = None
        cell.font, cell.alignment, cell.fill = style.font, style.alignment, style.fill
        cell.border, cell.number_format = style.border, style.number_format
        known[key] = style, copy(cell._style)  # holding the style keeps its ids from being reused


def put_header(sheet: Worksheet, where: str, title: str, unit: str = "") -> None:
    put(sheet, where, f"{title}\n({unit})" if unit else title, HEADER)


def put_label(sheet: Worksheet, cell: str, label: str) -> None:
    """To the left of `cell`."""
    put(sheet, sheet[cell].offset(column=-1).coordinate, label, LABEL)


def put_status(sheet: Worksheet, last_column: str, formula: str) -> None:
    put(sheet, f"A3:{last_column}3", formula, STATUS)
    sheet.merge_cells(f"A3:{last_column}3")


def storable(text: str) -> str:
    """As a file must hold it. Excel would take the middle of web_x1000_y20 for one character."""
    text = _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_XML.sub(" ", text))
    return text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")


def put_text(sheet: Worksheet, where: str, text: str, style: Style = TEXT) -> None:
    """Write a user's words so that they stay text, also after the cell is edited."""
    # A formula may pass the words on, and formualizer stores no value that looks like an escape.
    cell = put(sheet, where, storable(_LIKE_AN_ESCAPE.sub(" ", text)) or None, style)
    if text:
        cell.data_type = "s"
        cell.quotePrefix = text.startswith(FORMULA_STARTS)
