"""The two systems of units, and numbers as they are printed."""

import math
from dataclasses import dataclass

from bauer.errors import SectionError

MILLIMETRES_IN = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


@dataclass(frozen=True)
class UnitSystem:
    length: str
    force: str
    stress: str
    megapascals: float  # in one unit of stress
    steel_strengths: tuple[float, float]  # outside this range, fy is likely in other units

    @property
    def moment(self) -> str:
        return f"{self.force}·{self.length}"

    def power(self, exponent: int) -> str:
        return ("", self.length, f"{self.length}²", f"{self.length}³", f"{self.length}⁴")[exponent]


SYSTEMS = {
    "mm": UnitSystem("mm", "N", "MPa", 1.0, (140, 2000)),
    "in": UnitSystem("in", "kip", "ksi", 4448.2216152605 / 25.4**2, (20, 200)),
}


def unit_system(units: str) -> UnitSystem:
    if not isinstance(units, str) or units not in SYSTEMS:
        raise SectionError(f"units must be 'mm' or 'in', not {units!r}")
    return SYSTEMS[units]


def in_words(units: str) -> str:
    return "inches" if units == "in" else units


def convert_length(value: float, source: str, target: str) -> float:
    if source == target:
        return value
    # Fifteen digits, so that 3/4 in is 19.05 mm and not 19.049999999999997.
    return float(f"{value * MILLIMETRES_IN[source] / MILLIMETRES_IN[target]:.15g}")


def _decimals(value: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(abs(value))))


def rounded_down(value: float, digits: int = 5) -> float:
    """To the digits that `readable` shows, so that a limit still holds when it is typed back."""
    scale = 10.0 ** _decimals(value or 1, digits)
    return math.floor(value * scale * (1 + 1e-13)) / scale


def readable(value: float, digits: int = 5) -> str:
    """At least `digits` significant digits, with thousands separated and no trailing zeros."""
    if not 1e-5 < abs(value) < 1e16:
        return f"{value + 0.0:.{digits}g}"
    decimals = _decimals(value, digits)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
