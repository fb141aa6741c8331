"""Sums over a polygon's vertices, which stand in two columns or two rows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations

from bauer.audit.fills import ACROSS, DOWN, Step, moved, run_through
from bauer.audit.sections.model import POLYGON, Model, Part
from bauer.audit.sections.terms import ratio
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node, total

POLYGONS = "a list of vertices"
_MOST_COLUMNS = 4


def polygons_through(graph: Graph, cell: Address) -> Iterator[Model]:
    """The polygons whose edge `cell` works out, if it is filled beside the vertices."""
    for step in (DOWN, ACROSS):
        firsts = _first_coordinates(graph, cell, step)
        if not 2 <= len(firsts) <= _MOST_COLUMNS or not (run := run_through(graph, cell, step)):
            continue
        edges = run.cells[1:] if graph.value(run.cells[0]) is None else run.cells
        before, is_open = edges.index(cell), graph.pattern(edges[-1]) == run.pattern
        count = len(edges) + 1 if is_open else len(edges)
        starts = [moved(first, step, -before) for first in firsts]
        columns = [[graph.node(moved(start, step, n)) for n in range(count)] for start in starts]
        closing = {
            end: f"={start.cell}"
            for start in starts
            if is_open and (end := moved(start, step, len(edges))) not in graph.book.cells
        }
        for xs, ys in permutations(columns, 2):
            points = [(x, y) for x, y in zip(xs, ys, strict=True) if x and y]
            ends = points[before : before + 2]
            is_an_edge = len(ends) == 2 and _is_edge_term(graph.node(cell), *ends)
            if len(points) > 2 and is_an_edge and (model := _polygon(points)):
                yield replace(model, read_from=edges, closing=closing)


def _first_coordinates(graph: Graph, cell: Address, step: Step) -> list[Address]:
    """The upper cell in each column where `cell` reads two neighbours. Rows likewise."""

    def along(each: Address) -> int:
        return each.row if step == DOWN else each.column

    lines = defaultdict(set)
    for read in graph.reads(cell):
        through = graph.reads(read) if along(read) == along(cell) else ()
        for each in (read, *through):
            if each.sheet == cell.sheet and abs(along(each) - along(cell)) <= 1:
                lines[each.column if step == DOWN else each.row].add(each)
    return [min(cells) for cells in lines.values() if len(cells) == 2]


def _is_edge_term(node: Node | None, start: tuple[Node, Node], end: tuple[Node, Node]) -> bool:
    """A cross product of two vertices, half of one, or the trapezium under their edge."""
    x0, y0, x1, y1 = (each.prints for each in (*start, *end))
    forms = (x0 * y1 - x1 * y0, x0 * y1, x1 * y0, (x1 - x0) * (y0 + y1), (x0 + x1) * (y1 - y0))
    return bool(node and any(ratio(node.prints, form) for form in forms))


def _polygon(points: list[tuple[Node, Node]]) -> Model | None:
    """Green's theorem, an edge at a time."""
    edges = [(x0 * y1 - x1 * y0, y0, y1) for (x0, y0), (x1, y1) in pairwise([*points, points[0]])]
    area = total([cross for cross, _, _ in edges]) / 2
    low, high = (choose((y for _, y in points), key=lambda y: y.value) for choose in (min, max))
    if not area.value or low.value == high.value:
        return None
    level = total([cross * (y0 + y1) for cross, y0, y1 in edges]) / 6 / area
    about_datum = total([cross * (y0 * y0 + y0 * y1 + y1 * y1) for cross, y0, y1 in edges]) / 12
    sign = 1 if area.value > 0 else -1
    own = (about_datum - area * level**2) * sign
    part = Part(area * sign, level, POLYGON, high - low, own, (level - low) / (high - low))
    return Model(POLYGONS, (part,), outline=(tuple(points),))


def hollowed(one: Model, other: Model) -> Model:
    """The larger, with the smaller for a hole."""
    hole, solid = sorted((one, other), key=lambda model: model.parts[0].area.value)
    part = hole.parts[0]._replace(area=-hole.parts[0].area, own=-hole.parts[0].inertia)
    return Model(POLYGONS, (*solid.parts, part), outline=solid.outline + hole.outline)
