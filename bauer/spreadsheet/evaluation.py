"""One formula being worked out: its references, names and lookups."""

import math
import re
from collections.abc import Iterator
from inspect import signature
from typing import TYPE_CHECKING, Any, NamedTuple

from bauer.spreadsheet import calculator
from bauer.spreadsheet.book import LAST_COLUMN, LAST_ROW, Address, Area, ErrorValue
from bauer.spreadsheet.functions import (
    ELEMENTWISE,
    TOTALS,
    Failed,
    Grid,
    Scalar,
    attempt,
    each,
    is_true,
    number,
    position,
    text,
)
from bauer.spreadsheet.nodes import Node, constant, given, literal
from bauer.spreadsheet.syntax import (
    Tree,
    Unreadable,
    area_of,
    parse,
    pattern_of,
    split_reference,
    table_area,
)

if TYPE_CHECKING:
    from bauer.spreadsheet.graph import Graph

_DEEPEST_NAME = 8
_LARGE_RANGE, _LARGEST_RANGE = 3000, 2_000_000
_INCHES = re.compile(r"=(\d+\+)?(1/2|[13]/4|[1357]/8|\d\d?/(16|32|64))")  # one size, as typed


class Union(NamedTuple):
    areas: tuple[Area, ...]


Value = Scalar | Grid | Area | Union


