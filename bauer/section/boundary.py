"""Loose edges into closed loops; and the one boundary of parts that touch."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, product

from bauer.errors import SectionError
from bauer.section.outline import TOUCHING, Edge, Loop, Point, backward
from bauer.section.parts import Part, bounds_of


def snapper(near: float) -> Callable[[Point], Point]:
    """A function that merges near points: it returns the first point that it saw near each."""
    cells: dict[tuple[int, int], Point] = {}

    def snapped(point: Point) -> Point:
        i, j = (math.floor(each / near) for each in point)
        for cell in product((i, i - 1, i + 1), (j, j - 1, j + 1)):
            if cell in cells:
                return cells[cell]
        return cells.setdefault((i, j), point)

    return snapped


def loops_of(edges: Iterable[Edge], near: float) -> list[Loop]:
    """Join edges end to end. Each must have the steel on its left."""
    snapped, leaving = snapper(near), defaultdict[Point, list[Edge]](list)
    for edge in edges:
        start, end = snapped(edge[:2]), snapped(edge[2:4])
        if start != end:
            leaving[start].append(edge.between(start, end))
    loops = []
    for start in list(leaving):
        while leaving[start]:
            loop = [leaving[start].pop()]
            while (end := loop[-1][2:4]) != start:
                if not leaving[end]:
                    raise SectionError("its outline could not be traced")
                loop.append(leaving[end].pop())
            loops.append(tuple(loop))
    return loops


def boundary(parts: Sequence[Part]) -> list[Loop]:
    """The outline of all the parts, without the faces where steel meets steel or a hole opens."""
    bounds = bounds_of(parts)
    near = 10 * TOUCHING * max(bounds.width, bounds.height)
    edges = [
        edge
        for part in parts
        for loop in part.outline
        for edge in (backward(loop) if part.is_hole else loop)
    ]
    if not parts[1:]:
        return list(parts[0].outline)
    snapped = snapper(near)
    corners = list({snapped(edge[:2]) for edge in edges})
    kept: dict[tuple[Point, Point, float], list[Edge]] = defaultdict(list)
    for edge in (piece for whole in edges for piece in _cut_at(corners, whole, near)):
        start, end, radius = snapped(edge[:2]), snapped(edge[2:4]), round(edge.radius / near)
        if kept[end, start, radius]:
            kept[end, start, radius].pop()
        else:
            kept[start, end, radius].append(edge)
    return loops_of((edge for found in kept.values() for edge in found), near)


def _cut_at(corners: Sequence[Point], edge: Edge, near: float) -> Iterator[Edge]:
    """A line, in pieces between the corners that lie on it."""
    x0, y0, x1, y1 = edge[:4]
    across, up, length = x1 - x0, y1 - y0, math.hypot(x1 - x0, y1 - y0)
    on_it = sorted(
        (along, (x, y))
        for x, y in (() if edge.radius else corners)
        if abs((x - x0) * up - (y - y0) * across) < near * length
        if near * length < (along := (x - x0) * across + (y - y0) * up) < length * (length - near)
    )
    for start, end in pairwise([(x0, y0), *(point for _, point in on_it), (x1, y1)]):
        yield edge.between(start, end)


def area_of(loop: Loop) -> float:
    """The area within the loop, negative if the loop runs clockwise."""
    x = loop[0].x0
    chords = sum((e.x0 + e.x1 - 2 * x) * (e.y1 - e.y0) for e in loop)
    arcs = (e for e in loop if e.radius)
    bulges = sum(
        (-1 if e.is_clockwise else 1) * e.radius**2 * (e.sweep - math.sin(e.sweep)) for e in arcs
    )
    return (chords + bulges) / 2
