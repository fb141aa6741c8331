"""The assumptions that go with a result, in words."""

import math
from collections.abc import Iterator, Sequence

from bauer.engine.table import Row
from bauer.section.bands import Band, Curved
from bauer.section.section import Section
from bauer.units import SYSTEMS, readable

RESTRAINED = (
    "x and y are not principal axes of this section. The results assume that it is restrained to"
    " bend about the one axis, which needs continuous lateral restraint."
)
_FAR_LESS = " Without it, as in a purlin, it may carry far less: --interaction draws how much."
TURNED = "The section is turned"
SCOPE = (
    "A compact, laterally restrained section is assumed. Local and lateral-torsional buckling,"
    " shear, welds and anchorage length are not checked."
)
MOMENT_SCOPE = f"My and Mp carry no resistance factor. {SCOPE}"
UNUSUAL = "is unusual for steel: check its units."
_MEAN_WIDTH = "In a row with a taper or an arc, b is the mean width. The properties are exact."
STRIPS = "The rows are vertical strips for bending about y, from left to right."
OF_THE_TABLE = (MOMENT_SCOPE, _MEAN_WIDTH, STRIPS)
OF_THE_MODULUS = "Z is taken about the axis that halves the area"


def notes_on_parts(section: Section, bands: Sequence[Band], angle: float | None) -> Iterator[str]:
    if any(isinstance(band, Curved) for band in bands):
        yield _MEAN_WIDTH
    if angle is None:
        if section.is_skew:
            yield RESTRAINED
    elif angle % 90 or section.is_skew:
        is_principal = abs(math.remainder(angle - (section.principal_angle or 0), 90)) <= 0.01
        yield (
            f"{_turned(angle)} Top and bottom are those of the turned section. The neutral axis is"
            " held parallel to the axis of bending, which needs lateral restraint unless that is an"
            " axis of symmetry or at right angles to one."
        ) + ("" if is_principal else _FAR_LESS)
    elif angle:
        yield _turned(angle)


def notes_on_table(
    section: Section, axis: str, rows: Sequence[Row], gap: float, depth: float
) -> Iterator[str]:
    if axis == "y":
        if not section.parts and not section.only_axis:
            yield "About y, the rectangles are taken as centred on one vertical line."
        yield STRIPS
    if gap:
        yield (
            f"The plastic axis may lie anywhere in a gap of {readable(gap)} {section.units};"
            " its middle is given."
        )
    if rows[0].height_above or rows[-1].height_above + rows[-1].height > depth:
        yield "A gap outside the steel is not part of the section, nor of its depth."


def _turned(angle: float) -> str:
    way = "anticlockwise" if angle < 0 else "clockwise"
    return f"{TURNED} {abs(angle):.5g}° {way}, so that the axis is horizontal."


def moment_notes(fy: float, units: str) -> list[str]:
    system = SYSTEMS[units]
    lowest, highest = system.steel_strengths
    if lowest <= fy <= highest:
        return [MOMENT_SCOPE]
    return [f"fy = {fy:g} {system.stress} {UNUSUAL}", MOMENT_SCOPE]
