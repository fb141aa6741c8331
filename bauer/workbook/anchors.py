"""Formulas that keep parts against what they were put against, when sizes are edited."""

from collections.abc import Sequence
from itertools import combinations, product

from bauer.section.outline import TOUCHING
from bauer.section.parts import Bounds, Part, bounds_of
from bauer.section.placing import touches
from bauer.terms import Term, term
from bauer.workbook.items import Item, tidy

_SIDES = {(0, -1): "left", (0, 1): "right", (1, -1): "bottom", (1, 1): "top"}

Formulas = dict[Term, Term]  # by the cell that holds each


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
    return all(a[k] < b[k + 2] + margin and b[k] < a[k + 2] + margin for k in (0, 1))


def _level(bounds: Bounds, k: int, way: int) -> float:
    return bounds[k + 1 + way] if way else bounds.centre[k]


def _attached(item: Item, base: Item | Part, near: float) -> Formulas:
    part, its = item.part, base if isinstance(base, Part) else base.part
    for (k, way), side in _SIDES.items() if _are_near(part.bounds, its.bounds, near) else ():
        if not touches(part, its, side):
            continue
        found = {item.centre[k]: _against(item, base, k, way, near)}
        for end in (0, -1, 1):
            if abs(_level(part.bounds, 1 - k, end) - (at := _level(its.bounds, 1 - k, end))) < near:
                mark = term(tidy(at)) if isinstance(base, Part) else base.centre[1 - k]
                if end:
                    mark += 0 if isinstance(base, Part) else end * base.half[1 - k]
                    mark = _moved(mark, -end, item.half[1 - k])
                return found | {item.centre[1 - k]: mark}
        return found
    return {}


def _moved(level: Term, way: int, by: Term) -> Term:
    return level + by if way > 0 else level - by


def _against(item: Item, base: Item | Part, k: int, way: int, near: float) -> Term:
    if isinstance(base, Part):
        return _moved(term(tidy(_level(item.part.bounds, k, -way))), way, item.half[k])
    bodies = ([b for b in each.shape.bodies if b.is_touched] for each in (item, base))
    for own, its in product(*bodies):
        a, b = item.placed(own).edges, base.placed(its).edges
        shared = min(a[3 - k].value, b[3 - k].value) - max(a[1 - k].value, b[1 - k].value)
        if abs(a[k + 1 - way].value - b[k + 1 + way].value) < near < shared:
            return b[k + 1 + way] - own.edges[k + 1 - way]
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
    for k in (0, 1) if hosts else ():
        faces = {
            way: edges[k + 1 + way]
            for (_, edges), way in product(hosts, (-1, 1))
            if abs(edges[k + 1 + way].value - _level(bounds, k, way)) < near
        }
        if len(faces) == 2:
            found[hole.sizes["bh"[k]]] = faces[1] - faces[-1]
        for way, face in list(faces.items())[:1]:
            found[hole.centre[k]] = _moved(face, -way, hole.half[k])
        if not faces:
            centre = hosts[0][0].centre[k]
            found[hole.centre[k]] = centre + round(bounds.centre[k] - centre.value, 10)
    return found
