"""Formulas that were filled down or across, and the cells among them that break the pattern."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bauer.spreadsheet.book import Address
from bauer.spreadsheet.functions import is_numeric_text
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.syntax import corner_of, tokens_of, written

DOWN, ACROSS = (1, 0), (0, 1)
Step = tuple[int, int]


def moved(cell: Address, step: Step, times: int = 1) -> Address:
    return Address(cell.sheet, cell.row + step[0] * times, cell.column + step[1] * times)


def target_of(token: str, home: Address) -> Address:
    """The cell that a reference in a pattern means, when the pattern stands in `home`."""
    sheet, fixed_row, row, fixed_column, column = corner_of(token)
    return Address(
        sheet or home.sheet,
        row if fixed_row else home.row + row,
        column if fixed_column else home.column + column,
    )


def is_like_a_neighbour(graph: Graph, cell: Address, step: Step) -> bool:
    return any(graph.pattern(moved(cell, step, n)) == graph.pattern(cell) for n in (-1, 1))


def fits(graph: Graph, pattern: str, cell: Address, step: Step) -> bool:
    """Whether the formula, filled into `cell`, would find numbers on that cell's own line."""

    def is_on_its_line(token: str) -> bool:
        _, fixed_row, row, fixed_column, column = corner_of(token)
        return not (fixed_row or row) if step == DOWN else not (fixed_column or column)

    references = (text for kind, text in tokens_of(pattern) if kind == "cell")
    own_line = [target_of(token, cell) for token in references if is_on_its_line(token)]
    return bool(own_line) and all(
        graph.pattern(other) or graph.node(other) or is_numeric_text(graph.value(other))
        for other in own_line
    )


class Run(NamedTuple):
    """Cells side by side, in each of which `pattern` would make sense."""

    cells: tuple[Address, ...]
    pattern: str
    step: Step

    def odd_ones(self, graph: Graph) -> dict[Address, str]:
        """Each cell that breaks the pattern, with the formula that the pattern gives it."""
        odd = (cell for cell in self.cells if graph.pattern(cell) != self.pattern)
        return {cell: written(self.pattern, cell) for cell in odd}


def run_through(graph: Graph, cell: Address, step: Step) -> Run | None:
    """The run of this cell's formula, with the odd cells that stand singly in it or at its ends."""
    pattern, cells = graph.pattern(cell), [cell]
    for way in (-1, 1):
        other, was_odd = moved(cell, step, way), False
        while True:
            is_odd = graph.pattern(other) != pattern
            if is_odd and (was_odd or not fits(graph, pattern, other, step)):
                break
            cells.append(other)
            other, was_odd = moved(other, step, way), is_odd
    alike = sum(graph.pattern(other) == pattern for other in cells)
    return Run(tuple(sorted(cells)), pattern, step) if pattern and alike > 1 else None


def lines_beside(run: Run, cells: Iterable[Address]) -> Iterator[tuple[Address, ...]]:
    """The run, shifted sideways to each line on which some of `cells` stand level with it."""
    first = run.cells[0]
    near = [cell for cell in cells if cell.sheet == first.sheet]
    if run.step == DOWN:
        rows = {cell.row for cell in run.cells}
        offsets = {cell.column - first.column for cell in near if cell.row in rows}
    else:
        columns = {cell.column for cell in run.cells}
        offsets = {cell.row - first.row for cell in near if cell.column in columns}
    for offset in sorted(offsets):
        yield tuple(moved(cell, run.step[::-1], offset) for cell in run.cells)


def usual_pattern(graph: Graph, cells: tuple[Address, ...]) -> str:
    """The formula that more than half of the cells have, if any."""
    pattern, count = Counter(map(graph.pattern, cells)).most_common(1)[0]
    return pattern if 2 * count > len(cells) else ""
