"""The kinds of shape that tables list, and the properties that they tabulate."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from bauer import shapes
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, RADIUS
from bauer.engine.properties import analyse
from bauer.engine.stacks import Array
from bauer.errors import BauerError
from bauer.section.inertia import second_moments
from bauer.section.outline import Corner, Loop, backward, rounded
from bauer.section.parts import Part, centred
from bauer.section.section import Section

Sizes = dict[str, float]
SLOPES = (0, 2.5, 5, 7, 8, 10, 12, 14, 14.05, 100 / 6)  # in percent. 14.05 is 8 degrees


class Quantity(NamedTuple):
    name: str
    axis: str = ""
    edge: str = ""


_ABOUT = [(INERTIA, ""), (ELASTIC, ""), (PLASTIC, ""), (RADIUS, "")] + [
    (name, edge) for name in (ELASTIC, CENTROID, AXIS) for edge in ("top", "bottom")
]
QUANTITIES = (
    Quantity(AREA),
    *(Quantity(name, axis, edge) for axis in "xy" for name, edge in _ABOUT),
    *(Quantity(name, axis) for name in (INERTIA, RADIUS) for axis in "uv"),
)


class Family(NamedTuple):
    """`roles` are the sizes that a table must give. The last is the thickness, if there is one.

    `details` are sizes that a table may leave out, so that they must be fitted.
    `plates` is a rough stack of (width, height), for sifting thousands of choices of column at
    once. `roundness` turns its A, I, S and Z into those of the round shape inside it.
    """

    name: str
    roles: tuple[str, ...]
    details: tuple[str, ...]
    build: Callable[[Sizes], Section]
    plates: Callable[..., list[tuple[Any, Any]]]
    is_likely: Callable[..., Any]
    roundness: tuple[float, ...] = (1, 1, 1, 1)
    favour: float = 1.0  # over a family that fits as well

    @property
    def is_bent(self) -> bool:
        return "wall" in self.details or "c" in self.roles

    def bulk(self, s: Sizes) -> float:
        """A length that the root radii of rolled shapes follow fairly well."""
        return math.sqrt(min(s["h"], s["b"]) * s[self.roles[-1]])


def _flanged(build: Callable[..., Section], outstands: int) -> Callable[[Sizes], Section]:
    def shape(s: Sizes) -> Section:
        # A slope is in percent, unless it is so large that it must be the angle to the web.
        slope = math.tan(math.radians(s["slope"] - 90)) if s["slope"] > 45 else s["slope"] / 100
        # DIN measures the tf of its slopes at a share of the whole width, not of the outstand.
        tf = s["tf"] - slope * s["tw"] / (2 * outstands) if s["slope"] in (8, 14) else s["tf"]
        toe = min(s["toe"], 1.5 * max(0, tf - slope * (s["b"] - s["tw"]) / (2 * outstands)))
        angle = 90 + math.degrees(math.atan(slope))
        return build(h=s["h"], b=s["b"], tw=s["tw"], tf=tf, r=s["r"], r_toe=toe, flange_angle=angle)

    return shape


def _uneven(s: Sizes) -> Section:
    h, b, tw, tf, r = (s[key] for key in ("h", "b", "tw", "tf", "r"))
    return shapes.i_section(h=h, b=b, tw=tw, tf=tf, r=r, b_bottom=s["b2"], tf_bottom=s["tf2"])


def _angle(s: Sizes) -> Section:
    return shapes.angle(h=s["h"], b=s["b"], t=s["t"], r=s["r"], r_toe=min(s["toe"], s["t"]))


def _double_angle(s: Sizes) -> Section:
    right = _angle(s).parts[0].moved((s["b"] + s["gap"]) / 2, 0)
    return Section(parts=(right, right.mirrored()))


def _hollow(s: Sizes) -> Section:
    t = s["t"] * s["wall"]
    r = min(s["r"] * s["wall"], s["h"] / 2, s["b"] / 2)
    return shapes.rectangular_hollow(h=s["h"], b=s["b"], t=t, r=r, r_inner=s["toe"] or None)


def _drawn(s: Sizes, *loops: Loop) -> Section:
    return Section(parts=(Part("", loops, centred(s["b"], s["h"]), is_symmetric=True),))


def _box(s: Sizes) -> Section:
    hole = shapes.plate(s["b"] - 2 * s["tw"], s["h"] - 2 * s["tf"]).parts[0].outline[0]
    return _drawn(s, *shapes.plate(s["b"], s["h"]).parts[0].outline, backward(hole))


def _lipped(s: Sizes) -> Section:
    _hollow(s)  # which refuses sizes that leave no room inside
    x, y, t, lip = s["b"] / 2, s["h"] / 2, s["t"], s["h"] / 2 - s["c"]
    r = min(s["r"], s["c"], x)
    inner = max(0.0, r - t)
    upper = [(t - x, y - t, inner), (x - t, y - t, inner), (x - t, lip, 0), (x, lip, 0)]
    upper += [(x, y, r), (-x, y, r)]
    lower = [(u, -v, radius) for u, v, radius in reversed(upper)]
    return _drawn(s, rounded([Corner(*corner) for corner in upper + lower]))


def _is_flanged(h: Array, b: Array, tw: Array, tf: Array) -> Any:
    is_thin = (h > 3 * tf) & (b > 3 * tf) & (h < 300 * tw) & (b < 80 * tf)
    return is_thin & (tf > 0.6 * tw) & (tf < 5 * tw) & (h < 9 * b) & (b < 3.5 * h)


def _is_walled(h: Array, b: Array, t: Array) -> Any:
    return _is_flanged(h, b, t, t)


def _i_plates(h: Array, b: Array, tw: Array, tf: Array) -> list[tuple[Array, Array]]:
    return [(b, tf), (tw, h - 2 * tf), (b, tf)]


def _tee_plates(h: Array, b: Array, tw: Array, tf: Array) -> list[tuple[Array, Array]]:
    return [(b, tf), (tw, h - tf)]


_FLANGED, _WALLED = ("h", "b", "tw", "tf"), ("h", "b", "t")
_TAPERED, _ROLLED = ("r", "slope", "toe"), ("r", "toe")
_ROUND = (math.pi / 4, 3 * math.pi / 16, 3 * math.pi / 16, 2 / 3)
# fmt: off
FAMILIES = (
    Family("I-sections", _FLANGED, _TAPERED, _flanged(shapes.i_section, 2), _i_plates, _is_flanged,
           favour=1.1),
    Family("channels", _FLANGED, _TAPERED, _flanged(shapes.channel, 1), _i_plates, _is_flanged),
    Family("tees", _FLANGED, _TAPERED, _flanged(shapes.tee, 2), _tee_plates, _is_flanged),
    Family("angles", _WALLED, _ROLLED, _angle, lambda h, b, t: _tee_plates(h, b, t, t), _is_walled),
    Family("double angles", _WALLED, (*_ROLLED, "gap"), _double_angle,
           lambda h, b, t: _tee_plates(h, 2 * b, 2 * t, t), _is_walled),
    Family("rectangular hollows", _WALLED, ("wall", "r", "toe"), _hollow,
           lambda h, b, t: _i_plates(h, b, 2 * t, t), _is_walled),
    Family("tubes", ("d", "t"), ("wall",),
           lambda s: shapes.circular_hollow(d=s["d"], t=s["t"] * s["wall"]),
           lambda d, t: _i_plates(d, d, 2 * t, t), lambda d, t: _is_walled(d, d, t), _ROUND),
    Family("welded boxes", _FLANGED, (), _box,
           lambda h, b, tw, tf: _i_plates(h, b, 2 * tw, tf), _is_flanged),
    Family("lipped channels", ("h", "b", "c", "t"), ("r",), _lipped,
           lambda h, b, c, t: [(b, t), (2 * t, c - t), (t, h - 2 * c), (2 * t, c - t), (b, t)],
           lambda h, b, c, t: _is_walled(h, b, t) & (c > 2 * t) & (2 * c < h) & (c < 0.6 * b)),
    Family("I-sections with unequal flanges", ("h", "b", "b2", "tw", "tf2", "tf"), ("r",), _uneven,
           lambda h, b, b2, tw, tf2, tf: [(b, tf), (tw, h - tf - tf2), (b2, tf2)],
           lambda h, b, b2, tw, tf2, tf: _is_flanged(h, b, tw, tf) & _is_flanged(h, b2, tw, tf2)),
    Family("rectangles", ("h", "b"), (), lambda s: shapes.plate(s["b"], s["h"]),
           lambda h, b: [(b, h)], lambda h, b: h > 0),
    Family("round bars", ("d",), (), lambda s: shapes.round_bar(s["d"]),
           lambda d: [(d, d)], lambda d: d > 0, _ROUND),
)
# fmt: on


def properties(family: Family, sizes: Sizes) -> Array:
    """In the order of QUANTITIES. NaN for those that symmetry makes idle, or for no such shape."""
    return _properties(family.build, tuple(sizes.items()))


@lru_cache(maxsize=16384)
def _properties(build: Callable[[Sizes], Section], sizes: tuple[tuple[str, float], ...]) -> Array:
    try:
        section = build(dict(sizes))
        x, y = analyse(section, "x"), analyse(section, "y")
        values = [x.area]
        for each in x, y:
            moduli = each.elastic_modulus_top, each.elastic_modulus_bottom
            values += [each.second_moment, min(moduli), each.plastic_modulus]
            values.append(math.sqrt(each.second_moment / each.area))
            levels = [v for at in (each.centroid, each.plastic_axis) for v in (at, each.depth - at)]
            values += [math.nan] * 6 if math.isclose(*moduli) else [*moduli, *levels]
    except (BauerError, ValueError, ZeroDivisionError):
        return np.full(len(QUANTITIES), np.nan)
    skew = second_moments(section.parts)[2] if build is _angle else math.nan
    mean = (x.second_moment + y.second_moment) / 2
    principal = mean + np.array([1, -1]) * math.hypot(x.second_moment - mean, skew)
    return np.array([*values, *principal, *np.sqrt(principal / x.area)])
