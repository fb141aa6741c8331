"""Sections from their dimensions, with true arcs.

h is the overall height and b the overall width. Each shape has the middle of its outline at the
origin. `units` is "mm" or "in".
"""

import math
from collections.abc import Iterable

from bauer.errors import SectionError
from bauer.section import parts
from bauer.section.bent import bent_strip
from bauer.section.boundary import area_of
from bauer.section.flanges import Outstand, reflected, trimmed, with_webs
from bauer.section.outline import TOUCHING, Corner, Loop, Point, backward, circle, rounded
from bauer.section.parts import Part, centred
from bauer.section.section import Section, of_parts
from bauer.sizes import coordinate, positive, size
from bauer.units import readable

__all__ = [
    "angle",
    "channel",
    "circular_hollow",
    "hat",
    "i_section",
    "lipped_channel",
    "plate",
    "polygon",
    "rectangular_hollow",
    "round_bar",
    "tee",
    "welded_box",
    "zed",
]


def plate(b: float, h: float, *, units: str = "mm") -> Section:
    """A rectangle, b wide and h high."""
    b, h = _lengths(b=b, h=h)
    return Section(units=units, parts=(parts.plate(b, h),))


def i_section(
    *,
    h: float,
    b: float,
    tf: float,
    tw: float,
    r: float = 0,
    r_toe: float = 0,
    flange_angle: float = 90,
    b_bottom: float | None = None,
    tf_bottom: float | None = None,
    units: str = "mm",
) -> Section:
    """r is the root radius. `flange_angle`, in degrees, lies between the web and the flange's
    inner face: 98 for an ISMB. A tapered flange's tf is measured midway along its outstand.
    """
    h, b, tf, tw = _lengths(h=h, b=b, tf=tf, tw=tw)
    b_bottom, tf_bottom = _lengths(
        b_bottom=b if b_bottom is None else b_bottom,
        tf_bottom=tf if tf_bottom is None else tf_bottom,
    )
    _at_most("tw", tw, "the flange width", min(b, b_bottom))
    top = _outstand((b - tw) / 2, tf, r, r_toe, flange_angle)
    is_even = (b_bottom, tf_bottom) == (b, tf)
    bottom = top if is_even else _outstand((b_bottom - tw) / 2, tf_bottom, r, r_toe, flange_angle)
    _fit_on_web(h, top, bottom)
    upper = top.corners(tw / 2, h / 2)
    lower = upper if is_even else bottom.corners(tw / 2, h / 2)
    corners = upper + reflected(upper, -1, 1) + reflected(lower, -1, -1) + reflected(lower, 1, -1)
    given = _given(h, b, tw, top)
    given |= {} if is_even else {"b_bottom": b_bottom, "tf_bottom": tf_bottom}
    return _flanged(f"I {h:g}x{b:g}", "i_section", given, corners, units)


def channel(
    *,
    h: float,
    b: float,
    tf: float,
    tw: float,
    r: float = 0,
    r_toe: float = 0,
    flange_angle: float = 90,
    units: str = "mm",
) -> Section:
    """With its web on the left. The dimensions are as for `i_section`."""
    h, b, tf, tw = _lengths(h=h, b=b, tf=tf, tw=tw)
    _at_most("tw", tw, "b", b)
    flange = _outstand(b - tw, tf, r, r_toe, flange_angle)
    _fit_on_web(h, flange, flange)
    upper = [*flange.corners(tw - b / 2, h / 2), Corner(-b / 2, h / 2)]
    corners = upper + reflected(upper, 1, -1)
    return _flanged(f"channel {h:g}x{b:g}", "channel", _given(h, b, tw, flange), corners, units)


def tee(
    *,
    h: float,
    b: float,
    tf: float,
    tw: float,
    r: float = 0,
    r_toe: float = 0,
    flange_angle: float = 90,
    units: str = "mm",
) -> Section:
    """With its flange on top. The dimensions are as for `i_section`."""
    h, b, tf, tw = _lengths(h=h, b=b, tf=tf, tw=tw)
    _at_most("tw", tw, "b", b)
    flange = _outstand((b - tw) / 2, tf, r, r_toe, flange_angle)
    _fit_on_web(h, flange)
    right = [Corner(tw / 2, -h / 2), *flange.corners(tw / 2, h / 2)]
    corners = right + reflected(right, -1, 1)
    return _flanged(f"tee {h:g}x{b:g}", "tee", _given(h, b, tw, flange), corners, units)


def angle(
    *, h: float, b: float, t: float, r: float = 0, r_toe: float = 0, units: str = "mm"
) -> Section:
    """With its heel at the bottom left, as the letter L. r is the root radius."""
    h, b, t = _lengths(h=h, b=b, t=t)
    r, r_toe = size(r, "radius r"), size(r_toe, "radius r_toe")
    _at_most("t + r + r_toe", t + r + r_toe, "the shorter leg", min(h, b))
    _at_most("r_toe", r_toe, "t", t)
    x, y = -b / 2, -h / 2
    corners = [
        Corner(x, y),
        Corner(-x, y),
        Corner(-x, y + t, r_toe, "toes"),
        Corner(x + t, y + t, r, "root fillet"),
        Corner(x + t, -y, r_toe, "toes"),
        Corner(x, -y),
    ]
    given = {"h": h, "b": b, "t": t, "r": r, "r_toe": r_toe}
    return _shape(f"angle {h:g}x{b:g}x{t:g}", "angle", given, (rounded(corners),), units)


