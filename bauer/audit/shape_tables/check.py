"""Check every table of shapes in a workbook."""

from collections.abc import Iterator, Mapping, Sequence

from bauer.audit.report import Report
from bauer.audit.shape_tables.tables import Cells, tables_on
from bauer.spreadsheet.book import Address, Book


def check_shape_tables(
    book: Book, shown: Mapping[Address, object], sheets: Sequence[str]
) -> Iterator[Report]:
    """A report for each family in each table on `sheets`."""
    by_sheet: dict[str, Cells] = {sheet: {} for sheet in sheets}
    for (sheet, row, column), value in shown.items():
        if sheet in by_sheet:
            by_sheet[sheet][row, column] = value
    for sheet, cells in by_sheet.items():
        merged = [area for area in book.merged if area.sheet == sheet]
        judged: set[str] = set()
        for table in tables_on(sheet, cells, merged, "," if book.delimiter == ";" else "."):
            from bauer.audit.shape_tables.findings import reports_on  # NumPy is slow to load

            for report in reports_on(table, str(book.path)):
                if judged.isdisjoint(places := [check.cell for check in report.checked]):
                    judged.update(places)
                    yield report
