"""Find the schedule in a file, in pasted cells or in a DataFrame: its header and its layout."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from io import StringIO
from operator import methodcaller
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bauer.errors import InputError
from bauer.files import read_bytes
from bauer.inputs.cell_words import callout_in, names_in, starts_as_a_section
from bauer.inputs.columns import (
    SAMPLE,
    Choices,
    Column,
    columns_of,
    judge_unused,
    warn_of_plates_in_remarks,
)
from bauer.inputs.header_rows import HeaderRows, header_rows
from bauer.inputs.headers import HARMLESS
from bauer.inputs.schedule.layouts import MEMBERS, Layout, layout_of
from bauer.inputs.schedule.rows import only_sections
from bauer.inputs.schedule.schedule import Schedule, Source
from bauer.inputs.table.find import Table, merged_down, sheets_of
from bauer.inputs.table.values import current_values, unit_shown
from bauer.spreadsheet.book import Area, Book
from bauer.spreadsheet.delimited import TOO_MANY_VALUES, text_and_delimiter
from bauer.spreadsheet.load import book_of, workbook_format

MAX_TEXT_BYTES, MAX_TEXT_CELLS = 500_000_000, 60_000_000
_HEADER_ROWS = 60  # how far down a header may stand
_MOST_SEARCHED = 1000  # rows with words for sizes, each of which gets an error in any case
_MOST_ACROSS = 200
_NO_SCHEDULE = (
    "no schedule was found. Head its columns section,b,h for a row per plate; or b1,h1,b2,h2 or"
    " h,b,tf,tw or designation for a row per section. --map says what other headers mean"
)


def of_frame(frame: pd.DataFrame, choices: Choices) -> Schedule:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    labels: dict[int, object] = {
        n: " ".join(p for p in map(str, label) if not p.startswith("Unnamed:"))
        if isinstance(label, tuple)
        else label
        for n, label in enumerate(frame.columns, 1)
    }
    cells, source = frame.set_axis(list(labels), axis=1), Source("the DataFrame", labels=labels)
    found = _laid_out(cells, HeaderRows(0, 0, 0, labels, {}), source, choices, "")
    if not found:
        raise InputError(f"in the DataFrame, {_NO_SCHEDULE}")
    return settled(only_sections(found), choices)


def read_schedule(path: Path, sheet: str | None, choices: Choices) -> Schedule:
    data = read_bytes(path, MAX_TEXT_BYTES)
    if workbook_format(data):
        found = list(schedules_in(book_of(path, data), sheet, choices))
    elif sheet:
        raise InputError(f"{path} is a text file, and has no sheet called {sheet!r}")
    else:
        text, delimiter = text_and_delimiter(path, data)
        del data
        # A single column has no delimiter, and its spaces belong to names such as IPE 300.
        for each in ("\t", " ") if delimiter == " " else (delimiter,):
            grid, source = _text_grid(path, text, each), Source(str(path), delimiter=each)
            found = list(_in_grid(grid, source, [], choices))
            if found and (
                each == delimiter or found[0].layout.defining[0].share(starts_as_a_section)
            ):
                break
    if not found:
        raise InputError(f"{path}: {_NO_SCHEDULE}")
    return settled(the_one(found), choices)


def the_one(found: list[Schedule]) -> Schedule:
    found = [each for each in found if not _is_guess(each.layout)] or found
    if found[1:]:
        raise InputError(
            f"{found[0].place(0, 1)} starts a schedule, and so does {found[1].place(0, 1)}."
            " Choose with --sheet"
        )
    return found[0]


def settled(schedule: Schedule, choices: Choices) -> Schedule:
    """The same schedule, once every column is known to be used or to be harmless."""
    choices.refuse_unmatched(schedule.columns, schedule.source.file)
    judge_unused(schedule.layout.unused, schedule.header_place)
    if remarks := schedule.layout.columns.get("finish"):  # used only for "hot" or "cold"
        warn_of_plates_in_remarks([remarks], schedule.header_place)
    return schedule


def _text_grid(path: Path, text: str, delimiter: str) -> pd.DataFrame:
    counts = list(map(methodcaller("count", delimiter), StringIO(text, None)))
    width = max(counts, default=0) + 1
    if len(counts) * width > MAX_TEXT_CELLS:
        raise InputError(f"{path} has more than the limit of {MAX_TEXT_CELLS:,} cells")
    try:
        grid = pd.read_csv(
            StringIO(text, None),
            sep=delimiter,
            names=list(range(1, width + 1)),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}: check the quotation marks ({error})") from None
    return grid.set_axis(pd.RangeIndex(1, len(grid) + 1))


def schedules_in(book: Book, sheet: str | None, choices: Choices) -> Iterator[Schedule]:
    for name, rows in sheets_of(book, sheet).items():
        width = max((max(cells) for cells in rows.values()), default=0)
        if len(rows) * width > MAX_TEXT_CELLS:
            raise InputError(f"{book.path}, {name} spreads over more than {MAX_TEXT_CELLS:,} cells")
        # A formula with no stored value still holds its place.
        held = (
            {c: "=" if cell.value is None else cell.value for c, cell in row.items()}
            for row in rows.values()
        )
        columns = range(1, width + 1)
        lines = [[row.get(c, "") for c in columns] for row in held]
        grid = pd.DataFrame(lines, list(rows), list(columns), dtype=object)
        merged = [area for area in book.merged if area.sheet == name]
        for schedule in _in_grid(
            grid, Source(str(book.path), name, book.delimiter), merged, choices
        ):
            _bring_up_to_date(schedule, Table(book, name, rows))
            yield schedule


def _bring_up_to_date(schedule: Schedule, table: Table) -> None:
    """Work out formulas, fill merged cells, and take a unit from a column's number format."""
    cells, is_across = schedule.cells, schedule.source.is_across
    used = {column.index for column in schedule.layout.columns.values()}
    live = {}  # each formula's place on the sheet, and in `cells`
    for r, line in table.rows.items():
        for c, cell in line.items():
            row, column = (c, r) if is_across else (r, c)
            if cell.formula and row in cells.index and (column in used or cell.value is None):
                live[r, c] = row, column
    for at, value in current_values(table, list(live)).items():
        cells.at[live[at]] = "" if value is None else value  # type: ignore[assignment]
    if is_across:
        return
    for (row, column), top in merged_down(table.book, table.sheet, list(cells.index)).items():
        if column in cells.columns:
            held: Any = cells.at[top, column]
            cells.at[row, column] = held
    for each in (schedule.layout.columns[role] for role in schedule.layout.sizes):
        filled = (table.rows[r].get(each.index) for r in cells.index)
        shown = {unit_shown(form) for form in {cell.number_format for cell in filled if cell}}
        if len(shown) == 1:
            each.header = each.header._replace(unit=shown.pop() or each.header.unit)