def rectangular_hollow(
    *, h: float, b: float, t: float, r: float = 0, r_inner: float | None = None, units: str = "mm"
) -> Section:
    """r is the outer corner radius. The inner one is r − t unless it is given."""
    h, b, t = _lengths(h=h, b=b, t=t)
    r = size(r, "radius r")
    r_inner = max(0.0, r - t) if r_inner is None else size(r_inner, "radius r_inner")
    if 2 * t >= min(h, b):
        raise SectionError(f"walls of t = {t:g} leave no hollow in h = {h:g} by b = {b:g}")
    _at_most("r", r, "half the shorter side", min(h, b) / 2)
    _at_most("r_inner", r_inner, "half the hollow's shorter side", min(h, b) / 2 - t)
    if (r - r_inner) * (2**0.5 - 1) >= t * 2**0.5:
        raise SectionError(f"r = {r:g} and r_inner = {r_inner:g} leave no wall at the corners")

    def ring(x: float, y: float, radius: float) -> Loop:
        return rounded(
            [
                Corner(x * u, y * v, radius, "corners")
                for u, v in ((1, 1), (-1, 1), (-1, -1), (1, -1))
            ]
        )

    loops = ring(b / 2, h / 2, r), backward(ring(b / 2 - t, h / 2 - t, r_inner))
    given = {"h": h, "b": b, "t": t, "r": r, "r_inner": r_inner}
    return _shape(f"hollow {h:g}x{b:g}x{t:g}", "rectangular_hollow", given, loops, units)


def circular_hollow(*, d: float, t: float, units: str = "mm") -> Section:
    """d is the outside diameter."""
    d, t = _lengths(d=d, t=t)
    if 2 * t >= d:
        raise SectionError(f"a wall of t = {t:g} leaves no hollow in d = {d:g}")
    loops = circle(d), backward(circle(d - 2 * t))
    return _shape(f"tube {d:g}x{t:g}", "circular_hollow", {"d": d, "t": t}, loops, units)


def round_bar(d: float, *, units: str = "mm") -> Section:
    """Also serves as a round hole."""
    [d] = _lengths(d=d)
    return _shape(f"round {d:g}", "round_bar", {"d": d}, (circle(d),), units)


def welded_box(
    *, h: float, b: float, tf: float, tw: float, overhang: float = 0, units: str = "mm"
) -> Section:
    """Two webs between two flanges, which reach `overhang` beyond them on each side."""
    h, b, tf, tw = _lengths(h=h, b=b, tf=tf, tw=tw)
    x, y = (b - tw) / 2 - size(overhang, "overhang"), (h - tf) / 2
    if 2 * tf >= h or 2 * x <= tw:
        raise SectionError(f"tf = {tf:g} and tw = {tw:g} leave no hollow in h = {h:g} by b = {b:g}")
    plates = (
        parts.plate(b, tf, "top flange").moved(0, y, is_attached=True),
        *(parts.plate(tw, h - 2 * tf, "web").moved(side, 0, is_attached=True) for side in (-x, x)),
        parts.plate(b, tf, "bottom flange").moved(0, -y, is_attached=True),
    )
    return Section(units=units, parts=plates)


def lipped_channel(
    *, h: float, b: float, t: float, lip: float = 0, r: float = 0, units: str = "mm"
) -> Section:
    """Cold-formed, with its web on the left. Sizes are overall, and r is inside the bends."""
    given = _cold_formed(h, b, t, lip, r)
    x, y = (b - t) / 2, (h - t) / 2
    half = [(-x, y), *([(x, y), (x, h / 2 - lip)] if lip else [(b / 2, y)])]
    if 2 * lip >= h:
        raise SectionError(f"lips of {lip:g} meet in h = {h:g}")
    return _bent("lipped_channel", given, [(u, -v) for u, v in half[::-1]] + half, units)


def zed(
    *,
    h: float,
    b: float,
    t: float,
    lip: float = 0,
    r: float = 0,
    lip_angle: float = 90,
    b_bottom: float | None = None,
    units: str = "mm",
) -> Section:
    """Cold-formed, with its top flange to the right. b is a flange's width with the web.

    `lip_angle` is how far a lip is bent from its flange. Both are measured to the outer corner.
    """
    given = _cold_formed(h, b, t, lip, r) | {"lip_angle": size(lip_angle, "lip_angle")}
    if not 0 < lip_angle <= 90:
        raise SectionError(f"lip_angle = {lip_angle:g} must be more than 0, and 90 at most")
    if b_bottom is not None:
        [given["b_bottom"]] = _lengths(b_bottom=b_bottom)
    turn, y = math.radians(lip_angle), (h - t) / 2
    inset = t / 2 * math.tan(turn / 2) if lip else 0.0

    def half(width: float) -> list[Point]:
        x, length = width - t / 2 - inset, lip - inset
        tip = x + length * math.cos(turn), y - length * math.sin(turn)
        return [(0, y), (x, y), tip] if lip else [(0, y), (x, y)]

    lower = [(-u, -v) for u, v in half(given.get("b_bottom", b))[::-1]]
    return _bent("zed", given, lower + half(b), units)


