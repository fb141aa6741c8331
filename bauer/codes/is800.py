"""IS 800:2007: Table 2, and clause 8.2.1.2."""

from collections.abc import Sequence
from typing import Any

from bauer.codes.classes import Bending, Classed, Code, Keep, Stress, epsilon_of, moment_by_class
from bauer.codes.frame import LEG, ROUND, STEM, WALL, WEB, Element, Frame
from bauer.quantities import MOMENT
from bauer.terms import least, most

_ROLLED, _WELDED = (9.4, 10.5, 15.7), (8.4, 9.4, 13.6)
_REFERENCE_FY = 250  # MPa, in ε


def _limits(
    element: Element, stress: Stress, _: Frame, bending: Bending
) -> tuple[str, Any, Sequence[Any]]:
    """Table 2."""
    epsilon = epsilon_of(element, bending, _REFERENCE_FY)
    if element.role == ROUND:
        return "D/t", element.full / element.t, [k * epsilon**2 for k in (42, 52, 146)]
    symbol, width = "b/t", element.flat
    factors: Sequence[Any]
    if element.is_outstand and element.source == "plate":
        factors = _WELDED
    elif element.is_outstand:
        factors, width = (8.4, 9.4, 18.9) if element.role == STEM else _ROLLED, element.full
        symbol = "d/t" if element.role in (STEM, LEG) and not element.is_level else symbol
    elif element.is_level:
        factors = (29.3, 33.5, 42)
    elif element.role == WEB and element.source == "channel":
        symbol, factors = "d/t", (42, 42, 42)
    else:
        # Off mid-depth, the axis may leave the web a net compression. A net tension earns nothing.
        r1, r2 = most(2 * stress.alpha - 1, 0), most((1 + stress.psi) / 2, 0)
        symbol, factors = "d/t", (84 / (1 + r1), 105 / (1 + 1.5 * r1), 126 / (1 + 2 * r2))
    return symbol, width / element.t, [k * epsilon for k in factors]


def _resistance(
    _: Frame, bending: Bending, __: Sequence[Classed], rank: Any, keep: Keep
) -> tuple[Any, Any]:
    cap = 1.5 if bending.is_a_cantilever else 1.2
    moment, is_given = moment_by_class(bending, rank, keep, "Mb", "βb·Zp·fy (8.2.1.2)")
    capped = least(moment, cap * bending.yield_moment)
    return keep("Mn", f"At most {cap}·Ze·fy (8.2.1.2)", MOMENT, capped), is_given


def _cautions(frame: Frame, bending: Bending) -> list[str]:
    webs = (each for each in frame.elements if each.role in (WEB, WALL) and not each.is_level)
    if not any(web.flat / web.t > 67 * epsilon_of(web, bending, _REFERENCE_FY) for web in webs):
        return []
    return [
        "The web's d/t is over 67ε, so it may buckle in shear. 8.2.1.1 then limits the moment"
        " further, and bauer has not applied it."
    ]


CODE = Code(
    name="is800",
    title="IS 800:2007",
    table="Table 2",
    classes=("plastic", "compact", "semi-compact", "slender"),
    plastic=2,
    factor=("gamma_m0", 1.1),
    limits=_limits,
    resistance=_resistance,
    is_unconfirmed=lambda element, _: element.role == STEM and element.source != "plate",
    cautions=_cautions,
)
