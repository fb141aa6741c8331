"""Sheets that bauer wrote and that are not tables of rectangles."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, takewhile

from bauer import shapes
from bauer.audit.findings.explain import finding_at
from bauer.audit.repeated_rows import Rows
from bauer.audit.report import Checked, FoundSection, NotChecked, Report, joined
from bauer.audit.wording import finite, ranges_of, should_be
from bauer.engine.properties import analyse
from bauer.errors import SectionError
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Address, Book, Cell
from bauer.spreadsheet.graph import Graph

_UNSEEN = (marks.DRAWING_TITLE, marks.HELPER_TITLE)
_Values = Mapping[tuple[int, int], object]  # by row and column
_Places = Iterator[tuple[int, int]]


def own_sheets(book: Book) -> dict[str, str]:
    """Each such sheet's name, with the mark that it is known by."""
    titles = (marks.TAPERED_TITLE, marks.PLATES_TITLE, marks.DESIGN_TITLE, *_UNSEEN)
    texts = (
        (cell.sheet, held.value) for cell, held in book.cells.items() if isinstance(held.value, str)
    )
    return {sheet: title for sheet, text in texts for title in titles if text.startswith(title)}


def with_rows_as_given(book: Book, titles: Mapping[str, str]) -> Book:
    """The workbook without bauer's own sheets. What the others read from them is as if typed."""
    whole = Graph(book)

    def as_typed(cells: Iterable[Address]) -> dict[Address, Cell]:
        return {c: Cell(whole.plain(c), None, whole.book.cells[c].number_format) for c in cells}

    for sheet, title in titles.items():
        if title == marks.TAPERED_TITLE:
            continue
        mention = re.compile(rf"(?<!\w){re.escape(sheet)}'?!")
        others = {cell: held for cell, held in book.cells.items() if cell.sheet != sheet}
        readers = [cell for cell, held in others.items() if mention.search(held.formula or "")]
        book = replace(book, cells=others | as_typed(readers))
    cut = {
        c.sheet
        for c, held in book.cells.items()
        if c.column == 1 and marks.CUT_FROM in str(held.value)
    }
    linked = (c for c, held in book.cells.items() if c.sheet in cut and "!" in (held.formula or ""))
    typed = as_typed(linked)
    return replace(book, cells=book.cells | typed) if typed else book


def with_own_sheets(report: Report, rows: Rows, book: Book, titles: Mapping[str, str]) -> Report:
    """`book` is the whole workbook, with the sheets that `rows` leaves out."""
    for sheet, title in titles.items():
        if title in _UNSEEN:
            continue
        if title == marks.PLATES_TITLE:
            reason = (
                "Its own checks cover how the plates are cut into rows. "
                "bauer took the rows as given."
            )
        elif title == marks.DESIGN_TITLE:
            reason = "Moments, loads and deflections are not results that bauer checks."
        else:
            try:
                report = _with_tapered(report, rows, sheet)
                continue
            except SectionError as error:
                reason = f"Its dimensions are not those of a section: {error}."
            except KeyError as symbol:
                reason = f"Its label {symbol} has been changed."
        report = replace(report, not_checked=(*report.not_checked, NotChecked(sheet, "", reason)))
    known = {(f.sheet, cell) for f in report.findings for cell in (f.cell, *f.cells)}
    message = "bauer wrote a formula here, and a value has been typed over it."
    typed = (
        replace(
            finding_at([cell], "wrong", "typed-over-formula", message),
            found=finite(book.cells[cell].value),
        )
        for cell in _typed_over(book, titles)
        if (cell.sheet, cell.cell) not in known
    )
    return joined(report, Report(report.path, findings=tuple(typed)))


