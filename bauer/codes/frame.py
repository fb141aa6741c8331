"""A section as the flat elements that a code classifies.

Sizes may be numbers, arrays of them or a sheet's cells.
"""

from dataclasses import dataclass, field
from typing import Any

# An element's role. A flange, a stem and a leg have a free edge.
FLANGE, STEM, LEG = "flange", "stem", "leg"
WEB, WALL, COVER, ROUND = "web", "wall", "cover", "round"


@dataclass(frozen=True)
class Element:
    name: str
    role: str
    source: str  # the kind of part that it belongs to
    t: Any
    flat: Any  # its width between fillets or welds
    clear: Any  # its width between the faces of what holds it
    full: Any  # its width to the middle of a web that it crosses, or else overall
    root: Any  # the depth of its held edge
    tip: Any  # the depth of its other edge
    is_level: bool  # parallel to the axis, and so evenly stressed
    fy: Any

    @property
    def is_outstand(self) -> bool:
        return self.role in (FLANGE, STEM, LEG)


@dataclass
class Frame:
    elements: list[Element] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)  # the parts whose support is not known
    holds: list[Any] = field(default_factory=list)  # margins: if one changes sign, read it anew
    family: str = "other"
    is_upright: bool = True  # its web lies across the axis
    is_symmetric: bool = False  # about the plane of bending
    flanges: list[tuple[Any, Any]] = field(default_factory=list)  # depth, and own lateral I

    @property
    def web(self) -> Element:
        return next(each for each in self.elements if each.role == WEB and not each.is_level)
