"""An outline's edges as seen along an axis of bending."""

import math

from bauer.section.bands import Side
from bauer.section.outline import TOUCHING, Loop
from bauer.section.parts import Bounds, Part
from bauer.sizes import Axis


def sides_of(loop: Loop, part: Part, axis: Axis, bounds: Bounds) -> list[Side]:
    """Depths run from the top left corner of the section's `bounds`."""
    if isinstance(axis, str):
        cos, sin = (1.0, 0.0) if axis == "x" else (0.0, 1.0)
    else:
        cos, sin = math.cos(math.radians(axis)), math.sin(math.radians(axis))
    (mid_x, mid_y), name, steel = bounds.centre, part.name, -1.0 if part.is_hole else 1.0
    middle, top = cos * mid_x + sin * mid_y, cos * bounds.top - sin * bounds.left
    sides: list[Side] = []
    for x0, y0, x1, y1, role, r, cx, cy in loop:
        # u runs along the axis, and t down from it. An edge that rises has steel on its left.
        u0, t0 = cos * x0 + sin * y0 - middle, top - (cos * y0 - sin * x0)
        u1, t1 = cos * x1 + sin * y1 - middle, top - (cos * y1 - sin * x1)
        sign = -steel
        if t1 < t0:
            u0, u1, t0, t1, sign = u1, u0, t1, t0, steel
        if not r:
            slope = (u1 - u0) / (t1 - t0) if t0 < t1 else 0.0
            sides.append((t0, t1, sign * u0, sign * slope, 0.0, 0.0, 0.0, role, name))
            continue
        uc, tc = cos * cx + sin * cy - middle, top - (cos * cy - sin * cx)
        hand = math.copysign(1, u0 + u1 - 2 * uc)  # 1 on the right of its centre
        if (u0 - uc) * (u1 - uc) < -((TOUCHING * r) ** 2):
            # The arc passes its circle's top or foot, so a part of it runs back on the other hand.
            if t0 + t1 < 2 * tc:
                back, t0, hand = (tc - r, t0), tc - r, math.copysign(1, u1 - uc)
            else:
                back, t1, hand = (t1, tc + r), tc + r, math.copysign(1, u0 - uc)
            sides.append((*back, -sign * uc, 0.0, sign * hand, r, tc, role, name))
        sides.append((t0, t1, sign * uc, 0.0, sign * hand, r, tc, role, name))
    return sides
