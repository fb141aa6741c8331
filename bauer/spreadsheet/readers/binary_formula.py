"""Formulas as text, from the tokens that .xls and .xlsb hold. See 2.2.2 in [MS-XLS], [MS-XLSB]."""

import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from bauer.spreadsheet.book import LAST_COLUMN, LAST_ROW, Area, column_letters
from bauer.spreadsheet.notation import UNREADABLE, on_sheets
from bauer.spreadsheet.readers.binary import EXCEL_95, EXCEL_97, EXCEL_2007, Fields, error_value
from bauer.spreadsheet.readers.function_numbers import FUNCTIONS

# Each sign with how tightly it binds. Excel stores brackets as typed, but other programs may not.
_PERCENT, _SIGNED, _UNION, _WHOLE = 5, 6, 7, 10
_OPERATORS = {
    3: ("+", 2),
    4: ("-", 2),
    5: ("*", 3),
    6: ("/", 3),
    7: ("^", 4),
    8: ("&", 1),
    **{token: (sign, 0) for token, sign in enumerate(("<", "<=", "=", ">=", ">", "<>"), 9)},
    15: (" ", 8),
    16: (",", _UNION),
    17: (":", 9),
}
_SIGNS, _PERCENT_SIGN = {0x12: "+", 0x13: "-"}, 0x14
_NAMES = {name for name, _ in FUNCTIONS.values()}
_BY_NAME = 255  # a function whose first argument is its name


class _Grid(NamedTuple):
    rows: int
    columns: int
    cell: str
    area: str


_GRIDS = {
    EXCEL_95: _Grid(16_384, 256, "<HB", "<HHBB"),
    EXCEL_97: _Grid(65_536, 256, "<HH", "<HHHH"),
    EXCEL_2007: _Grid(LAST_ROW, LAST_COLUMN, "<IH", "<IIHH"),
}


@dataclass
class Source:
    """A workbook or an add-in that formulas refer to. `link` is 0 unless it is another file."""

    link: int = 0
    sheets: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)


class Table(NamedTuple):
    area: Area
    headers: int  # how many of its rows
    totals: int


@dataclass
class Links:
    """What tokens point to. Each of `spans` is a source, with its first and last sheet."""

    own: Source = field(default_factory=Source)
    scopes: list[str] = field(default_factory=list)  # the sheet of each own name, if it has one
    sources: list[Source] = field(default_factory=list)
    spans: list[tuple[int, int, int]] = field(default_factory=list)
    tables: dict[int, Table] = field(default_factory=dict)

    def add_file(self, sheets: list[str]) -> None:
        last = next((source.link for source in reversed(self.sources) if source.link), 0)
        self.sources.append(Source(last + 1, sheets))


class Code(NamedTuple):
    """A formula's bytes. In one that cells share, or a name's, references are held as steps."""

    tokens: Fields
    extra: Fields  # the constants of arrays
    is_shared: bool = False


def formula_text(code: Code, links: Links, sheet: str, row: int, column: int) -> str:
    """The formula as it reads in the cell at `row` and `column`, which count from 0."""
    code.tokens.at = code.extra.at = 0
    try:
        return "=" + _Decoder(code, links, sheet, row, column).text()
    except (LookupError, ValueError, struct.error):
        return UNREADABLE


