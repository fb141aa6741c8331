"""The plastic and elastic properties of a section about one axis."""

from collections.abc import Sequence
from dataclasses import replace

from bauer.amounts import Amount
from bauer.engine.notes import (
    MOMENT_SCOPE,
    OF_THE_MODULUS,
    moment_notes,
    notes_on_parts,
    notes_on_table,
)
from bauer.engine.result import Result
from bauer.engine.slenderness import slenderness_notes
from bauer.engine.table import Row, bauer_table
from bauer.engine.torsion import TORSION, torsion_of
from bauer.engine.yielding import steel_of
from bauer.errors import SectionError
from bauer.quantities import STRESS
from bauer.section.bands import Band
from bauer.section.section import Section, given_fy
from bauer.sizes import Axis
from bauer.typed.text import section_of
from bauer.units import readable


def analyse(
    section: Section | str, axis: Axis = "x", *, fy: Amount | None = None, torsion: bool = False
) -> Result:
    """Find the properties about `axis`: "x" is horizontal as the section is drawn.

    `axis` may also be "y", "major", "minor", or an angle in degrees anticlockwise from x.
    `section` may be text, as on the command line. `fy`, in MPa or ksi to match the section or as
    a grade's name, adds the moments. It takes the place of one that came with the section.
    `torsion` adds J, Cw and the shear centre, and needs the package sectionproperties.
    """
    section, fy = given_fy(section_of(section), fy)
    angle = section.angle_of(axis)
    axis = axis if axis in ("x", "y", "major", "minor") else f"{angle:.15g}"
    bands = section.rows(axis if angle is None else angle, named=False)
    rows, area, plastic_axis, modulus, gap = bauer_table(bands)
    depth, centroid, second_moment = _elastic(bands, rows, area)
    if not 0 < centroid < depth:
        raise SectionError("the sizes differ too much in magnitude to be worked with together")
    top, bottom = second_moment / centroid, second_moment / (depth - centroid)
    least = top if top < bottom else bottom
    fy = fy or section.fy

    has_grades = section.parts and section.has_grades
    notes = [*section.notes]
    if section.parts or angle is not None:
        notes += notes_on_parts(section, bands, angle)
    notes += notes_on_table(section, axis, rows, gap, depth)
    if fy and not has_grades:
        notes += moment_notes(fy, section.units)
    if torsion:
        notes.append(TORSION)

    result = Result(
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
        shape_factor=modulus / least,
        yield_moment=fy * least if fy else None,
        plastic_moment=fy * modulus if fy else None,
        notes=tuple(notes),
        rows=rows,
        _section=section,
        _angle=angle,
        **(torsion_of(section.placed()) if torsion else {}),
    )
    result = _with_grades(result, fy) if has_grades else result
    doubts = slenderness_notes(result, fy) if result.plastic_moment else ()
    return replace(result, notes=(*doubts, *result.notes)) if doubts else result


def _elastic(bands: Sequence[Band], rows: Sequence[Row], area: float) -> tuple[float, float, float]:
    """The depth, the centroid and I. No term is negative, so plain sums lose no digits."""
    depth = first = second = 0.0
    for row in rows:
        if row.area:
            depth, first = row.height_above + row.height, first + row.area * row.centroid
    centroid = first / area
    for n, row in enumerate(rows):
        arm = row.centroid - centroid
        second += bands[n].own_moment + row.area * arm * arm
    return depth, centroid, second


def _with_grades(result: Result, fy: float | None) -> Result:
    """The axis then balances forces, and first yield may come in an inner part."""
    section = result._seen
    lacking = [part.name for part in section.parts if not part.fy and not part.is_hole]
    if lacking and not fy:
        note = f"There are no moments, because '{lacking[0]}' has no yield strength."
        return replace(result, notes=(*result.notes, note))
    steel = steel_of(section, result._along, fy, result.depth)
    level = steel.level_with(steel.squash_load / 2)
    yield_moment, layer = steel.first_yield(result.centroid, result.second_moment)
    grades = "; ".join(
        f"{each.name}: {STRESS.text(each.fy, result.units)}" for each in steel.layers
    )
    note = (
        f"The yield strengths differ ({grades}), so the plastic axis balances forces, and Mp is not"
        f" fy·Z. First yield is in {layer.name}."
    )
    halving = f"{OF_THE_MODULUS}, which lies at {readable(result.plastic_axis)} {result.units}."
    warnings = dict.fromkeys(
        n for each in steel.layers for n in moment_notes(each.fy, result.units)
    )
    return replace(
        result,
        fy=None,
        plastic_axis=level,
        yield_moment=yield_moment,
        plastic_moment=steel.moment(level, level),
        notes=(note, halving, *result.notes, *sorted(warnings, key=MOMENT_SCOPE.__eq__)),
    )
