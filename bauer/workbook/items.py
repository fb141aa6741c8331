"""A section's parts as a workbook holds them: plates and shapes to edit, and the rest fixed."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from bauer.engine.result import Result
from bauer.errors import SectionError
from bauer.section.bands import Rectangle
from bauer.section.parts import Part, bounds_of
from bauer.section.slicing import bands_of, cut_away, near_edge
from bauer.terms import Term, most, term
from bauer.workbook.equivalents import equivalent_rectangles
from bauer.workbook.live_shapes import Body, Keep, LiveShape, Spot, Strip, live_shape

Pair = tuple[Term, Term]  # across, and up
_SLIVER = 1e-11  # of the depth or the width: edges this close are one edge
_BY_ITS_SIZES = re.compile(r"plate [\d.e+-]+x[\d.e+-]+")


@dataclass(frozen=True)
class Item:
    """A part whose sizes and place are cells. `shape` lies as the part does, about its centre."""

    part: Part
    centre: Pair
    half: Pair
    shape: LiveShape
    sizes: Mapping[str, Term] = field(default_factory=dict)
    is_fixed: bool = False

    def placed(self, body: Body) -> Body:
        (x, y), (left, lower, right, upper) = self.centre, body.edges
        return body._replace(edges=(x + left, y + lower, x + right, y + upper))

    def strips(self, axis: str) -> list[Strip]:
        """Strips at depths down from y = 0, or right from x = 0. Equal strips are added up."""
        (x, y), sign, found = self.centre, -1 if self.part.is_hole else 1, []
        for (name, low, high, width), times in Counter(self.shape.strips_about(axis)).items():
            near, far = (-(y + high), -(y + low)) if axis == "x" else (x + low, x + high)
            found.append(Strip(name, near, far, times * width * sign))
        return found


def tidy(value: float) -> float:
    """Without the last digits, which moving a part disturbs."""
    return float(f"{value:.13g}")


def centre_of(part: Part) -> list[float]:
    size = part.bounds.width + part.bounds.height
    return [tidy(each) if abs(each) > 1e-12 * size else 0.0 for each in part.bounds.centre]


def renamed(parts: Sequence[Part]) -> list[Part]:
    """A name such as "plate 200x14" would be untrue after the first edit."""
    shapes = [part for part in parts if not part.is_plate]
    core = bounds_of(shapes or parts)

    def name(part: Part) -> str:
        if part.is_hole:
            return "hole"
        level = part.bounds.centre[1]
        if level > core.top:
            return "top plate"
        return "bottom plate" if level < core.bottom else "plate"

    return [replace(p, name=name(p)) if _BY_ITS_SIZES.fullmatch(p.name) else p for p in parts]


def plate_item(part: Part, b: Term, h: Term, centre: Pair) -> Item:
    shape = LiveShape()
    shape.add(part.name, (-b / 2, -h / 2), (1, 1), (b, h))
    shape.bodies.append(Body((-b / 2, -h / 2, b / 2, h / 2)))
    return Item(part, centre, (b / 2, h / 2), shape, {"b": b, "h": h})


def shape_item(part: Part, sizes: Mapping[str, Term], centre: Pair, keep: Keep) -> Item:
    own = live_shape(part.kind, sizes, keep)
    turns, is_mirrored = part.pose
    # For x and for y: the shape's own direction that lies along it, and which way round.
    sources = [(0, -1 if is_mirrored else 1), (1, 1)]
    for _ in range(turns):
        sources = [(sources[1][0], -sources[1][1]), sources[0]]

    def spot(point: Spot) -> Spot:
        x, y = (way * point[k] for k, way in sources)
        return x, y

    def body(each: Body) -> Body:
        (left, right), (lower, upper) = (
            [way * edge for edge in each.edges[k::2]][::way] for k, way in sources
        )
        return each._replace(edges=(left, lower, right, upper))

    across, up = (
        [s if way > 0 else s._replace(low=-s.high, high=-s.low) for s in own.strips[k]]
        for k, way in sources
    )
    loops = [list(map(spot, loop)) for loop in own.loops]
    shape = LiveShape((across, up), list(map(body, own.bodies)), loops, own.margins)
    b, h = (sizes.get(key) or sizes["d"] for key in "bh")
    b = most(b, sizes["b_bottom"]) if "b_bottom" in sizes else b
    half = (h / 2, b / 2) if turns % 2 else (b / 2, h / 2)
    return Item(part, centre, half, shape, sizes)


def fixed_items(
    parts: Sequence[Part], whole: Sequence[Part], results: Sequence[Result]
) -> list[Item]:
    """Parts that the sheet knows only by numbers: one item for each grade, and for its holes."""
    found = []
    for is_hole, fy in dict.fromkeys((part.is_hole, part.fy) for part in parts):
        group = [part for part in parts if (part.is_hole, part.fy) == (is_hole, fy)]
        shape = LiveShape(loops=outline_of(group))
        for result in results:
            shape.strips_about(result.axis).extend(_equivalents(group, whole, result))
        if not is_hole:
            for part in group:
                left, lower, right, upper = map(term, part.bounds)
                shape.bodies.append(Body((left, lower, right, upper), is_steel=False))
        found.append(Item(group[0], (term(0), term(0)), (term(0), term(0)), shape, is_fixed=True))
    return found


def outline_of(parts: Sequence[Part]) -> list[list[Spot]]:
    loops = [loop for part in parts for loop in part.outline]
    steps = 6 if sum(map(len, loops)) < 200 else 1  # points to an arc
    return [[(tidy(x), tidy(y)) for e in loop for x, y in e.points(steps)] for loop in loops]


def _equivalents(parts: Sequence[Part], whole: Sequence[Part], exact: Result) -> Iterator[Strip]:
    axis, level = exact.axis, near_edge(bounds_of(parts), exact.axis)
    start = level - near_edge(bounds_of(whole), axis) - cut_away(whole, axis)
    axes = [at - start for at in (exact.plastic_axis, max(row.plastic_axis for row in exact.rows))]
    bands = bands_of([replace(part, is_hole=False) for part in parts], axis)
    for width, height, name in equivalent_rectangles(bands, axes, exact):
        ends = (-level - height, -level) if axis == "x" else (level, level + height)
        level += height
        if width:
            yield Strip(name, term(ends[0]), term(ends[1]), term(width))


def rows_of(items: Sequence[Item], axis: str) -> tuple[Rectangle, ...]:
    """Bauer's rows. Strips at one level add their widths, and a hole's width is negative."""
    strips = (strip for item in items for strip in item.strips(axis))
    sizes = ((width.value, far.value - near.value, near.value) for _, near, far, width in strips)
    steps = sorted(step for b, h, top in sizes if b and h for step in ((top, b), (top + h, -b)))
    if not steps:
        raise SectionError("the section has no area")
    thin = _SLIVER * (steps[-1][0] - steps[0][0])
    narrow = _SLIVER * max(abs(change) for _, change in steps)
    rows, width = [], 0.0
    for (level, change), (next_level, _) in pairwise(steps):
        width += change
        if next_level - level > thin:
            if width < -narrow:
                raise SectionError("a hole lies outside the steel")
            rows.append(Rectangle(width if width > narrow else 0.0, next_level - level))
    return tuple(rows)