class _Decoder:
    def __init__(self, code: Code, links: Links, sheet: str, row: int, column: int) -> None:
        self.tokens, self.extra, self.is_shared = code
        self.links, self.sheet, self.row, self.column = links, sheet, row, column
        self.version = self.tokens.version
        self.grid = _GRIDS[self.version]
        self.stack: list[tuple[str, int]] = []

    def text(self) -> str:
        tokens, stack = self.tokens, self.stack
        while tokens.at < len(tokens.data):
            token = tokens.data[tokens.at]
            tokens.at += 1
            if token >= 0x20:
                token = token & 0x1F | 0x20  # the other bits say how its value is used
            if token in _OPERATORS:
                sign, rank = _OPERATORS[token]
                right = self._pop(rank + 1)
                stack.append((self._pop(rank) + sign + right, rank))
            elif token in _SIGNS:
                stack.append((_SIGNS[token] + self._pop(_SIGNED), _SIGNED))
            elif token == _PERCENT_SIGN:
                stack.append((self._pop(_PERCENT) + "%", _PERCENT))
            elif (word := self._operand(token)) is not None:
                stack.append((word, _WHOLE))
        [(text, _)] = stack
        return text

    def _pop(self, least: int) -> str:
        text, rank = self.stack.pop()
        return text if rank >= least else f"({text})"

    def _operand(self, token: int) -> str | None:
        """The token's text, or None if it only speeds up Excel's own calculation."""
        tokens, version = self.tokens, self.version
        match token:
            case 0x24 | 0x25 | 0x2C | 0x2D:  # a cell or an area; the last two are held as steps
                return self._reference(token & 1, token > 0x25)
            case 0x1E:  # an integer
                return str(tokens.number("<H"))
            case 0x1F:
                return _number(*tokens.read("<d"))
            case 0x15:  # brackets
                return f"({self._pop(0)})"
            case 0x21:  # a function with a fixed number of arguments
                name, count = FUNCTIONS[tokens.number("<H")]
                if count is None:
                    raise ValueError(name)
                return f"{name}({self._arguments(count)})"
            case 0x22:  # any other function
                count, number = tokens.read("<BH")
                count &= 0xFF if version == EXCEL_2007 else 0x7F
                if number != _BY_NAME:
                    return f"{FUNCTIONS[number][0]}({self._arguments(count)})"
                arguments = self._arguments(count - 1)
                name = self._pop(0).rpartition("!")[2]
                bare = name.removeprefix("_xlfn.")  # marks what is newer than the format
                return f"{bare if bare in _NAMES else name}({arguments})"
            case 0x18 if tokens.number("<B") == 0x19:
                return self._part_of_table()
            case 0x19:  # a hint, which may stand for SUM
                kind, size = tokens.read("<BH")
                tokens.take(2 * (size + 1) if kind & 4 else 0)  # the jumps of CHOOSE
                return f"SUM({self._arguments(1)})" if kind & 0x10 else None
            case 0x16:  # a missing argument
                return ""
            case 0x17:
                return _quoted(tokens.text("<H" if version == EXCEL_2007 else "<B"))
            case 0x1C:
                return error_value(tokens.number("<B"))
            case 0x1D:
                return "TRUE" if tokens.number("<B") else "FALSE"
            case 0x20:  # an array of constants
                tokens.take(14 if version == EXCEL_2007 else 7)
                return self._array()
            case 0x23:  # a name in this workbook
                return self._name(self.links.own, "<H12x" if version == EXCEL_95 else "<I")
            case 0x39 if version == EXCEL_95:  # a name elsewhere
                source = tokens.number("<h8x")
                return self._name(
                    self.links.sources[source - 1] if source > 0 else self.links.own, "<H12x"
                )
            case 0x39:
                source = self.links.spans[tokens.number("<H")][0]
                return self._name(self.links.sources[source], "<I")
            case 0x3A | 0x3B:  # a cell or an area on a named sheet
                sheets = self._sheets()
                cells = self._reference(token & 1, self.is_shared)
                return sheets + cells if sheets else "#REF!"
            case 0x2A | 0x2B | 0x3C | 0x3D:  # a deleted reference
                sheets = self._sheets() if token > 0x2B else ""
                self._reference(token & 1, False)
                return sheets + "#REF!"
            case 0x26 | 0x27 | 0x28:  # the cached areas of what follows
                tokens.take(6)
                if token == 0x26 and self.extra.data:
                    count = self.extra.number("<I" if version == EXCEL_2007 else "<H")
                    self.extra.take(count * {EXCEL_95: 6, EXCEL_97: 8, EXCEL_2007: 16}[version])
                return None
            case 0x29 | 0x2E | 0x2F:  # the length of what follows
                tokens.take(2)
                return None
        raise ValueError(token)

    def _arguments(self, count: int) -> str:
        given = [self.stack.pop() for _ in range(count)]
        return ",".join(f"({text})" if rank == _UNION else text for text, rank in reversed(given))

    def _name(self, source: Source, layout: str) -> str:
        if (index := self.tokens.number(layout) - 1) < 0:
            raise IndexError(index)
        name = source.names[index]
        if source.link:
            return f"[{source.link}]!{name}"
        scope = self.links.scopes[index] if source is self.links.own else ""
        return name if scope in ("", self.sheet) else on_sheets(scope) + name

    def _part_of_table(self) -> str:
        """A reference such as Plates[width], as plain cells."""
        flags, number, first, last = self.tokens.read("<2xHIHH")
        if flags & 0x3000:  # deleted, or in another file
            raise ValueError(flags)
        (sheet, top, left, bottom, right), headers, totals = self.links.tables[number]
        start, end = top + headers, bottom - totals
        # All, the headers, those and the data, the totals; the data and the totals, this row.
        rows = {1: (top, bottom), 2: (top, top), 6: (top, end), 8: (bottom, bottom)}
        rows |= {12: (start, bottom), 16: (self.row + 1, self.row + 1)}
        top, bottom = rows.get(flags >> 2 & 31, (start, end))
        if flags & 3:
            left, right = left + first, left + (last if flags & 2 else first)
        ends = (f"${column_letters(left)}${top}", f"${column_letters(right)}${bottom}")
        prefix = "" if sheet == self.sheet else on_sheets(sheet)
        return prefix + ":".join(dict.fromkeys(ends))

    def _sheets(self) -> str:
        """The sheets' names before a reference, or empty if one has been deleted."""
        if self.version == EXCEL_95:
            number, first, last = self.tokens.read("<h8xhh")
            source = self.links.sources[number - 1] if number > 0 else self.links.own
            first, last = (0, 0) if number > 0 else (first, last)
        else:
            number, first, last = self.links.spans[self.tokens.number("<H")]
            source = self.links.sources[number]
        if min(first, last) < 0 or max(first, last) >= len(source.sheets):
            return ""
        return on_sheets(source.sheets[first], source.sheets[last], link=source.link)

    def _reference(self, is_area: int, is_steps: bool) -> str:
        grid = self.grid
        if not is_area:
            row, column = self.tokens.read(grid.cell)
            return "".join(self._corner(row, column, is_steps))
        top, bottom, left, right = self.tokens.read(grid.area)
        (a, b), (c, d) = self._corner(top, left, is_steps), self._corner(bottom, right, is_steps)
        if b.lstrip("$") == "1" and d.lstrip("$") == str(grid.rows):
            return f"{a}:{c}"
        if a.lstrip("$") == "A" and c.lstrip("$") == column_letters(grid.columns):
            return f"{b}:{d}"
        return f"{a}{b}:{c}{d}"

    def _corner(self, row: int, column: int, is_steps: bool) -> tuple[str, str]:
        flags = row if self.version == EXCEL_95 else column
        row_moves, column_moves = flags & 0x8000, flags & 0x4000
        if is_steps:  # a step back is held as one so far forward that it comes round
            row += self.row if row_moves else 0
            column += self.column if column_moves else 0
        return (
            ("" if column_moves else "$") + column_letters(column % self.grid.columns + 1),
            ("" if row_moves else "$") + str(row % self.grid.rows + 1),
        )

    def _array(self) -> str:
        if self.version == EXCEL_2007:
            rows, columns = self.extra.read("<II")
        else:
            columns, rows = self.extra.read("<BH")
            if self.version == EXCEL_97:
                columns, rows = columns + 1, rows + 1
        lines = (",".join(self._constant() for _ in range(columns or 256)) for _ in range(rows))
        return "{" + ";".join(lines) + "}"

    def _constant(self) -> str:
        extra, is_new = self.extra, self.version == EXCEL_2007
        kind = extra.number("<B")
        match {0: 1, 1: 2, 2: 4, 4: 16}[kind] if is_new else kind:
            case 1:
                return _number(*extra.read("<d"))
            case 2:
                return _quoted(extra.text("<B" if self.version == EXCEL_95 else "<H"))
            case 4:
                return "TRUE" if extra.number("<B" if is_new else "<B7x") else "FALSE"
            case 16:
                return error_value(extra.number("<B3x" if is_new else "<B7x"))
        extra.take(8)
        return '""'


def _number(value: float) -> str:
    return repr(value).removesuffix(".0").upper()


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
