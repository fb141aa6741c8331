"""Sets of cells that might be a section's sizes, each with the best guesses at how they lie."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from bauer.audit.causes.diagnosis import Diagnosis
from bauer.audit.reading.lengths import is_size
from bauer.audit.reading.model import ONCE, Model
from bauer.audit.reading.workings import Workings
from bauer.audit.search import find_plates
from bauer.audit.search.find_plates import Group
from bauer.audit.search.find_tables import find_tables, table_models
from bauer.audit.search.ranking import merit, shortlist
from bauer.spreadsheet.book import Address

MAX_LEADS = 1000


class Lead(NamedTuple):
    sizes: frozenset[Address]
    guesses: list[Diagnosis]  # the best first
    group: Group = ()  # the same plates, as a formula of area lists them


def find_leads(workings: Workings) -> list[Lead]:
    """The largest first, so that a section comes before its parts."""
    leads = list(islice(_leads(workings), MAX_LEADS))

    def rank(lead: Lead) -> tuple[int, float]:
        is_table = bool(lead.guesses[0].study.model.lines)
        return len(lead.sizes & workings.today.keys()) + is_table, merit(lead.guesses[0])

    return sorted(leads, key=rank, reverse=True)


def _leads(workings: Workings) -> Iterator[Lead]:
    promising: list[Lead] = []

    def lead(plates: Group, models: Iterable[Model], group: Group = ()) -> Iterator[Lead]:
        sizes = frozenset(Model(plates).size_cells)
        if any(_is_working_of(sizes, earlier, bool(group)) for earlier in promising):
            return
        parts = [model for earlier in promising if (model := _part_of(earlier, group))]
        if guesses := shortlist(workings, parts[:1] or models):
            yield (found := Lead(sizes, guesses, group))
            if guesses[0].is_promising:
                promising.append(found)

    def lateness(plates: Group) -> tuple[int, int]:
        return -len(plates), sum(cell in workings.formulas for cell in Model(plates).size_cells)

    groups = sorted(find_plates.find_groups(workings), key=lateness)
    for table in sorted(find_tables(workings), key=lambda table: lateness(table.plates)):
        filled = [
            plate for plate in table.plates if all(size in workings.today for size in plate[:2])
        ]
        columns = [plate.width for plate in filled], [plate.height for plate in filled]
        if all(
            2 * sum(is_size(workings, size) for size in sizes) > len(filled) for sizes in columns
        ):
            cells = set(Model(tuple(filled)).size_cells)
            twins = [group for group in groups if set(Model(group).size_cells) == cells]
            for found in lead(table.plates, table_models(workings, table)):
                groups = [group for group in groups if group not in twins]
                yield found._replace(group=twins[0] if twins else ())
    for group in groups:
        as_written = list(lead(group, find_plates.group_models(workings, group), group))
        # With a wrong sign in its area it is no section at all.
        solid = tuple(plate._replace(times=ONCE) for plate in group)
        yield from as_written or lead(solid, find_plates.group_models(workings, solid), solid)
    known = {
        cell
        for earlier in promising
        if earlier.guesses[0].evidence
        for cell in earlier.guesses[0].study.drivers
    }
    for inputs in find_plates.four_inputs(workings):
        if known.isdisjoint(inputs) and (
            guesses := shortlist(workings, find_plates.standard_models(workings, inputs))
        ):
            yield Lead(frozenset(inputs), guesses)


def _is_working_of(sizes: frozenset[Address], earlier: Lead, is_group: bool) -> bool:
    """Whether these "sizes" are just an earlier section's, or steps in its calculation."""
    best = earlier.guesses[0]
    filled = earlier.sizes & best.workings.today.keys()
    if sizes <= earlier.sizes:
        return len(sizes) <= 2 or (sizes >= filled and is_group and bool(best.evidence))
    steps = (sizes - earlier.sizes) & best.workings.today.keys()
    return steps <= best.study.core and (
        bool(sizes & earlier.sizes) or any(best.first.names(cell) - {"b", "h"} for cell in steps)
    )


def _part_of(whole: Lead, group: Group) -> Model | None:
    """Some of a section's plates lie as they do in it."""
    model, wanted = whole.guesses[0].study.model, {frozenset(plate[:2]) for plate in group}
    plates = tuple(plate for plate in model.plates if frozenset(plate[:2]) in wanted)
    is_part = 0 < len(wanted) == len({frozenset(p[:2]) for p in plates}) and len(plates) < len(
        model.plates
    )
    return (
        replace(model, plates=plates, lines=None) if is_part and whole.guesses[0].evidence else None
    )
