"""A rolled shape as formulas of its sizes: its pieces, the faces that others rest on, its outline.

Everything is in the shape's own frame, as `bauer.shapes` draws it.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from bauer.section.bands import Side, moments_of
from bauer.terms import Number, Term, asin, cos, least, most, radians, sin, sqrt, tan, term

Keep = Callable[[str, Term], Term]  # gives a step a cell of its own, under a label
Pattern = Sequence[tuple[float, float, float]]  # from, to and width, in a piece of size 1
Spot = tuple[Number, Number]

_SPANDREL_AREA, _SPANDREL_CENTRE = 1 - math.pi / 4, (10 - 3 * math.pi) / (12 - 3 * math.pi)
_RING_LEVELS = (0, 0.35, 0.6, 0.78, 0.91, 1)  # of the inner radius
_CAP_LEVELS = (0.33, 0.67)  # of the wall beyond it
_ARC_STEPS = 4
_LIFT = 0.3  # of a fillet's run up the taper; this share best keeps Z about levels within it


def _piece(start: float, end: float, slope: float = 0, arcs: float = 0) -> Side:
    """A width of 1, less a slope or less the arc of a unit circle."""
    return start, end, 1, slope, arcs, 1, 1, "", ""


def _pattern(piece: Side, *cuts: float) -> Pattern:
    """Strips with the piece's area and centroid, and as nearly as may be its Z about any level."""
    spans = list(pairwise((0.0, *cuts, 1.0)))

    def moment(of: Side, level: float) -> float:
        area, first, _ = moments_of([of], 0, level, 0)
        return level * area - first

    # Least squares at 40 levels, with the area and the first moment as Lagrange's constraints.
    pieces = [*(_piece(*span) for span in spans), piece]
    fitted = np.array([[moment(each, n / 40) for each in pieces] for n in range(40)])
    exact = np.array([moments_of([each], 0, 1, 0)[:2] for each in pieces]).T
    system = np.block([[fitted[:, :-1].T @ fitted, exact[:, :-1].T], [exact, np.zeros((2, 2))]])
    widths = np.linalg.solve(np.delete(system, len(spans), 1), system[:, len(spans)])
    return [(*span, round(float(width), 11)) for span, width in zip(spans, widths, strict=False)]


_SPANDREL = _piece(0, 1, arcs=-1)
_WHOLE, _TRIANGLE = (
    ((0, 1, 1),),
    _pattern(_piece(0, 1, slope=-1), *(n / 12 for n in range(1, 12, 2))),
)
_FILLET, _CORNER = _pattern(_SPANDREL, 0.1, 0.3, 0.6), _pattern(_SPANDREL, 0.06, 0.2, 0.4, 0.7)
_TOE = ((0, 2 * _SPANDREL_CENTRE, _SPANDREL_AREA / 2 / _SPANDREL_CENTRE),)


class Strip(NamedTuple):
    name: str
    low: Term
    high: Term
    width: Term  # negative where steel is taken away


class Body(NamedTuple):
    """A rectangle by which the sheet sees what touches the shape, and what runs into it."""

    edges: tuple[Term, Term, Term, Term]  # left, lower, right, upper
    is_touched: bool = True  # or else it only keeps others out of a fillet
    is_steel: bool = True


@dataclass
class LiveShape:
    # Cut at levels of x, and of y. Where pieces share a level, the last one names the row.
    strips: tuple[list[Strip], list[Strip]] = field(default_factory=lambda: ([], []))
    bodies: list[Body] = field(default_factory=list)
    loops: list[list[Spot]] = field(default_factory=list)
    margins: list[Term] = field(default_factory=list)  # negative if the sizes do not fit together

    def strips_about(self, axis: str) -> list[Strip]:
        return self.strips[1 if axis == "x" else 0]

    def add(
        self,
        name: str,
        corner: Spot,
        ways: tuple[int, int],
        extents: Spot,
        pattern: Pattern = _WHOLE,
        widths: Spot | None = None,
    ) -> None:
        """A piece that runs these ways from its corner, and is widest there."""
        for k, width in enumerate(widths or extents[::-1]):
            for start, end, share in pattern:
                low, high = (
                    term(corner[k]) + (ways[k] * (f * term(extents[k])) if f else 0)
                    for f in (start, end)[:: ways[k]]
                )
                self.strips[k].append(Strip(name, low, high, share * term(width)))

    def add_body(self, corner: Spot, ways: tuple[int, int], extents: Spot, solid: bool) -> None:
        (left, right), (lower, upper) = (
            (term(corner[k]), term(corner[k]) + ways[k] * extents[k])[:: ways[k]] for k in (0, 1)
        )
        self.bodies.append(Body((left, lower, right, upper), solid, solid))


def live_shape(kind: str, sizes: Mapping[str, Term], keep: Keep) -> LiveShape:
    shape = LiveShape()
    KINDS[kind](shape, kind, sizes, keep)
    return shape