def _in_grid(
    grid: pd.DataFrame, source: Source, merged: list[Area], choices: Choices
) -> Iterator[Schedule]:
    grid = grid[(grid.to_numpy() != "").any(1)]
    found = _under_best_header(grid, source, merged, choices)
    if len(grid) <= _MOST_ACROSS and (not found or _is_guess(found.layout)):
        turned = grid.T[(grid.to_numpy() != "").any(0)]
        with suppress(InputError):
            across = _under_best_header(turned, replace(source, is_across=True), [], choices)
            found = across if across and len(across.layout.defining) > 1 else found
    if not found:
        return
    if (schedule := only_sections(found)).cells.empty:
        raise InputError(f"{found.header_place(1)}: there are no rows under this header")
    _refuse_second_header(schedule, choices)
    _refuse_split_values(schedule)
    yield schedule


def _under_best_header(
    grid: pd.DataFrame, source: Source, merged: list[Area], choices: Choices
) -> Schedule | None:
    """A title may say "Section", so a header gives way to one below it that explains more."""
    lines: dict[Any, dict[Any, object]] = {
        row: {column: cell for column, cell in zip(grid.columns, cells, strict=True) if cell != ""}
        for row, *cells in grid.head(_HEADER_ROWS).itertuples()
    }
    last = grid.tail(_HEADER_ROWS).to_numpy()
    below = " ; ".join(str(cell) for line in last if sum(line != "") < 3 for cell in line if cell)
    best = None
    for rows in header_rows(lines, merged):
        if any(names_in(label) or callout_in(label) for label in map(str, rows.labels.values())):
            break
        above = (str(cell) for row in lines if row < rows.first for cell in lines[row].values())
        body = grid.iloc[int(np.searchsorted(grid.index, rows.last, "right")) :]
        if found := _laid_out(body, rows, source, choices, " ; ".join((*above, below))):
            if len(found.layout.defining) > 1:
                return found
            best = found if not best or _known(found) > _known(best) else best
    return best


