"""The plastic and elastic properties of a section about one axis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import fsum
from typing import TYPE_CHECKING, Any, NamedTuple

from bauer.engine.table import Row, bauer_table
from bauer.errors import SectionError
from bauer.section.bands import Band, Curved
from bauer.section.section import Section
from bauer.section.sizes import positive
from bauer.section.skew import product_of_inertia
from bauer.units import SYSTEMS, readable

if TYPE_CHECKING:
    import pandas as pd


class Quantity(NamedTuple):
    name: str  # the same in Python, JSON and the workbook's named cells
    label: str
    symbol: str
    power: int | None  # of length; none for a moment

    def label_about(self, axis: str) -> str:
        if axis == "x":
            return self.label
        turned = self.label.replace("top", "left").replace("bottom", "right")
        return turned.replace("Depth", "Overall width")


QUANTITIES = (
    Quantity("area", "Area", "A", 2),
    Quantity("depth", "Depth", "D", 1),
    Quantity("plastic_axis", "Plastic axis, from the top", "Ỹ", 1),
    Quantity("plastic_modulus", "Plastic modulus", "Z", 3),
    Quantity("centroid", "Centroid, from the top", "ȳ", 1),
    Quantity("second_moment", "Second moment of area", "I", 4),
    Quantity("elastic_modulus_top", "Elastic modulus, top", "S", 3),
    Quantity("elastic_modulus_bottom", "Elastic modulus, bottom", "S", 3),
    Quantity("shape_factor", "Shape factor", "Z/S", 0),
    Quantity("yield_moment", "Yield moment", "My", None),
    Quantity("plastic_moment", "Plastic moment", "Mp", None),
)

_SKEW = 1e-7  # of I: a smaller product of inertia is rounding
RESTRAINED = (
    "x and y are not principal axes of this section. The results assume that it is restrained to"
    " bend about the one axis."
)
MOMENT_SCOPE = (
    "My and Mp carry no resistance factor, and assume a compact, laterally restrained section."
    " Buckling, shear and welds are not checked."
)


@dataclass(frozen=True, slots=True)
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

    @property
    def table(self) -> "pd.DataFrame":
        """Bauer's table, a row per rectangle. NaN marks a value that a row does not have."""
        import pandas as pd

        return pd.DataFrame(self.rows, columns=Row._fields, dtype=float).astype({"n": int})

    def to_dict(self) -> dict[str, Any]:
        """What `bauer calc --json` prints."""
        system = SYSTEMS[self.units]
        values = {name: getattr(self, name) for name in ("fy", *(q.name for q in QUANTITIES))}
        return {
            "axis": self.axis,
            "units": {
                "length": system.length,
                "force": system.force,
                "stress": system.stress,
                "moment": system.moment,
            },
            **{name: value for name, value in values.items() if value is not None},
            "table": [row._asdict() for row in self.rows],
            "notes": list(self.notes),
        }


def analyse(section: Section, axis: str = "x", *, fy: float | None = None) -> Result:
    """Find the properties about `axis`: "x" is horizontal as the section is drawn.

    `fy`, in MPa or ksi to match the section, adds the moments. It takes the place of a yield
    strength that came with the section from a file.
    """
    if not isinstance(section, Section):
        raise SectionError(
            f"expected a section, such as bauer.stack([(125, 8), (6, 100)]), not {section!r}"
        )
    bands = section.rows(axis)
    rows, area, plastic_axis, modulus, gap = bauer_table(bands)
    steel = [row for row in rows if row.area]
    depth = steel[-1].height_above + steel[-1].height
    centroid = fsum([row.area * row.centroid for row in steel]) / area
    second_moment = fsum(
        [bands[r.n - 1].own_moment + r.area * (r.centroid - centroid) ** 2 for r in steel]
    )
    if not 0 < centroid < depth:
        raise SectionError("the sizes differ too much in magnitude to be worked with together")
    top, bottom = second_moment / centroid, second_moment / (depth - centroid)
    fy = section.fy if fy is None else yield_strength(fy)

    notes = list(section.notes)
    if section.parts:
        notes += _notes_on_parts(section, bands, second_moment)
    if axis == "y" and not section.parts and not section.only_axis:
        notes.append(
            "About y, the rectangles are taken as centred on one vertical line."
            " The rows are vertical strips, from left to right."
        )
    elif axis == "y":
        notes.append("The rows are vertical strips for bending about y, from left to right.")
    if gap:
        notes.append(
            f"The plastic axis may lie anywhere in a gap of {readable(gap)} {section.units};"
            " its middle is given."
        )
    if rows[0].height_above or rows[-1].height_above + rows[-1].height > depth:
        notes.append("A gap outside the steel is not part of the section, nor of its depth.")
    if fy:
        notes += _moment_notes(fy, section.units)

    return Result(
        axis=axis,
        units=section.units,
        fy=fy,
        area=area,
        depth=depth,
        plastic_axis=plastic_axis,
        plastic_modulus=modulus,
        centroid=centroid,
        second_moment=second_moment,
        elastic_modulus_top=top,
        elastic_modulus_bottom=bottom,
        shape_factor=modulus / min(top, bottom),
        yield_moment=fy * min(top, bottom) if fy else None,
        plastic_moment=fy * modulus if fy else None,
        notes=tuple(notes),
        rows=rows,
    )


def yield_strength(value: object) -> float:
    return positive(value, "yield strength fy")


def _notes_on_parts(section: Section, bands: Sequence[Band], second_moment: float) -> Iterator[str]:
    if any(isinstance(band, Curved) for band in bands):
        yield "In a row with a taper or an arc, b is the mean width. The properties are exact."
    if abs(product_of_inertia(section.parts)) > _SKEW * second_moment:
        yield RESTRAINED


def _moment_notes(fy: float, units: str) -> list[str]:
    system = SYSTEMS[units]
    lowest, highest = system.steel_strengths
    if lowest <= fy <= highest:
        return [MOMENT_SCOPE]
    return [f"fy = {fy:g} {system.stress} is unusual for steel: check its units.", MOMENT_SCOPE]
