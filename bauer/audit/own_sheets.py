"""Sheets that bauer wrote and that are not tables of rectangles."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from bauer import shapes
from bauer.audit.reading.terms import number
from bauer.audit.reading.workings import Workings
from bauer.audit.report import Checked, Finding, FoundSection, NotChecked, Report
from bauer.audit.reporting.wording import ranges_of, should_be
from bauer.engine.properties import analyse
from bauer.errors import SectionError
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Address, Book, Cell
from bauer.spreadsheet.calculator import Calculator


def own_sheets(book: Book) -> dict[str, str]:
    """Each such sheet's name, with the mark that it is known by."""
    titles = (marks.TAPERED_TITLE, marks.PLATES_TITLE, marks.DRAWING_TITLE, marks.DESIGN_TITLE)
    texts = (
        (cell.sheet, held.value) for cell, held in book.cells.items() if isinstance(held.value, str)
    )
    return {sheet: title for sheet, text in texts for title in titles if text.startswith(title)}


def with_rows_as_given(book: Book) -> Book:
    """Without those sheets, and with what they hand on to the others as if it were typed."""
    whole = book
    for sheet, title in own_sheets(book).items():
        mention = re.compile(rf"{re.escape(sheet)}'?!")
        others = {cell: held for cell, held in book.cells.items() if cell.sheet != sheet}
        readers = [cell for cell, held in others.items() if mention.search(held.formula or "")]
        if title != marks.TAPERED_TITLE:
            values = Calculator(whole, readers).run({}, readers)
            typed = {
                cell: Cell(value, None, others[cell].number_format)
                for cell, value in values.items()
            }
            book = replace(book, cells=others | typed)
    return book


def with_own_sheets(report: Report, workings: Workings) -> Report:
    for sheet, title in workings.own_sheets.items():
        if title == marks.DRAWING_TITLE:
            continue
        reason = (
            "Its own checks cover how the plates are cut into rows. bauer took the rows as given."
        )
        if title == marks.DESIGN_TITLE:
            reason = "Moments, loads and deflections are not results that bauer checks."
        if title == marks.TAPERED_TITLE:
            try:
                report = _with_tapered(report, workings, sheet)
                continue
            except SectionError as error:
                reason = f"Its dimensions are not those of a section: {error}."
            except KeyError as symbol:
                reason = f"Its label {symbol} has been changed."
        report = replace(report, not_checked=(*report.not_checked, NotChecked(sheet, "", reason)))
    return report


def _with_tapered(report: Report, workings: Workings, sheet: str) -> Report:
    after_label = {
        str(held.value).removesuffix(" ="): cell._replace(column=cell.column + 1)
        for cell, held in workings.book.cells.items()
        if cell.sheet == sheet
    }
    inputs = {key: after_label[symbol] for key, symbol in marks.TAPERED_INPUTS.items()}
    results = {key: after_label[symbol] for key, symbol in marks.TAPERED_RESULTS.items()}
    today = {key: number(workings.today.get(cell)) for key, cell in inputs.items()}
    checked, findings = [], []
    for (quantity, _), cell, right in _right_values(results, today):
        found = number(workings.shown(cell))
        agrees = math.isclose(found, right, rel_tol=1e-9)
        shown = found if math.isfinite(found) else None
        checked.append(Checked(sheet, cell.cell, quantity, shown, right, agrees, 0))
        if not agrees:
            message = f"The {quantity.replace('_', ' ')} {should_be(workings.shown(cell), right)}."
            findings.append(
                Finding(
                    sheet,
                    cell.cell,
                    "wrong",
                    "wrong-value",
                    message,
                    (cell.cell,),
                    found=shown,
                    expected=right,
                )
            )
    section = FoundSection(sheet, ranges_of(inputs.values(), sheet), "tapered", None, ())
    return report._joined(Report(report.path, (section,), tuple(checked), tuple(findings)))


def _right_values(
    results: dict[tuple[str, str], Address], sizes: dict[str, float]
) -> Iterator[tuple[tuple[str, str], Address, float]]:
    section = shapes.i_section(**sizes, units="mm")
    for (quantity, axis), cell in results.items():
        yield (quantity, axis), cell, getattr(analyse(section, axis or "x"), quantity)
