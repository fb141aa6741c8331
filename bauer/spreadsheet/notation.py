"""References as an .xlsx file spells them, for the readers that must write or move them."""

import re
from collections.abc import Callable
from functools import cache

from bauer.spreadsheet.book import LAST_COLUMN, LAST_ROW, Area, column_letters

# Text, a sheet's name and a table's column, in none of which is anything a reference.
QUOTED = r""""(?:[^"]|"")*+"|'(?:[^']|'')*+'|\[(?:[^][]|\[[^]]*+\])*+\]"""
UNREADABLE = "=UNREADABLE()"

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
_REFERENCE = re.compile(
    rf"{QUOTED}|(?<![\w.$\\])({_COLUMN}{_ROW}|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])"
)
_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_LIKE_R1C1 = re.compile(r"(?i)r\d*(c\d*)?|c\d*")


@cache
def column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is not a column")
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(letters.upper())))


def row_and_column(cell: str) -> tuple[int, int]:
    if not (match := _CELL.fullmatch(cell)):
        raise ValueError(f"{cell[:20]!r} is not a cell")
    return int(match[2]), column_number(match[1])


def area_from(sheet: str, cells: str) -> Area:
    """The area that text such as B2 or B2:C9 names."""
    first, _, last = cells.partition(":")
    return Area(sheet, *row_and_column(first), *row_and_column(last or first))


def is_like_a_cell(word: str) -> bool:
    """Whether today's Excel would take this name for a reference."""
    match = _CELL.fullmatch(word)
    if match and column_number(match[1]) <= LAST_COLUMN and 0 < int(match[2]) <= LAST_ROW:
        return True
    return bool(_LIKE_R1C1.fullmatch(word))


@cache
def on_sheets(*sheets: str, link: int = 0) -> str:
    """What stands before a reference to a sheet or a run of them, in the `link`th other file."""
    text = (f"[{link}]" if link else "") + ":".join(dict.fromkeys(sheets))
    is_plain = all(re.fullmatch(r"[^\W\d]\w*", s) and not is_like_a_cell(s) for s in sheets)
    return f"{text}!" if is_plain else "'" + text.replace("'", "''") + "'!"


def mover(formula: str) -> Callable[[int, int], str]:
    """A function that gives the formula as copied so many rows down and columns across."""
    slots: list[tuple[bool, int]] = []

    def slot(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        is_row = match[2].isdigit()
        slots.append((is_row, (int(match[2]) if is_row else column_number(match[2])) - 1))
        return "%s"

    def with_slots(match: re.Match[str]) -> str:
        letters = re.findall("[A-Za-z]+", match[1] or "")
        if not match[1] or any(column_number(each) > LAST_COLUMN for each in letters):
            return match[0]
        return re.sub(r"(\$?)([A-Za-z]+|\d+)", slot, match[1])

    template = _REFERENCE.sub(with_slots, formula.replace("%", "%%"))

    def moved(down: int, across: int) -> str:
        words = [
            (n + down) % LAST_ROW + 1 if is_row else column_letters((n + across) % LAST_COLUMN + 1)
            for is_row, n in slots
        ]
        return template % tuple(words)

    return moved
