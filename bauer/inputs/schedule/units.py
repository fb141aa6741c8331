"""The unit of a schedule whose sizes have none: from its notes, or from what else it holds."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from bauer.catalogue.lookup import named
from bauer.engine.stacks import Array
from bauer.errors import warn
from bauer.inputs.cell_words import callout_in, names_in
from bauer.inputs.schedule.layouts import MEMBERS, PARTS
from bauer.inputs.schedule.schedule import Schedule
from bauer.steel_grades import grade_named
from bauer.typed.lengths import UNIT_WORDS, Ambiguous, Length, tidy
from bauer.vocabulary import pattern, plain

_SPELLED = "|".join(word for word in UNIT_WORDS if word.isalpha() and word not in ("in", "po"))
_UNIT = rf"(?<![a-z/])({_SPELLED}|in(?! +[a-z(]))(?![a-z\d/])"
_MOST_METRES, _MOST_INCHES, _THINNEST_MM = 5, 200, 3


def called_out(schedule: Schedule, mark: str | None) -> list[Length]:
    """Sizes from the callouts of flanges and webs, which show the unit as other sizes do."""
    found = []
    for role, column in schedule.layout.columns.items():
        is_a_part = role == "shape" and schedule.layout.kind == PARTS
        if is_a_part or column.header.what in ("callout", "sizes"):
            place, unit = schedule.header_place(column.index), column.header.unit
            if unit:
                found.append(Length(1.0, unit, place))
            callouts = (callout_in(entry, mark) for entry in column.entries if "cover" not in role)
            sizes = (size for callout in callouts if callout for size in callout.sizes)
            found += [size._replace(unit=size.unit or unit, place=place) for size in sizes]
    return found


def unit_in_notes(schedule: Schedule, sizes: Mapping[str, Array], told: str | None) -> str | None:
    """As in "All dimensions in inches". A unit that is only mentioned settles nothing."""
    notes = plain(tidy(schedule.notes))
    if said := re.search(rf"(?:{pattern('sizes_are_in').pattern}).{{0,30}}?{_UNIT}", notes):
        unit = UNIT_WORDS[said[said.lastindex or 0]]
        # "Units: kN, m" is of spans, unless the sizes are small enough.
        is_fit = unit not in ("m", "ft") or 0 < _largest(sizes) < _MOST_METRES
        return unit if is_fit and (sizes or unit in ("mm", "in")) else None
    found = re.search(r"\binch(es)?\b|[(\[]in\.?[)\]]|\bcm\b(?!\^?\d)", notes)
    if sizes and found and (found[0] == "cm" or told != "in") and len(schedule.layout.defining) > 1:
        if found[0] != "cm" and not told and _largest(sizes) < _MOST_INCHES:
            warn(f"Sizes with no unit were read as inches, because a note says {found[0]!r}.")
            return "in"
        raise Ambiguous(
            f"{schedule.place(0, 1)}: the text around the table says {found[0]!r}."
            " Give --units in, or put the unit in the sizes' headers"
        )
    return None


def likely_units(schedule: Schedule, sizes: Mapping[str, Array], samples: Sequence[Length]) -> str:
    """Inches, if plates are too thin for mm and something else in the table is American."""
    if schedule.layout.kind not in (MEMBERS, PARTS):
        return "mm"
    thin = [s.value for s in samples if s.value != 1 or not s.place] + [
        np.nanmin(its[its > 0], initial=np.inf) for role, its in sizes.items() if "thick" in role
    ]
    if min(thin, default=np.inf) >= _THINNEST_MM or _largest(sizes) > _MOST_INCHES:
        return "mm"
    for column in schedule.columns:
        is_american = (
            column.header.unit == "ft"
            or column.header.stress in ("ksi", "psi")
            or re.search(r"\b(lbs?|kips?|[pk]lf)\b", tidy(str(column.label)))
            or column.share(_is_american)
        )
        if is_american:
            warn(f"Sizes with no unit were read as inches, because of the column {column.called}.")
            return "in"
    warn("Sizes with no unit were read as mm, but some are very thin for that. --units settles it.")
    return "mm"


def _largest(sizes: Mapping[str, Array]) -> float:
    return max((float(np.nanmax(its, initial=0)) for its in sizes.values()), default=0)


def _is_american(text: str) -> bool:
    entries = [entry for name, _ in names_in(text) for entry in named(name)]
    grade = grade_named(text)
    return (
        any(entry.table.units == "in" for entry in entries)
        or bool(grade and grade.standard.startswith("ASTM"))
        or bool(re.fullmatch(r"\d+'.*", text))
    )
