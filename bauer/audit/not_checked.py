"""Everything that was seen and not checked, with the reason."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set

from bauer.audit.findings.diagnosis import Diagnosis
from bauer.audit.report import LABELLED, NotChecked, Report
from bauer.audit.wording import AREA, AXIS, CENTROID, amount, ranges_of
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import reach

_HOW_TO_NAME = "name the cells, as in --widths C9:C11 --heights D9:D11 --result plastic_modulus=L5"
_MOST_VALUES = 2000


def left_out(
    diagnosis: Diagnosis, roots: Sequence[Address], report: Report, own: Set[str]
) -> Iterator[NotChecked]:
    """`own` are sheets that bauer wrote, of which others speak."""
    graph, labels = diagnosis.graph.base, diagnosis.labels
    book, checked = graph.book, {(check.sheet, check.cell) for check in report.checked}
    if book.shortfall:
        yield NotChecked("", "", book.shortfall)
    if not checked:
        yield NotChecked(
            "", "", f"No results of a section were found. If there are any, {_HOW_TO_NAME}."
        )
    judged = [cell for cell in roots if (cell.sheet, cell.cell) in checked]
    understood, hindered = set(graph.upstream(judged)), reach(graph.obstacles, graph.readers)
    reasons = {}
    for cell in (cell for cell in roots if cell.sheet not in own):
        value, label = graph.value(cell), labels(cell)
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
            texts = (
                c
                for c in graph.upstream([cell])[:_MOST_VALUES]
                if not graph.pattern(c)
                and re.match(r"\s*\d", str(graph.plain(c)))
                and type(graph.value(c)) is str
            )
            reasons |= {
                c: f'A size must be a number, and this is the text "{amount(graph.value(c))}".'
                for c in texts
            }
        elif is_result and not (
            len(graph.reads(cell)) == 1
            and graph.reads(cell)[0] not in reasons
            and graph.plain(cell) == graph.plain(graph.reads(cell)[0])
        ):
            near = cell in diagnosis.doubts or cell in diagnosis.owners
            reasons[cell] = f"{LABELLED} " + (
                "bauer could neither match it to its section nor prove it wrong."
                if near
                else "no section was found behind it."
            )
        elif cell in hindered:
            reasons[cell] = "Depends on a formula that bauer cannot work out."
        else:
            reasons[cell] = "Other formulas: not results that bauer checks."
    of_values = {section.sheet for section in report.sections if section.arrangement != "table"} - {
        cell.sheet for cell in roots
    }
    typed = (
        [
            c
            for c, held in book.cells.items()
            if c.sheet in of_values and re.match(r"\s*-?\d", str(held.value))
        ]
        if of_values
        else []
    )
    for cell in typed[:_MOST_VALUES]:
        if (
            (cell.sheet, cell.cell) not in checked
            and labels(cell).claims - {AREA}
            and not labels(cell).objects
        ):
            reasons[cell] = f"{LABELLED} it could not be compared."
    grouped: dict[tuple[str, str], list[Address]] = defaultdict(list)
    for cell, reason in sorted(
        reasons.items(), key=lambda item: (not item[1].startswith(LABELLED), item)
    ):
        grouped[cell.sheet, reason].append(cell)
    for (sheet, reason), cells in grouped.items():
        yield NotChecked(sheet, ranges_of(cells, sheet), reason)
    seen = (
        {cell.sheet for cell in (*understood, *reasons)}
        | {sheet for sheet, _ in checked}
        | {e.sheet for e in report.not_checked}
        | set(own)
    )
    for sheet in book.sheets if checked else ():
        if sheet not in seen and sheet in graph.index.ends:
            yield NotChecked(sheet, "", "No section was found on this sheet.")
