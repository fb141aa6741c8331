"""Rectangles that stand for tapers and arcs, in a sheet that knows only rectangles.

A curved band becomes two rectangles that meet at its centroid, with its own area and first moment.
So Z is exact wherever the axis lies between bands, and only I needs the bands to be split further.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

from bauer.engine.result import Result
from bauer.section.bands import Band, Curved, Rectangle

EQUIVALENCE = {"area": 1e-8, "plastic_modulus": 2e-4, "second_moment": 5e-4}  # allowed
_I_ERROR, _Z_ERROR = 2e-4, 5e-5  # sought: of I in all, and of Z if an edit moves the axis
_ENOUGH_ROWS = 36  # past this, bands are split only for the sake of I
_THINNEST = 1e-6  # of the depth


def equivalent_rectangles(
    bands: Sequence[Band], axes: Sequence[float], exact: Result
) -> list[Rectangle]:
    """`axes` are the depths of the whole section's plastic axes, below the first band's top."""
    thin, rows = _THINNEST * exact.depth, list(bands)
    for depth in axes:
        rows = list(_split_at(rows, depth, thin))
    stuck: list[Band] = []  # those that cannot be split
    while curved := [band for band in rows if isinstance(band, Curved) and band not in stuck]:
        if sum(map(_inertia_error, curved)) > _I_ERROR * exact.second_moment:
            worst = max(curved, key=_inertia_error)
        else:
            worst = max(curved, key=_modulus_error)
            is_full = sum(len(_rectangles(band)) for band in rows) >= _ENOUGH_ROWS
            if is_full or _modulus_error(worst) < _Z_ERROR * exact.plastic_modulus:
                break
        halves = _split(worst, worst.height / 2) if worst.height > thin else [worst]
        if len(halves) == 1:
            stuck.append(worst)
        at = rows.index(worst)
        rows[at : at + 1] = halves
    return [rectangle for band in rows for rectangle in _rectangles(band)]


def not_equivalent(rows: Result, exact: Result) -> list[str]:
    """The results in which the rectangles differ from the section by more than is allowed."""
    return [
        name
        for name, allowed in EQUIVALENCE.items()
        if not math.isclose(getattr(rows, name), getattr(exact, name), rel_tol=allowed)
    ]


def _split_at(bands: Sequence[Band], depth: float, thin: float) -> Iterator[Band]:
    tops = accumulate((band.height for band in bands), initial=0.0)
    for band, top in zip(bands, tops, strict=False):
        cut = depth - top
        yield from _split(band, cut) if thin < cut < band.height - thin else [band]


def _split(band: Band, cut: float) -> list[Band]:
    """The band stays whole if an oversized toe radius would give a half a negative area."""
    halves = band.split(cut) if isinstance(band, Curved) else ()
    is_sound = all(h.width * band.width > 0 and 0 < h.centre < h.height for h in halves)
    return list(halves) if halves and is_sound else [band]


def _rectangles(band: Band) -> list[Rectangle]:
    if isinstance(band, Rectangle):
        return [band]
    upper, lower = band.centre, band.height - band.centre
    if min(upper, lower) <= 0:
        return [Rectangle(band.width, band.height, band.name)]
    return [
        Rectangle(band.width * b / h, h, band.name) for b, h in ((lower, upper), (upper, lower))
    ]


def _inertia_error(band: Curved) -> float:
    area = band.width * band.height
    return abs(area * band.centre * (band.height - band.centre) / 3 - band.own_moment)


def _modulus_error(band: Curved) -> float:
    """With the axis at the band's centroid, where the two rectangles are furthest from it."""
    return abs(
        band.width * band.centre * (band.height - band.centre) - band.modulus_about(band.centre)
    )
