"""Equations 2 to 13 of Bauer's paper, under its own symbols."""

from collections.abc import Sequence
from itertools import accumulate
from math import fsum
from typing import NamedTuple

from bauer.section.bands import Band, Rectangle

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
    axis_depth: float | None  # h̃; a gap or a curved band has none unless it takes the axis
    plastic_axis: float  # Ỹ in the row that takes the axis, 0 in the others
    lever_arm: float | None  # d̃; none in the row that takes the axis
    plastic_modulus: float  # Z


class Table(NamedTuple):
    rows: tuple[Row, ...]
    area: float
    plastic_axis: float
    plastic_modulus: float
    gap: float  # the height of empty space in which the axis may lie anywhere


def bauer_table(bands: Sequence[Band]) -> Table:
    """A rectangle's `depth_for` and `modulus_about` are Equations 6 and 12."""
    areas = [band.width * band.height for band in bands]  # Eq. 3
    total = fsum(areas)  # Eq. 4
    areas_above = list(accumulate(areas, initial=0.0))
    tops = _tops(bands, areas)
    m, gap = _axis_row(bands, areas_above, total)  # Eq. 7

    if bands[m].width:
        # Eq. 6, with A/2 − ΣA written as one exact sum: heavy flanges then cancel cleanly.
        surplus = fsum([*areas[m:], *(-area for area in areas[:m])]) / 2
        h_tilde_m = bands[m].depth_for(surplus)
    else:
        h_tilde_m = bands[m].height - gap / 2
    axis = tops[m] + h_tilde_m  # Eq. 8

    rows = []
    for i, band in enumerate(bands):
        b, h, y = band.width, band.height, tops[i] + band.centre  # Eq. 2
        given = (i + 1, b, h, y, areas[i], tops[i], areas_above[i])
        if i == m:
            z = band.modulus_about(h_tilde_m)  # Eq. 12
            rows.append(Row(*given, h_tilde_m, axis, None, z))
        else:
            is_plate = b and type(band) is Rectangle
            h_tilde = (total / 2 - areas_above[i]) / b if is_plate else None  # Eq. 6
            d_tilde = axis - y  # Eq. 11
            rows.append(Row(*given, h_tilde, 0.0, d_tilde, areas[i] * abs(d_tilde)))  # Eq. 10
    modulus = fsum([row.plastic_modulus for row in rows])  # Eq. 13
    return Table(tuple(rows), total, axis, modulus, gap)


def _tops(bands: Sequence[Band], areas: list[float]) -> list[float]:
    """Σh, with the datum on the first steel: an empty row above it is not part of the section."""
    heights = [band.height for band in bands]
    first = next(i for i, area in enumerate(areas) if area)
    above_datum = [-fsum(heights[i:first]) + 0.0 for i in range(first)]
    return [*above_datum, *accumulate(heights[first:], initial=0.0)]


def _axis_row(bands: Sequence[Band], areas_above: list[float], total: float) -> tuple[int, float]:
    """The index of the row that takes the axis, and the height of the gap at the axis.

    Equation 7 tests each row alone, so on a joint rounding can pass two rows or none.
    The last row to start short of half the area is always exactly one.
    """
    m, gap, slack = 0, 0.0, BALANCE_TOLERANCE * total
    for i, band in enumerate(bands):
        b, h, excess = band.width, band.height, areas_above[i] - total / 2
        if excess > slack:
            break
        if b and h and excess < -slack:
            m = i
        elif h and not b and excess >= -slack:
            m, gap = i, gap + h
    return m, gap
