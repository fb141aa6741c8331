"""ANSI/AISC 360-22: Table B4.1b, and the yielding and local buckling of F2 to F11."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from bauer.codes.classes import Bending, Classed, Code, Keep, Stress
from bauer.codes.frame import COVER, FLANGE, LEG, ROUND, STEM, WALL, WEB, Element, Frame
from bauer.quantities import MOMENT, NUMBER
from bauer.terms import least, most, sqrt, when, written

_YOUNGS_MODULUS = {"mm": 200_000, "in": 29_000}
_Step = tuple[str, Any]  # a limit state, with its clause; and its moment
_Clauses = Callable[[Frame, Bending, Sequence[Classed], Keep], Iterator[_Step]]


def _limits(
    element: Element, stress: Stress, frame: Frame, bending: Bending
) -> tuple[str, Any, Sequence[Any]]:
    """Table B4.1b, by its cases."""
    stiffness = _YOUNGS_MODULUS[bending.units] / element.fy
    if element.role == ROUND:  # 20
        return "D/t", element.full / element.t, (0.07 * stiffness, 0.31 * stiffness)
    symbol = "d/t" if element.role == STEM else "b/t"
    width = element.full if element.is_outstand else element.flat
    is_welded = element.source == "plate"
    factors: Sequence[Any]
    if element.is_outstand and is_welded and frame.family == "I" and frame.is_upright:  # 11
        kc = most(0.35, least(0.76, 4 / sqrt(frame.web.flat / frame.web.t)))
        factors = 0.38, 0.95 * sqrt(kc / _residual_share(bending))
    elif element.role == FLANGE:  # 10 and 13
        factors = 0.38, 1.0
    elif element.role == LEG:  # 12
        factors = 0.54, 0.91
    elif element.role == STEM:  # 14
        factors = 0.84, 1.52
    elif element.is_level and element.role == WALL and is_welded:  # 21
        factors = 1.12, 1.49
    elif element.is_level:  # 17 and 18
        factors = 1.12, 1.40
    elif element.role != WEB:  # 19
        symbol, factors = "h/t", (2.42, 5.70)
    else:  # 15, or 16 if the flanges differ
        hc, hp = (
            2 * most(axis - stress.near, 1e-6 * width)
            for axis in (bending.centroid, bending.plastic_axis)
        )
        shape = bending.plastic_moment / bending.yield_moment
        uneven = least(5.70, hc / hp / (0.54 * shape - 0.09) ** 2)
        is_even = abs(bending.centroid - bending.plastic_axis) <= 1e-6 * bending.depth
        symbol, width, factors = "hc/tw", hc, (when(is_even, 3.76, uneven), 5.70)
    return symbol, width / element.t, [k * sqrt(stiffness) for k in factors]


def composite_web(frame: Frame, fy: Any, units: str) -> Any:
    """h/tw, over the most that I3.2a allows for the plastic moment of a composite beam."""
    return frame.web.flat / frame.web.t / (3.76 * sqrt(_YOUNGS_MODULUS[units] / fy))


def _residual_share(bending: Bending) -> Any:
    """FL over Fy, by F4-6."""
    return most(0.5, least(0.7, bending.centroid / (bending.depth - bending.centroid)))


def _reach(each: Classed) -> Any:
    """How far an element lies from compact towards slender: 0 to 1."""
    compact, slender = each.limits
    share = (each.ratio - compact) / most(slender - compact, 1e-9)
    return when(each.is_compressed, most(0, least(1, share)), 0)


def _resistance(
    frame: Frame, bending: Bending, classed: Sequence[Classed], rank: Any, keep: Keep
) -> tuple[Any, Any] | str:
    clauses = _CLAUSES.get((frame.family, frame.is_upright)) or _CLAUSES.get((frame.family, None))
    if bending.has_grades or not clauses:
        which = " of mixed grades" if bending.has_grades else ""
        return f"Chapter F has no clause for such a section{which}"
    steps = clauses(frame, bending, classed, keep)
    moments = [keep(f"M{n}", label, MOMENT, m) for n, (label, m) in enumerate(steps, 1)]
    nominal = keep("Mn", "The least of those", MOMENT, least(*moments))
    return nominal, _is_in_scope(frame, bending, classed, rank)


def _is_in_scope(frame: Frame, bending: Bending, classed: Sequence[Classed], rank: Any) -> Any:
    """Conditions are multiplied, because `and` cannot be written into a sheet's formula."""
    is_given = rank <= 2
    # No clause reduces the moment for these, so they must be compact.
    strict = [
        each.rank
        for each in classed
        if each.element.role == COVER or "channel" in each.element.source
    ]
    if strict and frame.is_upright:
        is_given = is_given * (most(*strict) <= 1)
    if frame.family == "I" and frame.is_upright:
        is_given = is_given * (abs(_compressed_share(frame, bending) - 0.5) <= 0.4)  # F13.2
    if frame.family == "box":  # F7 and its limit on the web are for an axis at mid-depth
        apart = most(
            *(abs(y - bending.depth / 2) for y in (bending.centroid, bending.plastic_axis))
        )
        is_given = is_given * (apart <= 1e-6 * bending.depth)
    return is_given


