"""Which grade of steel each part and each hole is in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from bauer.errors import SectionError
from bauer.quantities import LENGTH, STRESS
from bauer.section.contact import refuse_overlaps
from bauer.section.parts import Part
from bauer.steel_grades import Grade, Strength

BY_GRADE = "By its grade, "


def by_thickness(
    parts: Sequence[Part], strengths: Sequence[Strength | None], units: str
) -> tuple[list[float | None], tuple[str, ...]]:
    """Each part's fy, and a note for each grade that says which strengths were taken."""
    found: list[float | None] = []
    taken: dict[Grade, dict[float, float]] = defaultdict(dict)
    for part, strength in zip(parts, strengths, strict=True):
        if part.is_hole or not isinstance(strength, Grade):
            found.append(None if part.is_hole or isinstance(strength, Grade) else strength)
        elif thickness := part.thickness:
            fy = strength.strength(thickness, units, part.kind == "circular_hollow")
            found.append(taken[strength].setdefault(round(thickness, 9), fy))
        else:
            raise SectionError(
                f"the strength of {strength.name} depends on the thickness, and '{part.name}' has"
                f" none. Give the number, in {STRESS.unit(units)}"
            )
    return found, tuple(_note(grade, steps, units) for grade, steps in taken.items())


def _note(grade: Grade, strength_at: dict[float, float], units: str) -> str:
    thicknesses: dict[float, list[str]] = defaultdict(list)
    for thickness, fy in sorted(strength_at.items()):
        thicknesses[fy].append(LENGTH.text(thickness, units))
    steps = (
        f"{STRESS.text(fy, units)} at {' and '.join(its)} thick" for fy, its in thicknesses.items()
    )
    return f"{BY_GRADE}{grade.name} to {grade.standard}, fy is {', '.join(steps)}."


def graded(parts: Sequence[Part], fy: float | None) -> list[Part]:
    """`fy` goes to the parts that have none. A hole takes the grade of the steel around it."""
    parts = [part if part.fy else replace(part, fy=fy) for part in parts]
    if not any(part.is_hole for part in parts):
        return parts
    for n, hosts in refuse_overlaps(parts).items():
        grades = {parts[host].fy for host in hosts}
        if len(grades) > 1:
            raise SectionError(
                f"the hole '{parts[n].name}' runs through more than one grade. Give each its own"
            )
        parts[n] = replace(parts[n], fy=grades.pop())
    return parts
