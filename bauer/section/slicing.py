"""Cut a section into bands, at the levels of its corners."""

import math
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise, takewhile

from bauer.errors import SectionError
from bauer.section.bands import Band, Curved, Rectangle, Side
from bauer.section.outline import TOUCHING
from bauer.section.parts import Bounds, Part, bounds_of
from bauer.section.sides import sides_of
from bauer.sizes import Axis

# An outline with many edges is not cut at each corner: nobody could read the table.
_MANY_EDGES, _FEW_CUTS = 48, 8

Span = tuple[Side, int, int]  # a side, with its first band and the band after its last


def bands_of(parts: Sequence[Part], axis: Axis, named: bool = True) -> tuple[Band, ...]:
    """The bands about "x", from the top; about "y", from the left; or about an axis at an angle.

    Naming the bands takes as long as cutting them, so a caller that prints none can skip it.
    """
    bounds = bounds_of(parts)
    sides, cuts = _sides(parts, axis, bounds)
    if isinstance(axis, str):
        top, foot = 0.0, bounds.height if axis == "x" else bounds.width
    else:
        top, foot = _extent(parts, axis, bounds, cuts)
    near, breadth = TOUCHING * (foot - top), bounds.height if axis == "y" else bounds.width
    levels = _levels(cuts, top, foot, near)
    # Upright sides only add to the width, so a running sum serves however many stand side by side.
    steps, shaped = [0.0] * len(levels), [list[Side]() for _ in levels[1:]]
    inner, spans = levels[1:-1], list[Span]()
    for side in sides:
        start, end, offset, slope, arcs, _, _, _, _ = side
        if end - start <= near:
            continue
        first, last = bisect(inner, start + near), bisect(inner, end - near) + 1
        if named:
            spans.append((side, first, last))
        if slope or arcs or start < top - near or end > foot + near:
            for found in shaped[first:last]:
                found.append(side)
        else:
            steps[first] += offset
            steps[last] -= offset
    names = _names(spans, shaped) if named else [""] * len(shaped)
    # What an oversized toe radius takes beyond the nominal depth counts with the end bands.
    reaches = pairwise([-math.inf, *inner, math.inf])
    return tuple(
        _band(found, width, upper, lower, reach, breadth, name)
        for found, width, (upper, lower), reach, name in zip(
            shaped, accumulate(steps), pairwise(levels), reaches, names, strict=False
        )
    )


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


def _sides(parts: Sequence[Part], axis: Axis, bounds: Bounds) -> tuple[list[Side], set[float]]:
    """The sides of all the parts, and the depths at which to cut them."""
    has_holes = any(part.is_hole for part in parts)  # which may leave a gap at any corner
    sides: list[Side] = []
    cuts = set[float]()
    for part in parts:
        for loop in part.counted or part.outline:
            own = sides_of(loop, part, axis, bounds)
            sides += own
            if len(loop) > _MANY_EDGES and not has_holes:
                cuts |= _few_cuts(own, TOUCHING * max(bounds.width, bounds.height))
            else:
                cuts.update([side[0] for side in own], [side[1] for side in own])
    return sides, cuts


def _extent(
    parts: Sequence[Part], axis: Axis, bounds: Bounds, cuts: set[float]
) -> tuple[float, float]:
    """The depths of the top and the foot. As in `bounds`, an oversized toe does not count."""
    if any(part.counted for part in parts):
        _, cuts = _sides([replace(part, counted=()) for part in parts], axis, bounds)
    return min(cuts), max(cuts)


def _few_cuts(sides: list[Side], near: float) -> set[float]:
    """A loop's top and foot, a few depths between, and the ends of its level and upright sides."""
    starts = sorted([side[0] for side in sides])
    cuts = {*starts[:: math.ceil(len(sides) / _FEW_CUTS)], max([side[1] for side in sides])}
    for start, end, _, slope, arcs, _, _, _, _ in sides:
        if not arcs and (end - start < near or -near < slope * (end - start) < near):
            cuts |= {start, end}
    return cuts


def _levels(cuts: set[float], top: float, foot: float, near: float) -> list[float]:
    """The cuts in order, with near ones merged. The top and the foot stay exact."""
    levels = [top]
    for cut in sorted(cuts):
        if levels[-1] + near < cut < foot - near:
            levels.append(cut)
    return [*levels, foot]


def _band(
    sides: list[Side],
    width: float,
    top: float,
    foot: float,
    reach: tuple[float, float],
    breadth: float,
    name: str,
) -> Band:
    """`width` is that of its upright sides, and `sides` are the others."""
    height, noise = foot - top, 1e-12 * breadth
    if sides:
        upright = [(top, foot, width, 0.0, 0.0, 0.0, 0.0, "", "")] if width else []
        band = Curved(sides + upright, top, height, reach, name)
        width = band.width
        # Sides that run parallel, or that a hole cancels, leave the moments of a rectangle.
        tilt, bulge = width * (band.centre / height - 0.5), band.own_moment / height**3 - width / 12
        if abs(width) > noise and max(abs(tilt), abs(bulge)) > noise / 100:
            return band
    return Rectangle(width if abs(width) > noise else 0.0, height, name)


def _names(spans: list[Span], shaped: list[list[Side]]) -> Iterator[str]:
    """For each band, the parts in it, and what of them."""
    changes = defaultdict[int, list[tuple[Side, int]]](list)
    for side, first, last in spans:
        changes[first].append((side, 1))
        changes[last].append((side, -1))
    names, roles = Counter[str](), Counter[str]()
    for n, curved in enumerate(shaped):
        for (*_, role, name), step in changes[n]:
            for counts, key in ((names, name), (roles, "" if role == "taper" else role)):
                counts[key] += step
                if not counts[key]:
                    del counts[key]
        what = dict.fromkeys(filter(None, [side[7] for side in curved] or roles))
        whose = " + ".join(names) if len(names) < 4 else f"{len(names)} parts"
        yield ": ".join(filter(None, (whose or "gap", ", ".join(what))))
