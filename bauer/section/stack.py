"""A section as a stack of full-width rectangles."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from bauer.errors import SectionError
from bauer.units import unit_system

# Within these, a fourth power neither overflows nor vanishes.
SMALLEST_SIZE, LARGEST_SIZE = 1e-30, 1e30


class Rectangle(NamedTuple):
    width: float
    height: float
    name: str = ""


@dataclass(frozen=True, slots=True)
class Section:
    """A cross-section. Get one from `bauer.stack` or `bauer.read_section`."""

    rectangles: tuple[Rectangle, ...]
    units: str = "mm"
    fy: float | None = None
    # A workbook about y holds strips, which no longer say how the section behaves about x.
    axis: str = "x"
    source: Path | None = None

    def __post_init__(self) -> None:
        unit_system(self.units)
        for width, height, _ in self.rectangles:
            if width and height:
                return
        place = f"{self.source}: " if self.source else ""
        if not self.rectangles:
            raise SectionError(f"{place}there are no rectangles")
        width, height, _ = self.rectangles[0]
        others = ", and no other rectangle has any" if len(self.rectangles) > 1 else ""
        raise SectionError(
            f"{place}the section has no area: rectangle 1 is {width:g} x {height:g}{others}"
        )

    def rows(self, axis: str) -> tuple[Rectangle, ...]:
        """Bauer's rectangles for bending about `axis`: from the top for x, from the left for y."""
        if axis == self.axis:
            return self.rectangles
        if axis == "y":
            return _strips(self.rectangles)
        if axis == "x":
            raise SectionError(
                f"{self.source} holds strips for bending about y, which do not give the"
                " properties about x. Start again from the plates"
            )
        raise SectionError(f"axis must be 'x' or 'y', not {axis!r}")


def stack(rectangles: Iterable[Iterable[float]], *, units: str = "mm") -> Section:
    """Build a section from (width, height) pairs, top to bottom, in "mm" or "in".

    A zero width is a gap, and a zero height is an absent plate.
    """
    if isinstance(rectangles, str) or not isinstance(rectangles, Iterable):
        raise SectionError(f"expected a list of (width, height) pairs, not {rectangles!r}")
    checked = []
    for n, pair in enumerate(rectangles, 1):
        try:
            width, height = pair
        except (TypeError, ValueError):
            raise SectionError(f"rectangle {n}: expected (width, height), not {pair!r}") from None
        try:
            checked.append(Rectangle(size(width, "width"), size(height, "height")))
        except SectionError as error:
            raise SectionError(f"rectangle {n}: {error}") from None
    return Section(tuple(checked), units)


def size(value: Any, what: str) -> float:
    """`value` as a float, if it can be a size."""
    if type(value) in (float, int) and SMALLEST_SIZE <= value <= LARGEST_SIZE:
        return float(value)
    if value is None:
        raise SectionError(f"the {what} is missing")
    try:
        number = math.nan if isinstance(value, str | bytes | bool) else float(value)
    except OverflowError:
        number = math.inf
    except (TypeError, ValueError):
        number = math.nan
    if math.isnan(number):
        raise SectionError(f"the {what} is {value!r}, which is not a number")
    if number < 0:
        raise SectionError(f"the {what} is {number:g}, and cannot be negative")
    if number and not SMALLEST_SIZE <= number <= LARGEST_SIZE:
        raise SectionError(
            f"the {what} is {number:g}, outside the range {SMALLEST_SIZE:g} to {LARGEST_SIZE:g}"
        )
    return number + 0.0


def _strips(rectangles: tuple[Rectangle, ...]) -> tuple[Rectangle, ...]:
    """Cut rectangles centred on one vertical line into vertical strips, left to right."""
    heights: dict[float, float] = {}
    for width, height, _ in rectangles:
        if width and height:
            heights[width] = heights.get(width, 0.0) + height
    widths = sorted(heights, reverse=True)
    left, steel = [], 0.0
    for outer, inner in pairwise(widths):
        steel += heights[outer]
        left.append(Rectangle(steel, (outer - inner) / 2))
    return (*left, Rectangle(steel + heights[widths[-1]], widths[-1]), *reversed(left))
