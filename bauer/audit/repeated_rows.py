"""A row of formulas that was filled down is understood once, and then checked in every row."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from bauer.audit.sections.model import Truth, lens_with
from bauer.audit.sections.study import Study
from bauer.spreadsheet.book import LAST_COLUMN, Address, Area, unbroken
from bauer.spreadsheet.graph import Graph

_FEWEST_ALIKE, _LOOKED_AT = 8, 30
_Row = tuple[str, int]


def _runs(graph: Graph, formulas: Mapping[_Row, list[Address]]) -> Iterator[tuple[str, range]]:
    """Each long run of rows that have the same formulas, with its sheet."""
    alike = defaultdict(list)
    for (sheet, row), cells in formulas.items():
        alike[sheet, tuple((cell.column, graph.pattern(cell)) for cell in cells)].append(row)
    for (sheet, _), rows in alike.items():
        runs = (range(first, last + 1) for first, last in unbroken(rows))
        yield from ((sheet, run) for run in runs if len(run) >= _FEWEST_ALIKE)


class Rows:
    """`roots` are the formulas that must be read. The other rows repeat some of them."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        formulas: dict[_Row, list[Address]] = defaultdict(list)
        for cell, held in graph.book.cells.items():
            if held.formula:
                formulas[cell[:2]].append(cell)
        self.repeats: dict[_Row, list[int]] = {}  # for each row that is read in place of others
        for sheet, run in _runs(graph, formulas):
            # Sizes that happen to be equal would hide one being taken for the other.
            best = max(run[1:_LOOKED_AT], key=partial(self._variety, sheet))
            self.repeats[sheet, best] = [row for row in run[1:] if row != best]
            for repeat in self.repeats[sheet, best]:
                del formulas[sheet, repeat]
        self.skipped = {(sheet, row) for (sheet, _), rows in self.repeats.items() for row in rows}
        self.roots = [cell for cells in formulas.values() for cell in cells]
        for cell in self.roots:
            graph.value(cell)

    def _variety(self, sheet: str, row: int) -> int:
        cells = self.graph.index.filled(Area(sheet, row, 1, row, LAST_COLUMN))
        return len({self.graph.book.cells[cell].value for cell in cells} - {None, 0})

    def like(self, cell: Address) -> list[Address]:
        """The cells that repeat this one."""
        return [cell._replace(row=row) for row in self.repeats.get(cell[:2], ())]

    def shown(self, cell: Address) -> object:
        """The stored value. Without one, the cell is worked out in a graph that is not kept."""
        held = self.graph.book.cells.get(cell)
        if held and (held.value is not None or not held.formula):
            return float(held.value) if type(held.value) is int else held.value
        return self.graph.changed({}).plain(cell)

    def repeated(
        self, study: Study, cells: Sequence[Address]
    ) -> Mapping[Address, tuple[Address, float]]:
        """For each repeat of these results: the cell that it repeats, and its right value."""
        row = cells[0][:2]
        own = {cell for cell in study.model.cells if cell[:2] == row}
        if row not in self.repeats or not own or any(cell[:2] != row for cell in cells):
            return {}
        sizes = [c for c in own if not (read := self.graph.reads(c)) or not own.issuperset(read)]
        columns = {c: np.array([_number(self.shown(o)) for o in self.like(c)]) for c in sizes}
        keeps_its_sign = [
            (np.sign(values) == np.sign(node.value)) | (values == 0)
            for cell, values in columns.items()
            if (node := self.graph.node(cell))
        ]
        is_sound = np.all(keeps_its_sign, 0)
        if not np.any(is_sound):
            return {}
        given = {cell: values[is_sound] for cell, values in columns.items()}
        lens = lens_with(given, int(is_sound.sum()))
        truth = Truth(study.model, lens)
        found: dict[Address, tuple[Address, float]] = {}
        for cell in cells:
            match = study.results[cell]
            others = (
                other for other, sound in zip(self.like(cell), is_sound, strict=True) if sound
            )
            rights = match.expected(truth, lens).tolist() if match.key in truth.results else []
            found |= {
                other: (cell, right)
                for other, right in zip(others, rights, strict=False)
                if 0 < abs(right) < np.inf
            }
        return found


def _number(value: object) -> float:
    """A blank counts as 0, and text as no number."""
    if isinstance(value, float):
        return value
    return np.nan if value else 0
