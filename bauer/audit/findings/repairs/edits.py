"""Edits that other cells suggest: a neighbour's formula, a column's total, a nearby result."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from bauer.audit.fills import ACROSS, DOWN, fits, moved, run_through, target_of, usual_pattern
from bauer.audit.findings.repairs.formula import Edit, Formula
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.functions import is_numeric_text
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.syntax import tokens_of, written

_MOST_REPLACED, _FARTHEST_TOTAL, _WIDEST = 12, 7, 15


def text_numbers(graph: Graph, cells: Iterable[Address]) -> Iterator[Edit]:
    """A number in place of each text that spells one, and then in place of them all."""
    texts = {c: graph.value(c) for c in cells if not graph.pattern(c)}
    numbers: Edit = {c: float(str(text)) for c, text in texts.items() if is_numeric_text(text)}
    yield from ({cell: number} for cell, number in numbers.items())
    if len(numbers) > 1:
        yield numbers


def neighbours_formulas(graph: Graph, cells: Sequence[Address]) -> Iterator[Edit]:
    """The formula beside a cell in its place, and then one formula through a whole run."""
    runs = set()
    for cell, step in product(cells, (DOWN, ACROSS)):
        own = graph.pattern(cell)
        before, after, *_ = beside = [graph.pattern(moved(cell, step, n)) for n in (-1, 1, -2, 2)]
        if own and own in (before, after):
            if own != before and (run := run_through(graph, cell, step)):
                runs.add(run)
            continue
        for pattern in dict.fromkeys(filter(None, (before, after))):
            is_common = beside.count(pattern) > 1 and graph.value(cell) is not None
            if is_common or fits(graph, pattern, cell, step):
                yield {cell: written(pattern, cell)}
                if step == DOWN and len(row := _slipped_row(graph, cell)) > 1:
                    yield row
    for run in sorted(runs):
        for pattern in dict.fromkeys(filter(None, map(graph.pattern, run.cells))):
            edit: Edit = {c: written(pattern, c) for c in run.cells if graph.pattern(c) != pattern}
            if len(edit) > 1:
                yield edit


def _slipped_row(graph: Graph, cell: Address) -> Edit:
    """The usual formulas for a row whose references are off, as after a row was inserted."""
    if not _usual(graph, cell):
        return {}
    row = (moved(cell, ACROSS, n) for n in range(-_WIDEST, _WIDEST))
    return {c: written(usual, c) for c in row if (usual := _usual(graph, c))}


def _usual(graph: Graph, cell: Address) -> str:
    """The formula above and below, if the cell's own differs from it only in its references."""
    own = graph.pattern(cell)
    usual = usual_pattern(graph, tuple(moved(cell, DOWN, n) for n in (-2, -1, 1)))
    return usual if own and usual != own and _unplaced(own) == _unplaced(usual) else ""


def _unplaced(pattern: str) -> list[str]:
    return [kind if kind == "cell" else text for kind, text in tokens_of(pattern)]


def column_totals(graph: Graph, cells: Iterable[Address]) -> Iterator[Edit]:
    """In place of a typed number, the sum of the filled formulas that are in line with it."""
    typed = (c for c in cells if not graph.pattern(c) and graph.node(c))
    for cell, step, way in product(typed, (DOWN, ACROSS), (-1, 1)):
        near = (moved(cell, step, way * n) for n in range(1, _FARTHEST_TOTAL))
        first = next((other for other in near if graph.pattern(other)), None)
        run = run_through(graph, first, step) if first else None
        if run and (own := [c for c in run.cells if c != cell]):
            yield {cell: f"=SUM({own[0].cell}:{own[-1].cell})"}


def whole_ranges(graph: Graph, formulas: Sequence[Formula]) -> Iterator[Edit]:
    """A range that takes in the next cell too, where that has the formula of its last one."""
    for formula in formulas:
        for n in filter(formula.is_in_range, formula.places("cell")):
            way = -1 if formula.tokens[n + 1 : n + 2] == [":"] else 1
            end, other = (target_of(formula.tokens[k], formula.home) for k in (n, n - 2 * way))
            step = ACROSS if end.row == other.row else DOWN
            times, pattern = 0, graph.pattern(end)
            while pattern and graph.pattern(moved(end, step, times + way)) == pattern:
                times += way
            if times:
                yield formula.range_end(n, step, times)


def replacements(
    graph: Graph, formulas: Sequence[Formula], results: Sequence[Address]
) -> Iterator[Edit]:
    """One of the section's results wherever another block's cell, or a blank, is read."""
    own = {cell for formula in formulas for cell in formula.cells}
    read = Counter(c for cell in own for c in graph.reads(cell))
    blanks = {cell for cell in read if cell not in graph.book.cells}
    groups = [{cell} for cell, count in read.items() if count > 1 and graph.pattern(cell)]
    for group, result in product([*groups[:_MOST_REPLACED], blanks], results):
        edit: Edit = {}
        for formula in formulas:
            edit |= formula.redirected(group, result)
        if len(edit) > 1:
            yield edit
