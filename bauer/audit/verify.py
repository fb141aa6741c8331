"""Check someone's spreadsheet: find its sections, compare, probe, and report."""

from collections.abc import Callable, Mapping, Set
from dataclasses import replace
from pathlib import Path

import numpy as np

from bauer.audit.assemble import Assembly
from bauer.audit.findings.diagnosis import Diagnosis
from bauer.audit.labels import Labels
from bauer.audit.not_checked import not_checked
from bauer.audit.own_sheets import own_sheets, with_own_sheets, with_rows_as_given
from bauer.audit.repeated_rows import Rows
from bauer.audit.report import NotChecked, Report, joined, without
from bauer.audit.sections import terms
from bauer.audit.sections.by_labels import name_results, named_model
from bauer.audit.sections.find import Finder
from bauer.audit.sections.values import sheets_of_values, studies_of_values
from bauer.audit.shape_tables.check import check_shape_tables
from bauer.errors import InputError
from bauer.files import WORKBOOK_SUFFIXES, PathLike, check_target
from bauer.spreadsheet.book import Address, Book
from bauer.spreadsheet.graph import Graph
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
    tell = tell or (lambda stage: None)
    try:
        book = load(source)
        tell("Working out the formulas")
        titles = own_sheets(book)
        rows = Rows(Graph(with_rows_as_given(book, titles)))
    except InputError as error:
        return Report(str(path), not_checked=(NotChecked("", "", f"{error}."),)), None
    try:
        with np.errstate(all="ignore"):  # a reading that gives no number is passed over
            named = (widths, heights, levels) if widths and heights else None
            report, diagnosis = _sections(str(path), rows, named, results or {}, tell)
            tell("Checking tables of shapes")
            if not named:
                report = _with_tables(report, rows, diagnosis.owners.keys())
            report = with_own_sheets(report, rows, book, titles)
            left = tuple(not_checked(diagnosis, rows.roots, report, titles.keys()))
    finally:
        terms.forget()
    report = replace(report, not_checked=left + report.not_checked)
    if target:
        from bauer.audit.marked_copy import write_marked_copy

        write_marked_copy(book, report, target)
    return report, book


def _sections(
    path: str,
    rows: Rows,
    named: tuple[str, str, str | None] | None,
    results: Mapping[str, str],
    tell: Callable[[str], None],
) -> tuple[Report, Diagnosis]:
    graph, labels = rows.graph, Labels(rows.graph)
    given = name_results(labels, results, named[0] if named else "")
    finder = Finder(graph, labels, rows.skipped, given)
    tell("Reading the sections")
    if named:
        model, sizes = named_model(graph, *named)
        near = sorted(finder.add_named(model, sizes).block.cells)
    else:
        finder.read(rows.roots)
    tell("Seeking the causes")
    diagnosis = Diagnosis(finder).run()
    taken = diagnosis.owners.keys() | diagnosis.graph.changes.keys()
    if named:
        of_values = studies_of_values(
            graph, labels, [c for c in near if c not in taken], iter([model])
        )
    else:
        of_values = list(sheets_of_values(graph, labels, taken))
    return Assembly(diagnosis, rows, of_values).report(path), diagnosis


def _with_tables(report: Report, rows: Rows, results: Set[Address]) -> Report:
    """Add the tables of shapes, but for the cells that were judged by their formulas."""
    book = rows.graph.book
    judged = {(check.sheet, check.cell) for check in report.checked}
    judged |= {(c.sheet, c.cell) for c in rows.graph.upstream(results) if rows.graph.pattern(c)}
    shown = {
        c: rows.shown(c) if held.value is None else held.value for c, held in book.cells.items()
    }
    tables = (without(table, judged) for table in check_shape_tables(book, shown, book.sheets))
    return joined(report, *(table for table in tables if table.checked or not judged))
