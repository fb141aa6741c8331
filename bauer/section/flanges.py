"""The outline of a flange's outstand, and the checks that its dimensions fit."""

import math
from itertools import pairwise
from typing import NamedTuple

from bauer.errors import SectionError
from bauer.section.outline import TOUCHING, Corner, Edge, Loop, half_chord
from bauer.units import readable


class Outstand(NamedTuple):
    """tf is measured midway along it, and the angle lies between the web and its inner face."""

    length: float
    tf: float
    r: float
    r_toe: float
    flange_angle: float

    @property
    def rise(self) -> float:
        return self.length / 2 * math.tan(math.radians(self.flange_angle - 90))

    @property
    def _tangent(self) -> float:
        """From a corner to the end of its arc, for a radius of 1."""
        return 1 / math.tan(math.radians(self.flange_angle / 2))

    @property
    def root_depth(self) -> float:
        """From the outer face to where the fillet meets the web."""
        return self.tf + self.rise + self.r * self._tangent

    def check(self) -> None:
        if not 90 <= self.flange_angle <= 135:
            raise SectionError(
                f"flange_angle = {self.flange_angle:g} must be from 90 (parallel) to 135 degrees"
            )
        if self.rise >= self.tf:
            raise SectionError(
                f"flange_angle = {self.flange_angle:g} tapers a flange of tf = {self.tf:g} to"
                " nothing before its tip"
            )
        room = math.hypot(self.length, 2 * self.rise) / self._tangent
        if self.r + self.r_toe > room * (1 + TOUCHING):
            raise SectionError(
                f"the radii r = {self.r:g} and r_toe = {self.r_toe:g} do not fit on an outstand of"
                f" {readable(self.length)}: together they may be {readable(room)} at most"
            )
        # Handbooks let a toe radius overrun the tip a little. Past this it would eat the flange.
        if self.r_toe * self._tangent > (self.tf - self.rise) + self.r_toe / 2:
            raise SectionError(
                f"r_toe = {self.r_toe:g} is far too large for a flange tip"
                f" {readable(self.tf - self.rise)} thick"
            )

    def corners(self, web_face: float, outer_face: float) -> list[Corner]:
        """Of an upper right flange, going anticlockwise from the web to the outer face."""
        tip, inner = web_face + self.length, "taper" if self.rise else ""
        if not self.length:
            return [Corner(tip, outer_face)]
        return [
            Corner(web_face, outer_face - self.tf - self.rise, self.r, "root fillets", inner),
            Corner(tip, outer_face - self.tf + self.rise, self.r_toe, "toes", "flange"),
            Corner(tip, outer_face),
        ]


def reflected(corners: list[Corner], x: int, y: int) -> list[Corner]:
    """The corners with their x and y multiplied by ±1, and still in anticlockwise order."""
    if x * y > 0:
        return [Corner(u * x, v * y, r, role, line) for u, v, r, role, line in corners]
    arriving = ["", *[corner.next_role for corner in corners]]
    mirrored = [
        Corner(c.x * x, c.y * y, c.radius, c.role, arriving[n]) for n, c in enumerate(corners)
    ]
    return mirrored[::-1]


def with_webs(corners: list[Corner]) -> list[Corner]:
    """Names every upright line that has no role yet."""
    return [
        Corner(*c[:4], "web") if not c.next_role and c.x == after.x else c
        for c, after in pairwise((*corners, corners[0]))
    ]


def trimmed(loop: Loop, half_depth: float) -> Loop:
    """The outline as it can be made: a toe arc that overruns the outer face stops at it."""
    limit = half_depth * (1 + TOUCHING)
    if max([abs(edge.y0) for edge in loop]) <= limit:
        return loop
    arcs_and_lines = []
    for edge in loop:
        if edge.radius:
            y0, y1 = (max(-half_depth, min(half_depth, y)) for y in (edge.y0, edge.y1))
            x0, x1 = (edge.cx + edge.side * half_chord(edge.radius, y - edge.cy) for y in (y0, y1))
            edge = edge._replace(x0=x0, y0=y0) if y0 != edge.y0 else edge
            arcs_and_lines.append(edge._replace(x1=x1, y1=y1) if y1 != edge.y1 else edge)
        elif (
            max(abs(edge.y0), abs(edge.y1)) <= limit
            and not abs(edge.y0) == abs(edge.y1) == half_depth
        ) or edge.y0 * edge.y1 < 0:
            arcs_and_lines.append(edge)
    closed: list[Edge] = []
    for edge, after in zip(arcs_and_lines, [*arcs_and_lines[1:], arcs_and_lines[0]], strict=True):
        is_open = edge[2:4] != after[:2]
        closed += [edge, Edge(*edge[2:4], *after[:2])] if is_open else [edge]
    return tuple(closed)
