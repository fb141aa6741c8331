"""How the sheet responds to typing, and how it shows on screen and on paper."""

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import absolute_coordinate
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from bauer.workbook import formulas
from bauer.workbook.layout import (
    CHECKS,
    FIRST_ROW,
    FY,
    HEADER_ROW,
    HEADLINE,
    LAST_COLUMN,
    STATUS,
    Layout,
)
from bauer.workbook.style import RED, fill

_WIDTHS = (16, 5, 9, 9, 11, 15, 10, 11, 12, 11, 12, 15, 15, 14, 16, 11, 8, 11)
_ROWS_ON_A_LANDSCAPE_PAGE, _ROWS_ON_A_PORTRAIT_PAGE = 35, 100


def add_validation(sheet: Worksheet, layout: Layout) -> None:
    sizes = DataValidation("decimal", operator="greaterThanOrEqual", formula1="0")
    sizes.error = "Type a number, zero or more, without its unit. For a fraction, type =3/4."
    sizes.add(f"C{FIRST_ROW}:D{layout.rows[-1]}")
    strength = DataValidation("decimal", operator="greaterThan", formula1="0")
    strength.error = "Type a number above zero, without its unit, or leave the cell empty."
    strength.add(FY)
    for validation in (sizes, strength):
        validation.allowBlank = validation.showErrorMessage = True
        validation.errorTitle = "Not a usable number"
        sheet.add_data_validation(validation)


def add_highlights(sheet: Worksheet, layout: Layout) -> None:
    def highlight(cells: str, condition: str, look: DifferentialStyle) -> None:
        sheet.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=look))

    alarm = DifferentialStyle(font=Font(color="FFFFFF", bold=True), fill=fill(RED))
    first, last, status = FIRST_ROW, layout.rows[-1], absolute_coordinate(STATUS)
    failed = f'IF(ISERROR({status}),TRUE,LEFT({status},{len(formulas.FAILED)})="{formulas.FAILED}")'
    highlight(f"{STATUS}:{LAST_COLUMN}3", failed, alarm)
    results = layout.formula("{results}")[1:]
    struck_out = DifferentialStyle(font=Font(color=RED, strike=True))
    highlight(" ".join([*HEADLINE.values(), results]), failed, struck_out)
    top = layout.row_of[CHECKS[0]]
    highlight(f"N{top}:N{layout.row_of[CHECKS[-1]]}", f'N{top}<>"OK"', alarm)

    workings = f"E{first}:{'Q' if layout.paper else LAST_COLUMN}{last}"
    highlight(f"C{first}:D{last}", f'$Q{first}="FIX"', alarm)
    highlight(workings, f"COUNTA($C{first}:$D{first})=0", DifferentialStyle(Font(color="FFFFFF")))
    highlight(workings, f"$J{first}>0", DifferentialStyle(Font(bold=True), fill=fill("DDEBF7")))


def set_up_page(sheet: Worksheet, layout: Layout, units: str) -> None:
    for index, width in enumerate(_WIDTHS):
        sheet.column_dimensions[chr(ord("A") + index)].width = width
    for row in range(1, sheet.max_row + 1):
        sheet.row_dimensions[row].height = {1: 24, 2: 20, 3: 18, HEADER_ROW: 39, 8: 5}.get(row, 15)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_view.zoomScale = 90
    sheet.freeze_panes = "A6"  # the status and Z stay in sight
    sheet.sheet_view.selection[0].activeCell = sheet.sheet_view.selection[0].sqref = f"C{FIRST_ROW}"

    rows = len(layout.rows)
    sheet.print_area = f"A1:{LAST_COLUMN}{sheet.max_row}"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "landscape" if rows <= _ROWS_ON_A_LANDSCAPE_PAGE else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4 if units == "mm" else sheet.PAPERSIZE_LETTER
    sheet.page_setup.fitToWidth = 1
    sheet.page_setup.fitToHeight = 1 if rows <= _ROWS_ON_A_PORTRAIT_PAGE else 0
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.5, bottom=0.5)
    if rows > _ROWS_ON_A_PORTRAIT_PAGE:
        sheet.print_title_rows = f"1:{HEADER_ROW}"
