"""Find the one small edit that turns a cell into an exact identity."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cached_property
from heapq import nsmallest
from itertools import chain, islice
from typing import NamedTuple

from bauer.audit.findings.repairs.edits import (
    Edit,
    Formula,
    column_totals,
    neighbours_formulas,
    replacements,
)
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of
from bauer.audit.wording import AXIS, CENTROID, TITLES, name_of, ranges_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

COPIED, EDITED, POINTED, EXTENDED = range(4)  # how much a repair takes for granted
_MOST_FORMULAS, _POOL, _MOST_REPAIRS = 14, 24, 16
_LOOKUP = re.compile(r"LOOKUP\(|MATCH\(", re.IGNORECASE)
_MOST_FOREIGN = 2
_LONGEST = 160  # tokens: a longer formula is only held against its neighbours


class Repair(NamedTuple):
    edit: Edit
    way: str  # "text", "neighbours", "deletion" and so on


def proof_by_edit(repair: Repair, cell: Address, name: str) -> str:
    change = {
        "neighbours": "With the formula of its neighbours",
        "total": "With the total of the formulas in line with it",
        "closing": "The outline is not closed. With the first vertex again in "
        + ranges_of(repair.edit, cell.sheet),
    }
    return (
        f"{change.get(repair.way, 'With this one edit')}, {name_of(cell, min(repair.edit).sheet)}"
        f" is exactly the {TITLES[name]}, with today's sizes and with others."
    )


class Search:
    """Edits to the cells behind `cell`, but for those that are `sound`."""

    def __init__(
        self, graph: Graph, cell: Address, sound: Set[Address], studies: Sequence[Study], limit: int
    ) -> None:
        """`limit` is on the effort of each tier."""
        self.graph, self.cell, self.limit, self.effort = graph, cell, limit, 0
        cone = graph.upstream([cell])
        self.suspects = [c for c in reversed(cone) if c not in sound]
        self.leaves = [c for c in cone if not graph.pattern(c)]
        families = defaultdict(list)
        for suspect in self.suspects:
            if (pattern := graph.pattern(suspect)) and not _LOOKUP.search(pattern):
                families[suspect.sheet, pattern].append(suspect)
        self.formulas = [
            Formula(pattern, sorted(cells)) for (_, pattern), cells in families.items()
        ]
        self._studies = studies

    def is_near_enough(self, studies: Sequence[Study]) -> bool:
        """Whether one edit could be all that lies between the cell and one of these sections."""
        node = self.graph.node(self.cell)
        values = {each.value for each in inputs_of(node) if each.cell} if node else set()
        foreign = min(len(values - study.model.values) for study in studies)
        return foreign <= _MOST_FOREIGN and len(self.formulas) <= 2 * _MOST_FORMULAS

    @cached_property
    def _near(self) -> list[Address]:
        cells = set().union(*(study.block.cells for study in self._studies[:3]))
        return [c for c in cells if (node := self.graph.node(c)) and node.value and c != self.cell]

    def _pool(self, formula: Formula) -> list[Address]:
        """The nearest cells. Of two with one value, a plate's height is the likelier."""
        around = [formula.home, *self.graph.reads(formula.home)[:8]]
        parts = self._studies[0].model.parts[:_POOL]
        heights = {node.cell for part in parts if part.height for node in inputs_of(part.height)}

        def distance(cell: Address) -> tuple[float, Address]:
            return min(cell.steps_to(c) + 1000 * (cell.sheet != c.sheet) for c in around), cell

        pool = nsmallest(_POOL, (c for c in self._near if c not in formula.cells), key=distance)
        return sorted(pool, key=lambda cell: cell not in heights)

    def _edits(self, tier: int, ways: Sequence[str]) -> Iterator[Repair]:
        def each(way: str, edits: Iterable[Edit]) -> Iterator[Repair]:
            return (Repair(edit, way) for edit in (edits if not ways or way in ways else ()))

        if tier == COPIED:
            yield from each("neighbours", neighbours_formulas(self.graph, self.suspects))
            yield from each("total", column_totals(self.graph, self.suspects[:_POOL]))
            for formula in self.formulas:
                yield from each("range", formula.range_ends())
            return
        pools = [
            (formula, self._pool(formula) if tier > EDITED else [])
            for formula in self.formulas[:_MOST_FORMULAS]
            if len(formula.tokens) <= _LONGEST
        ]
        if tier == EDITED:
            axes = [
                c
                for s in self._studies[:2]
                for c, m in s.results.items()
                if m.name in (CENTROID, AXIS)
            ]
            yield from each("reference", replacements(self.graph, [f for f, _ in pools], axes[:4]))
        if tier == EXTENDED:
            yield from chain(*(each("insertion", f.insertions(pool)) for f, pool in pools))
            return
        for formula, _ in pools if tier == EDITED else ():
            yield from each("power", formula.powers())
            yield from each("sign", formula.signs())
            yield from each("number", formula.numbers(()))
            yield from each("reference", formula.references(()))
            yield from each("deletion", formula.deletions())
            yield from each("bracket", formula.brackets())
            yield from each("number", formula.factors())
        for formula, pool in pools if tier == POINTED else ():
            yield from each("reference", formula.references(pool))
            yield from each("typed", formula.numbers(pool))

    def repairs(
        self, tier: int, is_right: Callable[[Node], object], ways: Sequence[str] = ()
    ) -> Iterator[Repair]:
        return islice(self.among(self._edits(tier, ways), is_right), _MOST_REPAIRS)

    def among(
        self, edits: Iterable[Repair], is_right: Callable[[Node], object]
    ) -> Iterator[Repair]:
        tried, limit = set(), self.effort + self.limit
        for repair in edits:
            if (key := tuple(repair.edit.items())) in tried:
                continue
            tried.add(key)
            trial = self.graph.changed(repair.edit)
            node = trial.node(self.cell)
            self.effort += trial.effort
            if node and not trial.obstacles and is_right(node):
                yield repair
            if self.effort > limit:
                return
