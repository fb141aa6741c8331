"""Find the schedule in a file or in pasted cells: its header, its units and its rows."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bauer.batch.layouts import Layout, layout_of
from bauer.errors import InputError, warn
from bauer.files import read_bytes
from bauer.inputs.cell_values import current_values
from bauer.inputs.find_table import Table, sheets_of
from bauer.inputs.headers import unit_alone
from bauer.inputs.lengths import tidy
from bauer.inputs.table_rows import NOTE, TOTAL
from bauer.spreadsheet.book import Area, Book, column_letters
from bauer.spreadsheet.delimited import text_and_delimiter
from bauer.spreadsheet.load import book_of, workbook_format

MAX_TEXT_BYTES, MAX_TEXT_CELLS = 500_000_000, 60_000_000
_HEADER_ROWS = 60  # how far down a header may stand
_MOST_SEARCHED = 1000  # rows with words for sizes, each of which gets an error in any case
NO_SCHEDULE = (
    "no schedule was found. Head its columns section,b,h for a row per plate; or b1,h1,b2,h2 or"
    " h,b,tf,tw or designation for a row per section"
)


@dataclass(frozen=True)
class Schedule:
    cells: pd.DataFrame  # columns 0, 1, ...; "" or a missing value is a blank
    headers: list[object]
    layout: Layout
    source: str = ""  # "a.csv, line " or "a.xlsx, Sheet1!"; for a DataFrame, nothing
    delimiter: str | None = None
    under_headers: dict[int, str] = field(default_factory=dict)  # a row of units
    above: str = ""  # the words over the header

    def place(self, row: int, column: int) -> str:
        """`row` counts from 0 within `cells`."""
        label = self.cells.index[row]
        return (
            _place(self.source, label, column)
            if self.source
            else f"row {label}, column {self.headers[column]}"
        )


def _place(source: str, row: object, column: int) -> str:
    letters = column_letters(column + 1)
    return f"{source}{letters}{row}" if source.endswith("!") else f"{source}{row}, column {letters}"


def of_frame(frame: pd.DataFrame, columns: Sequence[str] | None) -> Schedule:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    headers: list[object] = list(frame.columns)
    if not (layout := layout_of(headers, columns, lambda _: "the DataFrame")):
        raise InputError(f"in the DataFrame, {NO_SCHEDULE}")
    return _without_totals(Schedule(frame.set_axis(range(len(headers)), axis=1), headers, layout))


def read_schedule(path: Path, sheet: str | None, columns: Sequence[str] | None) -> Schedule:
    data = read_bytes(path, MAX_TEXT_BYTES)
    if workbook_format(data):
        found = list(_in_workbook(book_of(path, data), sheet, columns))
    elif sheet:
        raise InputError(f"{path} is a text file, and has no sheet called {sheet!r}")
    else:
        text, delimiter = text_and_delimiter(path, data)
        del data
        found = list(
            _in_grid(_text_grid(path, text, delimiter), f"{path}, line ", delimiter, columns)
        )
    if not found:
        raise InputError(f"{path}: {NO_SCHEDULE}")
    if found[1:]:
        raise InputError(
            f"{found[0].place(0, 0)} starts a schedule, and so does {found[1].place(0, 0)}."
            " Choose with --sheet"
        )
    return found[0]


def _text_grid(path: Path, text: str, delimiter: str) -> pd.DataFrame:
    counts = [line.count(delimiter) + 1 for line in StringIO(text, None)]
    if len(counts) * max(counts, default=0) > MAX_TEXT_CELLS:
        raise InputError(f"{path} has more than the limit of {MAX_TEXT_CELLS:,} cells")
    try:
        grid = pd.read_csv(
            StringIO(text, None),
            sep=delimiter,
            names=list(range(max(counts, default=1))),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}: check the quotation marks ({error})") from None
    return grid.set_axis(pd.RangeIndex(1, len(grid) + 1))


def _in_workbook(
    book: Book, sheet: str | None, columns: Sequence[str] | None
) -> Iterator[Schedule]:
    for name, rows in sheets_of(book, sheet).items():
        if len(rows) * max((max(cells) for cells in rows.values()), default=0) > MAX_TEXT_CELLS:
            raise InputError(f"{book.path}, {name} spreads over more than {MAX_TEXT_CELLS:,} cells")
        # A formula with no stored value still holds its place.
        held = {
            r: {c - 1: "=" if cell.value is None else cell.value for c, cell in row.items()}
            for r, row in rows.items()
        }
        width = max((max(row) + 1 for row in held.values()), default=0)
        grid = pd.DataFrame(
            [[row.get(c, "") for c in range(width)] for row in held.values()],
            index=list(held),
            dtype=object,
        )
        for schedule in _in_grid(grid, f"{book.path}, {name}!", None, columns):
            live = [
                (r, c) for r in schedule.cells.index for c, cell in rows[r].items() if cell.formula
            ]
            used = {column + 1 for column in schedule.layout.columns.values()}
            wanted = [(r, c) for r, c in live if c in used or rows[r][c].value is None]
            for (r, c), value in current_values(Table(book, name, rows, 0, 0, 0), wanted).items():
                schedule.cells.at[r, c - 1] = "" if value is None else value  # type: ignore[assignment]
            _fill_merged(schedule.cells, [area for area in book.merged if area.sheet == name])
            yield schedule


def _fill_merged(cells: pd.DataFrame, merged: list[Area]) -> None:
    """A cell merged down over several rows holds for each of them."""
    for area in merged:
        if area.bottom > area.top and area.top in cells.index and area.left - 1 in cells.columns:
            top, end = cells.index.searchsorted([area.top, area.bottom + 1])
            value: Any = cells.at[area.top, area.left - 1]
            for row in range(top + 1, end):
                cells.iat[row, area.left - 1] = value


def _in_grid(
    grid: pd.DataFrame, source: str, delimiter: str | None, columns: Sequence[str] | None
) -> Iterator[Schedule]:
    is_filled = grid.to_numpy() != ""
    grid, is_filled = grid[is_filled.any(1)], is_filled[is_filled.any(1)]
    best: tuple[int, Layout] | None = None
    for n, (label, *headers) in enumerate(grid.head(_HEADER_ROWS).itertuples()):
        layout = layout_of(headers, columns, partial(_place, source, label))
        if layout and (not best or layout.kind != "designations"):  # a title may say "Section"
            best = n, layout
            if layout.kind != "designations":
                break
    if not best:
        return
    n, layout = best
    headers, body, is_filled = list(grid.iloc[n]), grid.iloc[n + 1 :], is_filled[n + 1 :]
    under = {c: str(v) for c, v in body.iloc[0].items()} if len(body) else {}
    is_units = (
        bool(under)
        and layout.kind != "designations"
        and all(
            unit_alone(under[c]) or tidy(under[c]).strip("()[]") in ("", "-", "deg", "°")
            for c in layout.defining
        )
        and any(unit_alone(under[c]) for c in layout.defining)
    )
    body, is_filled = (body.iloc[1:], is_filled[1:]) if is_units else (body, is_filled)
    end = len(body)
    while end and _is_no_section(
        list(body.iloc[end - 1]), layout, end > 1 and body.index[end - 1] - body.index[end - 2] > 1
    ):
        end -= 1
    if end < len(body):
        warn(
            f"{_place(source, body.index[end], 0)}: from here on, the rows were taken as a"
            " total or as notes."
        )
    if not end:
        raise InputError(f"{_place(source, grid.index[n], 0)}: there are no rows under this header")
    _refuse_second_header(body.iloc[:end], layout, source, columns)
    last = max(c for c, header in enumerate(headers) if header != "")
    if delimiter == "," and (long := np.flatnonzero(is_filled[:end, last + 1 :].any(1))).size:
        raise InputError(
            f"{_place(source, body.index[long[0]], last + 1)}: the line has more values than the"
            " header. If these are decimal commas, separate the columns with semicolons"
        )
    units = {int(str(c)): text for c, text in under.items() if is_units}
    above = " ".join(map(str, grid.iloc[:n].to_numpy().flat))
    yield _without_totals(
        Schedule(body.iloc[:end].copy(), headers, layout, source, delimiter, units, above)
    )


def _without_totals(schedule: Schedule) -> Schedule:
    """Or a total under each section's plates would count as one more plate."""
    roles = schedule.layout.columns
    if schedule.layout.kind != "plates":
        return schedule
    for column in {0, roles["section"], roles.get("name", 0)}:
        if (is_total := rows_starting(schedule.cells[column], TOTAL.pattern)).any():
            place = schedule.place(int(is_total.argmax()), column)
            warn(f"{place}: this total, and any like it, was passed over.")
            schedule = replace(schedule, cells=schedule.cells[~is_total].copy())
    return schedule


