"""A section seen along an axis: bands that each know their area and moments above any cut.

Bauer's rectangle is the simplest band. Depths run down from the band's own top.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from bauer.section.outline import TOUCHING, Edge, half_chord
from bauer.section.parts import Bounds, Part, bounds_of

_NEWTON_STEPS = 100

Moments = tuple[float, float, float]  # ∫ dA, ∫ t dA and ∫ t² dA, at depth t


class Rectangle(NamedTuple):
    width: float
    height: float
    name: str = ""

    @property
    def centre(self) -> float:
        return self.height / 2

    @property
    def own_moment(self) -> float:
        return self.width * self.height**3 / 12

    def moments_above(self, cut: float) -> Moments:
        h = min(cut, self.height)
        return self.width * h, self.width * h * h / 2, self.width * h**3 / 3

    def depth_for(self, area: float) -> float:
        return min(area / self.width, self.height)  # Eq. 6

    def modulus_about(self, cut: float) -> float:
        return self.width * cut**2 / 2 + self.width * (self.height - cut) ** 2 / 2  # Eq. 12


class Piece(NamedTuple):
    """From `start` to `end`, a width of offset + slope·t + arcs·√(radius² − (t − centre)²)."""

    start: float
    end: float
    offset: float
    slope: float = 0.0
    arcs: float = 0.0
    radius: float = 0.0
    centre: float = 0.0

    def width_at(self, t: float) -> float:
        return self.offset + self.slope * t + self.arcs * half_chord(self.radius, t - self.centre)

    def moments(self, cut: float = math.inf) -> Moments:
        a, b, offset, slope, arcs, r, c = self
        if (b := min(b, cut)) <= a:
            return 0.0, 0.0, 0.0
        p1, p2, p3, p4 = b - a, (b * b - a * a) / 2, (b**3 - a**3) / 3, (b**4 - a**4) / 4
        area, first, second = (
            offset * p1 + slope * p2,
            offset * p2 + slope * p3,
            offset * p3 + slope * p4,
        )
        if not arcs:
            return area, first, second
        u, v = a - c, b - c
        su, sv = half_chord(r, u), half_chord(r, v)
        m0 = (v * sv - u * su + r * r * (math.atan2(v, sv) - math.atan2(u, su))) / 2
        m1 = (su**3 - sv**3) / 3
        m2 = (r * r * m0 + u * su**3 - v * sv**3) / 4
        return (
            area + arcs * m0,
            first + arcs * (m1 + c * m0),
            second + arcs * (m2 + 2 * c * m1 + c * c * m0),
        )

    def raised(self, by: float) -> "Piece":
        """As seen from a top that lies `by` further down."""
        a, b, offset, slope, arcs, r, c = self
        return Piece(a - by, b - by, offset + slope * by, slope, arcs, r, c - by)


class Curved:
    """A band with tapers or arcs. Its `width` is the mean."""

    __slots__ = ("_moments", "centre", "height", "name", "own_moment", "pieces", "width")

    def __init__(self, pieces: Sequence[Piece], height: float, name: str) -> None:
        self.pieces, self.height, self.name = pieces, height, name
        area, first, second = self._moments = self.moments_above(math.inf)
        self.width = area / height
        self.centre = first / area if area else height / 2
        self.own_moment = second - first * self.centre

    def moments_above(self, cut: float) -> Moments:
        area = first = second = 0.0
        for piece in self.pieces:
            m0, m1, m2 = piece.moments(cut)
            area, first, second = area + m0, first + m1, second + m2
        return area, first, second

    def depth_for(self, area: float) -> float:
        """The area above a cut has a closed form and its inverse has none, so Newton finds it."""
        low, high = 0.0, self.height
        cut = min(area / self.width, high)
        for _ in range(_NEWTON_STEPS):
            excess = self.moments_above(cut)[0] - area
            if abs(excess) <= 4e-16 * self._moments[0] or high - low < 1e-15 * self.height:
                break
            low, high = (low, cut) if excess > 0 else (cut, high)
            width = sum(p.width_at(cut) for p in self.pieces if p.start <= cut <= p.end)
            step = cut - excess / width if width > 0 else low
            cut = step if low < step < high else (low + high) / 2
        return cut

    def modulus_about(self, cut: float) -> float:
        (area, first, _), (above, first_above, _) = self._moments, self.moments_above(cut)
        return 2 * (cut * above - first_above) + first - cut * area

    def split(self, cut: float) -> tuple["Curved", "Curved"]:
        upper = [p._replace(end=min(p.end, cut)) for p in self.pieces if p.start < cut]
        lower = [
            p._replace(start=max(p.start, cut)).raised(cut) for p in self.pieces if p.end > cut
        ]
        return Curved(upper, cut, self.name), Curved(lower, self.height - cut, self.name)


Band = Rectangle | Curved


def bands_of(parts: Sequence[Part], axis: str) -> tuple[Band, ...]:
    """From the top for x, and from the left for y."""
    bounds = bounds_of(parts)
    depth, breadth = (bounds.height, bounds.width) if axis == "x" else (bounds.width, bounds.height)
    mid_x, mid_y = bounds.centre
    # Each edge as (across, down), with its share of the width: by Green's theorem, its own offset.
    seen = (
        (lambda x, y: (x - mid_x, bounds.top - y))
        if axis == "x"
        else (lambda x, y: (y - mid_y, x - bounds.left))
    )
    edges = [
        (edge.mapped(seen), part)
        for part in parts
        for loop in part.counted or part.outline
        for edge in loop
    ]
    levels = _levels([edge.y0 for edge, _ in edges], depth)
    crossing: list[list[tuple[Edge, Part]]] = [[] for _ in levels[1:]]
    near = TOUCHING * depth
    for edge, part in edges:
        first, last = (bisect_left(levels, t - near) for t in sorted((edge.y0, edge.y1)))
        for n in range(first, last):
            crossing[n].append((edge, part))
    bands = [
        _band(found, top, foot, breadth)
        for found, (top, foot) in zip(crossing, pairwise(levels), strict=True)
    ]
    return _within(bands, levels, depth)


def near_edge(bounds: Bounds, axis: str) -> float:
    """The level at which the bands start, on a scale that runs the way they do."""
    return -bounds.top if axis == "x" else bounds.left


def cut_away(parts: Sequence[Part], axis: str) -> float:
    """How far the steel starts from the parts' bounds, if a hole has taken a whole edge."""
    return sum(band.height for band in takewhile(lambda b: not b.width, bands_of(parts, axis)))


