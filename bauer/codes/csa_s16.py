"""CSA S16:19: Table 2, and clauses 11.1 and 13.5."""

from collections.abc import Sequence
from typing import Any

from bauer.codes.classes import Bending, Classed, Code, Keep, Stress, moment_by_class
from bauer.codes.frame import ROUND, STEM, Element, Frame
from bauer.terms import most, sqrt


def _is_in_bending(outstand: Element, frame: Frame) -> bool:
    """The stem of a tee, or the flange of an I about its minor axis."""
    return outstand.role == STEM or (frame.family == "I" and not frame.is_upright)


def _is_unconfirmed(element: Element, frame: Frame) -> bool:
    if element.is_outstand:
        return _is_in_bending(element, frame)
    return element.is_level and not element.source.endswith("hollow")


def _limits(
    element: Element, stress: Stress, frame: Frame, bending: Bending
) -> tuple[str, Any, Sequence[Any]]:
    """Table 2."""
    fy = element.fy * bending.megapascals
    if element.role == ROUND:
        return "D/t", element.full / element.t, [k / fy for k in (13_000, 18_000, 66_000)]
    is_hollow = element.source == "rectangular_hollow"
    symbol, width = "b/t", element.full - 4 * element.t if is_hollow else element.clear
    if element.is_outstand:
        factors, width = (145, 170, 340 if _is_in_bending(element, frame) else 200), element.full
    elif element.is_level:
        factors = (420 if is_hollow else 525, 525, 670)
    else:
        # The table is for an axis at mid-depth. Below that, h is twice the compressed depth.
        share = most(0.5, stress.alpha, 1 / most(1 - stress.psi, 1))
        symbol, factors, width = "h/w", (1100, 1700, 1900), 2 * share * width
    return symbol, width / element.t, [k / sqrt(fy) for k in factors]


def _resistance(
    _: Frame, bending: Bending, __: Sequence[Classed], rank: Any, keep: Keep
) -> tuple[Any, Any]:
    return moment_by_class(bending, rank, keep, "Mn", "Z·Fy, or S·Fy in class 3 (13.5)")


CODE = Code(
    name="csa-s16",
    title="CSA S16:19",
    table="Table 2",
    classes=("1", "2", "3", "4"),
    plastic=2,
    factor=("phi", 0.9),
    limits=_limits,
    resistance=_resistance,
    is_unconfirmed=_is_unconfirmed,
    best_rank=lambda frame: 1 if frame.is_symmetric else 3,  # 11.1.2 and 11.1.3
)
