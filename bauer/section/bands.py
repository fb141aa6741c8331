"""A section seen along an axis: bands that each know their area and moments above any cut.

Bauer's rectangle is the simplest band. Depths run down from the band's own top.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bauer.section.outline import half_chord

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
        h = self.height
        return self.width * h * h * h / 12

    def moments_above(self, cut: float) -> Moments:
        h = min(cut, self.height)
        return self.width * h, self.width * h * h / 2, self.width * h**3 / 3

    def depth_for(self, area: float) -> float:
        depth = area / self.width  # Eq. 6
        return depth if depth < self.height else self.height

    def modulus_about(self, cut: float) -> float:
        rest = self.height - cut
        return self.width * (cut * cut + rest * rest) / 2  # Eq. 12


class Piece(NamedTuple):
    """A width of offset + slope·(t − start) + arcs·√(radius² − (t − centre)²), down to `end`."""

    start: float
    end: float
    offset: float
    slope: float = 0.0
    arcs: float = 0.0
    radius: float = 0.0
    centre: float = 0.0

    def width_at(self, t: float) -> float:
        straight = self.offset + self.slope * (t - self.start)
        return straight + self.arcs * half_chord(self.radius, t - self.centre)

    def moments(self, cut: float = math.inf) -> Moments:
        a, b, offset, slope, arcs, r, c = self
        if cut < b:
            b = cut
        if b <= a:
            return 0.0, 0.0, 0.0
        # The straight edges bound a trapezium. Taken about its middle, a steep one loses no digits.
        h, middle = b - a, (a + b) / 2
        area, skew = h * (offset + slope * h / 2), slope * h * h * h / 12
        first = area * middle + skew
        second = area * (middle * middle + h * h / 12) + 2 * skew * middle
        if not arcs:
            return area, first, second
        u, v = a - c, b - c
        su, sv = half_chord(r, u), half_chord(r, v)
        su3, sv3 = su * su * su, sv * sv * sv
        m0 = (v * sv - u * su + r * r * (math.atan2(v, sv) - math.atan2(u, su))) / 2
        m1 = (su3 - sv3) / 3
        m2 = (r * r * m0 + u * su3 - v * sv3) / 4
        return (
            area + arcs * m0,
            first + arcs * (m1 + c * m0),
            second + arcs * (m2 + 2 * c * m1 + c * c * m0),
        )

    def raised(self, by: float) -> "Piece":
        """As seen from a top that lies `by` further down."""
        a, b, offset, slope, arcs, r, c = self
        return Piece(a - by, b - by, offset, slope, arcs, r, c - by)

    def below(self, cut: float) -> "Piece":
        start = max(self.start, cut)
        return self._replace(start=start, offset=self.offset + self.slope * (start - self.start))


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
        lower = [p.below(cut).raised(cut) for p in self.pieces if p.end > cut]
        return Curved(upper, cut, self.name), Curved(lower, self.height - cut, self.name)


Band = Rectangle | Curved
