"""What `analyse` returns, and the name, label and symbol of each quantity in it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from bauer.engine.table import Row
from bauer.quantities import (
    ANGLE,
    AREA,
    INERTIA,
    LENGTH,
    MASS,
    MODULUS,
    MOMENT,
    NUMBER,
    STRESS,
    WARPING,
    Kind,
)
from bauer.section.picture import html
from bauer.section.section import Section
from bauer.units import SYSTEMS, readable

if TYPE_CHECKING:
    import pandas as pd


class Quantity(NamedTuple):
    """Python, JSON, the terminal, schedules and sheets all read this one entry."""

    name: str
    label: str
    symbol: str
    kind: Kind
    formula: str = ""  # in symbols. Those that have one stand on the sheet
    equation: str = ""  # in Bauer's paper
    # If it follows from the others: for a result, for arrays of them, and for a sheet's cells.
    derived: Callable[[Any], Any] | None = None

    def label_about(self, axis: str) -> str:
        if axis != "y":
            return self.label
        turned = self.label.replace("top", "left").replace("bottom", "right")
        return turned.replace("Depth", "Overall width")


MASS_OF_UNIT_AREA = {"mm": 7850e-6, "in": 490 / 144}  # 7,850 kg/m³, and AISC's 490 lb/ft³
QUANTITIES = (
    Quantity("area", "Area", "A", AREA, "Σ b·h", "3, 4"),
    Quantity("depth", "Depth", "D", LENGTH, "Σ h"),
    Quantity(
        "plastic_axis",
        "Plastic axis, from the top",
        "Ỹ",
        LENGTH,
        formula="Σh + (A/2 − ΣA)/b, in the axis row",
        equation="6 to 9",
    ),
    Quantity(
        "plastic_modulus",
        "Plastic modulus",
        "Z",
        MODULUS,
        formula="Σ A·|Ỹ − y| + b·[h̃² + (h − h̃)²]/2",
        equation="10 to 13",
    ),
    Quantity("centroid", "Centroid, from the top", "ȳ", LENGTH, "Σ(A·y) / A"),
    Quantity("second_moment", "Second moment of area", "I", INERTIA, "Σ [b·h³/12 + A·(y − ȳ)²]"),
    Quantity("elastic_modulus_top", "Elastic modulus, top", "S", MODULUS, "I / ȳ"),
    Quantity("elastic_modulus_bottom", "Elastic modulus, bottom", "S", MODULUS, "I / (D − ȳ)"),
    Quantity("shape_factor", "Shape factor", "Z/S", NUMBER, "Z / the smaller S"),
    Quantity(
        "radius_of_gyration",
        "Radius of gyration",
        "r",
        LENGTH,
        formula="√(I / A)",
        derived=lambda its: (its.second_moment / its.area) ** 0.5,
    ),
    Quantity(
        "mass_per_length",
        "Mass per length",
        "m",
        MASS,
        formula="A · 7,850 kg/m³, or 490 lb/ft³",
        derived=lambda its: its.area * MASS_OF_UNIT_AREA[its.units],
    ),
    Quantity("principal_angle", "Major axis, anticlockwise from x", "α", ANGLE),
    Quantity("torsion_constant", "Torsion constant", "J", INERTIA),
    Quantity("warping_constant", "Warping constant", "Cw", WARPING),
    Quantity("shear_centre_x", "Shear centre, right of the centroid", "x0", LENGTH),
    Quantity("shear_centre_y", "Shear centre, above the centroid", "y0", LENGTH),
    Quantity("yield_moment", "Yield moment", "My", MOMENT, "fy · the smaller S"),
    Quantity("plastic_moment", "Plastic moment", "Mp", MOMENT, "fy · Z"),
)
ON_THE_SHEET = tuple(quantity for quantity in QUANTITIES if quantity.formula)
_DERIVED = {quantity.name: quantity.derived for quantity in QUANTITIES if quantity.derived}


@dataclass(frozen=True)
class Result:
    """Unrounded properties in mm, N and MPa, or in inches, kips and ksi.

    Positions run from the top edge. About y they run from the left edge, and "top" and "bottom"
    mean left and right. The moments are None without a yield strength.
    """

    axis: str
    units: str
    fy: float | None
    area: float
    depth: float
    plastic_axis: float
    plastic_modulus: float
    centroid: float
    second_moment: float
    elastic_modulus_top: float
    elastic_modulus_bottom: float
    shape_factor: float
    yield_moment: float | None
    plastic_moment: float | None
    notes: tuple[str, ...]
    rows: tuple[Row, ...] = field(repr=False)
    _section: Section = field(repr=False, compare=False)
    _angle: float | None = field(repr=False, compare=False)  # if the axis is neither x nor y
    torsion_constant: float | None = None
    warping_constant: float | None = None
    shear_centre_x: float | None = None
    shear_centre_y: float | None = None

    def __getattr__(self, name: str) -> float:
        if name not in _DERIVED:
            raise AttributeError(f"a result has no {name!r}")
        return float(_DERIVED[name](self))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_DERIVED]

    @property
    def principal_angle(self) -> float | None:
        return self._section.principal_angle

    @cached_property
    def _seen(self) -> Section:
        """The section as pictures and sheets show it: turned, so that the axis is horizontal."""
        return self._section if self._angle is None else self._section.rotated(-self._angle)

    @property
    def _along(self) -> str:
        """The axis of bending in `_seen`."""
        return "y" if self.axis == "y" else "x"

    @property
    def _about(self) -> str:
        """The axis, in words that may follow "about"."""
        if self._angle is None:
            return self.axis
        name = f"the {self.axis} axis, " if self.axis.isalpha() else "an axis "
        return f"{name}{readable(self._angle)}° from x"

    @property
    def table(self) -> "pd.DataFrame":
        """Bauer's table, a row per rectangle. NaN marks a value that a row does not have."""
        import pandas as pd

        return pd.DataFrame(self.rows, columns=Row._fields, dtype=float).astype({"n": int})

    def _lines(self, in_cm: bool = False) -> Iterator[tuple[str, str, str]]:
        """The label, the symbol and the amount with its unit, of each result that it has."""
        for quantity in QUANTITIES:
            kind, is_angle = quantity.kind, quantity.kind is ANGLE
            if (is_angle and not self._section.is_skew) or getattr(self, quantity.name) is None:
                continue
            if quantity.name == "yield_moment" and self.fy:
                yield "Yield strength", "fy", STRESS.text(self.fy, self.units)
            if in_cm and not kind.force and (kind.length > 1 or quantity.derived) and kind.length:
                kind = kind._replace(
                    shown=("c" + kind.shown[0][1:], ""), in_shown=(10**kind.length, 1)
                )
            amount = kind.text(getattr(self, quantity.name), self.units)
            is_by_force = quantity.name == "plastic_axis" and self.plastic_moment and not self.fy
            yield quantity.label_about(self.axis), "Ỹf" if is_by_force else quantity.symbol, amount

    def _repr_html_(self) -> str:
        title = f"{self._section.read_as}, about {self._about}"
        return html(title, self._lines(), self._section._repr_svg_() or "", self.notes)

    def to_dict(self) -> dict[str, Any]:
        """What `bauer calc --json` prints."""
        system = SYSTEMS[self.units]
        values = {name: getattr(self, name) for name in ("fy", *(q.name for q in QUANTITIES))}
        return {
            "axis": self.axis,
            "units": self.units,
            "unit_names": {
                "length": system.length,
                "force": system.force,
                "stress": system.stress,
                "moment": system.moment,
            },
            **{name: value for name, value in values.items() if value is not None},
            "table": [row._asdict() for row in self.rows],
            "notes": list(self.notes),
        }