def _arc(centre: Spot, r: Term, ways: tuple[int, int], sweep: Number = math.pi / 2) -> list[Spot]:
    """From the horizontal radius towards the vertical one."""
    angles = (sweep * (n / _ARC_STEPS) for n in range(_ARC_STEPS + 1))
    return [(centre[0] + ways[0] * r * cos(a), centre[1] + ways[1] * r * sin(a)) for a in angles]


class _Spandrel(NamedTuple):
    """Pramod and Patagundi's spandrel, as a square one stretched to its area and centroid.

    Lengths are shares of the radius, and pairs are across and up.
    """

    half_angle: Term
    long: list[Term]
    wide: list[Term]
    lift: Term  # a root fillet also runs up the taper, so it starts higher and is deeper
    deep: Term


def _spandrel(flange_angle: Term, keep: Keep) -> _Spandrel:
    a = keep("Half the angle of each arc", radians(180 - flange_angle) / 2)
    area = keep("Spandrel's area, over r²", tan(a) - a)
    reach = (sin(a) * cos(a) + 2 * tan(a) - 3 * a) / (3 * (sin(a) - a * cos(a)))
    reach = keep("Its centroid from the apex, over r", reach)
    long = [keep("Its length, over r", reach * f(a) / _SPANDREL_CENTRE) for f in (cos, sin)]
    wide = [keep("Its width, over r", area / _SPANDREL_AREA / each) for each in long]
    lift = keep("Fillet's lift, over r", _LIFT * tan(a) * cos(2 * a))
    deep = keep("Its depth, over r", long[1] + lift / _SPANDREL_CENTRE)
    return _Spandrel(a, long, wide, lift, deep)


def _flanged(shape: LiveShape, kind: str, sizes: Mapping[str, Term], keep: Keep) -> None:
    """An I-section, a channel or a tee. `up` picks a flange, and `way` one of its outstands."""
    h, b, tw, r, toe = (sizes[key] for key in ("h", "b", "tw", "r", "r_toe"))
    a, long, wide, lift, deep = _spandrel(sizes["flange_angle"], keep)
    back = -b / 2 if kind == "channel" else -tw / 2
    shape.add("web", (back, -h / 2), (1, 1), (tw, h))
    faces: dict[int, Term] = {}  # the inner face of each flange, at its tip
    # The outline's right and left halves, each from the top down.
    halves: dict[int, list[Spot]] = {1: [], -1: [(back, h / 2)]} if kind == "channel" else {}
    taken = term(0)  # of the depth, by flanges and fillets
    for up in (1,) if kind == "tee" else (1, -1):
        width, tf = b, sizes["tf"]
        if up < 0:
            width, tf = sizes.get("b_bottom", width), sizes.get("tf_bottom", tf)
        length = keep("Outstand", (width - tw) / (1 if kind == "channel" else 2))
        rise = keep("Half the taper", length / 2 * tan(radians(sizes["flange_angle"] - 90)))
        tip = keep("Thickness at the tip", tf - rise)
        faces[up], root = up * (h / 2 - tip), up * (h / 2 - tf - rise)
        taken += tf + rise + r * tan(a)
        shape.margins += [
            length,
            tip - 1e-6 * tf,
            tip - toe * (tan(a) - 0.5),
            length - (r + toe) * tan(a) * sin(2 * a),
        ]
        left = back if kind == "channel" else -width / 2
        shape.add_body((left, up * h / 2), (1, -up), (width, tip), solid=True)
        for way in (1,) if kind == "channel" else (1, -1):
            web = back + tw if kind == "channel" else way * tw / 2
            end, ways = way * width / 2, (way, -up)
            shape.add("flange", (web, up * h / 2), ways, (length, tip))
            shape.add("flange taper", (web, faces[up]), ways, (length, 2 * rise), _TRIANGLE)
            extents, widths = (r * long[0], r * deep), (r * wide[0], r * wide[1] * long[1] / deep)
            shape.add("root fillet", (web, root + up * r * lift), ways, extents, _FILLET, widths)
            # An oversized toe is squeezed into the tip's thickness.
            squeeze = most(1, toe * long[1] * _TOE[0][1] / tip)
            extents = toe * long[0], toe * long[1] / squeeze
            widths = -toe * wide[0], -toe * wide[1] * squeeze
            shape.add("toe", (end, faces[up]), (-way, up), extents, _TOE, widths)
            shape.add_body((web, faces[up]), ways, (r, r), solid=False)
            drawn = [
                *_arc((web + way * r, root - up * r * tan(a)), r, (-way, up), 2 * a),
                *_arc((end - way * toe, faces[up] + up * toe * tan(a)), toe, ways, 2 * a)[::-1],
                (end, up * h / 2),
            ]
            clipped: list[Spot] = [(x, up * least(h / 2, up * y)) for x, y in drawn]
            halves.setdefault(way, []).extend(clipped[::-up])
    foot = faces.get(-1, -h / 2)
    shape.add_body((back, foot), (1, 1), (tw, faces[1] - foot), solid=True)
    shape.margins += [h - taken, sizes["flange_angle"] - 90, 135 - sizes["flange_angle"]]
    if kind == "tee":
        for way in (1, -1):
            halves[way].append((way * tw / 2, -h / 2))
    elif kind == "channel":
        halves[-1].append((back, -h / 2))
    shape.loops.append(halves[1] + halves[-1][::-1])


