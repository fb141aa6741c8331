"""The cells around one formula, among which the other results of its section are sought."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from bauer.audit.fills import ACROSS, DOWN, moved
from bauer.audit.sections.terms import Shown, badge, mark
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

_STEPS = 6  # from a cell to one that reads it
_NEIGHBOURS = 8  # each way along the seed's row and column


class Block:
    """The cells that the seeds depend on, those that use them, and those beside the first seed."""

    def __init__(self, graph: Graph, seeds: Iterable[Address]) -> None:
        seeds = list(seeds)
        self.seed = seed = seeds[0]
        readers, found = graph.readers, set(graph.upstream(seeds))
        most, edge = 2 * len(found) + 120, set(found)
        for _ in range(_STEPS):
            edge = {reader for cell in edge for reader in readers.get(cell, ())} - found
            if len(edge) > most:
                nearest = sorted(edge, key=lambda c: (c.sheet != seed.sheet, c.steps_to(seed)))
                edge = set(nearest[:most])
            found |= edge
        steps = range(-_NEIGHBOURS, _NEIGHBOURS + 1)
        found.update(moved(seed, step, n) for step in (DOWN, ACROSS) for n in steps)
        self.cells = {cell for cell in found if cell in graph.book.cells}
        self.nodes: dict[Address, Node] = {}
        self.by_mark: dict[float, list[Address]] = {}
        self._graph: Graph | None = None

    def look_at(self, graph: Graph) -> None:
        """Take the formulas' values from `graph`, which may be a trial with some cells changed."""
        if graph is self._graph:
            return
        worked = (c for c in sorted(self.cells) if graph.pattern(c) or c in graph.changes)
        self.nodes = {c: node for c in worked if (node := graph.node(c)) and node.exact}
        self.by_mark = defaultdict(list)
        for cell, node in self.nodes.items():
            self.by_mark[mark(node.exact)].append(cell)
        self._graph = graph

    @cached_property
    def shown(self) -> Shown:
        """The badge of every number that the formulas work out on the way."""
        steps = (each for node in self.nodes.values() for each in node.walk(lambda n: n.cell))
        return {
            badge(*node.prints[:2].tolist())
            for node in steps
            if node.kind not in ("input", "constant")
        }
