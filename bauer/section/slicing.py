"""Cut a section into bands, at the levels of its corners."""

import math
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, takewhile

from bauer.errors import SectionError
from bauer.section.bands import Band, Curved, Piece, Rectangle
from bauer.section.outline import TOUCHING, Loop
from bauer.section.parts import Bounds, Part, bounds_of

# An outline with many edges is not cut at each corner: nobody could read the table.
_MANY_EDGES, _FEW_CUTS = 48, 12

# An edge as seen along the axis: the depths of its upper and lower ends, its share of the width,
# its role, and its part's name. By Green's theorem that share is its own offset: (offset at the
# upper end, slope, 0, 0) for a line, and (offset, how many half chords, radius, depth of the
# centre) for an arc.
Side = tuple[float, float, float, float, float, float, str, str]


def bands_of(parts: Sequence[Part], axis: str, named: bool = True) -> tuple[Band, ...]:
    """The bands, from the top for x and from the left for y.

    Naming the bands takes as long as cutting them, so a caller that prints none can skip it.
    """
    bounds = bounds_of(parts)
    depth, breadth = (bounds.height, bounds.width) if axis == "x" else (bounds.width, bounds.height)
    sides, cuts = _sides(parts, axis, bounds)
    near = TOUCHING * depth
    levels = _levels(cuts, depth, near)
    # Upright sides only add to the width, so a running sum serves however many stand side by side.
    steps, shaped = [0.0] * len(levels), [list[Side]() for _ in levels[1:]]
    spans = []
    for side in sides:
        start, end, share, rate, _, _, _, _ = side
        first, last = bisect(levels, start + near) - 1, bisect(levels, end + near) - 1
        if end > levels[last] + near:
            last += 1
        spans.append((first, last))
        if rate:
            for found in shaped[first:last]:
                found.append(side)
        elif first < last:
            steps[first] += share
            steps[last] -= share
    names = _names(sides, spans, shaped) if named else [""] * len(shaped)
    bands = [
        _band(found, width, top, foot, near, breadth, name)
        for found, width, (top, foot), name in zip(
            shaped, accumulate(steps), pairwise(levels), names, strict=False
        )
    ]
    return _within(bands, levels, depth)


def bands_in_turn(parts: Sequence[Part]) -> tuple[Band, ...] | None:
    """The bands about x, if the parts lie one below another. Each part's own bands are reused."""
    ordered = sorted(parts, key=lambda part: -part.bounds.top)
    near = TOUCHING * (ordered[0].bounds.top - ordered[-1].bounds.bottom)
    if not parts[1:] or any(
        abs(a.bounds.bottom - b.bounds.top) > near or a.is_hole or b.is_hole
        for a, b in pairwise(ordered)
    ):
        return None
    return tuple(band for part in ordered for band in _own_bands(part))


def _own_bands(part: Part) -> tuple[Band, ...]:
    return (Rectangle(part.bounds.width, part.bounds.height),) if part.is_plate else _cut(part)


@lru_cache(maxsize=1024)
def _cut(part: Part) -> tuple[Band, ...]:
    return bands_of([part], "x", named=False)


def without_empty_ends(bands: tuple[Band, ...]) -> tuple[Band, ...]:
    """A cut-out may take away a whole edge."""
    if bands[0].width and bands[-1].width:
        return bands
    steel = [n for n, band in enumerate(bands) if band.width]
    if not steel:
        raise SectionError("the holes leave no steel")
    return bands[steel[0] : steel[-1] + 1]


def vertical_strips(rectangles: tuple[Rectangle, ...]) -> tuple[Rectangle, ...]:
    """Cut rectangles centred on one vertical line into vertical strips, left to right."""
    heights: dict[float, float] = {}
    for width, height, _ in rectangles:
        if width and height:
            heights[width] = heights.get(width, 0.0) + height
    widths = sorted(heights, reverse=True)
    left, steel = [], 0.0
    for outer, inner in pairwise(widths):
        steel += heights[outer]
        left.append(Rectangle(steel, (outer - inner) / 2))
    return (*left, Rectangle(steel + heights[widths[-1]], widths[-1]), *reversed(left))


def near_edge(bounds: Bounds, axis: str) -> float:
    """The level at which the bands start, on a scale that runs the way they do."""
    return -bounds.top if axis == "x" else bounds.left


def cut_away(parts: Sequence[Part], axis: str) -> float:
    """How far the steel starts from the parts' bounds, if a hole has taken a whole edge."""
    return sum(band.height for band in takewhile(lambda b: not b.width, bands_of(parts, axis)))


