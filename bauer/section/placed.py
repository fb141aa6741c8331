"""Rectangles at given levels, cut into Bauer's full-width rows."""

from collections.abc import Iterable
from itertools import pairwise

from bauer.errors import SectionError
from bauer.section.bands import Rectangle

_SLIVER = 1e-11  # of the depth or the width: edges this close are one edge


def full_width_rows(
    plates: Iterable[tuple[float, float, float]],
) -> tuple[float, tuple[Rectangle, ...]]:
    """From (width, height, level of the top), the level of the first row and the rows.

    Plates at one level stand side by side, so their widths add. A negative width is a hole.
    """
    steps = sorted(step for b, h, top in plates if b and h for step in ((top, b), (top + h, -b)))
    if not steps:
        raise SectionError("the section has no area")
    thin = _SLIVER * (steps[-1][0] - steps[0][0])
    narrow = _SLIVER * max(abs(change) for _, change in steps)
    rows, width = [], 0.0
    for (level, change), (next_level, _) in pairwise(steps):
        width += change
        if next_level - level > thin:
            if width < -narrow:
                raise SectionError("a hole lies outside the steel")
            rows.append(Rectangle(width if width > narrow else 0.0, next_level - level))
    return steps[0][0], tuple(rows)
