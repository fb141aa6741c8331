"""Words and columns in a table that say its rows are something other than one stack of plates."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import groupby, pairwise

from bauer.errors import InputError, warn
from bauer.inputs.columns import refuse_doubtful
from bauer.inputs.headers import CHANGES, STRENGTHS
from bauer.inputs.table.find import Table
from bauer.section.bands import Rectangle
from bauer.spreadsheet.delimited import TOO_MANY_VALUES
from bauer.typed.lengths import tidy
from bauer.vocabulary import understand

FLAT_WEB = "this web is wider than it is high. Its b is the horizontal size, and h the vertical."
UPSIDE_DOWN = "the rows are read from top to bottom, so this part was put at the top."
_PLACING = ("x", "y", "hole")
_ONE_TO_A_FILE = "Keep one to a file, or use bauer batch with a column section"


def is_web(name: str) -> bool:
    said = understand(name)
    return "web" in said.first and not said.words & {"extra", "elsewhere"}


def is_lowest(name: str) -> bool:
    return "bottom" in understand(name).first


def check_other_columns(table: Table, rows: list[int], is_placed: bool) -> None:
    """Refuse a table whose other columns would change what its rows mean."""
    is_told, unused = bool(table.choices.sizes), []
    for column in sorted({c for row in rows for c in table.rows[row]} - {*table.size_columns}):
        its, place = table.columns[column], table.place(table.header_row, column)
        role = its.header.plain
        filled = [row for row in rows if column in table.rows[row]]
        entries = [tidy(str(table.value(row, column))) for row in filled]
        if role == "section" and len(set(entries)) > 1:
            raise InputError(
                f"{place}: the table holds {len(set(entries))} sections. {_ONE_TO_A_FILE}; or,"
                " if these are parts, head the column part"
            )
        if role == "number" and _are_counts(entries):
            role = "count"
        are_singles = role == "count" and set(entries) <= {"1", "1.0"}
        is_used = role in ("name", "unit", "section", *STRENGTHS) or (
            is_placed and role in _PLACING
        )
        if are_singles or is_used or its.is_ignored:
            continue
        is_telling = role in (*_PLACING, "count")
        has_members = role in ("mark", "assembly") and _come_in_runs(table, rows, column)
        if is_told:  # --columns may have been given for another reason than to leave this out
            if is_telling or has_members or its.header.bearing == CHANGES:
                unused.append(its)
            continue
        if is_telling:
            needs = (
                "Give each plate a row" if role == "count" else "Placed plates need both x and y"
            )
            raise InputError(
                f"{place}: the column {its.called} cannot be used. {needs}; or, to leave it"
                " out, use --ignore"
            )
        if has_members:
            raise InputError(
                f"{place}: the column {its.called} seems to name several sections."
                f" {_ONE_TO_A_FILE}; or, to leave it out, use --ignore"
            )
        delimiter = table.book.delimiter
        is_split = delimiter == "," or (delimiter == " " and entries[0][:1].isdigit())
        if is_split and column > max(table.header.labels, default=column):
            raise InputError(f"{table.place(filled[0], column)}: {TOO_MANY_VALUES}")
        unused.append(its)
    if not is_told:
        refuse_doubtful(unused, partial(table.place, table.header_row))
    if unused:
        names = ", ".join(column.called for column in unused)
        warn(f"{table.book.path}: these columns were not used: {names}.")


def check_names(
    table: Table, rows: list[int], rectangles: Sequence[Rectangle], is_stack: bool
) -> None:
    names = [tidy(name) for *_, name in rectangles]
    opening = names[:2]
    if is_stack and all(opening) and len(set(opening)) == len(opening):
        for row, pair in zip(rows[2:], pairwise(names[2:]), strict=False):
            if list(pair) == opening:
                raise InputError(
                    f"{table.place(row, table.roles['name'].index)}: the parts' names start again"
                    f" here, as for a second section. {_ONE_TO_A_FILE}; or, if they are one"
                    " section, rename them"
                )
    if is_stack and names[1:] and is_lowest(names[0]):
        warn(f"{table.place(rows[0], table.roles['name'].index)}: {UPSIDE_DOWN}")
    for row, name, (b, h, _) in zip(rows, names, rectangles, strict=True):
        if is_web(name) and b > h > 0:
            warn(f"{table.place(row, table.width_column)}: {FLAT_WEB}")
            return


def _are_counts(entries: list[str]) -> bool:
    """Under "No." or "n": row numbers never repeat."""
    is_numeric = all(re.fullmatch(r"\d+([.,]\d+)?", entry) for entry in entries)
    return is_numeric and len(set(entries)) < len(entries)


def _come_in_runs(table: Table, rows: list[int], column: int) -> bool:
    """Several names, each for two rows or more. A blank continues the name above it."""
    names: list[object] = []
    for row in rows:
        names.append(table.value(row, column) or (names[-1] if names else None))
    runs = [len(list(run)) for _, run in groupby(names)]
    return len(runs) > 1 and min(runs) > 1