def _levels(depths: list[float], depth: float) -> list[float]:
    near = TOUCHING * depth
    levels = [0.0, depth]
    for level in sorted(set(depths)):
        n = bisect_left(levels, level - near)
        if n == len(levels) or levels[n] > level + near:
            levels.insert(n, level)
    return levels


def _band(edges: list[tuple[Edge, Part]], top: float, foot: float, breadth: float) -> Band:
    offset = slope = 0.0
    arcs: dict[tuple[float, float], float] = {}
    for edge, part in edges:
        sign = 1 if (edge.y1 < edge.y0) != part.is_hole else -1
        if edge.radius:
            offset += sign * edge.cx
            key = edge.radius, edge.cy - top
            arcs[key] = arcs.get(key, 0.0) + sign * edge.side
        else:
            rate = (edge.x1 - edge.x0) / (edge.y1 - edge.y0)
            offset, slope = offset + sign * (edge.x0 + rate * (top - edge.y0)), slope + sign * rate
    height, name = foot - top, _name(edges)
    if not any(arcs.values()) and abs(slope) * height < 1e-13 * breadth:
        return Rectangle(offset if abs(offset) > 1e-12 * breadth else 0.0, height, name)
    pieces = [Piece(0.0, height, 0.0, 0.0, count, *key) for key, count in arcs.items() if count]
    return Curved([Piece(0.0, height, offset, slope), *pieces], height, name)


def _name(edges: list[tuple[Edge, Part]]) -> str:
    names = dict.fromkeys(part.name for _, part in edges)
    shaped = [edge.role for edge, _ in edges if edge.radius or edge.x0 != edge.x1]
    roles = dict.fromkeys(
        filter(None, shaped or (edge.role for edge, _ in edges if edge.role != "taper"))
    )
    whose = " + ".join(names) if len(names) < 4 else f"{len(names)} parts"
    return ": ".join(filter(None, (whose or "gap", ", ".join(roles))))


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