def rows_starting(cells: "pd.Series[Any]", pattern: str) -> NDArray[np.bool_]:
    starts = re.compile(pattern, re.IGNORECASE).match
    found = [each for each in cells.unique() if isinstance(each, str) and starts(each.strip())]
    return cells.isin(found).to_numpy()


def _refuse_second_header(
    body: pd.DataFrame, layout: Layout, source: str, columns: Sequence[str] | None
) -> None:
    """The rows under it might have other columns, or other units."""
    if layout.kind == "designations":
        return
    first = body[layout.defining[0]]
    words = [entry for entry in first.unique() if isinstance(entry, str) and entry[:1].isalpha()]
    for label, *cells in body[first.isin(words)].head(_MOST_SEARCHED).itertuples():
        if layout_of(cells, columns, partial(_place, source, label)):
            raise InputError(
                f"{_place(source, label, layout.defining[0])}: a second table starts here."
                " Delete this header, or give each table its own file or sheet (--sheet)"
            )


def _is_no_section(row: list[object], layout: Layout, stands_apart: bool) -> bool:
    texts = [tidy(str(value)) for value in row if value != ""]
    has_sizes = len(texts) > 1 and any(re.search(r"\d", str(row[c])) for c in layout.defining)
    if TOTAL.match(texts[0]) or (NOTE.match(texts[0]) and not has_sizes):
        return True
    if layout.kind == "designations":
        return stands_apart and len(texts) == 1 and not re.search(r"\d", texts[0])
    return (
        len(texts) == 1
        and (len(texts[0].split()) > 2 or stands_apart)
        and not texts[0][:1].isdigit()
    )
