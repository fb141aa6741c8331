"""The results of a batch as a sheet of values that can be handed on, and a sheet about it."""

import datetime
import re
from collections.abc import Iterable, Mapping
from io import BytesIO
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font

from bauer.batch.many import quantity_in
from bauer.engine.notes import MOMENT_SCOPE
from bauer.quantities import MOMENT
from bauer.spreadsheet.book import column_letters
from bauer.spreadsheet.delimited import FORMULA_STARTS
from bauer.units import SYSTEMS
from bauer.workbook import behaviour, page, style

# Only what a spreadsheet would show again as it was typed.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{0,14}[1-9])?")
_DIGITS = "[>=1000]#,##0;[<0]-0.00;0.00#"
_MEASURED, _WIDEST = 1000, 90  # rows that set a column's width; characters
_HEADING = Font(name="Calibri", size=11, bold=True, color="FFFFFF")


def plain_workbook(
    results: pd.DataFrame, rows: Iterable[tuple[Any, ...]], titles: Mapping[str, str]
) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator, book.security = "bauer", None
    sheet, names = book.create_sheet("Results"), list(results.columns)
    systems = [system for system in SYSTEMS if (results["units"] == system).any()]
    units = {
        name: " or ".join(_unit(name, s) for s in systems) for name in names if _unit(name, "mm")
    }
    last, end = column_letters(len(names)), len(results) + 1
    sheet.freeze_panes, sheet.auto_filter.ref = "B2", f"A1:{last}{end}"
    has_error = f"LEN(${column_letters(names.index('error') + 1)}2)>0"
    behaviour.highlight(sheet, f"A2:{last}{end}", has_error, behaviour.ALARM)
    for n, name in enumerate(names, 1):
        header = f"{name} ({units[name]})" if units.get(name) else str(name)
        entries = results.iloc[:_MEASURED, n - 1].dropna()
        shown = (f"{e:,.0f}.00" if quantity_in(name) else str(e) for e in entries)
        longest = max((len(header) + 3, *map(len, shown)))  # with room for the filter's button
        sheet.column_dimensions[column_letters(n)].width = min(_WIDEST, longest + 2)
    sheet.page_setup.orientation, sheet.print_title_rows = "landscape", "1:1"
    sheet.print_title_cols = "A:A"
    page.add_footer(sheet)

    def heading(name: Any) -> Any:
        """The unit is in the format, so that a program still finds the column by its name."""
        cell = _text(sheet, name)
        cell.font, cell.fill = _HEADING, style.HEADING.fill
        cell.alignment = Alignment("left", "center")
        cell.number_format = f'@" ({units[name]})"' if units.get(name) else "General"
        return cell

    def entry(value: Any, is_result: bool) -> Any:
        value = for_a_cell(value)
        if is_result and value is not None:
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = _DIGITS
            return cell
        is_active = isinstance(value, str) and value.startswith((*FORMULA_STARTS, "#"))
        return _text(sheet, value) if is_active else value

    sheet.append(list(map(heading, names)))
    are_results = [bool(quantity_in(name)) for name in names]
    for row in rows:
        sheet.append(list(map(entry, row, are_results)))
    _about(book, units, titles)
    book.save(file := BytesIO())
    return file.getvalue()


def _unit(name: Any, units: str) -> str:
    if not (quantity := quantity_in(name)):
        return ""
    return SYSTEMS[units].moment if quantity.kind is MOMENT else quantity.kind.unit(units)


def _text(sheet: Any, value: Any) -> Any:
    cell = WriteOnlyCell(sheet, style.storable(str(value)))
    cell.data_type, cell.quotePrefix = "s", str(value).startswith(FORMULA_STARTS)
    return cell


def _about(book: Workbook, units: dict[Any, str], titles: Mapping[str, str]) -> None:
    sheet = book.create_sheet("About")
    sheet.page_setup.orientation = "landscape"
    for letter, width in zip("ABC", (26, 30, 16), strict=True):
        sheet.column_dimensions[letter].width = width
    for name, text in titles.items():
        sheet.append([name.title(), _text(sheet, text)])
    for name, unit in units.items():
        if q := quantity_in(name):
            label = q.label_about("y" if name.endswith("_y") else "x")
            sheet.append([name, f"{label}, {q.symbol}", unit])
    sheet.append([])
    sheet.append(["The numbers are values, and do not follow an edit."])
    for sentence in MOMENT_SCOPE.split(". "):
        sheet.append([sentence.rstrip(".") + "."])


def for_a_cell(value: Any) -> Any:
    """12.5 from a CSV becomes a number, and 007 stays as it is."""
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        return float(value)
    if isinstance(value, str):
        return style.storable(value) or None
    if value is None or value != value:  # NaN or NaT
        return None
    return value if isinstance(value, int | float | datetime.date | datetime.time) else str(value)
