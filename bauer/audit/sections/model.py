"""A section as a workbook describes it, and its true properties."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bauer import shapes
from bauer.audit.sections.terms import addends, inputs_of, together
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, RADIUS, SHAPE
from bauer.engine.properties import analyse
from bauer.engine.stacks import analyse_stacks
from bauer.errors import SectionError
from bauer.section.section import Section
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node, Prints, constant

# Origins of a model. The modules that read the others name them.
INERTIAS, CRACKED = "the terms of a second moment", "the terms of a cracked section"
NAMED = "the cells that were named"

PLATE, TRIANGLE, ROUND, POLYGON, LUMPED = "plate", "triangle", "round", "polygon", "lumped"
OWN_SHARE = {PLATE: 1 / 12, TRIANGLE: 1 / 18, ROUND: 1 / 16}  # own I over A·h²
THIN = 0.25  # of the depth: such a part may be taken as lying at its centre
_TOUCHING = 1e-4  # of the depth: a smaller gap is none
_HALF = constant(0.5)
LOW, HIGH = "low", "high"  # the fibres at the least and the greatest level
FACE = "face"  # a level inside the section

Lens = Callable[[Node], Prints]  # a node's value in each of several scenes
Vertices = tuple[tuple[Node, Node], ...]


class Key(NamedTuple):
    name: str
    side: str = ""  # the fibre that it is at or measured from, if not the sheet's own datum


class Part(NamedTuple):
    """`area` holds any count and modular ratio, and is negative for a hole."""

    area: Node
    level: Node  # of its centroid
    kind: str = LUMPED
    height: Node | None = None
    own: Node | None = None  # its second moment about its centroid, where its kind does not say
    below: Node = _HALF  # the share of its height that is under its centroid

    @property
    def inertia(self) -> Node:
        if self.own or not self.height or self.kind not in OWN_SHARE:
            return self.own or constant(0)
        return self.area * self.height**2 * OWN_SHARE[self.kind]

    @property
    def edges(self) -> tuple[Node, ...]:
        if not self.height:
            return ()
        low = self.level - self.height * self.below
        return low, low + self.height


class Shape(NamedTuple):
    """One of `bauer.shapes`."""

    function: str
    sizes: Mapping[str, Node]
    axis: str = "x"

    def section(self, values: list[float] | None = None) -> Section:
        values = values or [size.value for size in self.sizes.values()]
        return getattr(shapes, self.function)(**dict(zip(self.sizes, values, strict=True)))  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class Model:
    """`origin` says what it was read from. A curved shape has no parts: the engine works it out."""

    origin: str
    parts: tuple[Part, ...] = ()
    shape: Shape | None = None
    weights: tuple[Node, ...] = ()  # moduli and counts, by which a result may be scaled
    face: Node | None = None  # the level of the top of the steel, under a slab
    outline: tuple[Vertices, ...] = field(default=(), repr=False)  # a polygon, then its holes
    is_odd: bool = False  # nobody would write a section so, unless other results say the same
    has_spacers: bool = False  # layers that count for no area, and yet take up depth
    read_from: tuple[Address, ...] = ()  # the cells that work out a polygon's edges
    # The blanks where a polygon's first vertex should be repeated, with the formula for each.
    closing: Mapping[Address, str] = field(default_factory=dict)

    @cached_property
    def inputs(self) -> frozenset[Node]:
        return inputs_of(self.nodes)

    @cached_property
    def rounded(self) -> dict[Address, Prints]:
        """The rounded value of each cell behind the model that rounds."""
        cells = (node for node in self.nodes.walk() if node.cell and node.operands)
        return {
            n.cell: np.array([n.value])
            for n in cells
            if n.cell and n.operands[0].kind == "same" and n.value != n.exact
        }

    @cached_property
    def values(self) -> set[float]:
        return {node.value for node in self.inputs}

    def is_foreign(self, node: Node) -> bool:
        """Whether the node depends on a number that the section does not."""
        return any(each.value not in self.values for each in inputs_of(node))

    @cached_property
    def scales(self) -> list[Node]:
        """1, then each weight and its inverse."""
        return [constant(1), *(weight**power for weight in self.weights for power in (1, -1))]

    @cached_property
    def truth(self) -> "Truth":
        return Truth(self, lambda node: node.prints)

    @cached_property
    def cells(self) -> set[Address]:
        """The cells that the sizes and levels are worked out from."""
        return {node.cell for node in self.nodes.walk() if node.cell}

    @cached_property
    def nodes(self) -> Node:
        nodes = (node for part in self.parts for node in part if isinstance(node, Node))
        return together([*nodes, *(self.shape.sizes.values() if self.shape else ())])

    @cached_property
    def lacks_an_area(self) -> bool:
        """Whether some part is known only by its own I."""
        return any(part.own and not part.area.value for part in self.parts)

    @cached_property
    def loose(self) -> list[int]:
        """The plates that touch no other part, or else the first part after a gap."""
        truth, parts = self.truth, self.parts
        if (
            len(parts) < 2
            or not all(part.height for part in parts)
            or self.has_spacers
            or self.origin in (INERTIAS, CRACKED)
        ):
            return []
        lows, highs = truth.lows[:, 0], truth.highs[:, 0]
        slack = _TOUCHING * (highs.max() - lows.min())
        edges, centres = np.sort([*lows, *highs]), np.sort(truth.levels[:, 0])

        def count(among: Prints, values: Prints) -> Prints:
            ends = among.searchsorted(values + slack)
            return np.asarray(ends - among.searchsorted(values - slack))

        # Each part meets its own two edges and its own centre.
        touches = count(edges, lows) + count(edges, highs) + count(centres, truth.levels[:, 0]) > 3
        holds_all = (lows <= centres[0]) & (highs >= centres[-1])
        floating = [
            n
            for n, p in enumerate(parts)
            if p.kind == PLATE and p.area.value > 0 and not touches[n] and not holds_all[n]
        ]
        order = lows.argsort()
        gaps = lows[order][1:] > np.maximum.accumulate(highs[order])[:-1] + slack
        return floating or order[1:][gaps].tolist()

    @cached_property
    def is_adrift(self) -> bool:
        """Whether a plate hangs loose by nothing but the others' sizes, which nobody means."""
        if not self.loose:
            return False
        nodes = together(n for p in self.parts for n in (p.area, p.height) if n)
        sizes = {n.cell or n.value for n in inputs_of(nodes)}
        levels = (self.parts[n].level for n in self.loose)
        return any(
            (len(addends(y)) > 1 or not y.value)
            and all(term.coefficient % 0.5 == 0 for term in addends(y))
            and sizes.issuperset(n.cell or n.value for n in inputs_of(y))
            for y in levels
        )

    @cached_property
    def gap(self) -> float:
        """The depth that no part takes up."""
        if not self.loose:
            return 0
        order = self.truth.lows[:, 0].argsort()
        lows, highs = self.truth.lows[order, 0], np.maximum.accumulate(self.truth.highs[order, 0])
        gap = np.clip(lows[1:] - highs[:-1], 0, None).sum()
        return float(gap) if gap > _TOUCHING * (highs[-1] - lows[0]) else 0

    @cached_property
    def is_plates(self) -> bool:
        return all(part.kind == PLATE for part in self.parts)


