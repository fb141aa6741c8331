"""Formulas that keep parts against what they were put against, when sizes are edited.

Throughout, `k` is 0 for x and 1 for y, and `way` is -1 for the low side and 1 for the high.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import TypeVar

from bauer.section.outline import TOUCHING
from bauer.section.parts import Bounds, Part, bounds_of
from bauer.section.placing import touches
from bauer.terms import Term, term
from bauer.workbook.items import Item, tidy

_SIDES = {(0, -1): "left", (0, 1): "right", (1, -1): "bottom", (1, 1): "top"}

Formulas = dict[Term, Term]  # by the cell that holds each
Edge = TypeVar("Edge", float, Term)


class NoFace(Exception):
    """A rolled shape rests on a corner or a curve, which no formula here can follow."""


def anchors_for(items: Sequence[Item], fixed: Sequence[Part]) -> Formulas:
    """Everything is placed outward from the fixed parts, or else from the first of `items`.

    Plates that were all placed by coordinates keep the numbers that were given.
    """
    parts, found = [*(item.part for item in items), *fixed], Formulas()
    if not any(part.is_attached or not part.is_plate for part in parts):
        return found
    whole = bounds_of(parts)
    near = TOUCHING * max(whole.width, whole.height)
    solids = [item for item in items if not item.part.is_hole]
    settled: list[Item | Part] = [part for part in fixed if not part.is_hole] or [*solids[:1]]
    waiting = [item for item in solids if item is not settled[0]]
    for base in settled:
        for item in list(waiting):
            if formulas := _attached(item, base, near):
                found |= formulas
                settled.append(item)
                waiting.remove(item)
    for hole in (item for item in items if item.part.is_hole):
        found |= _following(hole, solids, near)
    for one, other in combinations((item for item in solids if item.part.is_plate), 2):
        a, b = one.part.bounds, other.part.bounds
        if a.height > a.width and abs(a.top - b.top) + abs(a.bottom - b.bottom) < near:
            found.setdefault(other.sizes["h"], one.sizes["h"])  # the webs of a box
    return found


def _are_near(a: Sequence[float], b: Sequence[float], margin: float) -> bool:
    """Whether two boxes come within `margin`. A negative margin asks that they overlap."""
    return all(a[k] < b[k + 2] + margin and b[k] < a[k + 2] + margin for k in (0, 1))


def _edge(edges: Sequence[Edge], k: int, way: int) -> Edge:
    """One of the left, lower, right and upper edges."""
    return edges[k + 2] if way > 0 else edges[k]


def _level(bounds: Bounds, k: int, way: int) -> float:
    """An edge, or the centre if `way` is 0."""
    return _edge(bounds, k, way) if way else bounds.centre[k]


def _part_of(base: Item | Part) -> Part:
    return base if isinstance(base, Part) else base.part


def _attached(item: Item, base: Item | Part, near: float) -> Formulas:
    """Formulas for the item's centre, if it touches `base`."""
    if _are_near(item.part.bounds, _part_of(base).bounds, near):
        for (k, way), side in _SIDES.items():
            if touches(item.part, _part_of(base), side):
                against = {item.centre[k]: _against(item, base, k, way, near)}
                return against | _aligned(item, base, 1 - k, near)
    return {}


def _aligned(item: Item, base: Item | Part, k: int, near: float) -> Formulas:
    """Centres or ends that are in line along the joint stay in line."""
    for end in (0, -1, 1):
        level = _level(_part_of(base).bounds, k, end)
        if abs(_level(item.part.bounds, k, end) - level) < near:
            if isinstance(base, Part):
                mark = term(tidy(level))
            else:
                mark = base.centre[k] + end * base.half[k] if end else base.centre[k]
            return {item.centre[k]: _moved(mark, -end, item.half[k]) if end else mark}
    return {}


def _moved(level: Term, way: int, by: Term) -> Term:
    return level + by if way > 0 else level - by


def _against(item: Item, base: Item | Part, k: int, way: int, near: float) -> Term:
    """The centre at which the item rests on that side of `base`."""
    if isinstance(base, Part):
        return _moved(term(tidy(_level(item.part.bounds, k, -way))), way, item.half[k])
    bodies = ([b for b in each.shape.bodies if b.is_touched] for each in (item, base))
    for own, its in product(*bodies):
        a, b = item.placed(own).edges, base.placed(its).edges
        ends, starts = ([_edge(box, 1 - k, end).value for box in (a, b)] for end in (1, -1))
        face = _edge(b, k, way)
        if abs(_edge(a, k, -way).value - face.value) < near < min(ends) - max(starts):
            return face - _edge(own.edges, k, -way)
    raise NoFace


def _following(hole: Item, solids: Sequence[Item], near: float) -> Formulas:
    """A hole that comes out at a face goes on doing so, and otherwise moves with its steel."""
    bounds, found = hole.part.bounds, Formulas()
    hosts = [
        (item, edges)
        for item in solids
        for edges in (item.placed(body).edges for body in item.shape.bodies if body.is_steel)
        if _are_near(bounds, [edge.value for edge in edges], -near)
    ]
    if not hosts:
        return found
    for k in (0, 1):
        faces = {
            way: _edge(edges, k, way)
            for (_, edges), way in product(hosts, (-1, 1))
            if abs(_edge(edges, k, way).value - _level(bounds, k, way)) < near
        }
        if len(faces) == 2:
            found[hole.sizes["bh"[k]]] = faces[1] - faces[-1]
        if faces:
            way, face = next(iter(faces.items()))
            found[hole.centre[k]] = _moved(face, -way, hole.half[k])
        else:
            centre = hosts[0][0].centre[k]
            found[hole.centre[k]] = centre + round(bounds.centre[k] - centre.value, 10)
    return found
