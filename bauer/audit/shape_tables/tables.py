"""Find the blocks of a sheet that may be tables of shapes, and read their numbers."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, takewhile
from typing import NamedTuple

from bauer.audit.shape_tables.headers import Header, header_of, marks_a_table
from bauer.errors import InputError
from bauer.spreadsheet.book import Address, Area, column_letters
from bauer.typed.lengths import is_length, mark_of, parse_length, tidy

LEAST_ROWS = 3
_REACH = 6  # rows of header, or of gap within a table
_FOOTNOTE = re.compile(r"^[*#+†‡]+|(?<=\d)\s*([*#+†‡¹²³⁾⁽]+|\(\w\)|[a-z]\))$")
_IN_A_NAME = re.compile(r"(?:\d+[- ])?\d\d?/(?:2|4|8|16|32)(?![\d.,])|\d*\.\d+|\d+(?:,\d+)?")

Cells = dict[tuple[int, int], object]  # by row and column; swapped for a table that runs across


class Column(NamedTuple):
    """A column's numbers, with NaN for none; or the `part`th number in each of its names."""

    place: int
    header: Header
    values: list[float]
    blanks: list[bool]
    part: int = 0


class Table(NamedTuple):
    sheet: str
    is_across: bool
    header_row: int
    rows: list[int]
    columns: list[Column]
    groups: list[list[int]]  # indices into `rows`, of shapes whose names are alike

    def address(self, row: int, column: int) -> Address:
        """From indices into `rows` and `columns`. Row -1 is the header."""
        place = self.rows[row] if row >= 0 else self.header_row, self.columns[column].place
        return Address(self.sheet, *(place[::-1] if self.is_across else place))

    def line(self, column: int) -> str:
        place, part = self.columns[column].place, self.columns[column].part
        line = f"row {place}" if self.is_across else f"column {column_letters(place)}"
        return f"number {part} of the name" if part else line


def tables_on(sheet: str, cells: Cells, merged: Sequence[Area], mark: str) -> Iterator[Table]:
    """`mark` is the decimal mark to assume where no number shows it."""
    heads = [place for place, value in cells.items() if marks_a_table(value)]
    for is_across in (False, True):
        if not heads:
            return
        view = {place[::-1]: v for place, v in cells.items()} if is_across else cells
        spans = _spans(view, merged, is_across)
        seen: set[tuple[int, int]] = set()
        for row, column in sorted(place[::-1] if is_across else place for place in heads):
            below = (r for r in range(row + 1, row + _REACH) if _is_data(view, r, column))
            first = next(below, 0)
            if not first or (first, column) in seen:
                continue
            if len(_body(view, first, [column])) < LEAST_ROWS:
                continue
            for headers in _strips(view, first, _headers(view, spans, row, first, column)):
                marked = [c for c, header in headers.items() if header.powers & {3, 4}]
                rows = _body(view, first, marked)
                seen.update((r, c) for r in rows[:_REACH] for c in headers)
                if len(rows) >= LEAST_ROWS:
                    columns = _columns(view, rows, headers, mark)
                    groups = _groups(view, rows, columns)
                    inside = set(rows)  # where a name such as W or S heads nothing
                    heads = [(r, c) for r, c in heads if r not in inside or c not in headers]
                    yield Table(sheet, is_across, row, rows, columns, groups)


def _spans(cells: Cells, merged: Sequence[Area], is_across: bool) -> Cells:
    """Each merged header, repeated over the columns that it covers."""
    spans: Cells = {}
    for _, top, left, bottom, right in merged:
        if is_across:
            top, left, right = left, top, bottom
        if right - left < 12:  # anything wider is a title
            spans |= {(top, c): cells.get((top, left)) for c in range(left, right + 1)}
    return spans


@lru_cache(maxsize=65536, typed=True)
def _number(value: object, mark: str = ".") -> float:
    if isinstance(value, str) and is_length(value := _FOOTNOTE.sub("", value.strip())):
        try:
            return parse_length(value, "", mark).value
        except InputError:
            return math.nan
    if isinstance(value, int | float) and value is not True and abs(value) < 1e300:
        return float(value)
    return math.nan


def _is_data(cells: Cells, row: int, column: int) -> bool:
    """A row of nothing but powers of ten holds the columns' multipliers."""
    around = (_number(cells.get((row, c))) for c in range(column - 4, column + 5))
    return _number(cells.get((row, column))) >= 0 and any(
        0 < number < math.inf and math.log10(number) % 1 for number in around
    )


