"""What any sheet does beyond its cells: names, limits on typing, and conditional formats."""

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from bauer.workbook import formulas
from bauer.workbook.layout import STATUS
from bauer.workbook.style import RED, fill

HAS_FAILED = f'IFERROR(LEFT($A$3,{len(formulas.FAILED)})="{formulas.FAILED}",TRUE)'
ALARM = DifferentialStyle(font=Font(color="FFFFFF", bold=True), fill=fill(RED))
STRUCK_OUT = DifferentialStyle(font=Font(color=RED, strike=True))


def name_cell(sheet: Worksheet, name: str, cell: str) -> None:
    """A name stays with the first cell that takes it."""
    assert sheet.parent is not None
    target = f"{quote_sheetname(sheet.title)}!{absolute_coordinate(cell)}"
    if name not in sheet.parent.defined_names:
        sheet.parent.defined_names[name] = DefinedName(name, attr_text=target)


def validate_sizes(sheet: Worksheet, cells: str, largest: float) -> None:
    advice = f"Type a number from 0 to {largest:,.0f}, without its unit. For a fraction, type =3/4."
    rule = DataValidation("decimal", operator="between", formula1="0", formula2=f"{largest:.15g}")
    _validate(sheet, cells, rule, advice)


def validate_strength(sheet: Worksheet, cell: str) -> None:
    advice = "Type a number above zero, without its unit, or leave the cell empty."
    _validate(sheet, cell, DataValidation("decimal", operator="greaterThan", formula1="0"), advice)


def _validate(sheet: Worksheet, cells: str, rule: DataValidation, advice: str) -> None:
    rule.allowBlank = rule.showErrorMessage = True
    rule.errorTitle, rule.error = "Not a usable number", advice
    rule.add(cells)
    sheet.add_data_validation(rule)


def highlight(sheet: Worksheet, cells: str, condition: str, look: DifferentialStyle) -> None:
    sheet.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=look))


def alarm_at_failure(sheet: Worksheet, last_column: str) -> None:
    highlight(sheet, f"{STATUS}:{last_column}3", HAS_FAILED, ALARM)


def explain_a_pass(sheet: Worksheet) -> None:
    """The words are added by a number format, so that the cell's value stays short."""
    words = '@" (of the inputs and formulas, not of the design)"'
    look = DifferentialStyle(numFmt=NumberFormat(numFmtId=500, formatCode=words))
    highlight(sheet, STATUS, f'$A$3="{formulas.PASSED}"', look)
