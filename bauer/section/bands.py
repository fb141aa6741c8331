"""A section seen along an axis: bands that each know their area and moments above any cut.

Bauer's rectangle is the simplest band. A cut is measured down from the band's own top.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bauer.section.outline import half_chord

_NEWTON_STEPS = 100

Moments = tuple[float, float, float]  # ∫ dA, ∫ t dA and ∫ t² dA, at depth t

# An edge as seen along the axis: (start, end, offset, slope, arcs, radius, centre, role, part)
# By Green's theorem, at each depth t from start to end a side adds this to the width of the steel:
#     offset + slope·(t − start) + arcs·√(radius² − (t − centre)²)
Side = tuple[float, float, float, float, float, float, float, str, str]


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


def moments_of(sides: Iterable[Side], upper: float, lower: float, datum: float) -> Moments:
    """The band integral: the moments about `datum` of the steel between two depths."""
    area = first = second = 0.0
    for a, b, offset, slope, arcs, r, c, _, _ in sides:
        if a < upper:
            a, offset = upper, offset + slope * (upper - a)
        if b > lower:
            b = lower
        if b <= a:
            continue
        # A line bounds a trapezium. Taken about its middle, a steep one loses no digits.
        h, middle = b - a, (a + b) / 2 - datum
        own, skew = h * (offset + slope * h / 2), slope * h * h * h / 12
        area += own
        first += own * middle + skew
        second += own * (middle * middle + h * h / 12) + 2 * skew * middle
        if arcs:
            u, v, c = a - c, b - c, c - datum
            su, sv = half_chord(r, u), half_chord(r, v)
            su3, sv3 = su * su * su, sv * sv * sv
            m0 = (v * sv - u * su + r * r * (math.atan2(v, sv) - math.atan2(u, su))) / 2
            m1 = (su3 - sv3) / 3
            m2 = (r * r * m0 + u * su3 - v * sv3) / 4
            area += arcs * m0
            first += arcs * (m1 + c * m0)
            second += arcs * (m2 + 2 * c * m1 + c * c * m0)
    return area, first, second


class Curved:
    """A band with tapers or arcs, whose top lies at the depth `top`. Its `width` is the mean.

    Its steel is that within `reach`, which at an oversized toe runs beyond the band itself.
    """

    __slots__ = (
        "_moments",
        "centre",
        "height",
        "name",
        "own_moment",
        "reach",
        "sides",
        "top",
        "width",
    )

    def __init__(
        self,
        sides: Sequence[Side],
        top: float,
        height: float,
        reach: tuple[float, float],
        name: str,
    ) -> None:
        self.sides, self.top, self.height, self.reach, self.name = sides, top, height, reach, name
        area, first, second = self._moments = moments_of(sides, *reach, top)
        self.width = area / height
        self.centre = first / area if area else height / 2
        self.own_moment = second - first * self.centre

    def moments_above(self, cut: float) -> Moments:
        upper, lower = self.reach
        return moments_of(self.sides, upper, min(self.top + cut, lower), self.top)

    def depth_for(self, area: float) -> float:
        """The area above a cut has a closed form and its inverse has none, so Newton finds it."""
        low, high, rounding = 0.0, self.height, 1e-15 * (abs(self.top) + self.height)
        cut = min(area / self.width, high)
        for _ in range(_NEWTON_STEPS):
            excess, width = self.moments_above(cut)[0] - area, self._width_at(self.top + cut)
            if abs(excess) <= rounding * width or high - low < rounding:
                break
            low, high = (low, cut) if excess > 0 else (cut, high)
            step = cut - excess / width if width > 0 else low
            cut = step if low < step < high else (low + high) / 2
        return cut

    def modulus_about(self, cut: float) -> float:
        (area, first, _), (above, first_above, _) = self._moments, self.moments_above(cut)
        return 2 * (cut * above - first_above) + first - cut * area

    def split(self, cut: float) -> tuple["Curved", "Curved"]:
        (upper, lower), level = self.reach, self.top + cut
        return (
            Curved(self.sides, self.top, cut, (upper, level), self.name),
            Curved(self.sides, level, self.height - cut, (level, lower), self.name),
        )

    def _width_at(self, t: float) -> float:
        return sum(
            offset + slope * (t - start) + arcs * half_chord(radius, t - centre)
            for start, end, offset, slope, arcs, radius, centre, _, _ in self.sides
            if start <= t < end
        )


Band = Rectangle | Curved
