"""Two angles or channels back to back: 2L6x4x1/2x3/8LLBB, 2C15X50, 2 UPN 200 gap 10."""

import re
from dataclasses import replace
from typing import NamedTuple

from bauer.catalogue.entries import AISC, AISC_METRIC, Entry
from bauer.catalogue.lookup import named, rolled
from bauer.errors import InputError
from bauer.section.description import number
from bauer.section.parts import bounds_of
from bauer.section.section import Section
from bauer.typed import lengths
from bauer.units import convert_length

_LONGEST = 80
_WIDEST_GAP = 100  # times the shape's depth
_FAMILY = r"(?:l|m?c|u|upn|unp|upe|pfc|isa|is[mlj]c)"
_TWO = re.compile(rf"2(?: ?[x×*/-]? ?(?={_FAMILY}[ -]?\d)|(?: ?[x×*/-] ?| )(?=[\dx]+ ?pfc))")
_LEGS = re.compile(r"[ ,-]*([ls])lbb")
_BACK_TO_BACK = re.compile(r",? (?:back[ -]to[ -]back|b2b|b/b)")
_GAP = re.compile(r",? ?gap ?[=:]? ?(.*)")
_LAST_SIZE = re.compile(r"(.*\d) ?[x×*] ?([^x×*]+)")
_METRIC_GAPS = {9.0: 9.525, 19.0: 19.05, 38.0: 38.1}  # AISC's for 3/8, 3/4 and 1 1/2 in


class Pair(NamedTuple):
    single: str
    gap: str  # as typed, or empty
    legs: str  # "long" or "short", if it says which are back to back
    is_aisc_style: bool = False  # the gap is the name's last number

    def section(self, units: str | None) -> Section:
        """The pair, in its table's units. `units` are those that the user works in."""
        if _GAP.search(self.single.lower()):
            raise InputError("write the gap as a length, as in gap 10 or gap 3/8")
        one = rolled(self.single)
        [entry], bounds = named(self.single), bounds_of(one.parts)
        is_angle = entry.row["shape"] == "angle"
        if self.legs and not is_angle:
            raise InputError(f"LLBB and SLBB are for angles, and {entry.name} is a channel")
        gap = self._gap(entry, units)
        if self.is_aisc_style and gap > bounds.height:
            raise InputError(
                f"the last number, {self.gap}, is too large to be the gap between two"
                f" {entry.name}. If it is, write gap {self.gap}"
            )
        if gap > _WIDEST_GAP * bounds.height:
            raise InputError(f"a gap of {self.gap} is out of scale with {entry.name}")
        is_unequal = is_angle and bounds.width != bounds.height
        if is_unequal and self.legs == "short":
            one = one.rotated(90).mirrored()
        right = one.moved(x=(gap + bounds_of(one.parts).width) / 2)
        both = one.mirrored().beside(right, side="left", gap=gap)
        legs = f"with their {self.legs or 'long'} legs " if is_unequal else ""
        apart = f"{number(gap)} {one.units} apart" if gap else "touching"
        notes = [f"Two {entry.name}, {legs}back to back, {apart}."]
        if not self.gap:
            example = "3/8" if one.units == "in" else "10"
            notes.append(f"No gap was given. It matters about y; add it as in gap {example}.")
        if is_unequal and not self.legs:
            notes.append("The long legs were put back to back (LLBB). Add SLBB for the short ones.")
        return replace(both, notes=(*notes, *one.notes))

    def _gap(self, entry: Entry, units: str | None) -> float:
        own = entry.table.units
        gap = lengths.parse_length(self.gap or "0", "the gap", None)
        if gap.value < 0:
            raise InputError(f"the gap is {self.gap}, and cannot be less than zero")
        if unit := gap.unit or ("in" if gap.is_fraction else None):
            return convert_length(gap.value, unit, own)
        if self.is_aisc_style and entry.table is AISC_METRIC:
            return _METRIC_GAPS.get(gap.value, gap.value)
        if gap.value and not self.is_aisc_style and units not in (None, own):
            raise InputError(
                f"a gap of {self.gap} may be in mm or in inches here. Write gap {self.gap}{units}"
            )
        return gap.value


def starts_as_a_pair(text: str) -> bool:
    return bool(_TWO.match(lengths.tidy(text[:_LONGEST])))


def parse_pair(text: str) -> Pair | None:
    """None if it is not written as a pair. Its single shape may yet be unknown."""
    if len(text) > _LONGEST or not (two := _TWO.match(said := lengths.tidy(text))):
        return None
    rest, legs = _BACK_TO_BACK.sub("", said[two.end() :]), ""
    if found := _LEGS.search(rest):
        rest, legs = _LEGS.sub("", rest, 1), {"l": "long", "s": "short"}[found[1]]
    if (found := _GAP.search(rest)) and lengths.is_length(found[1]):
        return Pair(rest[: found.start()].upper(), found[1], legs)
    last = _LAST_SIZE.fullmatch(rest)
    if last and not named(rest) and lengths.is_length(last[2]) and _takes_a_gap(last[1]):
        return Pair(last[1].upper(), last[2], legs, is_aisc_style=True)
    return Pair(rest.upper(), "", legs)


def _takes_a_gap(name: str) -> bool:
    """In UPN 200x75, the last number is the width."""
    return any(e.table in (AISC, AISC_METRIC) or e.row["shape"] == "angle" for e in named(name))