def _angle(shape: LiveShape, _: str, sizes: Mapping[str, Term], keep: Keep) -> None:
    h, b, t, r, toe = (sizes[key] for key in ("h", "b", "t", "r", "r_toe"))
    x, y = keep("Inner face", t - b / 2), keep("Inner face", t - h / 2)
    for name, corner, extents in (
        ("upright leg", (-b / 2, -h / 2), (t, h)),
        ("flat leg", (x, -h / 2), (b - t, t)),
    ):
        shape.add(name, corner, (1, 1), extents)
        shape.add_body(corner, (1, 1), extents, solid=True)
    shape.add("root fillet", (x, y), (1, 1), (r, r), _CORNER)
    shape.add_body((x, y), (1, 1), (r, r), solid=False)
    for corner in ((b / 2, y), (x, h / 2)):
        shape.add("toe", corner, (-1, -1), (toe, toe), _FILLET, (-toe, -toe))
    shape.margins += [least(h, b) - t - r - toe, t - toe]
    shape.loops.append(
        [
            (-b / 2, h / 2),
            (-b / 2, -h / 2),
            (b / 2, -h / 2),
            *_arc((b / 2 - toe, y - toe), toe, (1, 1)),
            *_arc((x + r, y + r), r, (-1, -1))[::-1],
            *_arc((x - toe, h / 2 - toe), toe, (1, 1)),
        ]
    )


def _rectangular_hollow(shape: LiveShape, _: str, sizes: Mapping[str, Term], keep: Keep) -> None:
    h, b, t, r, inner = (sizes[key] for key in ("h", "b", "t", "r", "r_inner"))
    x, y = keep("Inner face", b / 2 - t), keep("Inner face", h / 2 - t)
    for way in (1, -1):
        for name, corner, ways, extents in (
            ("side walls", (way * x, -y), (way, 1), (t, 2 * y)),
            ("top or bottom wall", (-b / 2, way * y), (1, way), (b, t)),
        ):
            shape.add(name, corner, ways, extents)
            shape.add_body(corner, ways, extents, solid=True)
    for u, v in product((1, -1), repeat=2):
        shape.add("corners", (u * b / 2, v * h / 2), (-u, -v), (r, r), _CORNER, (-r, -r))
        shape.add("corners", (u * x, v * y), (-u, -v), (inner, inner), _FILLET)
    shape.margins += [least(x, y) - most(inner, 1e-6 * t), least(h, b) / 2 - r]
    shape.margins += [t * math.sqrt(2) - (r - inner) * (math.sqrt(2) - 1)]
    shape.loops += [_ring(b / 2 - r, h / 2 - r, r), _ring(x - inner, y - inner, inner)]


def _ring(x: Number, y: Number, r: Term) -> list[Spot]:
    quadrants = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return [spot for u, v in quadrants for spot in _arc((u * x, v * y), r, (u, v))[:: u * v]]


def _circular_hollow(shape: LiveShape, _: str, sizes: Mapping[str, Term], keep: Keep) -> None:
    outer = keep("Outer radius", sizes["d"] / 2)
    inner = keep("Inner radius", outer - sizes["t"])

    def disc(radius: Term, level: Term) -> tuple[Term, Term]:
        """Its area up to this level and its first moment, but for a constant."""
        y = least(level, radius)
        half = sqrt(radius**2 - y**2)
        return y * half + radius**2 * asin(y / radius), -2 * half**3 / 3

    def bands() -> Iterator[tuple[Term, Term, Term]]:
        caps = (inner + f * sizes["t"] for f in _CAP_LEVELS)
        for level in (*(inner * f for f in _RING_LEVELS), *caps, outer):
            kept = keep("Level", level)
            (a, q), (void_a, void_q) = disc(outer, kept), disc(inner, kept)
            yield kept, keep("Area up to it", a - void_a), keep("Its first moment", q - void_q)

    for (low, a0, q0), (high, a1, q1) in pairwise(bands()):
        middle = keep("Centroid of the band", (q1 - q0) / (a1 - a0))
        mean, ratio = (a1 - a0) / (high - low), (high - middle) / (middle - low)
        for start, end, width in ((low, middle, mean * ratio), (middle, high, mean / ratio)):
            for strips in shape.strips:
                strips += Strip("wall", start, end, width), Strip("wall", -end, -start, width)
    shape.bodies.append(Body((-outer, -outer, outer, outer), is_steel=False))
    shape.margins.append(inner - 1e-6 * outer)
    turns = [n * math.pi / 18 for n in range(36)]
    shape.loops += [[(r * math.cos(a), r * math.sin(a)) for a in turns] for r in (outer, inner)]


KINDS: dict[str, Callable[[LiveShape, str, Mapping[str, Term], Keep], None]] = {
    **dict.fromkeys(("i_section", "channel", "tee"), _flanged),
    "angle": _angle,
    "rectangular_hollow": _rectangular_hollow,
    "circular_hollow": _circular_hollow,
}
