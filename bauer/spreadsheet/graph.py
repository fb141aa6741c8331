"""A workbook's formulas, worked out as Excel would, with each number keeping its arithmetic."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from bauer.errors import InputError
from bauer.spreadsheet.book import Address, Area, Book, ErrorValue
from bauer.spreadsheet.evaluation import Evaluation
from bauer.spreadsheet.functions import Scalar
from bauer.spreadsheet.nodes import Node, given
from bauer.spreadsheet.number_formats import rounded_as_shown
from bauer.spreadsheet.syntax import Unreadable, pattern_of

CIRCULAR = "is part of a circular reference"
MAX_REFERENCES = 30_000_000
_DEEPEST = 12  # cells within cells, before the stack is unwound

Change = float | str | Node  # a typed number, a formula, or a quantity from elsewhere


class _Wanted(Exception):
    """This cell must be worked out first."""


class Index:
    """What is the same in every graph of one workbook."""

    def __init__(self, book: Book) -> None:
        self.book, self.references = book, 0
        self.sheets = {name.casefold(): name for name in book.sheets}
        self._patterns: dict[Address, str] = {}
        self._shared: dict[str, str] = {}

    def pattern(self, address: Address) -> str:
        """The pattern of a cell's formula, or empty if it has none."""
        if (known := self._patterns.get(address)) is not None:
            return known
        cell = self.book.cells.get(address)
        if not cell or not cell.formula:
            return ""
        pattern = pattern_of(cell.formula, address, self.book.last_column)
        self._patterns[address] = self._shared.setdefault(pattern, pattern)
        return pattern

    @cached_property
    def _rows(self) -> dict[str, dict[int, list[int]]]:
        rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for sheet, row, column in self.book.cells:
            rows[sheet][column].append(row)
        return {s: {c: sorted(r) for c, r in sorted(its.items())} for s, its in rows.items()}

    @cached_property
    def ends(self) -> dict[str, tuple[int, int]]:
        """Each sheet's last row and column."""
        return {s: (max(r[-1] for r in its.values()), max(its)) for s, its in self._rows.items()}

    def filled(self, area: Area) -> list[Address]:
        return [
            Address(area.sheet, row, column)
            for column, rows in self._rows.get(area.sheet, {}).items()
            if area.left <= column <= area.right
            for row in rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]
        ]

    def count(self, references: int) -> None:
        self.references += references
        if self.references > MAX_REFERENCES:
            raise InputError(
                f"{self.book.path}: its formulas refer to cells more than the limit of"
                f" {MAX_REFERENCES:,} times"
            )


