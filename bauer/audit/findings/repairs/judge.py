"""Whether a repair that makes a result exact is also a fair account of what went wrong."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from bauer.audit.fills import DOWN, moved
from bauer.audit.findings.repairs.edits import Edit
from bauer.audit.findings.repairs.search import Repair
from bauer.audit.labels import Labels
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.model import CRACKED
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    digits,
    inputs_of,
    is_close,
    is_same,
    ratio,
)
from bauer.audit.wording import (
    AREA,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
)
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.syntax import tokens_of

_MOST_OFF = 1e5  # any author would have seen a result that is further off


class Judge:
    def __init__(self, graph: Graph, labels: Labels, owners: Mapping[Address, Study]) -> None:
        self.graph, self.labels, self.owners = graph, labels, owners

    def sound(self, study: Study, cell: Address) -> set[Address]:
        """What stands behind an exact result cannot be changed without spoiling it."""
        later = reach([cell], self.graph.readers)
        exact = (
            [c for c in study.results if c not in later]
            if study.model.shape is None or study.strength > 1
            else []
        )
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

    def is_fair(self, cell: Address, repair: Repair, trial: Graph, study: Study) -> bool:
        """An edit may not take away what the author put there on purpose."""
        before, after, owner = self.graph.node(cell), trial.node(cell), self.owners.get(cell)
        if not before or not after or repair.way == "closing":
            return not self._hides_an_error(repair.edit)
        if is_same(before.prints, after.prints) or not self.sound(study, cell).isdisjoint(
            repair.edit
        ):
            return False
        is_far_off = (
            before.exact and not 1 / _MOST_OFF < abs(after.exact / before.exact) < _MOST_OFF
        )
        if is_far_off and (len(study.model.parts) < 3 or repair.way not in ("sign", "reference")):
            return False
        kept = {node.value for node in study.model.inputs}
        dropped = [
            n for n in inputs_of(before) if n.value not in kept and n.cell not in repair.edit
        ]
        first = min(repair.edit)
        old, new = self.graph.node(first), trial.node(first)
        if old and new and old.value and not new.value and repair.way == "reference":
            return False  # it does away with a part
        is_scaled = bool(old and new and ratio(old.prints, new.prints))
        counted = digits(ratio(before.prints, after.prints) or 0)
        is_counted = re.search(
            rf"(?<![\d.^/\x01,$-]){counted:g} ?\*|\* ?{counted:g}(?![\d.])",
            self.graph.pattern(cell),
        )
        if counted and (
            is_counted
            or (
                len(tokens_of(trial.pattern(first))) > len(tokens_of(self.graph.pattern(first)))
                and counted > 1.5
            )
        ):
            return False  # several of the shape
        if (
            owner
            and len(owner.model.parts) > 1
            and not owner.model.loose
            and owner.strength > 1
            and is_scaled
        ):
            return False  # a triangle, or two alike
        if repair.way == "neighbours":
            is_longer = len(tokens_of(self.graph.pattern(first))) > len(
                tokens_of(trial.pattern(first))
            )
            is_typed_level = (
                owner
                and not owner.model.gap
                and owner.model.is_plates
                and not self.graph.pattern(first)
            )
            is_far = is_typed_level and old and new and not is_close(old.value, new.value, 0.3)
            return not (dropped and is_longer) and not is_far
        if repair.way == "total":
            return (
                not (owner and owner.model.is_plates and not owner.model.loose)
                and bool(old and new)
                and (cell != first or is_close(before.value, after.value, 0.5))
            )
        if (
            repair.way == "range"
            and (owner or dropped or first == cell)
            and set(trial.reads(first)) < set(self.graph.reads(first))
        ):
            return False
        sizes = {node.cell for node in study.model.inputs}
        unused = (
            [node for node in owner.model.inputs if node.cell not in sizes and node.cell]
            if owner
            else []
        )
        if repair.way in ("deletion", "insertion", "sign", "bracket"):
            return (
                not any(node.cell or repair.way in ("deletion", "insertion") for node in dropped)
                and not unused
            )
        if repair.way in ("number", "power") and any(node.cell for node in dropped):
            return False
        if self.points_at_a_blank(repair):
            return False
        is_other_section = owner and (
            (
                owner.model.origin != study.model.origin
                and not owner.model.loose
                and (len(owner.model.parts) < 2 or owner.strength < 2)
            )
            or owner.model.shape
        )
        return not (is_other_section and any(node.cell for node in dropped))

    def points_at_a_blank(self, repair: Repair) -> bool:
        trial, first = self.graph.changed(repair.edit), min(repair.edit)
        new = set(trial.reads(first)) - set(self.graph.reads(first))
        return repair.way == "reference" and not all(map(trial.node, new))

    def _hides_an_error(self, edit: Edit) -> bool:
        """Whether the edit is to a cell that inherits an error, or fails on its row's sizes."""
        graph, cell = self.graph, min(edit)
        is_usual = len(edit) == 1 and any(
            graph.pattern(moved(cell, DOWN, n)) == graph.pattern(cell) for n in (-1, 1)
        )
        return isinstance(graph.value(cell), ErrorValue) and (
            is_usual or any(isinstance(graph.value(c), ErrorValue) for c in graph.reads(cell))
        )

    def score(self, cell: Address, trial: Graph, study: Study) -> int:
        """How many results are exact after a repair, or 0 if it proves too little or spoils one."""
        after = Study(study.model, study.block, self.labels).look_at(trial)
        study.block.look_at(self.graph)
        owner, label = self.owners.get(cell), self.labels(cell)
        is_alone = after.strength < 2 and not (ELASTIC in after.names and after.strength)
        if cell not in after.results:
            return 0
        # A typed number proves nothing, unless it is divided by the distance to a fibre.
        is_divided = after.results[cell].name == ELASTIC and CENTROID in study.names
        others = {c: m for c, m in after.results.items() if is_divided or trial.pattern(c)}
        is_more_than_a_mean = after.names - {AREA, CENTROID} or (
            self.graph.pattern(cell) and AREA in after.names
        )
        if not replace(after, results=others).is_confirmed or not (
            study.is_confirmed or is_more_than_a_mean
        ):
            return 0
        if (
            is_alone
            and not study.is_confirmed
            and study.model.origin != CRACKED
            and (owner or not label.claims or label.objects)
        ):
            return 0
        edited = trial.changes.keys() - self.graph.changes.keys()
        for other in reach(edited, self.graph.readers) & self.owners.keys():
            its, old, new = self.owners[other], self.graph.node(other), trial.node(other)
            if old and new and is_close(old.exact, new.exact):
                continue
            if study.model.origin == LABELS and after.strength > 1 and edited <= its.model.cells:
                continue  # it is one of the other's sizes, which may be any number
            is_shared = not its.results.keys().isdisjoint(study.results) or its is owner
            if edited & its.model.cells and its.model.values > study.model.values:
                continue  # a larger section, which will be read again
            is_a_rival = (
                is_shared
                or (cell in its.block.cells and after.results[cell].name not in its.names)
                or its.strength < 2
            )
            is_lost = other not in after.results and (is_shared or its.strength > 1)
            if is_lost or not is_a_rival:
                return 0  # only a rival may change a result, and must keep what it explained
        later = reach([cell], self.graph.readers) & study.block.cells
        left = (
            self.labels(c)
            for c in later - after.results.keys()
            if trial.pattern(c) and trial.node(c)
        )
        is_unfinished = any(
            label.claims in ({INERTIA}, {PLASTIC})
            and not label.objects
            and not label.claims & after.names
            for label in left
        )
        return (
            0
            if is_unfinished and study.model.shape and not study.is_confirmed
            else after.strength * len(after.results)
        )
