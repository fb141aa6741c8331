"""A section as a DXF drawing, with true arcs."""

import math
from collections.abc import Sequence
from io import StringIO

from ezdxf.filemanagement import new

from bauer.engine.result import Result
from bauer.section.boundary import boundary
from bauer.section.parts import bounds_of
from bauer.section.section import Section
from bauer.section.slicing import cut_away

_UNITS, _RED = {"in": 1, "mm": 4}, 1


def as_dxf(section: Section, results: Sequence[Result]) -> bytes:
    """The outline on the layer STEEL, and each plastic axis on the layer AXES."""
    document = new("R2010", setup=["linetypes"], units=_UNITS[section.units])
    parts = section.placed()
    document.layers.add("STEEL")
    document.layers.add("AXES", color=_RED, linetype="CENTER")
    space = document.modelspace()
    for loop in boundary(parts):
        bulges = (
            math.tan(e.sweep / 4) * (-1 if e.is_clockwise else 1) if e.radius else 0 for e in loop
        )
        corners = [(edge.x0, edge.y0, bulge) for edge, bulge in zip(loop, bulges, strict=True)]
        space.add_lwpolyline(corners, "xyb", close=True, dxfattribs={"layer": "STEEL"})
    left, bottom, right, top = bounds_of(parts)
    for result in results:
        level = cut_away(parts, result._along) + result.plastic_axis
        if result._along == "x":
            ends = (left, top - level), (right, top - level)
        else:
            ends = (left + level, bottom), (left + level, top)
        space.add_line(*ends, dxfattribs={"layer": "AXES"})
    document.write(file := StringIO())
    return file.getvalue().encode()
