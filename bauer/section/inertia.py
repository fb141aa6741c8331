"""The principal axes of a section, from the second moments of its outline."""

import math
from collections.abc import Sequence

from bauer.section.outline import Edge, Loop
from bauer.section.parts import Part, bounds_of

_ROUNDING = 1e-9  # of the polar moment: a smaller difference or product of inertia is none

_Integrals = tuple[float, float, float, float, float, float]  # of 1, x, y, x², y² and xy


def principal_angle(parts: Sequence[Part]) -> float:
    """Of the major axis, in degrees anticlockwise from x: more than −90, and 90 at most."""
    about_x, about_y, product = second_moments(parts)
    noise = _ROUNDING * (about_x + about_y)
    if abs(product) <= 100 * noise:
        return 0.0 if about_x >= about_y - noise else 90.0
    difference = about_x - about_y if abs(about_x - about_y) > noise else 0.0
    return math.degrees(math.atan2(-2 * product, difference)) / 2


def is_plainly_symmetric(parts: Sequence[Part]) -> bool:
    """Whether x and y are principal axes, as far as that shows without working anything out."""
    if len(parts) == 1 and parts[0].is_symmetric:
        return True
    bounds = bounds_of(parts)
    middle, near = bounds.centre[0], 1e-12 * bounds.width
    return all(_is_even(part) and abs(part.bounds.centre[0] - middle) < near for part in parts)


def _is_even(part: Part) -> bool:
    """Whether its left half mirrors its right."""
    is_upright = not part.pose[0] % 2
    return part.is_symmetric and (part.is_plate or is_upright != part.kind.endswith("channel"))


def second_moments(parts: Sequence[Part]) -> tuple[float, float, float]:
    """∫y², ∫x² and ∫xy over the area, from the centroid."""
    mid_x, mid_y = bounds_of(parts).centre
    shares: list[Sequence[float]] = []
    for part in parts:
        for loop in part.counted or part.outline:
            own = [_of_segment(edge, mid_x, mid_y) for edge in loop if edge.radius]
            own.append(_of_polygon(loop, mid_x, mid_y))
            shares += [[-each for each in share] for share in own] if part.is_hole else own
    area, x, y, xx, yy, xy = map(sum, zip(*shares, strict=True))
    return yy - y * y / area, xx - x * x / area, xy - x * y / area


def _of_polygon(loop: Loop, mid_x: float, mid_y: float) -> _Integrals:
    """With chords in place of the arcs: a sum of triangles that meet at the middle."""
    area = x = y = xx = yy = xy = 0.0
    for x0, y0, x1, y1, _, _, _, _ in loop:
        a, b, c, d = x0 - mid_x, y0 - mid_y, x1 - mid_x, y1 - mid_y
        twice, ac, bd = a * d - c * b, a + c, b + d
        area += twice
        x += twice * ac
        y += twice * bd
        xx += twice * (ac * ac - a * c)
        yy += twice * (bd * bd - b * d)
        xy += twice * (ac * bd + a * b + c * d)
    return area / 2, x / 6, y / 6, xx / 12, yy / 12, xy / 24


def _of_segment(arc: Edge, mid_x: float, mid_y: float) -> _Integrals:
    """Between an arc and its chord. A clockwise arc takes that steel away."""
    x0, y0, x1, y1, _, r, cx, cy = arc
    x, y, sign = cx - mid_x, cy - mid_y, -1 if arc.is_clockwise else 1
    # (u, v) points from the centre to the chord's middle, and `half` is half the arc's angle.
    across, up = (x0 + x1) / 2 - cx, (y0 + y1) / 2 - cy
    distance = math.hypot(across, up)
    u, v, sine, cosine = (
        across / distance,
        up / distance,
        math.hypot(x1 - x0, y1 - y0) / 2 / r,
        distance / r,
    )
    half = math.asin(sine)
    area, first = sign * r * r * (half - sine * cosine), sign * 2 * (r * sine) ** 3 / 3
    skew = 2 * sine**3 * cosine * sign * r**4
    radial, along = (area * r * r + skew) / 4, (3 * area * r * r - skew) / 12
    return (
        area,
        area * x + first * u,
        area * y + first * v,
        area * x * x + 2 * first * x * u + radial * u * u + along * v * v,
        area * y * y + 2 * first * y * v + radial * v * v + along * u * u,
        area * x * y + first * (x * v + y * u) + (radial - along) * u * v,
    )