class Graph:
    """Cells are worked out when they are asked for.

    A formula that cannot be worked out is an input at its stored value, and `obstacles` says why.
    """

    def __init__(self, book: Book, base: "Graph | None" = None) -> None:
        self.book, self._base = book, base
        self.index: Index = base.index if base else Index(book)
        self.changes: Mapping[Address, Change] = {}
        self.values: dict[Address, Scalar] = {}  # each after those that it reads
        self.obstacles: dict[Address, str] = {}
        self.readers: dict[Address, list[Address]] = base.readers if base else defaultdict(list)
        self._reads: dict[Address, tuple[Address, ...]] = {}
        self._changed: set[Address] = set()  # the changes, and all that depends on them
        self._spread: dict[object, set[Address]] = {}  # what the latest changes reach
        self._open: dict[Address, None] = {}  # being worked out, outermost first
        self._depth = 0
        self.effort = 0  # grows with each formula worked out

    @property
    def base(self) -> "Graph":
        """The workbook with no change. `readers` are always those in it."""
        return self._base or self

    def changed(self, changes: Mapping[Address, Change]) -> "Graph":
        """The workbook with these changes as well. Only what depends on them is worked out anew."""
        base = self.base
        graph = Graph(self.book, base)
        graph.changes = {**self.changes, **changes}
        key = frozenset(graph.changes), len(base.readers)
        if key not in base._spread:
            base._spread = {key: reach(graph.changes, base.readers)}
        graph._changed = base._spread[key]
        return graph

    def pattern(self, address: Address) -> str:
        if address not in self.changes:
            return self.index.pattern(address)
        change = self.changes[address]
        return pattern_of(change, address, self.book.last_column) if isinstance(change, str) else ""

    def node(self, address: Address) -> Node | None:
        value = self.value(address)
        return value if isinstance(value, Node) else None

    def plain(self, address: Address) -> object:
        value = self.value(address)
        return value.value if isinstance(value, Node) else value

    def reads(self, address: Address) -> tuple[Address, ...]:
        """The cells that this one's formula looked at, blank ones too."""
        self.value(address)
        if self._base and address not in self.values:
            return self._base.reads(address)
        return self._reads.get(address, ())

    def upstream(self, cells: Iterable[Address]) -> list[Address]:
        """These cells and all that they depend on, each after those that it reads."""
        done: dict[Address, None] = {}
        seen: set[Address] = set()
        waiting = [(cell, False) for cell in cells][::-1]
        while waiting:
            cell, is_ready = waiting.pop()
            if is_ready:
                done[cell] = None
            elif cell not in seen:
                seen.add(cell)
                waiting.append((cell, True))
                waiting += [(read, False) for read in self.reads(cell)[::-1] if read not in seen]
        return list(done)

    def value(self, address: Address) -> Scalar:
        if address in self.values:
            return self.values[address]
        if self._base and address not in self._changed and address in self._base.values:
            return self._base.values[address]
        if not (pattern := self.pattern(address)):
            return self._typed(address)
        if address in self._open:
            cells = list(self._open)
            self.obstacles |= dict.fromkeys(cells[cells.index(address) :], CIRCULAR)
            return self._stored(address)
        if self._depth >= _DEEPEST:
            raise _Wanted(address)
        return self._work_out(address, pattern) if self._depth else self._from_the_top(address)

    def _from_the_top(self, address: Address) -> Scalar:
        """A chain of formulas may be far longer than Python's stack is deep."""
        waiting = [(address, 0)]
        with np.errstate(all="ignore"):
            while waiting:
                cell, above = waiting[-1]
                while len(self._open) > above:
                    self._open.popitem()
                try:
                    self._work_out(cell, self.pattern(cell))
                    waiting.pop()
                except _Wanted as wanted:
                    waiting.append((wanted.args[0], len(self._open)))
        return self.values[address]

    def _work_out(self, address: Address, pattern: str) -> Scalar:
        evaluation = Evaluation(self, address)
        self._open[address] = None
        self._depth += 1
        try:
            value = evaluation.result(pattern)
        except Unreadable as reason:
            self.obstacles[address] = str(reason)
        except RecursionError:
            self.obstacles[address] = "is nested too deeply"
        else:
            cell = self.book.cells.get(address)
            # Suspect ourselves first, unless the formula is plain and still gives a number.
            is_in_doubt = evaluation.is_unusual or not isinstance(value, Node)
            if is_in_doubt and not self._base and cell and differ(cell.value, value):
                self.obstacles[address] = "gives another value here than the one stored"
        finally:
            self._depth -= 1
        del self._open[address]
        if address in self.obstacles:
            value = self._stored(address)
        elif isinstance(value, Node):
            shown = self._displayed(address, value.value)
            value = Node("cell", shown, (value,), address, prints=value.prints)
        self.values[address], self._reads[address] = value, tuple(evaluation.reads)
        self.effort += 5 + len(evaluation.reads) + len(pattern) // 6
        if not self._base:
            self.index.count(len(evaluation.reads))
            for read in evaluation.reads:
                self.readers[read].append(address)
        return value

    def _typed(self, address: Address) -> Scalar:
        change = self.changes.get(address)
        if isinstance(change, Node):
            value: Scalar = Node("cell", change.value, (change,), address)
        elif isinstance(change, int | float):
            value = given(float(change), address)
        elif self._base:
            return self._base._typed(address)
        else:
            value = self._stored(address)
        self.values[address] = value
        return value

    def _stored(self, address: Address) -> Scalar:
        cell = self.book.cells.get(address)
        if cell is None:
            return None
        if isinstance(cell.value, str | bool):
            return cell.value
        if isinstance(cell.value, int | float) and math.isfinite(cell.value):
            return given(float(cell.value), address)
        return ErrorValue("#N/A")  # a date, or a formula with no stored value

    def _displayed(self, address: Address, value: float) -> float:
        if not self.book.rounds_as_displayed or address not in self.book.cells:
            return value
        return rounded_as_shown(value, self.book.cells[address].number_format)


def differ(stored: object, fresh: object) -> bool:
    """Whether a file stores a number that its formula does not give."""
    fresh = fresh.value if isinstance(fresh, Node) else fresh
    if not isinstance(stored, int | float) or isinstance(stored, bool):
        return False
    if not isinstance(fresh, float):
        return True
    return not math.isclose(stored, fresh, rel_tol=1e-9, abs_tol=1e-9)


def reach(start: Iterable[Address], links: Mapping[Address, Iterable[Address]]) -> set[Address]:
    """`start`, and every cell that it is linked to."""
    found = set(start)
    edge = found
    while edge:
        edge = set().union(*filter(None, map(links.get, edge))) - found
        found |= edge
    return found
