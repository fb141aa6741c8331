"""A formula's text as a tree.

A formula is first reduced to its pattern, in which references are offsets from its own cell. Cells
that were filled from one another share a pattern, so it is parsed once.
"""

import re
from functools import lru_cache
from typing import Any

from bauer.spreadsheet.book import LAST_COLUMN, LAST_ROW, Address, Area, Book, column_letters
from bauer.spreadsheet.notation import column_number

Tree = tuple[Any, ...]  # a kind, such as "call" or "+", and what it works on

_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'|\[(?:'.|\[(?:'.|[^][])*\]|[^][])*\]"""
_REFERENCE = re.compile(
    rf"{_QUOTED}|(?<![\w.$])(?:(\$?)([A-Za-z]{{1,3}})(\$?)(\d{{1,7}})"
    r"|(\$?)([A-Z]{1,3}):(\$?)([A-Z]{1,3})|(\$?)(\d{1,7}):(\$?)(\d{1,7}))(?![\w(!.\[])"
)
_OFFSETS = re.compile(r"\x01(\$?)(-?\d+),(\$?)(-?\d+)\x02")
_SHEET = r"(?:'(?:[^']|'')*'|(?:\[[^]]*\])?[\w.]*)!"
_TOKEN = re.compile(
    r"(?P<space>\s+)"
    r'|(?P<text>"(?:[^"]|"")*")'
    rf"|(?P<error>(?:{_SHEET})?#(?:N/A|[A-Z0-9/_]+[!?])(?:\x01[^\x02]*\x02)?)"
    rf"|(?P<cell>(?:{_SHEET})?\x01[^\x02]*\x02)"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?![\w!])"
    rf"|(?P<call>(?:{_SHEET})?[\w.]+\()"
    r"|(?P<table>[\w.]*\[(?:'.|\[(?:'.|[^][])*\]|[^][])*\])(?![\w.]*!)"
    rf"|(?P<name>(?:{_SHEET})?[\w.\\?]+)"
    r"|(?P<sign><>|<=|>=|.)",
    re.DOTALL,
)
_ARCHIMEDES = re.compile(r'(?<![^-+*(])22/7(?![\d.^])(?=[^"]*$)')  # one number, which stands for π
_BINDING = {
    **dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1),
    **{"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, "%": 6, "~": 8, " ": 9, ":": 10},
}
_NEGATION = 7  # Excel negates before it raises to a power


class Unreadable(Exception):
    """A formula that cannot be worked out here. The message completes "The formula ..."."""


def pattern_of(text: str, home: Address, last_column: int = LAST_COLUMN) -> str:
    """The formula with each reference as an offset from `home`, between \\x01 and \\x02."""

    def offsets(fixed_row: str, row: int, fixed_column: str, column: int) -> str:
        row -= 0 if fixed_row else home.row
        column -= 0 if fixed_column else home.column
        return f"\x01{fixed_row}{row},{fixed_column}{column}\x02"

    def relative(m: re.Match[str]) -> str:
        if m[2]:  # a cell
            column = column_number(m[2])
            return offsets(m[3], int(m[4]), m[1], column) if column <= last_column else m[0]
        if m[6]:  # whole columns
            first = offsets("$", 1, m[5], column_number(m[6]))
            return f"{first}:{offsets('$', LAST_ROW, m[7], column_number(m[8]))}"
        if m[10]:  # whole rows
            first = offsets(m[9], int(m[10]), "$", 1)
            return f"{first}:{offsets(m[11], int(m[12]), '$', LAST_COLUMN)}"
        return m[0]

    return _REFERENCE.sub(relative, text)


def written(pattern: str, home: Address) -> str:
    """The formula as it reads when filled into `home`."""

    def absolute(m: re.Match[str]) -> str:
        row = int(m[2]) + (0 if m[1] else home.row)
        column = int(m[4]) + (0 if m[3] else home.column)
        return f"{m[3]}{column_letters(column)}{m[1]}{row}" if min(row, column) > 0 else "#REF!"

    return _OFFSETS.sub(absolute, pattern)


@lru_cache(maxsize=4096)
def tokens_of(pattern: str) -> tuple[tuple[str, str], ...]:
    """The kind and the text of each token. Together the texts spell the pattern."""
    return tuple((match.lastgroup or "", match[0]) for match in _TOKEN.finditer(pattern))


def corner_of(token: str) -> tuple[str, bool, int, bool, int]:
    """A cell token's sheet, and its row and column, each after whether it is anchored."""
    sheet, rest = split_reference(token)
    fixed_row, row, fixed_column, column = _OFFSETS.findall(rest)[0]
    return sheet, bool(fixed_row), int(row), bool(fixed_column), int(column)


@lru_cache(maxsize=16384)
def parse(pattern: str) -> Tree:
    tokens = tokens_of(_ARCHIMEDES.sub(str(22 / 7), pattern.removeprefix("=")))
    kinds = ["", *(kind for kind, _ in tokens), ""]
    # Between two references, a space is the sign for their overlap.
    meant = [
        ("sign", " ") if kind == "space" else (kind, text)
        for n, (kind, text) in enumerate(tokens)
        if kind != "space" or {kinds[n], kinds[n + 2]} <= {"cell", "name"}
    ]
    parser = _Parser(meant)
    tree = parser.expression(0)
    parser.expect("")
    return tree


class _Parser:
    def __init__(self, tokens: list[tuple[str, str]]) -> None:
        self.waiting = [("end", ""), *reversed(tokens)]
        self.closed_by = ""  # the sign that ended the latest list

    def takes(self, sign: str) -> bool:
        is_next = self.waiting[-1][1] == sign
        if is_next:
            self.waiting.pop()
        return is_next

    def expect(self, sign: str) -> None:
        if not self.takes(sign):
            raise Unreadable("cannot be parsed")

    def expression(self, tighter_than: int) -> Tree:
        tree = self.operand()
        while _BINDING.get(sign := self.waiting[-1][1], 0) > tighter_than:
            self.waiting.pop()
            if sign == "%":
                tree = ("/", tree, ("number", 100.0))
            elif sign in "+-":  # kept flat, since a sum may have hundreds of terms
                term = self.expression(_BINDING[sign])
                before = tree if tree[0] == "sum" else ("sum", tree)
                tree = (*before, term if sign == "+" else ("negative", term))
            else:
                other = self.expression(_BINDING[sign])
                if sign == ":" and tree[0] == other[0] == "cell" and not other[1]:
                    other = ("cell", tree[1], *other[2:])
                tree = (sign, tree, other)
        return tree

    def operand(self) -> Tree:
        kind, text = self.waiting.pop()
        if kind == "number":
            return kind, float(text)
        if kind == "text":
            return kind, text[1:-1].replace('""', '"')
        if kind == "error":
            return kind, re.findall(r"#[A-Z0-9/_]+[!?]?", text)[-1]
        if kind == "cell":
            return kind, *corner_of(text)
        if kind == "name" and text.upper() in ("TRUE", "FALSE"):
            return "truth", text.upper() == "TRUE"
        if kind in ("name", "table"):
            return kind, text
        if kind == "call":
            # Files hold the functions that came after Excel 2007 under prefixes such as _xlfn.
            return kind, re.sub(r"^(_XL[A-Z]+\.)+", "", text[:-1].upper()), self.listed(")")
        if text == "(":
            tree, *others = self.listed(")") or [("missing",)]
            for other in others:
                tree = ("~", tree, other)
            return tree
        if text == "{":
            rows = [self.listed("};")]
            while self.closed_by == ";":
                rows.append(self.listed("};"))
            return "array", rows
        if text and text in "+-@":
            inner = self.expression(_NEGATION)
            return {"+": inner, "-": ("negative", inner), "@": ("call", "SINGLE", [inner])}[text]
        raise Unreadable("cannot be parsed")

    def listed(self, closers: str) -> list[Tree]:
        trees: list[Tree] = []
        while True:
            is_blank = self.waiting[-1][1] in (",", *closers)
            trees.append(("missing",) if is_blank else self.expression(0))
            self.closed_by = self.waiting[-1][1]
            if any(map(self.takes, closers)):
                return [] if trees == [("missing",)] else trees
            self.expect(",")


def split_reference(text: str) -> tuple[str, str]:
    """The name of the sheet, if it gives one, and the rest."""
    prefix, _, rest = text.rpartition("!")
    return prefix and re.sub(r"^'(.*)'$", r"\1", prefix).replace("''", "'"), rest


def sheet_prefix(sheet: str, seen_from: str) -> str:
    if sheet == seen_from:
        return ""
    # Four letters, because up to three and a number would be a cell.
    is_plain = re.fullmatch(r"[A-Za-z_]{4,}\d*", sheet)
    return f"{sheet}!" if is_plain else "'" + sheet.replace("'", "''") + "'!"


def area_of(book: Book, sheet: str, text: str) -> Area | None:
    """The cells that a reference such as B2:B9 or Calc!$L$5 names, seen from `sheet`."""
    prefix, cells = split_reference(text)
    if prefix:
        wanted = prefix.casefold()
        sheet = next((name for name in book.sheets if name.casefold() == wanted), "")
    ends = pattern_of(cells.upper(), Address("", 0, 0)).split(":")
    corners = [match for end in ends if (match := _OFFSETS.fullmatch(end))]
    if (prefix and not sheet) or len(corners) != len(ends) or len(ends) > 2:
        return None
    rows, columns = (sorted(int(corner[n]) for corner in corners) for n in (2, 4))
    return Area(sheet, rows[0], columns[0], rows[-1], columns[-1]) if rows[0] else None


def table_area(book: Book, home: Address, text: str) -> Area | None:
    """The cells of a reference such as Plates[width]."""
    name, _, selection = text.casefold().partition("[")
    if name not in book.tables:
        return None
    area, columns = book.tables[name]
    chosen = []
    for part in re.findall(r"\[((?:'.|[^][])+)\]", "[" + selection):
        if part in ("#this row", "#totals"):
            row = home.row if part == "#this row" else area.bottom + 1
            area = area._replace(top=row, bottom=row)
        elif (column := re.sub("'(.)", r"\1", part)) in columns:
            chosen.append(area.left + columns.index(column))
        elif part != "#data":
            return None
    return area._replace(left=min(chosen), right=max(chosen)) if chosen else area
