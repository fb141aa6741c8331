"""Find a rolled shape by its name."""

import difflib
import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from bauer.catalogue.entries import AISC_METRIC, AUSTRALIAN, Entry, entries
from bauer.catalogue.names import Designation, parse_designation
from bauer.errors import InputError
from bauer.section.section import Section

_FURTHEST = 0.8  # a suggestion's sizes are within about twice those asked for
_MOST_LISTED, _MOST_SUGGESTED = 12, 4
_ALIKE = (("HW", "HM", "HN", "HT", "H"), ("UB", "UC", "UBP"))  # one is easily put for another


def rolled(name: str) -> Section:
    """The catalogue's shape, in its own table's units; or an error that suggests near names."""
    found, shown = named(name), repr(name[:60])
    if len(found) == 1:
        return _section(found[0].name)
    if len(fitting := found or beginning_with(name)) > 1:
        listed = ", ".join(entry.name for entry in fitting[:_MOST_LISTED])
        more = f" and {len(fitting) - _MOST_LISTED} more" if len(fitting) > _MOST_LISTED else ""
        raise InputError(f"{shown} fits {len(fitting)} sections: {listed}{more}. Give one in full")
    near = ", ".join(entry.name for entry in _near(name))
    advice = f"Near it are {near}" if near else "bauer shapes lists the families"
    family = parse_designation(name).family
    if near and family and family not in families():
        advice = f"It has no family {family}. Other families have {near}"
    elif not near and family in families():
        advice = f'bauer shapes "{family}" lists its sizes'
    raise InputError(f"{shown} is not in the catalogue. {advice}")


@cache
def _section(name: str) -> Section:
    return next(entry for entry in entries() if entry.name == name).section()


def named(name: str) -> list[Entry]:
    """The entries that this is the name of. An Indian section's mass may be left out."""
    return _entries_of(parse_designation(name))


@lru_cache(maxsize=4096)
def _entries_of(designation: Designation) -> list[Entry]:
    family, numbers = designation
    kin = [pair for pair in families().get(family, ()) if numbers and _starts(pair[0], numbers[:1])]
    return [
        entry
        for own, entry in kin
        if _starts(own, numbers, "@" in entry.name)
        and (len(own) == len(numbers) or ("@" in entry.name and entry.row["note"] != "heavy"))
    ] or [entry for own, entry in kin if _rounds_to(own, numbers, entry)]


def _rounds_to(own: Sequence[float], numbers: Sequence[float], entry: Entry) -> bool:
    """Canada writes W310X38.7 as W310x39, and Australia 310UB40.4 as 310UB40."""
    return (
        entry.table in (AISC_METRIC, AUSTRALIAN)
        and entry.row["shape"] in ("i_section", "channel", "tee")
        and len(own) == len(numbers) == 2
        and float(numbers[1]).is_integer()
        and abs(own[1] - numbers[1]) <= 0.5
    )


def beginning_with(name: str) -> list[Entry]:
    """As W14 begins W14X90, and HE 200 begins HEA 200."""
    family, numbers = parse_designation(name)

    def among(kin: list[str]) -> list[Entry]:
        return [e for each in kin for own, e in families().get(each, ()) if _starts(own, numbers)]

    if len(family) == 1 and family in families():  # W is not the start of WT
        return among([family])
    return among([family]) or among([f for f in families() if family and f.startswith(family)])


@cache
def families() -> dict[str, list[tuple[tuple[float, ...], Entry]]]:
    found = defaultdict(list)
    for entry in entries():
        family, numbers = parse_designation(entry.name)
        found[family].append((numbers, entry))
    return dict(found)


def _starts(own: Sequence[float], numbers: Sequence[float], has_mass: bool = False) -> bool:
    """Tables print 3/16 as 0.188, and a mass to more or fewer digits."""
    if numbers and abs(own[0] - numbers[0]) > 1:  # nearly all, so settle those quickly
        return False
    slack = (0.0006, 0.051 if has_mass else 0.0006, 0.0006, 0.0006)
    return len(numbers) <= len(own) and all(
        abs(a - b) <= s for a, b, s in zip(own, numbers, slack, strict=False)
    )


def _near(name: str) -> list[Entry]:
    """Shapes of like size, in the name's own family or in one that is spelled nearly so."""
    family, numbers = parse_designation(name)
    kin = [family] if family in families() else difflib.get_close_matches(family, families(), 3)
    kin = next((list(alike) for alike in _ALIKE if family in alike), kin)

    if not kin and not family:  # British sizes are often written with no letters
        kin = ["UB", "UC"]

    def distance(own: tuple[float, ...]) -> float:
        swapped = (*sorted(numbers[:2], reverse=True), *numbers[2:])
        return abs(len(own) - len(numbers)) / 100 + min(
            sum(
                abs(math.log((a + 1e-9) / (b + 1e-9))) / 3**n
                for n, (a, b) in enumerate(zip(own, order, strict=False))
            )
            for order in (numbers, swapped)
        )

    scored = (
        (distance(own) + (0 if each == family else 0.001), entry)  # its own family wins a tie
        for each in kin
        for own, entry in families()[each]
    )
    ranked = sorted(scored, key=lambda pair: pair[0])
    return [entry for far, entry in ranked[:_MOST_SUGGESTED] if far < _FURTHEST]
