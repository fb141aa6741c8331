"""How a sheet goes on paper: at 8 pt or more, on A4 and on Letter, and with no block cut in two."""

import math
from collections.abc import Iterable, Mapping, Sequence

from openpyxl.styles import Alignment
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.print_settings import PrintArea
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from bauer.spreadsheet import marks
from bauer.spreadsheet.book import column_letters
from bauer.workbook import style
from bauer.workbook.layout import SHEET

_ROW_HEIGHT, _TITLE_HEIGHTS = 12.75, {1: 22, 2: 26, 3: 18}  # points
# In digits of the default font. Type of 9 pt is still 8 pt when this much is fitted to the page.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 104, 142
_HEIGHTS = {"portrait": 690, "landscape": 495}  # points, on the shorter of the two papers
_LETTERS_IN_A_WIDTH, _HIGHEST_ROW = 1.15, 409


def set_up(
    sheet: Worksheet,
    units: str,
    widths: Sequence[float],
    heights: Mapping[int, float],
    printed: int | None = None,
) -> None:
    """The first `printed` columns are fitted to the width of a page, or else all of them."""
    for index, width in enumerate(widths, 1):
        sheet.column_dimensions[column_letters(index)].width = width
    for row in range(1, sheet.max_row + 1):
        sheet.row_dimensions[row].height = heights.get(row) or _TITLE_HEIGHTS.get(row, _ROW_HEIGHT)
    sheet.sheet_view.showGridLines = False
    shown = widths[:printed]
    sheet.print_area = f"A1:{column_letters(len(shown))}{sheet.max_row}"
    sheet.print_title_rows = "1:3"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "portrait" if sum(shown) <= _PORTRAIT_WIDTH else "landscape"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4 if units == "mm" else sheet.PAPERSIZE_LETTER
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    if sum(shown) > _LANDSCAPE_WIDTH:
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.print_title_cols = False, "A:A"
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.7, footer=0.35)
    add_footer(sheet)


class _InOrder(PrintArea):
    """openpyxl would sort the areas, and programs print them as they are listed."""

    areas: Sequence[str] = ()

    def __str__(self) -> str:
        return ",".join(
            f"{quote_sheetname(self.title)}!{absolute_coordinate(a)}" for a in self.areas
        )


def print_in_order(sheet: Worksheet, *areas: str) -> None:
    listed = _InOrder(" ".join(areas))
    listed.areas, sheet._print_area = areas, listed  # type: ignore[attr-defined]


def add_footer(sheet: Worksheet) -> None:
    assert sheet.oddFooter is not None
    places = sheet.oddFooter.left, sheet.oddFooter.center, sheet.oddFooter.right
    for place, text in zip(places, ("&F", "&A", "page &P of &N"), strict=True):
        place.text, place.font, place.size = text, "Arial,Regular", 9


def link_titles(sheet: Worksheet, last_column: str) -> None:
    """The title block of Calc, in one line."""
    entries = (
        f'IF({SHEET}!{cell}="","","{name.title()}: "&{SHEET}!{cell}&"      ")'
        for name, cell in marks.TITLE_CELLS.items()
    )
    style.put(sheet, "A2", "=" + "&".join(entries), style.WRAPPED)
    sheet.merge_cells(f"A2:{last_column}2")


def wrap(sheet: Worksheet, rows: Iterable[int], widths: Sequence[float]) -> None:
    """Fold the notes in column A that would run off the page. Call it after `set_up`."""
    for row in rows:
        fold(sheet, row, len(sheet[f"A{row}"].value or ""), widths)


def fold(sheet: Worksheet, row: int, letters: int, widths: Sequence[float]) -> None:
    """Make room in this row for a note of so many letters."""
    lines = math.ceil(letters / (sum(widths) * _LETTERS_IN_A_WIDTH))
    if lines > 1:
        sheet[f"A{row}"].alignment = Alignment("left", "top", wrap_text=True)
        sheet.merge_cells(f"A{row}:{column_letters(len(widths))}{row}")
        sheet.row_dimensions[row].height = min(1 + 11.75 * lines, _HIGHEST_ROW)


def keep_together(sheet: Worksheet, starts: Sequence[int], last: int = 0) -> None:
    """Start a new page at any of these rows whose block would not fit on the page before."""

    def height(first: int, end: int) -> float:
        return sum(sheet.row_dimensions[row].height or _ROW_HEIGHT for row in range(first, end))

    room, top = _HEIGHTS[sheet.page_setup.orientation or "portrait"] - height(1, 4), 4
    for start, end in zip(starts, (*starts[1:], (last or sheet.max_row) + 1), strict=True):
        if height(top, end) > room and height(top, start) > room / 5:
            sheet.row_breaks.append(Break(start - 1))
            top = start
