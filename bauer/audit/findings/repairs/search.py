"""Find the one small edit that turns a cell into an exact identity."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from enum import Enum, auto
from functools import cached_property
from heapq import nsmallest
from itertools import islice
from typing import NamedTuple

from bauer.audit.findings.repairs.edits import column_totals, neighbours_formulas, replacements
from bauer.audit.findings.repairs.formula import Edit, Formula
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of
from bauer.audit.wording import AXIS, CENTROID, TITLES, name_of, ranges_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

_MOST_FORMULAS, _POOL, _MOST_REPAIRS = 14, 24, 16
_LOOKUP = re.compile(r"LOOKUP\(|MATCH\(", re.IGNORECASE)
_MOST_FOREIGN = 2  # numbers that the section does not use
_OTHER_SHEET = 1000  # steps
_LONGEST = 160  # tokens: a longer formula is only held against its neighbours


class Tier(Enum):
    """How much a repair takes for granted, from least to most."""

    COPIED = auto()  # a neighbour's formula, a total, or a range of another length
    EDITED = auto()  # one power, sign, number, reference or bracket
    POINTED = auto()  # a reference to any cell nearby
    EXTENDED = auto()  # one more term


class Repair(NamedTuple):
    edit: Edit
    way: str  # "neighbours", "power", "deletion" and so on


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
        self.studies, self.behind = studies, graph.upstream([cell])
        self.suspects = [c for c in reversed(self.behind) if c not in sound]
        families = defaultdict(list)
        for suspect in self.suspects:
            if (pattern := graph.pattern(suspect)) and not _LOOKUP.search(pattern):
                families[suspect.sheet, pattern].append(suspect)
        self.formulas = [
            Formula(pattern, sorted(cells)) for (_, pattern), cells in families.items()
        ]

    def is_near_enough(self) -> bool:
        """Whether one edit could be all that lies between the cell and one of the sections."""
        node = self.graph.node(self.cell)
        values = {each.value for each in inputs_of(node) if each.cell} if node else set()
        foreign = min(len(values - study.model.values) for study in self.studies)
        return foreign <= _MOST_FOREIGN and len(self.formulas) <= 2 * _MOST_FORMULAS

    @cached_property
    def _near(self) -> list[Address]:
        cells = set().union(*(study.block.cells for study in self.studies[:3]))
        return [c for c in cells if (node := self.graph.node(c)) and node.value and c != self.cell]

    def _pool(self, formula: Formula) -> list[Address]:
        """The nearest cells. Of two with one value, a plate's height is the likelier."""
        around = [formula.home, *self.graph.reads(formula.home)[:8]]
        parts = self.studies[0].model.parts[:_POOL]
        heights = {node.cell for part in parts if part.height for node in inputs_of(part.height)}

        def distance(cell: Address) -> tuple[float, Address]:
            return min(
                cell.steps_to(c) + _OTHER_SHEET * (cell.sheet != c.sheet) for c in around
            ), cell

        pool = nsmallest(_POOL, (c for c in self._near if c not in formula.cells), key=distance)
        return sorted(pool, key=lambda cell: cell not in heights)

    def _edits(self, tier: Tier) -> Iterator[tuple[str, Iterable[Edit]]]:
        """Each way to edit, with its edits."""
        if tier == Tier.COPIED:
            yield "neighbours", neighbours_formulas(self.graph, self.suspects)
            yield "total", column_totals(self.graph, self.suspects[:_POOL])
            yield from (("range", formula.range_ends()) for formula in self.formulas)
            return
        formulas = [f for f in self.formulas[:_MOST_FORMULAS] if len(f.tokens) <= _LONGEST]
        if tier == Tier.EDITED:
            results = (pair for study in self.studies[:2] for pair in study.results.items())
            axes = [cell for cell, match in results if match.name in (CENTROID, AXIS)]
            yield "reference", replacements(self.graph, formulas, axes[:4])
            for formula in formulas:
                yield "power", formula.powers()
                yield "sign", formula.signs()
                yield "number", formula.numbers(())
                yield "reference", formula.references(())
                yield "deletion", formula.deletions()
                yield "bracket", formula.brackets()
                yield "number", formula.factors()
            return
        for formula in formulas:
            pool = self._pool(formula)
            if tier == Tier.POINTED:
                yield "reference", formula.references(pool)
                yield "typed", formula.numbers(pool)
            else:
                yield "insertion", formula.insertions(pool)

    def repairs(
        self, tier: Tier, is_right: Callable[[Node], object], ways: Sequence[str] = ()
    ) -> Iterator[Repair]:
        """Those of a tier that make the cell right. `ways`, if given, are the only ones tried."""
        chosen = ((way, edits) for way, edits in self._edits(tier) if not ways or way in ways)
        repairs = (Repair(edit, way) for way, edits in chosen for edit in edits)
        return islice(self.among(repairs, is_right), _MOST_REPAIRS)

    def among(
        self, repairs: Iterable[Repair], is_right: Callable[[Node], object]
    ) -> Iterator[Repair]:
        tried, limit = set(), self.effort + self.limit
        for repair in repairs:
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
