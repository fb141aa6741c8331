"""The principal axes of a section, from the second moments of its outline."""

import math
from collections.abc import Sequence
from itertools import chain
from operator import add

from bauer.section.outline import Edge
from bauer.section.parts import Part, bounds_of

_ROUNDING = 1e-9  # of the polar moment: a smaller difference or product of inertia is none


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
    area = x = y = xx = yy = xy = 0.0
    for part in parts:
        sign = -1 if part.is_hole else 1
        for edge in chain(*part.counted or part.outline):
            a, b, c, d = edge.x0 - mid_x, edge.y0 - mid_y, edge.x1 - mid_x, edge.y1 - mid_y
            triangle, ac, bd = sign * (a * d - c * b) / 2, a + c, b + d  # with the middle
            area, x, y = area + triangle, x + triangle * ac / 3, y + triangle * bd / 3
            xx += triangle * (ac * ac - a * c) / 6
            yy += triangle * (bd * bd - b * d) / 6
            xy += triangle * (ac * bd + a * b + c * d) / 12
            if edge.radius:
                more = _segment(edge, mid_x, mid_y, -sign if edge.is_clockwise else sign)
                area, x, y, xx, yy, xy = map(add, (area, x, y, xx, yy, xy), more)
    return yy - y * y / area, xx - x * x / area, xy - x * y / area


def _segment(
    arc: Edge, mid_x: float, mid_y: float, sign: int
) -> tuple[float, float, float, float, float, float]:
    """The same integrals, between an arc and its chord."""
    r, x, y, half = arc.radius, arc.cx - mid_x, arc.cy - mid_y, arc.sweep / 2
    sine, cosine = math.sin(half), math.cos(half)
    towards = math.atan2(arc.y0 + arc.y1 - 2 * arc.cy, arc.x0 + arc.x1 - 2 * arc.cx)
    u, v = math.cos(towards), math.sin(towards)
    area, first = sign * r * r * (half - sine * cosine), sign * 2 * (r * sine) ** 3 / 3
    radial = sign * r**4 * (half - sine * cosine + 2 * sine**3 * cosine) / 4
    across = sign * r**4 * (3 * half - 3 * sine * cosine - 2 * sine**3 * cosine) / 12
    return (
        area,
        area * x + first * u,
        area * y + first * v,
        area * x * x + 2 * first * x * u + radial * u * u + across * v * v,
        area * y * y + 2 * first * y * v + radial * v * v + across * u * u,
        area * x * y + first * (x * v + y * u) + (radial - across) * u * v,
    )
