"""A section's parts as a workbook holds them: plates and rolled shapes to edit, and fixed rest."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from bauer.engine.result import Result
from bauer.section.bands import Rectangle
from bauer.section.outline import TOUCHING
from bauer.section.parts import Part, bounds_of
from bauer.section.placed import full_width_rows
from bauer.section.slicing import bands_of, cut_away, near_edge
from bauer.terms import Term, most, term
from bauer.workbook.equivalents import equivalent_rectangles
from bauer.workbook.live_shapes import Body, Keep, LiveShape, Spot, Strip, live_shape

Pair = tuple[Term, Term]  # across, and up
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
        edges = (self.centre[n % 2] + edge for n, edge in enumerate(body.edges))
        return body._replace(edges=tuple(edges))  # type: ignore[arg-type]

    def strips(self, axis: str) -> list[Strip]:
        """At depths that run down from y = 0, or right from x = 0. Like ones are added up."""
        k, found = int(axis == "x"), []
        for (name, low, high, width), times in Counter(self.shape.strips[k]).items():
            ends = (-(self.centre[1] + high), -(self.centre[1] + low))
            near, far = ends if k else (self.centre[0] + low, self.centre[0] + high)
            found.append(Strip(name, near, far, times * width * (-1 if self.part.is_hole else 1)))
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
        level = part.bounds.centre[1]
        side = "top " * (level > core.top) + "bottom " * (level < core.bottom)
        return "hole" if part.is_hole else f"{side}plate"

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
    for kind in dict.fromkeys((part.is_hole, part.fy) for part in parts):
        group = [part for part in parts if (part.is_hole, part.fy) == kind]
        shape = LiveShape(loops=outline_of(group))
        for result in results:
            shape.strips[result.axis == "x"].extend(_equivalents(group, whole, result))
        for part in () if kind[0] else group:
            shape.bodies.append(Body(tuple(map(term, part.bounds)), is_steel=False))  # type: ignore[arg-type]
        found.append(Item(group[0], (term(0), term(0)), (term(0), term(0)), shape, is_fixed=True))
    return found


def outline_of(parts: Sequence[Part]) -> list[list[Spot]]:
    loops = [loop for part in parts for loop in part.outline]
    steps = 6 if sum(map(len, loops)) < 200 else 1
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
    strips = (strip for item in items for strip in item.strips(axis))
    return full_width_rows(
        (w.value, far.value - near.value, near.value) for _, near, far, w in strips
    )[1]


@dataclass(frozen=True)
class Contacts:
    """What the sheet's own checks find, as the section is written."""

    joints: int  # less the number of plates, so that a plate may come or go with its joint
    loose: int
    is_sound: bool


def contacts_of(items: Sequence[Item]) -> Contacts:
    bodies = [(item, item.placed(body)) for item in items for body in item.shape.bodies]
    values = [[edge.value for edge in body.edges] for _, body in bodies]
    near = TOUCHING * (max(map(max, values)) - min(map(min, values)))
    touching, in_steel, is_sound = Counter[int](), Counter[int](), True
    for (n, (item, body)), (m, (other, its)) in product(enumerate(bodies), repeat=2):
        a, b = values[n], values[m]
        shared = [min(a[k + 2], b[k + 2]) - max(a[k], b[k]) for k in (0, 1)]
        if item is other or min(shared) < -near or max(shared) <= near:
            continue
        holes = item.part.is_hole, other.part.is_hole
        touching[n] += body.is_touched and its.is_touched and not any(holes)
        if min(shared) > near and not (item.is_fixed or other.is_fixed):
            is_sound &= holes[0] != holes[1]
            in_steel[n] += shared[0] * shared[1] * (its.is_steel and not holes[1])  # type: ignore[assignment]
    plates = [n for n, (item, _) in enumerate(bodies) if "b" in item.sizes and item.part.is_plate]
    holes_in = (n for n in plates if bodies[n][0].part.is_hole)
    for n in () if any(item.is_fixed for item in items) else holes_in:
        wide, high = (values[n][k + 2] - values[n][k] for k in (0, 1))
        is_sound &= wide * high - in_steel[n] <= near * (wide + high)
    solid = [n for n in plates if not bodies[n][0].part.is_hole]
    joints = sum(touching.values()) // 2 - len(solid)
    return Contacts(joints, sum(not touching[n] for n in solid), is_sound)