def hat(*, h: float, b: float, t: float, lip: float, r: float = 0, units: str = "mm") -> Section:
    """Cold-formed, with its crown of width b on top. Each brim is `lip` wide, with the web."""
    given = _cold_formed(h, b, t, positive(lip, "dimension lip"), r)
    x, y = (b - t) / 2, (h - t) / 2
    half = [(x, y), (x, -y), (x - t / 2 + lip, -y)]
    return _bent("hat", given, [(-u, v) for u, v in half[::-1]] + half, units)


def polygon(points: Iterable[Iterable[float]], *, units: str = "mm") -> Section:
    """From its (x, y) corners, in order either way round. It stays where they put it."""
    try:
        given = [Corner(coordinate(x, "x"), coordinate(y, "y")) for x, y in points]
    except SectionError as error:
        raise SectionError(f"a point of the polygon: {error}") from None
    except (TypeError, ValueError):
        raise SectionError(f"expected a list of (x, y) points, not {points!r}") from None
    loop = rounded(given) if given else ()
    if len(loop) < 3:
        raise SectionError("a polygon needs three different points at least")
    bounds, area = parts.bounds_around([loop]), area_of(loop)
    outline = (loop if area > 0 else backward(loop),)
    section = of_parts([Part("polygon", outline, bounds, kind="polygon")], units)
    if abs(area) <= TOUCHING * bounds.width * bounds.height:
        raise SectionError("the polygon has no area")
    return section


def _lengths(**lengths: float) -> list[float]:
    return [positive(value, f"dimension {name}") for name, value in lengths.items()]


def _cold_formed(h: float, b: float, t: float, lip: float, r: float) -> dict[str, float]:
    h, b, t = _lengths(h=h, b=b, t=t)
    if 2 * t >= min(h, b) or 0 < size(lip, "dimension lip") <= t:
        raise SectionError(f"t = {t:g} is too thick for h = {h:g}, b = {b:g} and lip = {lip:g}")
    return {"h": h, "b": b, "t": t, "lip": lip, "r": size(r, "radius r")}


def _bent(kind: str, given: dict[str, float], path: list[Point], units: str) -> Section:
    loops = (bent_strip(path, given["t"], given["r"]),)
    bounds = parts.bounds_around(loops)
    name = "{} {h:g}x{b:g}x{t:g}".format(kind.replace("_", " "), **given)
    part = Part(name, loops, bounds, is_symmetric=kind != "zed", kind=kind, dimensions=given)
    return Section(units=units, parts=(part.moved(-bounds.centre[0], 0),))


def _at_most(name: str, value: float, limit_name: str, limit: float) -> None:
    if value > limit * (1 + TOUCHING):
        raise SectionError(f"{name} = {value:g} is more than {limit_name}, {readable(limit)}")


def _outstand(length: float, tf: float, r: float, r_toe: float, flange_angle: float) -> Outstand:
    radii = size(r, "radius r"), size(r_toe, "radius r_toe")
    outstand = Outstand(max(0.0, length), tf, *radii, size(flange_angle, "flange_angle"))
    outstand.check()
    return outstand


def _fit_on_web(h: float, *flanges: Outstand) -> None:
    needed = sum(flange.root_depth for flange in flanges)
    if needed > h * (1 + TOUCHING):
        raise SectionError(
            f"flanges of tf = {flanges[0].tf:g} with r = {flanges[0].r:g} take up"
            f" {readable(needed)}, which is more than h = {h:g}"
        )


def _given(h: float, b: float, tw: float, flange: Outstand) -> dict[str, float]:
    _, tf, r, r_toe, flange_angle = flange
    return dict(h=h, b=b, tf=tf, tw=tw, r=r, r_toe=r_toe, flange_angle=flange_angle)  # noqa: C408


def _flanged(
    name: str, kind: str, given: dict[str, float], corners: list[Corner], units: str
) -> Section:
    loop = rounded(with_webs(corners))
    sound = trimmed(loop, given["h"] / 2)
    part = Part(
        name,
        (sound,),
        centred(max(given["b"], given.get("b_bottom", 0)), given["h"]),
        is_symmetric=True,
        counted=() if sound is loop else (loop,),
        kind=kind,
        dimensions=given,
    )
    note = (
        "The toe radius is larger than the flange tip allows. As in the handbooks, its whole"
        " spandrel is deducted, and the depth and width stay nominal."
    )
    return Section(units=units, parts=(part,), notes=(note,) if part.counted else ())


def _shape(
    name: str, kind: str, given: dict[str, float], loops: tuple[Loop, ...], units: str
) -> Section:
    bounds = centred(*(given.get(key) or given["d"] for key in "bh"))
    part = Part(name, loops, bounds, is_symmetric=kind != "angle", kind=kind, dimensions=given)
    return Section(units=units, parts=(part,))
