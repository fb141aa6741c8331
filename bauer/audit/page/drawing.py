"""A section to scale, in the coordinates of an SVG picture."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bauer.audit.report import Figure, FoundSection
from bauer.units import readable

_ROOM = 150  # for the longer side


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Drawing(NamedTuple):
    """`known` bounds the parts of known shape, and `sizes` are its true width and height."""

    outlines: list[tuple[str, str]]  # each with its kind, in the order of painting
    whole: Box
    known: Box | None
    sizes: tuple[str, ...]


def drawing(section: FoundSection) -> Drawing | None:
    figures = [figure for figure in section.figures or _plates(section) if figure.points]
    numbers = (n for figure in figures for point in figure.points for n in point)
    if not figures or not all(map(math.isfinite, numbers)):
        return None
    whole = _box(figures)
    scale = _ROOM / (max(whole.width, whole.height) or 1)

    def on_paper(figure: Figure) -> Figure:
        top = whole.y + whole.height
        moved = (((x - whole.x) * scale, (top - y) * scale) for x, y in figure.points)
        return Figure(tuple((round(x, 2), round(y, 2)) for x, y in moved), figure.kind)

    def layer(figure: Figure) -> tuple[bool, float, bool]:
        """Larger parts go underneath, so that a hole shows in a plate, and a core in a hole."""
        box = _box([figure])
        return figure.kind == "lumped", -box.width * box.height, figure.kind != "hole"

    painted = sorted(dict.fromkeys(map(on_paper, figures)), key=layer)
    outlines = [(f.kind, " ".join(f"{x:g},{y:g}" for x, y in f.points)) for f in painted]
    if not (solids := [figure for figure in figures if figure.kind == "solid"]):
        return Drawing(outlines, _box(painted), None, ())
    true = _box(solids)
    sizes = tuple(f"{readable(n)} {section.units or ''}".strip() for n in (true.width, true.height))
    return Drawing(outlines, _box(painted), _box([f for f in painted if f.kind == "solid"]), sizes)


def _box(figures: Sequence[Figure]) -> Box:
    xs, ys = zip(*(point for figure in figures for point in figure.points), strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def _plates(section: FoundSection) -> Iterator[Figure]:
    upward = 1 if section.arrangement == "placed" else -1  # a stack runs down the page
    for plate in section.plates:
        x, y, half = plate.width / 2, upward * plate.level, plate.height / 2
        corners = ((-x, y - half), (x, y - half), (x, y + half), (-x, y + half))
        yield Figure(corners, "hole" if plate.width * plate.height < 0 else "solid")
