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


def holds_number(graph: Graph, cell: Address) -> bool:
    return bool(graph.node(cell)) or is_numeric_text(graph.value(cell))


def fits(graph: Graph, pattern: str, cell: Address, step: Step) -> bool:
    """Whether the formula, filled into `cell`, would find numbers on that cell's own line."""
    corners = (corner_of(text) for kind, text in tokens_of(pattern) if kind == "cell")
    own_line = [
        Address(
            sheet or cell.sheet, row + cell.row * (not fixed), column + cell.column * (not held)
        )
        for sheet, fixed, row, held, column in corners
        if ((not fixed and not row) if step == DOWN else (not held and not column))
    ]
    return bool(own_line) and all(
        graph.pattern(other) or holds_number(graph, other) for other in own_line
    )


class Run(NamedTuple):
    """Cells side by side, in each of which `pattern` would make sense."""

    cells: tuple[Address, ...]
    pattern: str
    step: Step

    def odd_ones(self, graph: Graph) -> dict[Address, str]:
        """With the formula that the others have."""
        odd = (cell for cell in self.cells if graph.pattern(cell) != self.pattern)
        return {cell: written(self.pattern, cell) for cell in odd}


def run_through(graph: Graph, cell: Address, step: Step) -> Run | None:
    """The run of this cell's formula, with the odd cells that stand singly in it or at its ends."""
    pattern, cells = graph.pattern(cell), [cell]
    for way in (-1, 1):
        cells.reverse()
        other, odd = cell, 0
        while odd < 2:
            other = moved(other, step, way)
            odd = 0 if graph.pattern(other) == pattern else odd + 1
            if odd > 1 or (odd and not fits(graph, pattern, other, step)):
                break
            cells.append(other)
    alike = sum(graph.pattern(other) == pattern for other in cells)
    return Run(tuple(sorted(cells)), pattern, step) if pattern and alike > 1 else None


def lines_beside(run: Run, cells: Iterable[Address]) -> Iterator[tuple[Address, ...]]:
    """For each column in which some of `cells` stand level with the run, its cells that do."""
    first = run.cells[0]
    along = 1 if run.step == DOWN else 2
    lines = {cell[along] for cell in run.cells}
    level = (cell for cell in cells if cell.sheet == first.sheet and cell[along] in lines)
    for offset in sorted({cell[3 - along] - first[3 - along] for cell in level}):  # type: ignore[operator]
        yield tuple(moved(cell, run.step[::-1], offset) for cell in run.cells)


def usual_pattern(graph: Graph, cells: tuple[Address, ...]) -> str:
    """The formula that more than half of the cells have, if any."""
    pattern, count = Counter(map(graph.pattern, cells)).most_common(1)[0]
    return pattern if 2 * count > len(cells) else ""
