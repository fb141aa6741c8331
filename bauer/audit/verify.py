"""Check someone's spreadsheet: find its sections, compare, probe, and report."""

from collections.abc import Callable, Mapping
from functools import reduce
from pathlib import Path

from bauer.audit.own_sheets import own_sheets, with_own_sheets, with_rows_as_given
from bauer.audit.reading.workings import Workings
from bauer.audit.report import NotChecked, Report, joined
from bauer.audit.reporting.assemble import assemble
from bauer.audit.search.named_cells import name_results, named_section
from bauer.audit.search.sections import find_sections
from bauer.audit.shape_tables.check import check_shape_tables
from bauer.errors import InputError
from bauer.files import WORKBOOK_SUFFIXES, PathLike, check_target
from bauer.spreadsheet.book import Book
from bauer.spreadsheet.load import load


def verify(
    path: PathLike,
    *,
    widths: str | None = None,
    heights: str | None = None,
    levels: str | None = None,
    results: Mapping[str, str] | None = None,
    marked_copy: PathLike | None = None,
    overwrite: bool = False,
) -> Report:
    """Check the section properties in a workbook, which is never changed.

    A file that cannot be read gives the verdict "unchecked", with the reason in `not_checked`.
    If its sections are not found unaided, name the cells: `widths="C9:C11"`, `heights="D9:D11"`,
    `levels` for the plates' centres unless they are stacked, `results={"plastic_modulus": "L5"}`.
    `marked_copy` names an .xlsx file to write, with the findings marked in it.
    """
    report, _ = examine(
        path,
        widths=widths,
        heights=heights,
        levels=levels,
        results=results,
        marked_copy=marked_copy,
        overwrite=overwrite,
    )
    return report


def examine(
    path: PathLike,
    *,
    widths: str | None = None,
    heights: str | None = None,
    levels: str | None = None,
    results: Mapping[str, str] | None = None,
    marked_copy: PathLike | None = None,
    overwrite: bool = False,
    tell: Callable[[str], None] | None = None,
) -> tuple[Report, Book | None]:
    """`verify`, with the cells that it read. `tell` hears of each stage as it starts."""
    source = Path(path)
    if bool(widths) != bool(heights) or (levels and not widths):
        raise InputError("name both the widths and the heights, or neither")
    target = (
        check_target(marked_copy, WORKBOOK_SUFFIXES, overwrite, source) if marked_copy else None
    )
    try:
        book = load(source)
        workings = Workings(with_rows_as_given(book), own_sheets(book))
    except InputError as error:
        return Report(str(path), not_checked=(NotChecked("", "", f"{error}."),)), None
    name_results(workings, results or {}, widths or "")
    if widths and heights:
        sections, tables = [named_section(workings, widths, heights, levels)], []
    else:
        live = {cell.sheet for cell in workings.formulas}
        shown = {cell: workings.shown(cell) for cell in workings.today}
        # Where a table's properties are formulas, their causes are worth seeking first.
        tables = list(check_shape_tables(book, shown, [s for s in book.sheets if s not in live]))
        workings.tabulated = {table.sections[0].sheet for table in tables}
        sections = find_sections(workings)
        solved = {cell.sheet for section in sections for cell in section.results}
        tables += check_shape_tables(book, shown, sorted(live - solved))
        workings.tabulated = {table.sections[0].sheet for table in tables}
    report = with_own_sheets(assemble(str(path), workings, sections), workings, book)
    report = reduce(joined, tables, report)
    if target:
        from bauer.audit.marked_copy import write_marked_copy

        write_marked_copy(book, report, target)
    return report, book
