"""The rows of a schedule that are no sections: totals, headings and notes."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.errors import warn
from bauer.inputs.cell_words import callout_in, looks_like_a_plate, looks_like_a_shape
from bauer.inputs.columns import SAMPLE
from bauer.inputs.schedule.schedule import Schedule
from bauer.typed.lengths import tidy
from bauer.typed.phrases import terms_of
from bauer.vocabulary import pattern

_MOST_HEADINGS = 5000


def only_sections(schedule: Schedule) -> Schedule:
    cells = schedule.cells
    is_other = _totals(schedule)
    if is_other.any():
        row = int(is_other.argmax())
        place = schedule.place(row, schedule.columns[np.argmax(cells.iloc[row] != "")].index)
        warn(f"{place}: this total, and any like it, was passed over.")
    if not schedule.source.labels:
        is_other |= _repeated_headers(schedule)
        is_words = _headings_and_notes(schedule, is_other)
        if is_words.any():
            place = schedule.place(int(is_words.argmax()), schedule.columns[0].index)
            warn(f"{place}: this row, and any like it, was taken as a heading or a note.")
        is_other |= is_words
    return replace(schedule, cells=cells[~is_other].copy())


def _rows_starting(cells: "pd.Series[Any]", words: str) -> NDArray[np.bool_]:
    starts = re.compile(rf"\s*(?:{words})", re.IGNORECASE).match
    found = [each for each in cells.unique() if isinstance(each, str) and starts(each.rstrip())]
    return cells.isin(found).to_numpy()


def _totals(schedule: Schedule) -> NDArray[np.bool_]:
    """A total under each section's plates would count as one more plate."""
    layout, cells = schedule.layout, schedule.cells
    named = (layout.columns[r].index for r in ("section", "name", "shape") if r in layout.columns)
    found, asked = np.full(len(cells), False), np.full(len(cells), layout.is_grouped)
    asked |= cells[layout.defining[0].index].isin(("", None)).to_numpy()
    asked[-SAMPLE:] = True
    for column in {*cells.columns[:2], *named}:
        found[asked] |= _rows_starting(cells[column][asked], pattern("total_row").pattern)
    return found


def _repeated_headers(schedule: Schedule) -> NDArray[np.bool_]:
    """As at the top of each printed page."""
    first = schedule.layout.defining[0]
    found = np.array(schedule.cells[first.index] == first.label)
    labels = [column.label for column in schedule.columns]
    found[found] = [list(line) == labels for line in schedule.cells[found].to_numpy()]
    return found


def _headings_and_notes(schedule: Schedule, is_gone: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Words alone in a row, and the rows of words that follow the table."""
    values, index = schedule.cells.to_numpy(), schedule.cells.index
    counts, found = (values != "").sum(1), np.full(len(values), False)
    defining = [schedule.cells.columns.get_loc(c.index) for c in schedule.layout.defining]
    group, fullest = schedule.layout.columns.get("section"), counts.max(initial=0)
    full = values[(counts == fullest) & ~is_gone][:SAMPLE]
    marks = {(n, _skeleton(cell)) for line in full for n, cell in enumerate(line)}

    def is_words(row: int, is_apart: bool) -> bool:
        column = int(np.argmax(values[row] != ""))
        text, sizes = tidy(str(values[row, column])), [str(values[row, n]) for n in defining]
        is_note = pattern("note_row").match(text) or text.endswith(":")
        if counts[row] > 1:
            has_sizes = any(map(str.isdigit, "".join(sizes)))
            is_a_mark = (column, _skeleton(text)) in marks
            return text.endswith(":") or bool(
                not has_sizes and (is_note or (is_apart and not is_a_mark))
            )
        if is_note or (len(text.split()) > 3 and len(re.findall(r"[^\W\d]{4}", text)) > 1):
            is_a_section = looks_like_a_shape(text.split()[0]) or callout_in(terms_of(text)[0])
            return not any(sizes) or not is_a_section
        is_a_mark = (column, _skeleton(text)) in marks and fullest > 1
        is_a_name = group is not None and group.index == column + 1 and row + 1 < len(values)
        if is_a_mark or is_a_name or looks_like_a_shape(text) or looks_like_a_plate(text):
            return False
        if fullest > 1 and {its for n, its in marks if n == column} == {""}:
            return True  # in a column of its own
        return bool(re.search(r"[^\W\d]{4}", text)) and (is_apart or fullest > 1)

    gaps = np.flatnonzero(np.diff(index) > 1) + 1  # the rows that follow a blank line
    if fullest > 1:
        for row in np.flatnonzero((counts == 1) & ~is_gone)[:_MOST_HEADINGS]:
            found[row] = is_words(row, is_apart=False)
    for row in reversed(range(len(values))):
        is_below_last_gap = bool(gaps.size) and row >= gaps[-1]
        is_apart = is_below_last_gap and not (is_gone[row] or counts[row] == fullest > 1)
        if not (is_gone[row] or found[row] or is_words(row, is_apart or bool(row in gaps))):
            break
        found[row] = not is_gone[row]
    return found


def _skeleton(value: object) -> str:
    """Alike for G1 and G12."""
    return re.sub(r"\d+\w?", "#", tidy(str(value)))
