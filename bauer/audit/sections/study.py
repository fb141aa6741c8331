"""One reading of a section: its model, and the cells that turn out to hold its results."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from bauer.audit.claims import fold, understand
from bauer.audit.fills import ACROSS, DOWN, Step, moved
from bauer.audit.labels import Labels
from bauer.audit.sections import confirmation
from bauer.audit.sections.block import Block
from bauer.audit.sections.fibres import Fibre, Fibres
from bauer.audit.sections.matching import Match, results_of
from bauer.audit.sections.model import HIGH, LOW, NAMED, Key, Model
from bauer.audit.sections.terms import badge, inputs_of, is_close, product
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, RADIUS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node
from bauer.vocabulary import says

PRIMARY = (AREA, CENTROID, INERTIA, AXIS, PLASTIC)  # the others follow from these
_MOST_NAMED = 12


@dataclass(eq=False)
class Study:
    model: Model
    block: Block
    labels: Labels
    results: dict[Address, Match] = field(default_factory=dict)

    def look_at(self, graph: Graph) -> "Study":
        """Find the results afresh in `graph`, which may be a trial with some cells changed."""
        self.block.look_at(graph)
        self.results = results_of(self, graph)
        return self

    @property
    def names(self) -> set[str]:
        return {match.name for match in self.results.values()}

    @property
    def strength(self) -> int:
        """How many of the primary results were found."""
        found = self.names.intersection(PRIMARY)
        if self.model.shape and self.is_symmetrical:
            found -= {CENTROID, AXIS}  # half the depth proves nothing
        return len(found)

    @property
    def is_confirmed(self) -> bool:
        return confirmation.is_confirmed(self)

    @property
    def may_be_a_section(self) -> bool:
        return confirmation.may_be_a_section(self)

    @property
    def is_symmetrical(self) -> bool:
        truth = self.model.truth
        distances = [truth.results[Key(CENTROID, side)][0] for side in truth.fibres]
        return len(distances) == 2 and is_close(*distances)

    @property
    def letter(self) -> str:
        """What the sheet calls the axis of bending."""
        said = {self.labels(c).letter for c, m in self.results.items() if m.name == INERTIA} - {""}
        return said.pop() if len(said) == 1 else ""

    @property
    def are_levels_shown(self) -> bool:
        levels = self.model.truth.levels[:, :2].tolist()
        return all(badge(*level) in self.block.shown for level in levels)

    def is_accounted_for(self, cell: Address) -> bool:
        """False for a result that rests on the level of a plate that is adrift."""
        model = self.model
        return not model.is_adrift or self.results[cell].name == AREA or model.origin == NAMED

    def quantities(self) -> list[Key]:
        """The results that the model settles."""
        lacking = (AREA, RADIUS) if self.model.lacks_an_area else ()
        results = self.model.truth.results.items()
        return [k for k, v in results if k.name not in lacking and 0 < abs(v[0]) < math.inf]

    def scales(self, name: str) -> list[Node]:
        """1, and each modulus or count by which this result may be scaled."""
        scales = self.model.scales
        return scales if name in (AREA, INERTIA, ELASTIC, PLASTIC) else scales[:1]

    def is_foreign(self, node: Node) -> bool:
        return self.model.is_foreign(node)

    @cached_property
    def fibres(self) -> Fibres:
        return Fibres(self.model)

    def fibre(self, distance: Node) -> Fibre:
        return self.fibres.at(distance)

    def divisor_of_inertia(self, node: Node) -> Node | None:
        return self.fibres.divisor_of_inertia(node)

    @cached_property
    def has_every_fibre(self) -> bool:
        """Whether each I/c in the block is a modulus of this section."""
        others = (node for cell, node in self.block.nodes.items() if cell not in self.results)
        distances = filter(None, map(self.divisor_of_inertia, others))
        return all(self.fibre(distance).level is None for distance in distances)

    def side_called(self, edge: str) -> str:
        """LOW or HIGH for "top" or "bottom", or nothing if the sheet does not settle it."""
        if not edge:
            return ""
        votes = self._is_top_high_by_names() or self._is_top_high_by_centroid()
        if len(votes) != 1:
            return ""
        return HIGH if votes.pop() == (edge == "top") else LOW

    def _is_top_high_by_names(self) -> set[bool]:
        """Votes from plates with names such as "top flange"."""
        levels = defaultdict(list)
        for part in self.model.parts[:_MOST_NAMED]:
            cells = sorted(node.cell for node in inputs_of(part.area) if node.cell)
            said = {understand(self.labels.line_name(cell)).edge for cell in cells} - {""}
            if len(said) == 1:
                levels[said.pop()].append(part.level.value)
        return {top > bottom for top in levels["top"] for bottom in levels["bottom"]}

    def _is_top_high_by_centroid(self) -> set[bool]:
        """Votes from labels such as "centroid, from the top"."""
        return {
            (match.side == HIGH) == (label.edge == "top")
            for cell, match in self.results.items()
            if match.name == CENTROID
            and match.side in (LOW, HIGH)
            and (label := self.labels(cell)).edge
            and says("measured_from", fold(label.text))
            and not self.is_symmetrical
        }

    def is_one_of_many(self, graph: Graph, cell: Address) -> bool:
        """A cell in a filled column of the plates' table, which may equal a level by chance."""
        rows = {_line(each, DOWN) for each in self.model.cells}
        beside = (moved(cell, DOWN, n) for n in (-1, 1))
        alike = [c for c in beside if graph.pattern(c) == graph.pattern(cell) != ""]
        is_in_the_table = _line(cell, DOWN) in rows and len(rows) > 2
        return any(is_in_the_table or _line(other, DOWN) in rows for other in alike)

    def is_in_its_table(self, graph: Graph, cell: Address) -> bool:
        """Whether the cell is one plate's entry in a column that the other plates have too."""
        for step, lines in self._lines.items():
            beside = [other for n in (-1, 1) if _line(other := moved(cell, step, n), step) in lines]
            is_filled = any(
                graph.pattern(o) == graph.pattern(cell) and (graph.pattern(o) or graph.node(o))
                for o in beside
            )
            if _line(cell, step) in lines and is_filled:
                return True
        return False

    @cached_property
    def _lines(self) -> dict[Step, set[tuple[str, int]]]:
        """The rows that hold a part each, or else the columns."""
        areas = (product(part.area) for part in self.model.parts)
        sizes = [[f.cell for f, _ in area.factors if f.cell] for area in areas]
        found = {}
        for step in (DOWN, ACROSS):
            lines = [Counter(_line(cell, step) for cell in cells).most_common(1) for cells in sizes]
            shared = {line for its in lines for line, count in its if count > 1}
            found[step] = shared if len(shared) > 1 else set()
        return found


def _line(cell: Address, step: Step) -> tuple[str, int]:
    """The cell's row in a table that runs down, or its column in one that runs across."""
    return cell.sheet, cell.row if step == DOWN else cell.column