def _body(cells: Cells, first: int, marked: list[int]) -> list[int]:
    """Down to the next header, or to a long gap."""
    rows = [first]
    for row in takewhile(lambda r: r - rows[-1] <= _REACH, count(first + 1)):
        values = [cells.get((row, c)) for c in marked]
        if any(_number(value) > 0 for value in values):
            rows.append(row)
        elif any(map(marks_a_table, values)):
            break
    return rows


def _headers(
    cells: Cells, spans: Cells, row: int, first: int, column: int
) -> list[dict[int, Header]]:
    """The headers on and about `row`, by column. A column of names or a blank starts a piece."""

    def is_near(c: int, step: int) -> bool:
        return any(cells.get((r, c + n * step)) for r in (row, first) for n in range(3))

    left = min(takewhile(lambda c: is_near(c, -1), count(column, -1)))
    places = list(takewhile(lambda c: is_near(c, 1), count(left)))
    zone = list(range(row, first))
    for r in range(row - 1, row - 4, -1):
        above = [value for c in places if (value := cells.get((r, c)))]
        if len(above) < 2 or sum(_number(value) > 0 for value in above) > len(above) / 2:
            break
        zone.insert(0, r)
    pieces: list[dict[int, Header]] = [{}]
    for c in places:
        if pieces[-1] and not _number(cells.get((first, c))) >= 0 and _is_start(cells, first, c):
            pieces.append({})
        texts = (spans.get((r, c)) or cells.get((r, c)) for r in zone)
        header, before = header_of(*(str(t)[:120] for t in texts if t)), pieces[-1].get(c - 1)
        if "r" in header.symbols and before and before.powers & {3, 4} and before.unit_power != 1:
            header = header._replace(is_radius=False, named=frozenset({1}))  # that of gyration
        pieces[-1][c] = header
    return pieces


def _strips(cells: Cells, first: int, pieces: list[dict[int, Header]]) -> list[dict[int, Header]]:
    """The pieces joined into tables. Another table starts where sizes follow properties."""
    strips: list[dict[int, Header]] = [{}]
    for piece in pieces:
        has_sizes = sum(h.is_size and not h.named for h in piece.values()) > 1 or any(
            re.search(r"\d ?[xX×*] ?\d", str(cells.get((first, c)))) for c in piece
        )
        if has_sizes and any(h.unit_power > 2 or 4 in h.named for h in strips[-1].values()):
            strips.append({})
        strips[-1] |= piece
    return strips


def _is_start(cells: Cells, first: int, column: int) -> bool:
    """A name, or a column left blank: not a dash in a column that other rows use."""
    value = cells.get((first, column))
    if value:
        return bool(re.search(r"\w", str(value)))
    return not any(cells.get((r, column)) for r in range(first - 3, first + 3))


def _columns(cells: Cells, rows: list[int], headers: dict[int, Header], mark: str) -> list[Column]:
    typed = {c: [cells.get((r, c)) for r in rows] for c in headers}
    texts = {c: {v for v in values if isinstance(v, str)} for c, values in typed.items()}
    marks = {c: mark_of(sorted(found)[:: 1 + len(found) // 200]) for c, found in texts.items()}
    if len(shown := set(marks.values()) - {None}) == 1:  # these settle a column of only 8,200
        mark = shown.pop() or mark
    columns = []
    for c, header in headers.items():
        values = [_number(value, marks[c] or mark) for value in typed[c]]
        blanks = [value in (None, "", '"', "〃") for value in typed[c]]
        columns.append(Column(c, header, values, blanks))
        names = [
            _numbers_in(name) if math.isnan(value) else []
            for name, value in zip(typed[c], values, strict=True)
        ]
        for part in range(max(map(len, names))):
            parts = [name[part] if part < len(name) else math.nan for name in names]
            columns.append(Column(c, header_of(), parts, blanks, part + 1))
    return columns


def _numbers_in(name: object) -> list[float]:
    """Such as the sizes in "RHS 200x100x6,3"."""
    if not isinstance(name, str) or len(name) < 3:
        return []
    return [_number(n.replace(",", ".")) for n in _IN_A_NAME.findall(tidy(name[:60]))][:5]


def _groups(cells: Cells, rows: list[int], columns: list[Column]) -> list[list[int]]:
    """The rows, grouped by the letters in their names, and by the subheadings that part them."""
    named = [column.place for column in columns if column.part == 1][:1]
    groups, letters, heading = defaultdict(list), "", 0
    for n, row in enumerate(rows):
        if named and isinstance(name := cells.get((row, named[0])), str) and name:
            letters = re.sub(r"(?<=.)\d|[\W_]", "", name.strip().lower()).lstrip("13456789")
        if n and rows[n - 1] < row - 1 and any(cells.get((row - 1, c.place)) for c in columns[:3]):
            heading = row
        groups[heading, letters].append(n)
    return sorted(groups.values(), key=len, reverse=True)
