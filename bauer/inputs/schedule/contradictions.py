"""A designation rules over the sizes beside it, and they must not contradict it."""

from collections.abc import Mapping, Sequence

from bauer.catalogue.names import parse_designation
from bauer.inputs.schedule.entries import Misread
from bauer.section.description import number
from bauer.section.parts import Part, bounds_of
from bauer.section.section import Section
from bauer.units import MILLIMETRES_IN
from bauer.vocabulary import Ideas

_TYPES = {
    "i_section": "a-i",
    "channel": "a-channel",
    "tee": "a-tee",
    "angle": "a-angle",
    "rectangular_hollow": "a-box",
    "circular_hollow": "a-tube",
}
# Tables round to 1 mm or 1/8 in, and a hollow section's design wall is 7% under its nominal one.
_OF_AN_EXTENT, _OF_A_THICKNESS = 0.015, 0.08
_ROUNDING = {"mm": 0.5, "in": 1 / 32}


def main_part(parts: Sequence[Part]) -> Part:
    """The deepest rolled shape, or else the deepest plate."""
    return max(parts, key=lambda part: (not part.is_plate, part.bounds.height))


def check_sizes(
    named: Section, sizes: Mapping[str, float], types: Ideas, webs: int | None, has_unit: bool
) -> None:
    """Sizes with no stated unit may be in any."""
    if not (sizes or types or webs):
        return
    parts = named.placed()
    main = main_part(parts)
    name = main.designation or named.read_as
    is_its_cap = main.kind == "i_section" and types == {"a-channel"}
    is_other = main.kind in _TYPES and types - {"a-plate"} and _TYPES[main.kind] not in types
    if is_other and not is_its_cap:
        raise Misread("type", f"this type contradicts {name}")
    if webs and webs > 1 and main.kind != "rectangular_hollow" and len(parts) < 4:
        raise Misread("web count", f"{name} has one web")
    own = MILLIMETRES_IN[named.units]
    scales = [1.0] if has_unit else [mm / own for mm in MILLIMETRES_IN.values()]
    for role, size in sizes.items():
        right = _sizes_for(role, main, parts) if size and "cover" not in role else []
        share = _OF_A_THICKNESS if role.endswith("thickness") else _OF_AN_EXTENT
        slack = _ROUNDING[named.units]
        if right and not any(abs(size * s - r) <= share * r + slack for r in right for s in scales):
            raise Misread(
                role,
                f"{number(size)} contradicts {name}, whose {role} is {number(right[0])}"
                f" {named.units}",
            )


def _sizes_for(role: str, main: Part, parts: tuple[Part, ...]) -> list[float]:
    """What a table may rightly give. Radii differ between handbooks, and are not compared."""
    known, numbers = main.dimensions, parse_designation(main.designation).numbers
    nominal = list(numbers[:-1]) if "@" not in main.designation else []  # the 457x191 of a UB
    plates = [part for part in parts if part.is_plate and main.is_plate and part is not main]
    if role in ("depth", "diameter"):
        whole = bounds_of(parts).height
        return [whole] if main.is_plate else [main.bounds.height, whole, *nominal[:1]]
    if role.endswith("width"):
        return [part.bounds.width for part in plates or [main]] + nominal[1:]
    if role.endswith("thickness") and main.is_plate:
        return [part.thickness or 0 for part in parts]
    if role.endswith("thickness"):
        keys = ("tw",) if "web" in role else ("tf",) if "flange" in role else ("tf", "tw")
        return [known[key] for key in (*keys, "t") if key in known]
    return []