class Truth:
    """The properties that a model settles, in each scene. `axis` and `centroid` are levels."""

    def __init__(self, model: Model, lens: Lens) -> None:
        self.results: dict[Key, Prints] = {}
        self.fibres: dict[str, Prints] = {}
        self.axis: Prints | None = None
        if model.parts:
            self._of_parts(model, lens)
        elif model.shape:
            self._of_shape(model.shape, lens)
        results = self.results
        results[Key(AREA)], results[Key(CENTROID)] = self.area, self.centroid
        results[Key(INERTIA)] = self.inertia
        results[Key(RADIUS)] = np.sqrt(self.inertia / self.area)
        faces = {FACE: lens(model.face)} if model.face else {}
        for side, level in (self.fibres | faces).items():
            results[Key(CENTROID, side)] = abs(level - self.centroid)
            results[Key(ELASTIC, side)] = self.inertia / abs(level - self.centroid)
            if self.axis is not None:
                results[Key(AXIS, side)] = abs(level - self.axis)
        if self.axis is not None:
            least = np.minimum(results[Key(ELASTIC, LOW)], results[Key(ELASTIC, HIGH)])
            results[Key(AXIS)], results[Key(SHAPE)] = self.axis, results[Key(PLASTIC)] / least

    def _of_parts(self, model: Model, lens: Lens) -> None:
        parts, nothing = model.parts, constant(0)
        rows = ((p.area, p.level, p.height or nothing, p.own or nothing, p.below) for p in parts)
        table = np.array([[lens(node) for node in row] for row in rows])
        a, y, h, own, below = table.swapaxes(0, 1)
        shares = np.array([[0 if p.own else OWN_SHARE.get(p.kind, 0)] for p in parts])
        self.areas, self.levels, self.heights = a, y, h
        self.area = a.sum(0)
        self.centroid = (a * y).sum(0) / self.area if self.area.any() else self.area
        self.owns, self.transfers = own + shares * a * h * h, a * (y - self.centroid) ** 2
        self.inertia = (self.owns + self.transfers).sum(0)
        self.lows = y - h * below
        self.highs = self.lows + h
        is_solid = a[:, 0] > 0
        is_known = is_solid & (h[:, 0] > 0)
        # A part of unknown depth may reach past the others, unless its centre is well inside them.
        others = y[is_solid & ~is_known, 0]
        if is_known.any():
            low, high = self.lows[is_known].min(0), self.highs[is_known].max(0)
            if (others > low[0]).all():
                self.fibres[LOW] = low
            if (others < high[0]).all():
                self.fibres[HIGH] = high
        if model.is_plates and len(self.fibres) == 2:
            self._plastic()

    def _plastic(self) -> None:
        """Cut the plates at every edge into a stack, which the engine works out."""
        widths = np.divide(
            self.areas, self.heights, np.zeros_like(self.areas), where=self.heights > 0
        )
        edges, steps = np.vstack([self.lows, self.highs]), np.vstack([widths, -widths])
        order = edges.argsort(0)
        edges = np.take_along_axis(edges, order, 0)
        cut = np.take_along_axis(steps, order, 0).cumsum(0)[:-1]
        heights = np.diff(edges, axis=0)
        heights[heights < 1e-12 * (edges[-1] - edges[0])] = 0
        cut[(abs(cut) < 1e-11 * abs(widths).max(0)) | (heights == 0)] = 0
        with suppress(SectionError):  # a hole outside the solid, or no area
            stack = analyse_stacks(cut.T, heights.T)
            self.axis = self.fibres[LOW] + stack.plastic_axis
            self.results[Key(PLASTIC)] = stack.plastic_modulus

    def _of_shape(self, shape: Shape, lens: Lens) -> None:
        def properties(sizes: list[float]) -> tuple[float, ...]:
            try:
                r = analyse(shape.section(sizes), shape.axis)
            except SectionError:
                return (np.nan,) * 6
            return r.area, r.centroid, r.second_moment, r.plastic_axis, r.plastic_modulus, r.depth

        scenes = np.array([lens(size) for size in shape.sizes.values()]).T.tolist()
        found = np.array(list(map(properties, scenes))).T
        self.area, self.centroid, self.inertia, self.axis, self.results[Key(PLASTIC)], depth = found
        self.fibres = {LOW: 0 * depth, HIGH: depth}


def stacked(origin: str, plates: list[tuple[Node, Node]], shape: Shape | None = None) -> Model:
    """Plates one on another from level 0, each given by its area and its height."""
    parts, edge = [], constant(0)
    for area, height in plates:
        parts.append(Part(area, edge + height / 2, PLATE, height))
        edge += height
    return Model(origin, tuple(parts), shape)


def lens_with(given: Mapping[Address, Prints], scenes: int) -> Lens:
    """A lens that puts `given` values into their cells. Each branch stays as it is today."""
    known: dict[Node, Prints] = {}

    def lens(top: Node) -> Prints:
        waiting = [top]
        while waiting:
            node = waiting[-1]
            if node.cell and node.cell in given:
                known[node] = given[node.cell]
            elif not node.operands:
                known[node] = np.full(scenes, node.exact)
            elif wanted := [operand for operand in node.operands if operand not in known]:
                waiting += wanted
                continue
            elif node not in known:
                known[node] = node.apply([known[operand] for operand in node.operands])
            waiting.pop()
        return known[top]

    return lens