def _typed_over(book: Book, titles: Mapping[str, str]) -> Iterator[Address]:
    """Constants where bauer wrote formulas. A sheet of values alone has none to lose."""
    for sheet in sorted({cell.sheet for cell, held in book.cells.items() if held.formula}):
        values = {
            (cell.row, cell.column): held.value
            for cell, held in sorted(book.cells.items())
            if cell.sheet == sheet
        }
        if titles.get(sheet) == marks.DESIGN_TITLE:
            places = _design_formulas(values)
        elif titles.get(sheet) == marks.PLATES_TITLE:
            places = _plates_formulas(values)
        elif marks.find_stamp(values.values()):
            places = _calculation_formulas(values)
        else:
            continue
        for cell in (Address(sheet, *place) for place in places):
            held = book.cells.get(cell)
            if held and not held.formula and held.value not in (None, ""):
                yield cell


def _row_of(values: _Values, words: str) -> int:
    """The first row whose column A starts with these words, or 0."""
    rows = (r for (r, c), value in values.items() if c == 1 and str(value).startswith(words))
    return next(rows, 0)


def _filled_below(values: _Values, row: int, column: int) -> Iterator[int]:
    return takewhile(lambda r: row and values.get((r, column)), count(row + 1))


def _calculation_formulas(values: _Values) -> _Places:
    """The results in column F, and the sizes in C and D if they are cut from another sheet."""
    end = _row_of(values, marks.TABLE_END)
    below = {place: value for place, value in values.items() if place[0] > end}
    yield from ((row, 6) for row in _filled_below(values, _row_of(below, "Results"), 5))
    if any(marks.CUT_FROM in str(value) for value in below.values()):
        rows = range(_row_of(values, "Part") + 1, end)
        yield from ((row, column) for row in rows for column in (3, 4))


def _plates_formulas(values: _Values) -> _Places:
    """The table from column G to R, or to V if it has strengths."""
    header, end = _row_of(values, "Part"), _row_of(values, marks.TABLE_END)
    if not str(values.get((header, 7))).startswith("Steel"):  # after format 1, it has only inputs
        return iter(())
    # Q is a constant beside a rolled shape, and S is fy.
    last = 22 if str(values.get((header, 19))).startswith("fy") else 18
    columns = [column for column in range(7, last + 1) if column not in (17, 19)]
    return ((row, column) for row in range(header + 1, end) if header for column in columns)


def _design_formulas(values: _Values) -> _Places:
    """The values in column C that column E does not mark as given, and the table of rows."""
    given = {r for (r, c), value in values.items() if c == 5 and value in ("input", "constant")}
    lines = range(1, _row_of(values, "Constants and checks") + 4 if given else 0)
    yield from ((row, 3) for row in lines if row not in given and (row, 1) in values)
    header = _row_of(values, "Row of ")
    columns = [column for row, column in values if row == header and column > 1]
    yield from ((row, column) for row in _filled_below(values, header, 1) for column in columns)


def _with_tapered(report: Report, rows: Rows, sheet: str) -> Report:
    after_label = {
        str(held.value).removesuffix(" ="): cell._replace(column=cell.column + 1)
        for cell, held in rows.graph.book.cells.items()
        if cell.sheet == sheet
    }
    inputs = {key: after_label[symbol] for key, symbol in marks.TAPERED_INPUTS.items()}
    results = {key: after_label[symbol] for key, symbol in marks.TAPERED_RESULTS.items()}
    today = {key: finite(rows.graph.plain(cell)) or 0 for key, cell in inputs.items()}
    checked, findings = [], []
    shape = shapes.i_section(**today, units="mm")
    for (quantity, axis), cell in results.items():
        right = getattr(analyse(shape, axis or "x"), quantity)
        shown = finite(rows.shown(cell))
        agrees = math.isclose(shown or 0, right, rel_tol=1e-9)
        checked.append(Checked(sheet, cell.cell, quantity, shown, right, agrees, 0))
        if not agrees:
            message = f"The {quantity.replace('_', ' ')} {should_be(rows.shown(cell), right)}."
            finding = finding_at([cell], "wrong", "wrong-value", message)
            findings.append(replace(finding, found=shown, expected=right))
    section = FoundSection(
        sheet, ranges_of(inputs.values(), sheet), "tapered", "a tapered I-section"
    )
    return joined(report, Report(report.path, (section,), tuple(checked), tuple(findings)))