def _compressed_share(frame: Frame, bending: Bending) -> Any:
    """Iyc over Iy."""
    middle = written(bending.depth) / 2
    upper = sum(own for depth, own in frame.flanges if written(bending.level(depth)) < middle)
    return upper / sum(own for _, own in frame.flanges)


def _first_yield(bending: Bending) -> tuple[Any, Any]:
    """Myc and Myt: the moments at first yield in compression, and in tension."""
    stiffness = bending.fy * bending.second_moment
    return stiffness / bending.centroid, stiffness / (bending.depth - bending.centroid)


def _capped(bending: Bending, cap: float) -> Any:
    """Mp, but at most so many times My."""
    return least(bending.plastic_moment, cap * bending.yield_moment)


def _with_role(classed: Sequence[Classed], role: str) -> Iterator[Classed]:
    return (each for each in classed if each.element.role == role)


def _i_major(
    frame: Frame, bending: Bending, classed: Sequence[Classed], keep: Keep
) -> Iterator[_Step]:
    """F4 comes to F2 and F3 where the section is doubly symmetric and its web is compact."""
    compression, tension = _first_yield(bending)
    plastic = _capped(bending, 1.6)
    web = next(each for each in classed if each.element.role == WEB and not each.element.is_level)
    reach = keep("fw", "The web, from compact to slender", NUMBER, _reach(web))
    share = keep("Iyc/Iy", "Share of Iy in compression", NUMBER, _compressed_share(frame, bending))
    upper, lower = (  # Rpc·Myc and Rpt·Myt
        when(share > 0.23, least(plastic, plastic - (plastic - my) * reach), least(my, plastic))
        for my in (compression, tension)
    )
    upper = keep("Mc", "Rpc·Myc (F4-9, F4-10)", MOMENT, upper)
    yield "Yielding (F2.1, F4.1)", upper
    flange = most(*map(_reach, _with_role(classed, FLANGE)))
    flange = keep("ff", "The flange, from compact to slender", NUMBER, flange)
    buckled = upper - (upper - _residual_share(bending) * compression) * flange
    yield "Flange local buckling (F3.2, F4.3)", buckled
    yield "Tension flange yielding (F4.4)", when(tension < compression, lower, upper)


def _channel_major(_: Frame, bending: Bending, __: Sequence[Classed], ___: Keep) -> Iterator[_Step]:
    yield "Yielding (F2.1)", bending.plastic_moment


def _minor(_: Frame, bending: Bending, classed: Sequence[Classed], __: Keep) -> Iterator[_Step]:
    plastic = _capped(bending, 1.6)
    yield "Yielding, at most 1.6·My (F6.1)", plastic
    reach = most(*map(_reach, _with_role(classed, FLANGE)))
    yield "Flange local buckling (F6.2)", plastic - (plastic - 0.7 * bending.yield_moment) * reach


