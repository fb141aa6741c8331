"""A copy of a workbook with its findings marked, and listed on a sheet of their own."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import Cell, MergedCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from bauer.audit.report import Finding, Report
from bauer.audit.wording import amount
from bauer.errors import OutputError, warn
from bauer.files import read_bytes, write_bytes
from bauer.spreadsheet.book import Book, column_letters
from bauer.spreadsheet.load import workbook_format
from bauer.spreadsheet.other_formats import as_xlsx
from bauer.spreadsheet.put_values import with_values
from bauer.spreadsheet.xlsx import slimmed
from bauer.workbook import style

_COLOURS = {"wrong": "FFB3B3", "latent": "FFD699", "note": "DDEBF7", "agrees": "E2F0D9"}
_WIDTHS = (11, 16, 22, 70, 45)
_LARGE_SHEET = 20_000_000  # bytes unpacked
_TITLE = "bauer findings"
_CAVEAT = (
    "A copy marked by bauer, without macros, queries or drawn shapes. Make repairs in the original."
)
_WRAPPED = replace(style.TEXT, alignment=Alignment("left", "top", wrap_text=True))


def write_marked_copy(source: Book, report: Report, target: Path) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of features that it does not keep
        book = _opened(source.path)
    _tie_loose_ends(book)
    for check in report.checked:
        if check.agrees:
            book[check.sheet][check.cell].fill = style.fill(_COLOURS["agrees"])
    _mark(book, report.findings)
    listing = book.create_sheet(_TITLE)
    _list(listing, report)
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = sheet is listing
    book.active = listing
    saved = BytesIO()
    book.save(saved)
    write_bytes(target, with_values(saved.getvalue(), [s.title for s in book.worksheets], source))


def _opened(path: Path) -> Workbook:
    data: bytes | None = read_bytes(path)
    suffix = data and workbook_format(data)
    if data and suffix and suffix != ".xlsx":
        data = as_xlsx(data, suffix)
    if not data or not suffix:
        raise OutputError(f"{path}: a marked copy needs an .xlsx file, or LibreOffice to make one")
    if max(part.file_size for part in ZipFile(BytesIO(data)).infolist()) < _LARGE_SHEET:
        with suppress(Exception):  # openpyxl meets what it does not know with errors of every type
            return load_workbook(BytesIO(data), rich_text=True)
    warn(f"the copy of {path} leaves out its pictures and the formats of its empty cells")
    try:
        return load_workbook(slimmed(path, data))
    except Exception as error:
        raise OutputError(f"{path} cannot be copied ({error})") from None


def _tie_loose_ends(book: Workbook) -> None:
    """openpyxl would save these as they were read, though not what they refer to."""
    book.template = False
    for link in vars(book)["_external_links"]:
        if link.externalBook:  # of several paths to the other workbook, only the first is kept
            link.file_link.Id = link.externalBook.id
    for table in (table for sheet in book.worksheets for table in sheet.tables.values()):
        table.tableType = table.connectionId = None
        for column in table.tableColumns:
            column.queryTableFieldId = column.uniqueName = column.xmlColumnPr = None


def _mark(book: Workbook, findings: Sequence[Finding]) -> None:
    notes: dict[Cell, list[str]] = defaultdict(list)
    for finding in reversed(findings):  # the gravest last, so that its colour stays
        sheet = book[finding.sheet]
        for name in finding.cells:
            home, _, place = name.rpartition("!")
            book[home or finding.sheet][place].fill = style.fill(_COLOURS[finding.severity])
        repair = f"\nRepair: {finding.repair}" if finding.repair else ""
        notes[sheet[finding.cell]].insert(
            0, f"{finding.severity.upper()}: {finding.message}{repair}"
        )
    for cell, texts in notes.items():
        if not isinstance(cell, MergedCell):
            text = "\n\n".join([*texts, cell.comment.text] if cell.comment else texts)
            cell.comment = Comment(style.storable(text), "bauer", height=200, width=420)


def _list(sheet: Worksheet, report: Report) -> None:
    def row(texts: Sequence[str], look: style.Style = _WRAPPED) -> int:
        number = sheet.max_row + 1
        for column, text in enumerate(texts, 1):
            style.put_text(sheet, f"{column_letters(column)}{number}", text, look)
        lines = max(
            1 + int(len(text) * 1.1 / width) for text, width in zip(texts, _WIDTHS, strict=False)
        )
        sheet.row_dimensions[number].height = min(400, 13 * lines + 2)
        return number

    def heading(*texts: str) -> None:
        row([" "], style.TEXT)
        row([*texts, *[""] * (len(_WIDTHS) - len(texts))], style.HEADING)

    style.put_text(sheet, "A1", f"{Path(report.path).name}: {report.verdict}", style.TITLE)
    style.put_text(sheet, "A2", _CAVEAT, style.NOTE)
    if report.findings:
        heading("Finding", "Cell", "Kind", "What is wrong", "Repair")
    for f in report.findings:
        number = row([f.severity, f"{f.sheet}!{f.cell}", f.kind, f.message, f.repair or ""])
        sheet[f"A{number}"].fill = style.fill(_COLOURS[f.severity])
        place = f"{quote_sheetname(f.sheet)}!{f.cell}"
        sheet[f"B{number}"].hyperlink = Hyperlink(f"B{number}", location=place)
    if report.checked:
        heading("Checked", "Cell", "Result", "Found, and expected")
    for c in report.checked:
        values = f"{amount(c.found, c.expected)}, expected {amount(c.expected, c.found)}"
        row(
            [
                "agrees" if c.agrees else "differs",
                f"{c.sheet}!{c.cell}",
                c.quantity.replace("_", " "),
                values,
            ]
        )
    if report.not_checked:
        heading("Not checked", "Sheet", "Cells", "Why")
    for entry in report.not_checked:
        row(["", entry.sheet, entry.ranges, entry.reason])
    for column, width in enumerate(_WIDTHS, 1):
        sheet.column_dimensions[column_letters(column)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
