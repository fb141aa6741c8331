"""The kinds of quantity, and the unit in which each is shown."""

from typing import NamedTuple

from bauer.units import readable


class Kind(NamedTuple):
    name: str
    force: int  # the powers of force and of length in it
    length: int
    shown: tuple[str, str] = ("", "")  # with mm, and with inches
    in_shown: tuple[float, float] = (1.0, 1.0)  # how many of the section's own units make one

    def unit(self, units: str) -> str:
        return self.shown[units == "in"]

    def divisor(self, units: str) -> float:
        return self.in_shown[units == "in"]

    def text(self, value: float, units: str) -> str:
        return f"{readable(value / self.divisor(units))} {self.unit(units)}".strip()


NUMBER = Kind("number", 0, 0)
LENGTH = Kind("length", 0, 1, ("mm", "in"))
SPAN = Kind("length", 0, 1, ("m", "ft"), (1000, 12))
AREA = Kind("area", 0, 2, ("mm²", "in²"))
MODULUS = Kind("modulus", 0, 3, ("mm³", "in³"))
INERTIA = Kind("second moment", 0, 4, ("mm⁴", "in⁴"))
WARPING = Kind("warping constant", 0, 6, ("mm⁶", "in⁶"))
MASS = Kind("mass per length", 0, 0, ("kg/m", "lb/ft"))
ANGLE = Kind("angle", 0, 0, ("degrees", "degrees"))
CURVATURE = Kind("curvature", 0, -1, ("1/m", "1/in"), (1e-3, 1))
FORCE = Kind("force", 1, 0, ("kN", "kip"), (1000, 1))
LINE_LOAD = Kind("load per length", 1, -1, ("kN/m", "kip/ft"), (1, 1 / 12))
STRESS = Kind("stress or load per area", 1, -2, ("MPa", "ksi"))
MOMENT = Kind("moment", 1, 1, ("kN·m", "kip·ft"), (1e6, 12))
