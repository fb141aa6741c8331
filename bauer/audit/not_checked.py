"""Everything that was seen and not checked, with the reason."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set

from bauer.audit.findings.diagnosis import Diagnosis
from bauer.audit.labels import Labels
from bauer.audit.report import LABELLED, NotChecked, Report
from bauer.audit.wording import AREA, AXIS, CENTROID, amount, ranges_of
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Address, Book, ErrorValue
from bauer.spreadsheet.graph import Graph, reach

_HOW_TO_NAME = "name the cells, as in --widths C9:C11 --heights D9:D11 --result plastic_modulus=L5"
_MOST_VALUES = 2000


def not_checked(
    diagnosis: Diagnosis, roots: Sequence[Address], report: Report, own: Set[str]
) -> Iterator[NotChecked]:
    """`roots` are the formulas. `own` are the sheets that `own_sheets.py` reports on."""
    graph = diagnosis.graph.base
    book, checked = graph.book, {(check.sheet, check.cell) for check in report.checked}
    if book.shortfall:
        yield NotChecked("", "", book.shortfall)
    if not checked:
        reason = f"No results of a section were found. If there are any, {_HOW_TO_NAME}."
        yield NotChecked("", "", reason)
    understood = set(graph.upstream(c for c in roots if (c.sheet, c.cell) in checked))
    reasons = _of_formulas(diagnosis, [c for c in roots if c.sheet not in own], understood)
    of_values = {section.sheet for section in report.sections if section.arrangement != "table"}
    of_values -= {cell.sheet for cell in roots}
    for cell in _labelled_values(book, diagnosis.labels, of_values):
        if (cell.sheet, cell.cell) not in checked:
            reasons[cell] = f"{LABELLED} it could not be compared."
    yield from _grouped(reasons)
    if checked:
        seen = {cell.sheet for cell in (*understood, *reasons)} | {sheet for sheet, _ in checked}
        seen.update(own, (entry.sheet for entry in report.not_checked))
        for sheet in book.sheets:
            if sheet not in seen and sheet in graph.index.ends:
                yield NotChecked(sheet, "", "No section was found on this sheet.")


def _of_formulas(
    diagnosis: Diagnosis, cells: Sequence[Address], understood: Set[Address]
) -> dict[Address, str]:
    graph = diagnosis.graph.base
    reasons: dict[Address, str] = {}
    hindered = reach(graph.obstacles, graph.readers)

    def is_a_copy(cell: Address) -> bool:
        """Of a cell that is not listed."""
        if len(graph.reads(cell)) != 1:
            return False
        [source] = graph.reads(cell)
        return source not in reasons and graph.plain(cell) == graph.plain(source)

    for cell in cells:
        value, label = graph.value(cell), diagnosis.labels(cell)
        is_result = (
            label.claims
            and not label.objects
            and (label.claims - {AREA, CENTROID, AXIS} or cell in diagnosis.doubts)
        )
        if type(value) is str and value.startswith(marks.FAILED):
            reasons[cell] = f'The sheet itself says "{value}".'
        elif cell in graph.obstacles:
            reasons[cell] = f"The formula {graph.obstacles[cell]}. Its stored value was used."
        elif cell in understood or type(value) in (str, bool) or graph.plain(cell) == 0:
            continue
        elif is_result and isinstance(value, ErrorValue):
            reasons[cell] = f"{LABELLED} it holds an error."
            reasons |= _sizes_as_text(graph, cell)
        elif is_result and not is_a_copy(cell):
            has_a_section = cell in diagnosis.doubts or cell in diagnosis.owners
            reasons[cell] = f"{LABELLED} " + (
                "bauer could neither match it to its section nor prove it wrong."
                if has_a_section
                else "no section was found behind it."
            )
        elif cell in hindered:
            reasons[cell] = "Depends on a formula that bauer cannot work out."
        else:
            reasons[cell] = "Other formulas: not results that bauer checks."
    return reasons


def _sizes_as_text(graph: Graph, result: Address) -> dict[Address, str]:
    """Such as "12 mm"."""
    typed = {
        c: graph.value(c) for c in graph.upstream([result])[:_MOST_VALUES] if not graph.pattern(c)
    }
    return {
        cell: f'A size must be a number, and this is the text "{amount(text)}".'
        for cell, text in typed.items()
        if type(text) is str and re.match(r"\s*\d", text)
    }


def _labelled_values(book: Book, labels: Labels, sheets: Set[str]) -> list[Address]:
    """The numbers on these sheets that are labelled as results."""
    if not sheets:
        return []
    numbers = [
        cell
        for cell, held in book.cells.items()
        if cell.sheet in sheets and re.match(r"\s*-?\d", str(held.value))
    ]
    return [
        c for c in numbers[:_MOST_VALUES] if labels(c).claims - {AREA} and not labels(c).objects
    ]


def _grouped(reasons: Mapping[Address, str]) -> Iterator[NotChecked]:
    """One entry for each reason on each sheet. Labelled results come first."""
    grouped: dict[tuple[str, str], list[Address]] = defaultdict(list)
    for cell in sorted(reasons, key=lambda cell: (not reasons[cell].startswith(LABELLED), cell)):
        grouped[cell.sheet, reasons[cell]].append(cell)
    for (sheet, reason), cells in grouped.items():
        yield NotChecked(sheet, ranges_of(cells, sheet), reason)
