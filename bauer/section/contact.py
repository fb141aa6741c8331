"""Whether parts overlap, and holes lie in steel."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product

from bauer.errors import SectionError
from bauer.section.outline import TOUCHING, Edge, half_chord
from bauer.section.parts import Part, bounds_of
from bauer.units import readable

MAX_EDGES = 5000


def refuse_overlaps(parts: Sequence[Part]) -> dict[int, set[int]]:
    """Returns the parts that each hole lies in, by their indices."""
    hosts: dict[int, set[int]] = defaultdict(set)
    bounds = bounds_of(parts)
    near = TOUCHING * max(bounds.width, bounds.height)
    for group in _groups(parts, near):
        first = parts[group[0]]
        if group[1:] or first.is_hole or first.kind in ("polygon", "outline"):
            edges = [(edge, n) for n in group for loop in parts[n].outline for edge in loop]
            for hole, host in _check_group(parts, edges, near):
                hosts[hole].add(host)
    return hosts


def is_inside(edges: Iterable[Edge], x: float, y: float) -> bool:
    crossed = (e for e in edges if min(e.y0, e.y1) <= y < max(e.y0, e.y1) and e.x_at(y) > x)
    return sum(1 if edge.y1 > edge.y0 else -1 for edge in crossed) > 0


def _groups(parts: Sequence[Part], near: float) -> Iterator[list[int]]:
    """The parts, divided again and again by lines that pass between them."""
    waiting = [list(range(len(parts)))]
    while waiting:
        group = waiting.pop()
        runs = _runs(group, [(parts[n].bounds.left, parts[n].bounds.right) for n in group], near)
        if len(runs) == 1:
            runs = _runs(
                group, [(parts[n].bounds.bottom, parts[n].bounds.top) for n in group], near
            )
        if len(runs) == 1:
            yield group
        else:
            waiting += runs


def _runs(group: list[int], spans: list[tuple[float, float]], near: float) -> list[list[int]]:
    """The group, divided wherever a span starts beyond the end of all those before it."""
    runs: list[list[int]] = []
    reach = -math.inf
    for (start, end), n in sorted(zip(spans, group, strict=True)):
        if start >= reach - near:
            runs.append([])
        runs[-1].append(n)
        reach = max(reach, end)
    return runs


def _check_group(
    parts: Sequence[Part], edges: list[tuple[Edge, int]], near: float
) -> Iterator[tuple[int, int]]:
    """Between corners and crossings the edges keep their order, so one cut speaks for a slab."""
    if len(edges) > MAX_EDGES:
        raise SectionError(
            f"{len(edges):,} edges lie in and around {_called(parts, edges[0][1])}, past the limit"
            f" of {MAX_EDGES:,}"
        )
    waiting = sorted(edges, key=lambda entry: -min(entry[0].y0, entry[0].y1))
    active: list[tuple[Edge, int]] = []
    for low, high in pairwise(sorted({edge.y0 for edge, _ in edges})):
        while waiting and min(waiting[-1][0].y0, waiting[-1][0].y1) <= low:
            active.append(waiting.pop())
        active = [(edge, n) for edge, n in active if max(edge.y0, edge.y1) >= high]
        if high - low > near:
            crossings = {y for y in _crossings([edge for edge, _ in active]) if low < y < high}
            for start, end in pairwise(sorted({low, high, *crossings})):
                if end - start > near:
                    yield from _check_cut(parts, active, start, end, near)


def _check_cut(
    parts: Sequence[Part], edges: list[tuple[Edge, int]], low: float, high: float, near: float
) -> Iterator[tuple[int, int]]:
    y = (low + high) / 2
    inside: Counter[int] = Counter()
    steps = sorted((edge.x_at(y), n, 1 if edge.y1 < edge.y0 else -1) for edge, n in edges)
    for (x, n, entering), (next_x, _, _) in pairwise(steps):
        inside[n] += entering
        if not inside[n]:
            del inside[n]
        if next_x - x <= near or not inside:
            continue
        holes, solids = (
            [k for k in sorted(inside) if parts[k].is_hole == is_hole] for is_hole in (True, False)
        )
        if twisted := [k for k, count in inside.items() if count != 1]:
            problem = f"the outline of {_called(parts, twisted[0])} crosses itself"
        elif len(solids) > len(holes) + 1 or (len(holes) > len(solids) > 0):
            one, other = (solids if len(solids) > len(holes) else holes)[:2]
            problem = f"{_called(parts, one)} and {_called(parts, other)} overlap"
        elif not solids:
            problem = f"{_called(parts, holes[0])} is not wholly in steel"
        else:
            yield from zip(holes, solids, strict=False)
            continue
        where = f"x = {readable(x)} to {readable(next_x)}, y = {readable(low)} to {readable(high)}"
        raise SectionError(f"{problem}, at {where}")


def _called(parts: Sequence[Part], n: int) -> str:
    name = f"the hole '{parts[n].name}'" if parts[n].is_hole else f"'{parts[n].name}'"
    is_unique = sum(part.name == parts[n].name for part in parts) == 1
    return name if is_unique else f"{name} (part {n + 1})"


def _crossings(edges: list[Edge]) -> Iterator[float]:
    """The levels at which the edges' lines and circles meet. Too many do no harm."""
    upright = [edge for edge in edges if edge.x0 == edge.x1]
    shaped = [edge for edge in edges if edge.x0 != edge.x1]
    for a, b in (*combinations(shaped, 2), *product(shaped, upright)):
        if max(a.x0, a.x1) < min(b.x0, b.x1) or max(b.x0, b.x1) < min(a.x0, a.x1):
            continue
        a, b = sorted((a, b), key=lambda edge: -edge.radius)
        if not b.radius:
            line = b.y1 - b.y0, b.x0 - b.x1, b.x0 * b.y1 - b.x1 * b.y0
        else:  # two circles meet on their radical axis
            power = b.cx**2 + b.cy**2 - b.radius**2 - a.cx**2 - a.cy**2 + a.radius**2
            line = 2 * (b.cx - a.cx), 2 * (b.cy - a.cy), power
        yield from _meetings(a, *line)


def _meetings(edge: Edge, p: float, q: float, c: float) -> Iterator[float]:
    """With the line p·x + q·y = c."""
    if not edge.radius:
        if rate := p * (edge.x1 - edge.x0) + q * (edge.y1 - edge.y0):
            yield edge.y0 + (edge.y1 - edge.y0) * (c - p * edge.x0 - q * edge.y0) / rate
    elif length := math.hypot(p, q):
        distance = (c - p * edge.cx - q * edge.cy) / length
        for side in (-1, 1):
            yield edge.cy + (distance * q + side * half_chord(edge.radius, distance) * p) / length
