"""Steel taken away: by a cope, and by corrosion."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bauer.errors import SectionError
from bauer.section.boundary import area_of, boundary, loops_of
from bauer.section.contact import refuse_overlaps
from bauer.section.outline import TOUCHING, Edge, Loop, Point, half_chord, within_quadrants
from bauer.section.parts import Part, bounds_of, plate

_TANGENT = 1e-6  # the sine of an angle that is no corner


def below(part: Part, level: float, words: str) -> Part | None:
    """What is left of the part under this level, if anything."""
    left, bottom, right, top = part.bounds
    near = TOUCHING * max(right - left, top - bottom)
    if not bottom + near < level < top - near:
        return part if level > bottom + near else None
    if part.is_plate:
        cut = plate(right - left, level - bottom).moved((left + right) / 2, (level + bottom) / 2)
        return replace(part, outline=cut.outline, bounds=cut.bounds)
    outline, counted = (_clipped(loops, level, near) for loops in (part.outline, part.counted))
    return part.reshaped(outline, counted, words)


def _clipped(loops: Sequence[Loop], level: float, near: float) -> tuple[Loop, ...]:
    kept, ends = [], []
    for edge in (e for loop in loops for e in loop if min(e.y0, e.y1) < level - near):
        if max(edge.y0, edge.y1) >= level - near:
            x = edge.x_at(min(level, max(edge.y0, edge.y1)))
            edge = (
                edge._replace(x1=x, y1=level)
                if edge.y1 > edge.y0
                else edge._replace(x0=x, y0=level)
            )
            ends.append(x)
        kept.append(edge)
    ends.sort()
    tops = [
        Edge(right, level, left, level) for left, right in zip(ends[::2], ends[1::2], strict=True)
    ]
    return tuple(loops_of([*kept, *tops], near))


def corroded(parts: Sequence[Part], losses: Mapping[str, float], words: str) -> Part:
    """`losses` are from each open face: by a part's name, or under "" for all the others.

    Inside corners stay sharp, as in a hand calculation.
    """

    def owner(part: Part, edge: Edge) -> str:
        names = (
            part.name.casefold(),
            *part.name.casefold().split(),
            "web" if edge.role == "web" else "",
        )
        return next((name for name in names if name in losses), "")

    marked = [
        replace(
            p,
            outline=tuple(tuple(e._replace(role=owner(p, e)) for e in loop) for loop in p.outline),
        )
        for p in parts
    ]
    found = {edge.role for part in marked for loop in part.outline for edge in loop}
    if unknown := losses.keys() - found - {""}:
        names = ", ".join(dict.fromkeys(repr(part.name) for part in parts))
        raise SectionError(f"no part is called {min(unknown)!r}. The parts are {names}")
    size = max(bounds_of(parts).width, bounds_of(parts).height)
    try:
        loops = tuple(_moved_in(loop, losses, TOUCHING * size) for loop in boundary(marked))
        main = max(parts, key=lambda part: part.thickness or 0)
        whole = replace(main, name="corroded steel", designation="", is_hole=False)
        part = whole.reshaped(loops, (), words)
        refuse_overlaps([part])
    except SectionError:
        raise SectionError(
            f"a loss of {max(losses.values()):g} from each face eats through the steel"
        ) from None
    return part


def _moved_in(loop: Loop, losses: Mapping[str, float], near: float) -> Loop:
    """Each edge moves into the steel, and is cut or drawn out to meet its neighbours."""
    edges = [moved for edge in loop if (moved := _offset(edge, losses.get(edge.role, 0)))]
    while len(edges) > 2:
        joints = [_joint(edges[n - 1], edge) for n, edge in enumerate(edges)]
        ends = [(start, joints[n + 1 - len(edges)][0]) for n, (_, start) in enumerate(joints)]
        lengths = [
            ((x1 - x0) * (e.x1 - e.x0) + (y1 - y0) * (e.y1 - e.y0)) / math.dist(e[:2], e[2:4])
            for e, ((x0, y0), (x1, y1)) in zip(edges, ends, strict=True)
        ]
        if min(lengths) < -near:  # its neighbours have met across it
            del edges[lengths.index(min(lengths))]
            continue
        pieces = []
        for edge, joint, (start, end) in zip(edges, joints, ends, strict=True):
            pieces += [
                Edge(*joint[0], *joint[1]),
                *within_quadrants(Edge(*start, *end, "", *edge[5:])),
            ]
        [found, *others] = loops_of(pieces, near) or [()]
        if found and not others and area_of(found) * area_of(loop) > 0:
            return found
        break
    raise SectionError


def _offset(edge: Edge, loss: float) -> Edge | None:
    if not edge.radius:
        across, up = _heading(edge, edge[:2])
        return edge.mapped(lambda x, y: (x - up * loss, y + across * loss))
    scale = 1 + (loss if edge.is_clockwise else -loss) / edge.radius
    cx, cy = edge.cx, edge.cy
    moved = edge.mapped(lambda x, y: (cx + (x - cx) * scale, cy + (y - cy) * scale), scale)
    return moved if scale > TOUCHING else None


def _heading(edge: Edge, at: Point) -> Point:
    if edge.radius:
        rate = (-1 if edge.is_clockwise else 1) / edge.radius
        return (edge.cy - at[1]) * rate, (at[0] - edge.cx) * rate
    length = math.dist(edge[:2], edge[2:4])
    return (edge.x1 - edge.x0) / length, (edge.y1 - edge.y0) / length


def _joint(before: Edge, after: Edge) -> tuple[Point, Point]:
    """Where the one ends and the other starts. Those differ at a step between two losses."""
    end, start = before[2:4], after[:2]
    (a, b), (c, d) = _heading(before, end), _heading(after, start)
    if abs(a * d - b * c) < _TANGENT and a * c + b * d > 0:
        return end, start
    if not (meetings := list(_meetings(before, after))):
        raise SectionError
    point = min(meetings, key=lambda p: math.dist(p, end) + math.dist(p, start))
    return point, point


def _meetings(one: Edge, other: Edge) -> Iterator[Point]:
    """Of their lines or circles."""
    a, b = sorted((one, other), key=lambda edge: -edge.radius)
    if b.radius:  # two circles meet on their radical axis
        apart = math.dist(a[6:], b[6:]) or math.nan
        u, v = (b.cx - a.cx) / apart, (b.cy - a.cy) / apart
        reach = (apart**2 + a.radius**2 - b.radius**2) / (2 * apart)
        (x, y), (across, up) = (a.cx + reach * u, a.cy + reach * v), (-v, u)
    else:
        (x, y), (across, up) = b[:2], _heading(b, b[:2])
    if a.radius:
        along, off = (a.cx - x) * across + (a.cy - y) * up, (a.cx - x) * up - (a.cy - y) * across
        steps = [along + way * half_chord(a.radius, off) for way in (1, -1) if abs(off) <= a.radius]
    else:
        u, v = _heading(a, a[:2])
        sine = across * v - up * u
        steps = [((a.x0 - x) * v - (a.y0 - y) * u) / sine] if abs(sine) > _TANGENT else []
    return ((x + step * across, y + step * up) for step in steps)