class Evaluation:
    """A method `_call_name` works out the function NAME, from its unevaluated arguments."""

    def __init__(self, graph: "Graph", home: Address) -> None:
        self.graph, self.book, self.home = graph, graph.book, home
        self.reads: dict[Address, None] = {}
        self.is_unusual = False  # it uses something at which programs differ
        self._local: dict[str, Value] = {}
        self._names_open = 0

    def result(self, pattern: str) -> Scalar:
        if pattern.startswith("{"):
            raise Unreadable("fills several cells at once")
        value = self._single(parse(pattern))
        if isinstance(value, Node) and not math.isfinite(value.value):
            return ErrorValue("#NUM!")
        if isinstance(value, Node) and _INCHES.fullmatch(pattern):
            return given(value.value)
        return constant(0) if value is None else value

    def _cell(self, address: Address) -> Scalar:
        self.reads[address] = None
        return self.graph.value(address)

    def _single(self, tree: Tree) -> Scalar:
        value = self._values(tree, False)
        return value.rows[0][0] if isinstance(value, Grid) else value

    def _values(self, tree: Tree, whole: bool) -> Scalar | Grid:
        return self._resolved(self._evaluate(tree, whole), whole)

    def _resolved(self, value: Value, whole: bool) -> Scalar | Grid:
        """The values of a reference. Unless wanted `whole`, a range gives the cell in line with
        the formula's own.
        """
        if isinstance(value, Union):
            return Grid([[v for area in value.areas for v in self._grid(area).flat()]])
        if not isinstance(value, Area):
            return value
        sheet, top, left, bottom, right = value
        if top == bottom and left == right:
            return self._cell(Address(sheet, top, left))
        if whole:
            return self._grid(value)
        self.is_unusual = True
        row = self.home.row if bottom > top else top
        column = self.home.column if right > left else left
        is_inside = top <= row <= bottom and left <= column <= right
        return self._cell(Address(sheet, row, column)) if is_inside else ErrorValue("#VALUE!")

    def _whole(self, tree: Tree) -> Scalar | Grid:
        """Even one cell stays a range, in which text is passed over."""
        value = self._evaluate(tree, True)
        return self._grid(value) if isinstance(value, Area) else self._resolved(value, True)

    def _clipped(self, area: Area) -> tuple[range, range]:
        """The rows and columns of an area. A large one stops at the last filled cell."""
        last_row, last_column = self.graph.index.ends.get(area.sheet, (0, 0))
        if area.bottom - area.top + area.right - area.left < _LARGE_RANGE:
            last_row, last_column = area.bottom, area.right
        rows = range(area.top, max(area.top, min(area.bottom, last_row)) + 1)
        return rows, range(area.left, max(area.left, min(area.right, last_column)) + 1)

    def _grid(self, area: Area) -> Grid:
        rows, columns = self._clipped(area)
        own = self.book.cells.get(self.home)
        has_value = own is not None and own.value is not None
        if len(rows) * len(columns) > (_LARGE_RANGE if has_value else _LARGEST_RANGE):
            raise Unreadable(f"reads {len(rows) * len(columns):,} cells")
        return Grid([[self._cell(Address(area.sheet, r, c)) for c in columns] for r in rows])

    def _evaluate(self, tree: Tree, whole: bool) -> Value:
        kind = tree[0]
        if kind == "cell":
            return self._reference(*tree[1:])
        if kind == "number":
            return literal(tree[1])
        if kind == "/" and tree[2][0] == "number":
            dividend, divisor = self._values(tree[1], whole), literal(tree[2][1], False)
            return each(ELEMENTWISE[kind], [dividend, divisor])
        if kind in ELEMENTWISE:
            return each(ELEMENTWISE[kind], [self._values(inner, whole) for inner in tree[1:]])
        try:
            if kind == "call":
                return self._call(tree[1], tree[2], whole)
            if kind in (":", " ", "~"):
                return self._joined(kind, self._areas(tree[1]), self._areas(tree[2]))
        except Failed as error:
            return ErrorValue(error.args[0])
        if kind in ("name", "table"):
            return self._named(tree[1])
        if kind == "array":
            return Grid([[self._single(inner) for inner in row] for row in tree[1]])
        if kind == "error":
            return ErrorValue(tree[1])
        return None if kind == "missing" else tree[1]

    def _reference(
        self, prefix: str, fixed_row: bool, row: int, fixed_column: bool, column: int
    ) -> Area:
        sheet = self.graph.index.sheets.get(prefix.casefold()) if prefix else self.home.sheet
        if sheet is None:
            is_link = "[" in prefix
            raise Unreadable("links to another workbook" if is_link else f"refers to {prefix}")
        # The references in a name run on round the sheet's edge.
        row = row if fixed_row else (row + self.home.row - 1) % LAST_ROW + 1
        column = column if fixed_column else (column + self.home.column - 1) % LAST_COLUMN + 1
        return Area(sheet, row, column, row, column)

    def _areas(self, tree: Tree) -> tuple[Area, ...]:
        value = self._evaluate(tree, True)
        if isinstance(value, Area | Union):
            return value.areas if isinstance(value, Union) else (value,)
        if isinstance(value, ErrorValue):
            raise Failed(value)
        raise Unreadable("has a value where a range belongs")

    def _joined(self, sign: str, ones: tuple[Area, ...], others: tuple[Area, ...]) -> Value:
        if sign == "~":
            return Union(ones + others)
        first, last = (min, max) if sign == ":" else (max, min)
        (sheet, *_), tops, lefts, bottoms, rights = zip(*ones, *others, strict=True)
        area = Area(sheet, first(tops), first(lefts), last(bottoms), last(rights))
        is_empty = area.top > area.bottom or area.left > area.right
        return ErrorValue("#NULL!") if is_empty else area

    def _named(self, words: str) -> Value:
        scope, name = split_reference(words)
        if name.casefold() in self._local:
            return self._local[name.casefold()]
        names = self.book.names
        meaning = names.get((scope or self.home.sheet, name.casefold()))
        meaning = meaning or names.get(("", name.casefold()))
        if not meaning and (area := table_area(self.book, self.home, words)):
            return area
        if not meaning or self._names_open > _DEEPEST_NAME:
            is_link = scope.startswith("[")
            raise Unreadable("links to another workbook" if is_link else f"refers to {words}")
        self._names_open += 1
        pattern = pattern_of(meaning, Address("", 1, 1), self.book.last_column)
        value = self._evaluate(parse(pattern), True)
        self._names_open -= 1
        return value

    def _call(self, name: str, trees: list[Tree], whole: bool) -> Value:
        if name == "IF" and 2 <= len(trees) <= 3:
            test = self._values(trees[0], whole)
            if not isinstance(test, Grid):
                otherwise = trees[2] if len(trees) == 3 else ("truth", False)
                return self._evaluate(trees[1] if is_true(test) else otherwise, whole)
        try:
            if name in ELEMENTWISE:
                return each(ELEMENTWISE[name], [self._values(tree, whole) for tree in trees])
            self.is_unusual |= name not in TOTALS or name == "SUMIF"
            if name in TOTALS:
                return attempt(TOTALS[name], *map(self._whole, trees))
            if method := getattr(self, f"_call_{name.lower()}", None):
                signature(method).bind(*trees)
                return method(*trees)  # type: ignore[no-any-return]
        except (TypeError, AttributeError):
            raise Unreadable(f"uses {name} in a way that bauer cannot work out") from None
        if not calculator.is_known(name):
            raise Unreadable(f"uses {name}, which bauer cannot work out")
        value = calculator.call(name, [_plain(self._values(tree, True)) for tree in trees])
        if type(value) in (int, float):
            return given(float(value))
        return value if isinstance(value, str | bool) else ErrorValue("#VALUE!")

    def _integer(self, tree: Tree | None, otherwise: int = 0) -> int:
        if tree is None or tree[0] == "missing":
            return otherwise
        return int(number(self._single(tree)).value)

    def _line(self, area: Area) -> Iterator[Scalar]:
        """The keys of a lookup. Typed ones are not noted as read, since there may be thousands."""
        rows, columns = self._clipped(area)
        self.graph.index.count(len(rows) * len(columns) // 8)
        cells = (Address(area.sheet, row, column) for row in rows for column in columns)
        return map(self.graph.value, cells)

    def _call_single(self, tree: Tree) -> Value:
        return self._single(tree)

    def _call_choose(self, which: Tree, *choices: Tree) -> Value:
        n = self._integer(which)
        if not 0 < n <= len(choices):
            return ErrorValue("#VALUE!")
        return self._evaluate(choices[n - 1], False)

    def _call_ifs(self, *trees: Tree) -> Value:
        pairs = zip(trees[::2], trees[1::2], strict=False)
        chosen = next((then for test, then in pairs if is_true(self._single(test))), None)
        return self._evaluate(chosen, False) if chosen else ErrorValue("#N/A")

    def _call_let(self, *trees: Tree) -> Value:
        for name, meaning in zip(trees[:-1:2], trees[1::2], strict=False):
            self._local[str(name[1]).casefold()] = self._evaluate(meaning, True)
        return self._evaluate(trees[-1], True)

    def _call_rows(self, tree: Tree) -> Value:
        return constant(self._areas(tree)[0].height)

    def _call_columns(self, tree: Tree) -> Value:
        return constant(self._areas(tree)[0].width)

    def _call_row(self, tree: Tree | None = None) -> Value:
        return constant(self._areas(tree)[0].top if tree else self.home.row)

    def _call_column(self, tree: Tree | None = None) -> Value:
        return constant(self._areas(tree)[0].left if tree else self.home.column)

    def _call_match(self, wanted: Tree, keys: Tree, way: Tree = ("truth", True)) -> Value:
        found = self._evaluate(keys, True)
        line = found.flat() if isinstance(found, Grid) else self._line(self._areas(keys)[0])
        return constant(1 + position(self._single(wanted), line, self._integer(way)))

    def _call_vlookup(
        self, wanted: Tree, table: Tree, n: Tree, way: Tree = ("truth", True)
    ) -> Value:
        area = self._areas(table)[0]
        keys = self._line(area._replace(right=area.left))
        row = position(self._single(wanted), keys, abs(self._integer(way)))
        return _inside(area, row + 1, self._integer(n))

    def _call_hlookup(
        self, wanted: Tree, table: Tree, n: Tree, way: Tree = ("truth", True)
    ) -> Value:
        area = self._areas(table)[0]
        keys = self._line(area._replace(bottom=area.top))
        column = position(self._single(wanted), keys, abs(self._integer(way)))
        return _inside(area, self._integer(n), column + 1)

    def _call_index(self, table: Tree, first: Tree, second: Tree | None = None) -> Value:
        found, row, column = (
            self._evaluate(table, True),
            self._integer(first),
            self._integer(second),
        )
        if isinstance(found, Area):
            is_across = not second and found.top == found.bottom
            return _inside(found, 1, row) if is_across else _inside(found, row, column)
        rows = found.rows if isinstance(found, Grid) else [[self._single(table)]]
        row, column = (1, row) if not second and len(rows) == 1 else (row, column or 1)
        row, column = row if len(rows) > 1 else 1, column if len(rows[0]) > 1 else 1
        is_inside = 0 < row <= len(rows) and 0 < column <= len(rows[0])
        return rows[row - 1][column - 1] if is_inside else ErrorValue("#REF!")

    def _call_offset(
        self,
        start: Tree,
        down: Tree,
        across: Tree,
        high: Tree | None = None,
        wide: Tree | None = None,
    ) -> Value:
        area = self._areas(start)[0]
        height, width = self._integer(high, area.height), self._integer(wide, area.width)
        top, left = area.top + self._integer(down), area.left + self._integer(across)
        if min(top, left, height, width) < 1:
            return ErrorValue("#REF!")
        return Area(area.sheet, top, left, top + height - 1, left + width - 1)

    def _call_indirect(self, words: Tree) -> Value:
        reference = text(self._single(words))
        return area_of(self.book, self.home.sheet, reference) or self._named(reference)


def _inside(area: Area, row: int, column: int) -> Area | ErrorValue:
    """Part of an area, as INDEX gives it: counting from 1, with 0 for all rows or columns."""
    if not (0 <= row <= area.height and 0 <= column <= area.width):
        return ErrorValue("#REF!")
    sheet, top, left, bottom, right = area
    if row:
        top = bottom = top + row - 1
    if column:
        left = right = left + column - 1
    return Area(sheet, top, left, bottom, right)


def _plain(value: Scalar | Grid) -> Any:
    if isinstance(value, Grid):
        return [list(map(_plain, row)) for row in value.rows]
    return value.value if isinstance(value, Node) else value