def _known(schedule: Schedule) -> int:
    return sum(bool(c.header.what) or c.header.bearing == HARMLESS for c in schedule.columns)


def _laid_out(
    cells: pd.DataFrame, rows: HeaderRows, source: Source, choices: Choices, notes: str
) -> Schedule | None:
    def first_entries(column: int) -> list[object]:
        for its in (cells[column].head(SAMPLE), cells[column]):
            if found := its[its.notna() & (its != "")].head(SAMPLE).tolist():
                return found
        return []

    def in_rows(column: Column) -> list[str]:
        first = cells[column.index].head(SAMPLE)
        return ["" if pd.isna(cell) else str(cell).strip() for cell in first]

    columns = columns_of(rows, list(cells.columns), first_entries, choices, notes)  # type: ignore[arg-type]
    if not any(column.header.what for column in columns) and len(rows.labels) < 2:
        return None
    layout = layout_of(columns, choices.sizes, partial(source.place, rows.row), in_rows)
    return Schedule(cells, columns, layout, source, rows.row, notes) if layout else None


def _is_guess(layout: Layout) -> bool:
    """Whether the layout rests on a column called Section that names no section."""
    only = layout.defining[0] if layout.kind == MEMBERS and len(layout.defining) == 1 else None
    return only is not None and not only.share(lambda e: any(map(str.isdigit, e[1:])))


def _refuse_split_values(schedule: Schedule) -> None:
    """A delimiter that also occurs within values may have cut one in two."""
    may_split = (",", " ", ";") if len(schedule.layout.defining) == 1 else (",", " ")
    if schedule.source.delimiter in may_split and not schedule.source.is_across:
        last = max(column.index for column in schedule.columns if column.label != "")
        beyond = schedule.cells.iloc[:, last:].to_numpy() != ""
        if (rows := np.flatnonzero(beyond.any(1))).size:
            raise InputError(f"{schedule.place(int(rows[0]), last + 1)}: {TOO_MANY_VALUES}")


def _refuse_second_header(schedule: Schedule, choices: Choices) -> None:
    """The rows under a second header might have other columns, or other units."""
    cells, first = schedule.cells, schedule.layout.defining[0].index
    words = [e for e in cells[first].unique() if isinstance(e, str) and not e[-1:].isdigit()]
    for row, *line in cells[cells[first].isin(words)].head(_MOST_SEARCHED).itertuples():
        labels = {c: cell for c, cell in zip(cells.columns, line, strict=True) if cell != ""}
        rows = HeaderRows(row, row, row, labels, {})  # type: ignore[arg-type]
        again = _laid_out(cells.iloc[:0], rows, schedule.source, choices, "")
        if again and len(again.layout.defining) > 1:
            raise InputError(
                f"{schedule.source.place(row, first)}: a second table starts here."
                " Delete this header, or give each table its own file or sheet (--sheet)"
            )
