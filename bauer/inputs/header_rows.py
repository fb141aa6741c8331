"""The rows that may head a table: one, or several with groups such as "Top flange", and units."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from bauer.inputs.headers import HARMLESS, LENGTHS, read_header, stress_unit, unit_alone
from bauer.spreadsheet.book import Area

Line = Mapping[int, object]  # a row's filled cells, by column

_MOST_LEVELS = 3
_DATA = re.compile(r"\d\d|\d ?[x×*] ?\d|^\W*\d|\.(dxf|DXF)$")
_POWER = re.compile(r"[x×]? ?10\^?\d")


class HeaderRows(NamedTuple):
    first: int
    row: int  # the lowest with labels
    last: int  # below that, if there is a row of units
    labels: dict[int, object]
    units: dict[int, str]


def header_rows(lines: Mapping[int, Line], merged: Iterable[Area] = ()) -> Iterator[HeaderRows]:
    """A possible header for each row that has words, with the rows under it that belong to it."""
    spans = {(area.top, area.left): area.right for area in merged if area.right > area.left}
    rows, joined = list(lines), -1
    for n, first in enumerate(rows):
        if n <= joined or not any(map(_has_words, lines[first].values())):
            continue
        levels = [first]
        for row in rows[n + 1 : n + _MOST_LEVELS]:
            if row != levels[-1] + 1 or not _is_over(lines[levels[-1]], lines[row]):
                break
            levels.append(row)
        joined = n + len(levels) - 1
        labels = dict(lines[levels[-1]])
        for row in reversed(levels[:-1]):
            ends = {column: spans.get((row, column), column) for column in lines[row]}
            for column, group in _spread(lines[row], ends, labels).items():
                labels[column] = f"{group} {labels.get(column, '')}".strip()
        below = rows[joined + 1 : joined + 2]
        units = lines[below[0]] if below and _holds_units(lines[below[0]]) else {}
        last = below[0] if units else levels[-1]
        texts = {column: str(unit) for column, unit in units.items()}
        yield HeaderRows(first, levels[-1], last, dict(sorted(labels.items())), texts)


def _has_words(value: object) -> bool:
    return isinstance(value, str) and bool(re.search(r"[^\W\d]", value))


def _is_label(value: object) -> bool:
    return isinstance(value, str) and not _DATA.search(_POWER.sub("", value))


def _holds_units(line: Line) -> bool:
    cells = line.values()
    is_ruled = not re.search(r"\w", "".join(map(str, cells)))
    has_unit = any(unit_alone(cell) or stress_unit(cell) for cell in cells)
    # Beside a name, dashes are sizes that are missing.
    return all(map(_is_label, cells)) and (has_unit or is_ruled)


def _is_over(upper: Line, lower: Line) -> bool:
    """Whether these are two rows of one header, and not a title and a header."""
    if not all(map(_is_label, lower.values())) or not all(map(_has_words, upper.values())):
        return False
    under = [read_header(label) for label in lower.values() if not unit_alone(label)]
    known = [header for header in under if header.what or header.bearing == HARMLESS]
    has_sizes = any(h.what in (*LENGTHS, "callout", "grade", "fy") for h in known)
    if not has_sizes and (len(known) < 2 or re.search(r"\d", "".join(map(str, lower.values())))):
        return False
    if 2 * len(known) < len(under) or any(str(label).endswith(":") for label in upper.values()):
        return False
    if all(":" in label or len(label.split()) > 4 for label in map(str, upper.values())):
        return False
    if len(upper) > 1:
        are_named = (read_header(label) for label in upper.values())
        return bool(upper.keys() - lower.keys()) or any(h.what or h.unit for h in are_named)
    return min(upper) > min(lower)


def _spread(groups: Line, ends: Mapping[int, int], below: Line) -> dict[int, object]:
    """Each group's name over its columns: those merged with it, or else the sizes that follow."""
    found: dict[int, object] = {}
    times = Counter(map(str, below.values()))
    is_merged = any(end > column for column, end in ends.items())
    for start, group in groups.items():
        column, seen = start, set[str]()
        while column == start or (column in below and column not in groups):
            label = str(below.get(column, ""))
            goes_on = read_header(label).what in LENGTHS or times[label] > 1 or len(label) < 3
            is_under = column <= ends[start] if is_merged else goes_on and label not in seen
            if column > start and not (is_under and start in below):
                break
            found[column], column = group, column + 1
            seen.add(label)
    return found
