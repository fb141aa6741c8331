"""Find the sections in a workbook, and settle which of them each cell belongs to."""

from collections.abc import Iterator
from itertools import chain

from bauer.audit.causes import stored
from bauer.audit.causes.diagnosis import Diagnosis
from bauer.audit.causes.mend import mend
from bauer.audit.reading.model import Model
from bauer.audit.reading.truth import AREA
from bauer.audit.reading.workings import Workings
from bauer.audit.search import find_plates
from bauer.audit.search.leads import Lead, find_leads
from bauer.audit.search.ranking import merit, shortlist
from bauer.spreadsheet.book import Address

_QUICK_LOOK = 0.2  # of the trials, for each guess, before the best get the rest
_MOST_FRUITLESS = 12  # searches for a fault in what then proves to be no section


def find_sections(workings: Workings) -> list[Diagnosis]:
    leads = find_leads(workings)
    # What equals a result of one section as it stands is never "repaired" to suit another.
    evident = [lead.guesses[0] for lead in leads if lead.guesses[0].evidence]
    evident += filter(None, [_about_other_axis(section, False) for section in evident])
    found: list[Diagnosis] = []
    fruitless = 0
    for lead in leads:
        if fruitless < _MOST_FRUITLESS or lead.guesses[0].is_promising:
            if section := _diagnosed(lead, evident, found):
                found += filter(None, (section, _about_other_axis(section, True)))
            fruitless += not section and any(
                guess.trials_left < guess.trials for guess in lead.guesses
            )
    return found


def _diagnosed(lead: Lead, evident: list[Diagnosis], found: list[Diagnosis]) -> Diagnosis | None:
    first, workings = lead.guesses[0], lead.guesses[0].workings
    drivers = set(first.study.drivers)
    related = [section for section in found if not section.study.core.isdisjoint(first.study.core)]
    is_aside = any(len(drivers & s.study.inputs) * 2 > len(drivers) for s in related)
    settled = {
        cell for section in related for cell in section.explained | section.study.table_cells
    }
    if is_aside and not first.evidence - settled and not any(_is_part(first, s) for s in related):
        return None

    tried = []
    for guess in chain(lead.guesses, () if is_aside else _regrouped(workings, lead)):
        others = [o for o in evident if o not in lead.guesses and _stands_apart(o, guess)]
        guess.taken = settled.union(*(other.first.results for other in others))
        guess.is_aside = is_aside
        mend(guess, _QUICK_LOOK)
        tried.append(guess)
        is_plain = guess.study.model.placing == "stacked" or (not guess.faults and len(tried) > 1)
        if guess.is_clean and is_plain and len(guess.faults) < 2:
            break
    else:
        for guess in sorted(tried, key=merit, reverse=True)[
            : 1 + any(g.is_promising for g in tried)
        ]:
            mend(guess)
    best = max(tried, key=merit)
    if any(section.reading.names(cell) for section in related for cell in best.reading.repairs):
        return None
    if best.evidence - settled:
        return best
    if is_aside:
        return None
    odd = [guess for guess in lead.guesses if guess.odd_part]
    supported = [guess for guess in lead.guesses if guess.study.is_supported(guess.reading)]
    return max(odd or supported, key=merit, default=None) or stored.best_guess(lead.guesses)


def _regrouped(workings: Workings, lead: Lead) -> Iterator[Diagnosis]:
    if not lead.group or any(g.is_clean and len(g.faults) < 2 for g in lead.guesses):
        return
    if lead.guesses[0].study.model.lines:  # a list of plates need not be in their order
        yield from shortlist(workings, find_plates.group_models(workings, lead.group), 2)
    else:
        groups = find_plates.other_groups(workings, lead.group)
        yield from shortlist(
            workings, (m for g in groups for m in find_plates.group_models(workings, g, False))
        )


def _is_part(part: Diagnosis, whole: Diagnosis) -> bool:
    return set(part.study.model.plates) < set(whole.study.model.plates)


def _stands_apart(other: Diagnosis, guess: Diagnosis) -> bool:
    """False for a mere rival guess, and for what only short ranges make look like a section."""
    if _sizes(other) < _sizes(guess):
        if other.first.has(AREA):
            return bool(guess.evidence) and guess.first.has(AREA)
        return all(guess.first.has(key.name) for key in other.first.present)
    return other.is_aside or _sizes(other) != _sizes(guess)


def _about_other_axis(section: Diagnosis, with_faults: bool) -> Diagnosis | None:
    model = section.study.model
    turned = Model(tuple(plate.turned() for plate in model.plates), "centred", lines=model.lines)
    for guess in shortlist(section.workings, [turned]) if model.placing != "centred" else []:
        guess.is_aside, guess.taken = True, section.explained
        if with_faults and guess.is_promising:
            mend(guess)
        if guess.evidence - guess.taken:
            return guess
    return None


def _sizes(section: Diagnosis) -> frozenset[Address]:
    return frozenset(section.study.model.size_cells)