def _sides(parts: Sequence[Part], axis: str, bounds: Bounds) -> tuple[list[Side], set[float]]:
    """The sides of all the parts, and the depths at which to cut them."""
    left, top, (mid_x, mid_y), about_x = bounds.left, bounds.top, bounds.centre, axis == "x"
    has_holes = any(part.is_hole for part in parts)  # which may leave a gap at any corner
    sides: list[Side] = []
    cuts = set[float]()
    for part in parts:
        name, steel = part.name, -1 if part.is_hole else 1
        for loop in part.counted or part.outline:
            corners = []
            for x0, y0, x1, y1, role, radius, cx, cy in loop:
                if about_x:
                    u0, u1, t0, t1 = x0 - mid_x, x1 - mid_x, top - y0, top - y1
                else:
                    u0, u1, t0, t1 = y0 - mid_y, y1 - mid_y, x0 - left, x1 - left
                corners.append(t0)
                sign = -steel
                if t1 < t0:
                    u0, u1, t0, t1, sign = u1, u0, t1, t0, steel
                if radius:
                    uc, tc = (cx - mid_x, top - cy) if about_x else (cy - mid_y, cx - left)
                    chords = sign if u0 + u1 >= 2 * uc else -sign
                    sides.append((t0, t1, sign * uc, chords, radius, tc, role, name))
                elif t0 < t1:
                    slope = (u1 - u0) / (t1 - t0)
                    sides.append((t0, t1, sign * u0, sign * slope, 0.0, 0.0, role, name))
            if len(loop) > _MANY_EDGES and not has_holes:
                corners = _few_of(corners, loop, TOUCHING * max(bounds.width, bounds.height))
            cuts.update(corners)
    return sides, cuts


def _few_of(corners: list[float], loop: Loop, near: float) -> list[float]:
    """The loop's top and foot, a few corners between, and the ends of level and upright edges."""
    ordered = sorted(corners)
    kept = [*ordered[:: math.ceil(len(loop) / _FEW_CUTS)], ordered[-1]]
    for n, (x0, y0, x1, y1, _, _, _, _) in enumerate(loop):
        if abs(x1 - x0) < near or abs(y1 - y0) < near:
            kept += corners[n], corners[(n + 1) % len(loop)]
    return kept


def _levels(cuts: set[float], depth: float, near: float) -> list[float]:
    """The cuts in order, with near ones merged. The top and the foot stay exact."""
    levels: list[float] = []
    for each in sorted(cuts | {0.0, depth}):
        level = 0.0 if abs(each) <= near else depth if abs(each - depth) <= near else each
        if not levels or level > levels[-1] + near:
            levels.append(level)
    return levels


def _band(
    sides: list[Side],
    offset: float,
    top: float,
    foot: float,
    near: float,
    breadth: float,
    name: str,
) -> Band:
    """Sides that run right through it are summed. One that ends inside is a piece of its own."""
    height, slope, pieces = foot - top, 0.0, []
    arcs: dict[tuple[float, float], float] = {}
    for start, end, share, rate, radius, centre, _, _ in sides:
        if start < top and not radius:
            share += rate * (top - start)
        if start > top + near or end + near < foot:
            a, b = start - top if start > top else 0.0, end - top if end < foot else height
            pieces.append(
                Piece(a, b, share, 0.0, rate, radius, centre - top)
                if radius
                else Piece(a, b, share, rate)
            )
        elif radius:
            offset += share
            arcs[radius, centre] = arcs.get((radius, centre), 0.0) + rate
        else:
            offset, slope = offset + share, slope + rate
    for (radius, centre), chords in arcs.items():
        if chords:  # the first also carries the straight edges
            pieces.append(Piece(0.0, height, offset, slope, chords, radius, centre - top))
            offset = slope = 0.0
    if not pieces and abs(slope) * height < 1e-13 * breadth:
        return Rectangle(offset if abs(offset) > 1e-12 * breadth else 0.0, height, name)
    if offset or slope:
        pieces.append(Piece(0.0, height, offset, slope))
    return Curved(pieces, height, name)


def _names(
    sides: list[Side], spans: list[tuple[int, int]], shaped: list[list[Side]]
) -> Iterator[str]:
    """For each band, the parts in it, and what of them."""
    changes = defaultdict[int, list[tuple[Side, int]]](list)
    for side, (first, last) in zip(sides, spans, strict=True):
        changes[first].append((side, 1))
        changes[last].append((side, -1))
    names, roles = Counter[str](), Counter[str]()
    for n, curved in enumerate(shaped):
        for (*_, role, name), step in changes[n]:
            for counts, key in ((names, name), (roles, "" if role == "taper" else role)):
                counts[key] += step
                if not counts[key]:
                    del counts[key]
        what = dict.fromkeys(filter(None, [side[6] for side in curved] or roles))
        whose = " + ".join(names) if len(names) < 4 else f"{len(names)} parts"
        yield ": ".join(filter(None, (whose or "gap", ", ".join(what))))


def _within(bands: list[Band], levels: list[float], depth: float) -> tuple[Band, ...]:
    """What an oversized toe radius takes beyond the nominal depth counts with the end bands."""
    first, last = levels.index(0.0), levels.index(depth) - 1
    for end, beyond in ((first, range(first)), (last, range(last + 1, len(bands)))):
        if beyond:
            pieces = [
                p.raised(levels[end] - levels[n]) for n in (end, *beyond) for p in _pieces(bands[n])
            ]
            bands[end] = Curved(pieces, bands[end].height, bands[end].name)
    return tuple(bands[first : last + 1])


def _pieces(band: Band) -> Sequence[Piece]:
    return band.pieces if isinstance(band, Curved) else [Piece(0.0, band.height, band.width)]
