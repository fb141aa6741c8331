"""Equations 2 to 13 of Bauer's paper, under its own symbols."""

from collections.abc import Sequence
from itertools import accumulate
from math import fsum
from typing import NamedTuple

from bauer.section.stack import Rectangle

# Areas that differ by less than this share of the total are equal: the rest is rounding.
BALANCE_TOLERANCE = 1e-13


class Row(NamedTuple):
    n: int
    width: float  # b
    height: float  # h
    centroid: float  # y
    area: float  # A
    height_above: float  # Σh
    area_above: float  # ΣA
    axis_depth: float | None  # h̃; a gap has none unless it takes the axis
    plastic_axis: float  # Ỹ in the row that takes the axis, 0 in the others
    lever_arm: float | None  # d̃; none in the row that takes the axis
    plastic_modulus: float  # Z


class Table(NamedTuple):
    rows: tuple[Row, ...]
    area: float
    plastic_axis: float
    plastic_modulus: float
    gap: float  # the height of empty space in which the axis may lie anywhere


def bauer_table(rectangles: Sequence[Rectangle]) -> Table:
    areas = [b * h for b, h, _ in rectangles]  # Eq. 3
    total = fsum(areas)  # Eq. 4
    areas_above = list(accumulate(areas, initial=0.0))
    tops = _tops(rectangles, areas)
    m, gap = _axis_row(rectangles, areas_above, total)  # Eq. 7

    b_m, h_m, _ = rectangles[m]
    if b_m:
        # Eq. 6, with A/2 − ΣA written as one exact sum: heavy flanges then cancel cleanly.
        surplus = fsum([*areas[m:], *(-area for area in areas[:m])]) / 2
        h_tilde_m = min(surplus / b_m, h_m)
    else:
        h_tilde_m = h_m - gap / 2
    axis = tops[m] + h_tilde_m  # Eq. 8

    rows = []
    for i, (b, h, _) in enumerate(rectangles):
        y = tops[i] + h / 2  # Eq. 2
        given = (i + 1, b, h, y, areas[i], tops[i], areas_above[i])
        if i == m:
            z = b * h_tilde_m**2 / 2 + b * (h - h_tilde_m) ** 2 / 2  # Eq. 12
            rows.append(Row(*given, h_tilde_m, axis, None, z))
        else:
            h_tilde = (total / 2 - areas_above[i]) / b if b else None  # Eq. 6
            d_tilde = axis - y  # Eq. 11
            rows.append(Row(*given, h_tilde, 0.0, d_tilde, areas[i] * abs(d_tilde)))  # Eq. 10
    modulus = fsum([row.plastic_modulus for row in rows])  # Eq. 13
    return Table(tuple(rows), total, axis, modulus, gap)


def _tops(rectangles: Sequence[Rectangle], areas: list[float]) -> list[float]:
    """Σh, with the datum on the first steel: an empty row above it is not part of the section."""
    heights = [h for _, h, _ in rectangles]
    first = next(i for i, area in enumerate(areas) if area)
    above_datum = [-fsum(heights[i:first]) + 0.0 for i in range(first)]
    return [*above_datum, *accumulate(heights[first:], initial=0.0)]


def _axis_row(
    rectangles: Sequence[Rectangle], areas_above: list[float], total: float
) -> tuple[int, float]:
    """The index of the row that takes the axis, and the height of the gap at the axis.

    Equation 7 tests each row alone, so on a joint rounding can pass two rows or none.
    The last row to start short of half the area is always exactly one.
    """
    m, gap, slack = 0, 0.0, BALANCE_TOLERANCE * total
    for i, (b, h, _) in enumerate(rectangles):
        excess = areas_above[i] - total / 2
        if excess > slack:
            break
        if b and h and excess < -slack:
            m = i
        elif h and not b and excess >= -slack:
            m, gap = i, gap + h
    return m, gap
