"""Find the one small edit that turns a cell into an exact identity."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from bauer.audit.findings.edits import Edit, Formula, neighbours_formulas, text_numbers
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

COPIED, EDITED, EXTENDED = range(3)  # how much a repair takes for granted
_MOST_FORMULAS, _POOL, _MOST_REPAIRS = 14, 24, 6
_TRIALS_FOR_ONE = 6000  # cells worked out anew, in tens


class Repair(NamedTuple):
    edit: Edit
    way: str  # "text", "neighbours", "deletion" and so on


class Search:
    """Edits to the cells behind `cell`, but for those that are `sound`."""

    def __init__(self, graph: Graph, cell: Address, sound: set[Address], near: Iterable[Address]) -> None:
        self.graph, self.cell = graph, cell
        cone = graph.upstream([cell])
        self.suspects = [c for c in reversed(cone) if c not in sound]
        self.leaves = [c for c in cone if not graph.pattern(c)]
        families = defaultdict(list)
        for suspect in self.suspects:
            if pattern := graph.pattern(suspect):
                families[suspect.sheet, pattern].append(suspect)
        self.formulas = [Formula(pattern, sorted(cells)) for (_, pattern), cells in families.items()]
        self._near = [c for c in near if graph.node(c) and c != cell]
        self.trials = 0

    def _pool(self, formula: Formula) -> list[Address]:
        home = formula.home
        around = [home, *self.graph.reads(home)[:8]]

        def distance(cell: Address) -> float:
            return min(cell.steps_to(c) + 1000 * (cell.sheet != c.sheet) for c in around)

        return sorted((c for c in self._near if c not in formula.cells), key=distance)[:_POOL]

    def _edits(self, tier: int) -> Iterator[Repair]:
        def each(way: str, edits: Iterable[Edit]) -> Iterator[Repair]:
            return (Repair(edit, way) for edit in edits)

        if tier == COPIED:
            yield from each("text", text_numbers(self.graph, self.leaves))
            yield from each("neighbours", neighbours_formulas(self.graph, self.suspects))
            for formula in self.formulas:
                yield from each("range", formula.range_ends())
            return
        pools = [(formula, self._pool(formula)) for formula in self.formulas[:_MOST_FORMULAS]]
        if tier == EXTENDED:
            yield from chain(*(each("insertion", f.insertions(pool)) for f, pool in pools))
            return
        for formula, _ in pools:
            yield from each("sign", formula.signs())
            yield from each("number", formula.numbers(()))
            yield from each("reference", formula.references(()))
            yield from each("deletion", formula.deletions())
            yield from each("bracket", formula.brackets())
            yield from each("number", formula.factors())
        for formula, pool in pools:
            yield from each("reference", formula.references(pool))
            yield from each("typed", formula.numbers(pool))

    def repairs(self, tier: int, is_right: Callable[[Node], object], ways: Sequence[str] = ()) -> Iterator[Repair]:
        edits = (repair for repair in self._edits(tier) if not ways or repair.way in ways)
        return islice(self._repairs(edits, is_right), _MOST_REPAIRS)

    def among(self, edits: Sequence[Repair], is_right: Callable[[Node], object]) -> Iterator[Repair]:
        return self._repairs(edits, is_right)

    def _repairs(self, edits: Iterable[Repair], is_right: Callable[[Node], object]) -> Iterator[Repair]:
        tried, limit = set(), self.trials + _TRIALS_FOR_ONE
        for repair in edits:
            if (key := tuple(repair.edit.items())) in tried:
                continue
            tried.add(key)
            trial = self.graph.changed(repair.edit)
            node = trial.node(self.cell)
            self.trials += 1 + len(trial.values) // 10
            if node and not trial.obstacles and is_right(node):
                yield repair
            if self.trials > limit:
                return
