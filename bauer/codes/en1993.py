"""EN 1993-1-1:2005: Table 5.2, with kσ from Table 4.2 of EN 1993-1-5; and clause 6.2.5."""

from collections.abc import Sequence
from typing import Any

from bauer.codes.classes import Bending, Classed, Code, Keep, Stress, epsilon_of, moment_by_class
from bauer.codes.frame import ROUND, Element, Frame
from bauer.terms import most, sqrt, when


def _limits(
    element: Element, stress: Stress, _: Frame, bending: Bending
) -> tuple[str, Any, Sequence[Any]]:
    """Table 5.2."""
    epsilon = epsilon_of(element, bending, 235)
    if element.role == ROUND:
        return "d/t", element.full / element.t, [k * epsilon**2 for k in (50, 70, 90)]
    if element.is_level:
        factors: Sequence[Any] = (9, 10, 14) if element.is_outstand else (33, 38, 42)
    else:
        factors = _outstand(stress) if element.is_outstand else _internal(stress.alpha, stress.psi)
    return "c/t", element.flat / element.t, [k * epsilon for k in factors]


def _internal(alpha: Any, psi: Any) -> list[Any]:
    """Table 5.2: an internal part in bending and compression."""
    # Rounding must not move a symmetric web off α = 0.5 and ψ = −1. Each `most` guards the branch
    # that is not taken, which is worked out too.
    plastic = [
        when(alpha > 0.500001, over / most(13 * alpha - 1, 1), under / alpha)
        for over, under in ((396, 36), (456, 41.5))
    ]
    gentle, steep = 42 / most(0.67 + 0.33 * psi, 0.3), 62 * (1 - psi) * sqrt(most(-psi, 0))
    return [*plastic, when(psi > -0.999999, gentle, steep)]


def _outstand(stress: Stress) -> list[Any]:
    """Table 5.2: an outstand in bending and compression. kσ is from Table 4.2 of EN 1993-1-5."""
    if stress.is_at_the_tip:
        share, psi = stress.alpha, most(stress.psi, -3)
        k_sigma = 0.57 - 0.21 * psi + 0.07 * psi**2
    else:
        share, psi = stress.alpha**1.5, most(stress.psi, -1)
        k_sigma = when(psi > 0, 0.578 / (most(psi, 0) + 0.34), 1.7 - 5 * psi + 17.1 * psi**2)
    return [9 / share, 10 / share, 21 * sqrt(k_sigma)]


def _resistance(
    _: Frame, bending: Bending, __: Sequence[Classed], rank: Any, keep: Keep
) -> tuple[Any, Any]:
    return moment_by_class(bending, rank, keep, "MRk", "Wpl·fy, or Wel·fy in class 3 (6.2.5)")


CODE = Code(
    name="en1993",
    title="EN 1993-1-1:2005",
    table="Table 5.2",
    classes=("1", "2", "3", "4"),
    plastic=2,
    factor=("gamma_m0", 1.0),
    limits=_limits,
    resistance=_resistance,
    is_unconfirmed=lambda element, _: element.is_outstand and not element.is_level,
)
