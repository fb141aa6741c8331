"""Whether a repair that makes a result exact is also a fair account of what went wrong."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from bauer.audit.fills import DOWN, is_like_a_neighbour
from bauer.audit.findings.repairs.formula import Edit
from bauer.audit.findings.repairs.search import Repair
from bauer.audit.labels import Labels
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.model import CRACKED
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import digits, inputs_of, is_close, is_same, ratio
from bauer.audit.wording import AREA, CENTROID, ELASTIC, INERTIA, PLASTIC
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node
from bauer.spreadsheet.syntax import tokens_of

_MOST_OFF = 1e5  # any author would have seen a result that is further off
# A typed number that is further than this from what its formula would give is something else.
_NEAR_A_LEVEL, _NEAR_A_TOTAL = 0.3, 0.5


class Judge:
    """`graph` is the workbook before a repair, and each `trial` is the workbook after it."""

    def __init__(self, graph: Graph, labels: Labels, owners: Mapping[Address, Study]) -> None:
        self.graph, self.labels, self.owners = graph, labels, owners

    def sound(self, study: Study, cell: Address) -> set[Address]:
        """What stands behind an exact result cannot be changed without spoiling it."""
        later = reach([cell], self.graph.readers)
        is_sure = study.model.shape is None or study.strength > 1
        exact = [c for c in study.results if c not in later] if is_sure else []
        sizes = (
            n.cell
            for n in study.model.nodes.walk()
            if n.cell and (now := self.graph.node(n.cell)) and now.exact == n.exact
        )
        depth = [high - low for low, high in pairwise(study.model.truth.fibres.values())]
        deep = (
            c
            for c, n in study.block.nodes.items()
            if c not in later and any(ratio(n.prints, each) for each in depth)
        )
        return set(self.graph.upstream([*exact, *sizes, *deep])) - {cell}

    def fair_score(self, cell: Address, repair: Repair, trial: Graph, study: Study) -> int:
        """The repair's score, or 0 if it is not fair."""
        return self.score(cell, trial, study) if self._is_fair(cell, repair, trial, study) else 0

    def _is_fair(self, cell: Address, repair: Repair, trial: Graph, study: Study) -> bool:
        """An edit may not take away what the author put there on purpose."""
        before, after, owner = self.graph.node(cell), trial.node(cell), self.owners.get(cell)
        if not before or not after or repair.way == "closing":
            return not self._hides_an_error(repair.edit)
        if is_same(before.prints, after.prints) or self.sound(study, cell) & repair.edit.keys():
            return False
        is_far_off = (
            before.exact and not 1 / _MOST_OFF < abs(after.exact / before.exact) < _MOST_OFF
        )
        if is_far_off and (len(study.model.parts) < 3 or repair.way not in ("sign", "reference")):
            return False
        first = min(repair.edit)
        old, new = self.graph.node(first), trial.node(first)
        if old and new and old.value and not new.value and repair.way == "reference":
            return False  # it does away with a part
        count = digits(ratio(before.prints, after.prints) or 0)
        if count and (
            _multiplies_by(self.graph.pattern(cell), count)
            or (count > 1.5 and self._tokens_added(trial, first) > 0)
        ):
            return False  # several of the shape
        is_scaled = old and new and ratio(old.prints, new.prints)
        if is_scaled and owner and _is_well_built(owner):
            return False  # a triangle, or two alike
        if repair.way == "total":
            is_near = cell != first or is_close(before.value, after.value, _NEAR_A_TOTAL)
            is_tight = owner and owner.model.is_plates and not owner.model.loose
            return bool(old and new) and is_near and not is_tight
        kept = study.model.values
        dropped = [
            n for n in inputs_of(before) if n.value not in kept and n.cell not in repair.edit
        ]
        if repair.way == "neighbours":
            is_cut_short = dropped and self._tokens_added(trial, first) < 0
            return not is_cut_short and not self._moves_a_typed_level(trial, first, owner)
        is_shortened = repair.way == "range" and {*trial.reads(first)} < {*self.graph.reads(first)}
        if is_shortened and (owner or dropped or first == cell):
            return False
        return self._may_drop(dropped, repair, study, owner)

    def _may_drop(
        self, dropped: list[Node], repair: Repair, study: Study, owner: Study | None
    ) -> bool:
        """`dropped` are the numbers that the cell used, and that the section does not."""
        drops_a_cell = any(node.cell for node in dropped)
        if repair.way in ("deletion", "insertion"):
            return not dropped and not _has_other_sizes(owner, study)
        if repair.way in ("sign", "bracket"):
            return not drops_a_cell and not _has_other_sizes(owner, study)
        if drops_a_cell and (repair.way in ("number", "power") or _is_another(owner, study)):
            return False
        return not self.points_at_a_blank(repair)

    def _tokens_added(self, trial: Graph, cell: Address) -> int:
        return len(tokens_of(trial.pattern(cell))) - len(tokens_of(self.graph.pattern(cell)))

    def _moves_a_typed_level(self, trial: Graph, cell: Address, owner: Study | None) -> bool:
        """Whether a number that leaves no gap between the owner's plates is changed by much."""
        if not owner or owner.model.gap or not owner.model.is_plates or self.graph.pattern(cell):
            return False
        old, new = self.graph.node(cell), trial.node(cell)
        return bool(old and new and not is_close(old.value, new.value, _NEAR_A_LEVEL))

    def points_at_a_blank(self, repair: Repair) -> bool:
        trial, first = self.graph.changed(repair.edit), min(repair.edit)
        new = set(trial.reads(first)) - set(self.graph.reads(first))
        return repair.way == "reference" and not all(map(trial.node, new))

    def _hides_an_error(self, edit: Edit) -> bool:
        """Whether the edit is to a cell that inherits an error, or fails on its row's sizes."""
        graph, cell = self.graph, min(edit)
        is_usual = len(edit) == 1 and is_like_a_neighbour(graph, cell, DOWN)
        return isinstance(graph.value(cell), ErrorValue) and (
            is_usual or any(isinstance(graph.value(c), ErrorValue) for c in graph.reads(cell))
        )

    def score(self, cell: Address, trial: Graph, study: Study) -> int:
        """How many results are exact after a repair, or 0 if it proves too little or spoils one."""
        after = Study(study.model, study.block, self.labels).look_at(trial)
        study.block.look_at(self.graph)
        is_proof = (
            cell in after.results
            and self._proves_enough(cell, trial, study, after)
            and not self._spoils_a_result(cell, trial, study, after)
            and not self._leaves_a_guess_unfinished(cell, trial, study, after)
        )
        return after.strength * len(after.results) if is_proof else 0

    def _proves_enough(self, cell: Address, trial: Graph, study: Study, after: Study) -> bool:
        # A typed number proves nothing, unless it is divided by the distance to a fibre.
        is_divided = after.results[cell].name == ELASTIC and CENTROID in study.names
        evidence = {c: m for c, m in after.results.items() if is_divided or trial.pattern(c)}
        if not replace(after, results=evidence).is_confirmed:
            return False
        if study.is_confirmed:
            return True
        is_more_than_a_mean = after.names - {AREA, CENTROID} or (
            self.graph.pattern(cell) and AREA in after.names
        )
        is_borne_out = after.strength > 1 or (after.strength and ELASTIC in after.names)
        label = self.labels(cell)
        is_said = label.claims and not label.objects and cell not in self.owners
        return bool(
            is_more_than_a_mean and (is_borne_out or is_said or study.model.origin == CRACKED)
        )

    def _spoils_a_result(self, cell: Address, trial: Graph, study: Study, after: Study) -> bool:
        """Only a rival reading may change an exact result, and must keep what that explained."""
        edited, owner = trial.changes.keys() - self.graph.changes.keys(), self.owners.get(cell)
        for other in reach(edited, self.graph.readers) & self.owners.keys():
            its, old, new = self.owners[other], self.graph.node(other), trial.node(other)
            if old and new and is_close(old.exact, new.exact):
                continue
            if study.model.origin == LABELS and after.strength > 1 and edited <= its.model.cells:
                continue  # it is one of the other's sizes, which may be any number
            if edited & its.model.cells and its.model.values > study.model.values:
                continue  # a larger section, which will be read again
            is_shared = not its.results.keys().isdisjoint(study.results) or its is owner
            is_a_rival = (
                is_shared
                or (cell in its.block.cells and after.results[cell].name not in its.names)
                or its.strength < 2
            )
            is_lost = other not in after.results and (is_shared or its.strength > 1)
            if is_lost or not is_a_rival:
                return True
        return False

    def _leaves_a_guess_unfinished(
        self, cell: Address, trial: Graph, study: Study, after: Study
    ) -> bool:
        """Whether an unconfirmed shape leaves a later I or Z unexplained."""
        if not study.model.shape or study.is_confirmed:
            return False
        later = reach([cell], self.graph.readers) & study.block.cells
        left = (c for c in later - after.results.keys() if trial.pattern(c) and trial.node(c))
        return any(
            label.claims in ({INERTIA}, {PLASTIC})
            and not label.objects
            and not label.claims & after.names
            for label in map(self.labels, left)
        )


def _multiplies_by(pattern: str, number: float) -> bool:
    """The look-behind keeps out other numbers, powers, divisors and the offsets of references."""
    return bool(re.search(rf"(?<![\d.^/\x01,$-]){number:g} ?\*|\* ?{number:g}(?![\d.])", pattern))


def _is_well_built(study: Study) -> bool:
    return len(study.model.parts) > 1 and not study.model.loose and study.strength > 1


def _has_other_sizes(owner: Study | None, study: Study) -> bool:
    sizes = {node.cell for node in study.model.inputs}
    return owner is not None and any(n.cell and n.cell not in sizes for n in owner.model.inputs)


def _is_another(owner: Study | None, study: Study) -> bool:
    """Whether the cell's owner may be another section, and not this one with a slip."""
    if not owner:
        return False
    model = owner.model
    is_slight = len(model.parts) < 2 or owner.strength < 2
    return bool(model.shape) or (
        model.origin != study.model.origin and not model.loose and is_slight
    )
