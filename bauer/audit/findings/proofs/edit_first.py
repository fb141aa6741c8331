"""A slip may leave no true reading to compare with. So edit first, and read the section again."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repairs.edits import neighbours_formulas, whole_ranges
from bauer.audit.findings.repairs.judge import Judge
from bauer.audit.findings.repairs.search import Repair, Search, Tier, proof_by_edit
from bauer.audit.sections.centroids import CENTROIDS, parts_of_centroid, quotient_in
from bauer.audit.sections.closed_forms import CLOSED_FORMS, OWN, sets_of_sizes, shapes_giving
from bauer.audit.sections.find import Finder
from bauer.audit.sections.inertias import models_of_inertia
from bauer.audit.sections.readers import is_added_to
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    badge,
    inputs_of,
    is_about_a_sloping_axis,
    is_copy,
    is_from_a_mean,
    live,
    terms_of,
)
from bauer.audit.wording import AREA, CENTROID, INERTIA, PLASTIC
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node

_MOST_READ, _MOST_TERMS = 6, 16
_MOST_EFFORT = 30_000
_EFFORT_TO_READ, _EFFORT_PER_TERM = 2000, 10
_WAYS = ("power", "bracket", "sign", "number", "reference")  # none adds or drops a term


def _merit(study: Study | None) -> tuple[int, bool]:
    """How many independent results bear a reading out, and whether anybody would mean it."""
    if not study or not study.is_confirmed or study.model.is_adrift:
        return 0, False
    return study.strength, not study.model.is_odd


class Rereading:
    """The search for one cell that is exact by no reading, or only by one made from itself."""

    def __init__(
        self, finder: Finder, owners: Mapping[Address, Study], cell: Address, node: Node
    ) -> None:
        self.finder, self.graph, self.owners = finder, finder.graph, owners
        self.cell, self.node, self.owner = cell, node, owners.get(cell)
        self.label, self.effort = finder.labels(cell), 0

    @cached_property
    def name(self) -> str:
        """The result that both its label and its formula show it is meant to be, if any."""
        label, node, owner = self.label, self.node, self.owner
        if is_copy(node) or label.objects or label.is_vague or is_about_a_sloping_axis(node):
            return ""
        if CENTROID in label.claims:
            is_weak = not owner or INERTIA not in owner.names
            return CENTROID if is_weak and quotient_in(node) and not _pairs_off(node) else ""
        if label.claims not in ({INERTIA}, {PLASTIC}) or _merit(owner) >= (2, True):
            return ""
        read = (self.owners[c].results[c] for c in self.graph.reads(self.cell) if c in self.owners)
        if any(result.name in label.claims for result in read):
            return ""  # built up from a section that is sound
        has_powers = any(power > 1 for term in terms_of(node) for power in term.powers.values())
        is_whole = has_powers and not is_added_to(self.graph, self.cell)
        return min(label.claims) if is_whole else ""

    def faults(self) -> list[Fault]:
        if not self.name:
            return []
        graph = self.graph
        exact = [c for c, s in self.owners.items() if s.strength > 1 and s is not self.owner]
        if self.name != CENTROID:  # the sizes of a shape that it describes may be at fault
            exact = [c for c in exact if self.owners[c].results[c].name != AREA]
        search = Search(graph, self.cell, set(graph.upstream(exact)), [], _MOST_EFFORT)

        def is_promising(node: Node) -> bool:
            search.effort += _EFFORT_PER_TERM * len(terms_of(self.node))
            return self._keeps_its_sizes(node) and self._is_well_formed(node)

        copies = (
            *(Repair(edit, "neighbours") for edit in neighbours_formulas(graph, search.suspects)),
            *(Repair(edit, "range") for edit in whole_ranges(graph, search.formulas)),
        )
        found = self._best(search.among(copies, self._keeps_its_sizes))
        is_small = len(terms_of(self.node)) <= _MOST_TERMS
        if not found and is_small and (self.name == CENTROID or not is_from_a_mean(self.node)):
            found = self._best(search.repairs(Tier.EDITED, is_promising, _WAYS))
        self.effort += search.effort
        return found

    def _best(self, repairs: Iterator[Repair]) -> list[Fault]:
        faults = [fault for repair in islice(repairs, _MOST_READ) for fault in self._read(repair)]
        return sorted(faults, key=lambda fault: -fault.score)[:1]

    def _keeps_its_sizes(self, node: Node) -> bool:
        return bool(node.exact) and inputs_of(node) >= {n for n in inputs_of(self.node) if n.cell}

    def _is_well_formed(self, node: Node) -> bool:
        """A quick look at the edited formula alone, since reading a whole section is slow."""
        if self.name == CENTROID:
            return _pairs_off(node)
        models = models_of_inertia(node) if self.name == INERTIA and self._areas else ()
        return any(
            not model.is_odd and badge(*model.truth.area[:2].tolist()) in self._areas
            for model in models
        ) or any(shapes_giving(node, sizes, {self.name}, 1) for sizes in self._sizes)

    @cached_property
    def _sizes(self) -> list[list[Node]]:
        return [sizes for sizes in sets_of_sizes(self.node) if all(size.cell for size in sizes)]

    @cached_property
    def _areas(self) -> set[tuple[float, float]]:
        nodes, labels = self.finder.block(self.cell).nodes, self.finder.labels
        return {badge(*n.prints[:2].tolist()) for c, n in nodes.items() if labels(c).suggests(AREA)}

    def _read(self, repair: Repair) -> Iterator[Fault]:
        trial, cell = self.graph.changed(repair.edit), self.cell
        means = (c for c in trial.upstream([cell]) if (n := trial.node(c)) and quotient_in(n))
        again = self.finder.anew(trial)
        studies = [s for s in again.read(list(dict.fromkeys([*means, cell]))) if cell in s.results]
        self.effort += _EFFORT_TO_READ + trial.effort
        study = max(studies, key=_merit, default=None)
        if not study or study.results[cell].name != self.name or study.model.is_odd:
            return
        judge = Judge(self.graph, self.finder.labels, self.owners)
        if (
            _merit(study) > _merit(self.owner)
            and self._is_borne_out(repair, study)
            and (score := judge.fair_score(cell, repair, trial, study))
        ):
            yield Fault(study, repair.edit, proof_by_edit(repair, cell, self.name), score=score)

    def _is_borne_out(self, repair: Repair, study: Study) -> bool:
        """An edit must not make its own evidence, as cubing any product would."""
        if self.name == CENTROID:
            return study.strength > 2 or (study.strength > 1 and repair.way not in _WAYS)
        if repair.way in _WAYS and any(part.own for part in study.model.parts):
            return False  # any term passes for an own I that is given
        if study.strength > 1:
            return True
        pattern = self.graph.pattern(self.cell)
        if self.owner or study.model.origin != CLOSED_FORMS or not OWN.search(pattern):
            return False
        return len(live(terms_of(self.node))) > 1 or repair.way in ("power", "bracket")


def _pairs_off(node: Node) -> bool:
    """Whether a centroid has one moment for each area."""
    quotient, found = quotient_in(node), parts_of_centroid(node)
    if not quotient or not found:
        return False
    parts, origin = found
    has_levels = all(part.level.operands or part.level.value for part in parts)
    return origin == CENTROIDS and len(parts) > 1 and has_levels