def _box(_: Frame, bending: Bending, classed: Sequence[Classed], __: Keep) -> Iterator[_Step]:
    plastic, reach = bending.plastic_moment, most(*map(_reach, classed))
    yield "Yielding (F7.1)", plastic
    yield "Local buckling (F7.2, F7.3)", plastic - (plastic - bending.yield_moment) * reach


def _tube(_: Frame, bending: Bending, classed: Sequence[Classed], __: Keep) -> Iterator[_Step]:
    yield "Yielding (F8.1)", bending.plastic_moment
    share = 1 + 0.021 * _YOUNGS_MODULUS[bending.units] / bending.fy / classed[0].ratio
    buckled = when(classed[0].rank > 1, share * bending.yield_moment, bending.plastic_moment)
    yield "Local buckling (F8.2)", buckled


def _tee(frame: Frame, bending: Bending, classed: Sequence[Classed], _: Keep) -> Iterator[_Step]:
    """F9 also serves a pair of angles."""
    stem = next(each for each in classed if not each.element.is_level).element
    is_stem_compressed = written(bending.level(stem.tip)) < written(bending.level(stem.root))
    compression, _tension = _first_yield(bending)
    if is_stem_compressed:
        cap = 1.0 if frame.family == "tee" else 1.5
        plastic = cap * bending.yield_moment
        yield f"Yielding, stem in compression: {cap:g}·My (F9.1)", plastic
    else:
        plastic = _capped(bending, 1.6)
        yield "Yielding, at most 1.6·My (F9.1)", plastic
    for each in _with_role(classed, FLANGE):
        yield "Flange local buckling (F9.3)", plastic - (plastic - 0.7 * compression) * _reach(each)
    for each in _with_role(classed, STEM):
        share = 1.43 - 0.515 * each.ratio * sqrt(bending.fy / _YOUNGS_MODULUS[bending.units])
        is_buckled = (each.rank > 1) * is_stem_compressed
        yield "Stem local buckling (F9.4)", when(is_buckled, share * bending.yield_moment, plastic)
    yield from _legs(bending, classed, plastic)


def _angle(_: Frame, bending: Bending, classed: Sequence[Classed], __: Keep) -> Iterator[_Step]:
    plastic = _capped(bending, 1.5)
    yield "Yielding: 1.5·My (F10.1)", plastic
    yield from _legs(bending, classed, plastic)


def _legs(bending: Bending, classed: Sequence[Classed], plastic: Any) -> Iterator[_Step]:
    compression, _ = _first_yield(bending)
    for each in _with_role(classed, LEG):
        share = 2.43 - 1.72 * each.ratio * sqrt(bending.fy / _YOUNGS_MODULUS[bending.units])
        is_buckled = (each.rank > 1) * (bending.level(each.element.tip) < bending.centroid)
        yield "Leg local buckling (F10.3)", when(is_buckled, share * compression, plastic)


def _bar(frame: Frame, bending: Bending, _: Sequence[Classed], __: Keep) -> Iterator[_Step]:
    cap = 1.5 if frame.family == "bar" else 1.6
    yield f"Yielding, at most {cap}·My (F11.1)", _capped(bending, cap)


# By family, and by whether its web lies across the axis. None is either way.
_CLAUSES: dict[tuple[str, bool | None], _Clauses] = {
    ("I", True): _i_major,  # F2 to F4
    ("channel", True): _channel_major,  # F2
    ("channels", True): _channel_major,
    ("I", False): _minor,  # F6
    ("channel", False): _minor,
    ("box", None): _box,  # F7
    ("tube", None): _tube,  # F8
    ("tee", True): _tee,  # F9
    ("angles", True): _tee,
    ("angle", None): _angle,  # F10
    ("bar", None): _bar,  # F11
    ("round bar", None): _bar,
}
CODE = Code(
    name="aisc360",
    title="AISC 360-22",
    table="Table B4.1b",
    classes=("compact", "noncompact", "slender"),
    plastic=1,
    factor=("phi", 0.9),
    limits=_limits,
    resistance=_resistance,
)
