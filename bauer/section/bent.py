"""The outline of a strip of one thickness, bent cold."""

import math
from collections.abc import Sequence
from itertools import pairwise

from bauer.errors import SectionError
from bauer.section.outline import TOUCHING, Corner, Loop, Point, rounded


def bent_strip(path: Sequence[Point], t: float, r: float) -> Loop:
    """`path` is the middle of the strip, with sharp corners. r is the inner radius of its bends."""
    headings = [math.atan2(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in pairwise(path)]
    turns = [0, *(math.remainder(b - a, math.tau) for a, b in pairwise(headings)), 0]
    taken = [(r + t / 2) * abs(math.tan(turn / 2)) for turn in turns]
    for ends, bends in zip(pairwise(path), pairwise(taken), strict=True):
        if sum(bends) > math.dist(*ends) * (1 + TOUCHING):
            raise SectionError(f"bends of r = {r:g} in t = {t:g} leave no flat between them")

    def face(side: int) -> list[Corner]:
        corners = []
        for (x, y), heading, turn in zip(path, (headings[0], *headings), turns, strict=True):
            reach, across = side * t / 2 / math.cos(turn / 2), heading + turn / 2
            radius = 0 if not turn else r if turn * side > 0 else r + t
            point = x - reach * math.sin(across), y + reach * math.cos(across)
            u, v = (float(f"{each:.13g}") for each in point)  # so that flat faces stay flat
            corners.append(Corner(u, v, radius, "bends"))
        return corners

    return rounded(face(-1) + face(1)[::-1])
