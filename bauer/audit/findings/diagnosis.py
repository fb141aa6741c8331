"""Go through the cells that should be results and are not, and find the cause of each."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from bauer.audit.findings import theorems
from bauer.audit.findings.edits import Edit
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repair import COPIED, EDITED, EXTENDED, Repair, Search
from bauer.audit.findings.suspicion import Suspicion
from bauer.audit.findings.typed import typed_faults
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, is_close, is_same, is_unit, ratio, signature
from bauer.audit.wording import AXIS, ELASTIC, INERTIA, PLASTIC, POWERS, TITLES, name_of, ranges_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node, Prints
from bauer.spreadsheet.syntax import tokens_of, written

_MOST_READINGS = 12
_TRIALS = 30_000  # in a workbook. Past this, only the neighbours' formulas are tried


class Option(NamedTuple):
    """What a cell would be, by one reading of its section."""

    study: Study
    keys: list[Key]


class Diagnosis:
    """`graph` is the workbook with every fault that was proved mended."""

    def __init__(self, finder: Finder) -> None:
        self.finder, self.graph, self.labels = finder, finder.graph, finder.labels
        self.faults: list[Fault] = []
        self.doubts: dict[Address, list[Option]] = {}  # for which there is no proof
        self.trials = 0
        self._known: dict[str, list[str]] = defaultdict(list)  # repairs, by the pattern repaired
        self.owners = self._owners()

    def run(self) -> "Diagnosis":
        base = self.graph.base or self.graph
        order = {cell: n for n, cell in enumerate(base.values)}
        waiting = self._suspects()
        while waiting:
            cell = min(waiting, key=lambda c: order.get(c, 0))
            waiting.remove(cell)
            if not (options := self._options(cell)):
                continue
            if faults := self._prove(cell, options):
                waiting |= self._mend(faults) - {cell}
            else:
                self.doubts[cell] = options
        self.doubts = {cell: its for cell in self.doubts if (its := self._options(cell))}
        return self

    def _owners(self) -> dict[Address, Study]:
        """For each result, the reading that the most cells bear out."""

        def rank(study: Study) -> tuple[object, ...]:
            model = study.model
            return not model.loose, study.strength, len(study.results), bool(model.shape), len(study.keys())

        studies = sorted((s for s in reversed(self.finder.studies) if s.is_confirmed), key=rank)
        return {cell: study for study in studies for cell in study.results}

    def _suspects(self) -> set[Address]:
        self.finder.guess_at_labelled(self.owners.keys())
        self._readings: dict[Address, list[Study]] = defaultdict(list)
        for study in self.finder.studies:
            for cell in study.block.cells if study.may_be_a_section else ():
                self._readings[cell].append(study)
        return set(self._readings)

    def _options(self, cell: Address) -> list[Option]:
        suspicion = Suspicion(self.graph, self.labels, self.owners, cell)
        studies = self._readings[cell] if suspicion.is_possible else []
        options = [Option(study, keys) for study in studies if (keys := suspicion.keys_by(study))]
        options.sort(key=lambda o: (not o.study.is_confirmed, bool(o.study.model.loose), -o.study.strength))
        return options[:_MOST_READINGS]

    def _prove(self, cell: Address, options: list[Option]) -> list[Fault]:
        suspicion = Suspicion(self.graph, self.labels, self.owners, cell)
        confirmed = [option for option in options if option.study.is_confirmed]
        if faults := [f for option in confirmed[:1] for f in suspicion.other_quantity(option.study)]:
            return faults
        sound = set.intersection(*(self._sound(option.study, cell) for option in options))
        near = set().union(*(option.study.block.cells for option in options))
        search = Search(self.graph, cell, sound, near)
        steps: tuple[Callable[[], list[Fault]], ...] = (
            lambda: self._by_edit(search, COPIED, options),
            lambda: self._by_terms(suspicion, options, near),
            lambda: self._by_edit(search, EDITED, options),
            lambda: self._by_value(cell, options, search),
            lambda: self._by_edit(search, EXTENDED, options),
            lambda: [f for option in confirmed for f in suspicion.plainly_wrong(*option)][:1],
        )
        faults = next(filter(None, (step() for step in steps)), [])
        self.trials += search.trials
        return faults

    def _sound(self, study: Study, cell: Address) -> set[Address]:
        """What stands behind an exact result cannot be changed without spoiling it."""
        exact = [c for c in study.results if cell not in self.graph.upstream([c])] if study.model.shape is None or study.strength > 1 else []
        return set(self.graph.upstream(exact))

    def _by_edit(self, search: Search, tier: int, options: list[Option]) -> list[Fault]:
        cell, owner = search.cell, self.owners.get(search.cell)
        if tier > COPIED and (self.trials > _TRIALS or not self.graph.pattern(cell) or (owner and owner.model.is_plates and not owner.model.loose and owner.strength > 1)):
            return []
        targets = [
            (study, key, study.model.truth.results[key] * scale.prints)
            for study, keys in options
            for key in keys
            for scale in study.scales(key.name)
        ]
        marks = {signature(theorems.as_node(prints)) for _, _, prints in targets}
        marks |= {round(m + d, 11) for m in marks if isinstance(m, float) for d in (-1e-11, 1e-11)}

        def hits(node: Node) -> list[tuple[Study, Key]]:
            near = targets if signature.__wrapped__(node) in marks else ()
            return [(s, key) for s, key, prints in near if is_unit(abs(ratio(node.prints, prints) or 0), POWERS[key.name])]

        closings = [Repair(dict(s.model.closing), "closing") for s, _ in options if s.model.closing]
        repairs = list(search.among(closings + self._repairs_that_served(search), hits)) if tier == COPIED else []
        found = []
        for repair in repairs or search.repairs(tier, hits):
            trial = self.graph.changed(repair.edit)
            node = trial.node(cell)
            for study, key in dict(hits(node)).items() if node else ():
                if self._is_fair(cell, repair, trial, study) and (score := self._score(cell, trial, study)):
                    found.append(((score, -len(repair.edit), -self._age(repair.edit)), repair, study, key))
                    break
        if not found:
            return []
        _, repair, study, key = max(found, key=lambda entry: entry[0])
        result = f"{name_of(cell, min(repair.edit).sheet)} is exactly the {TITLES[key.name]}, with today's sizes and with others"
        change = {"text": "With the text as a number", "neighbours": "With the formula of its neighbours", "alike": "With the formula of the like block"}
        if repair.way == "closing":
            last = tuple(sorted({c for blank in repair.edit for c in (self.graph.base or self.graph).readers[blank]}))
            proof = f"The outline is not closed. With the first vertex again in {ranges_of(repair.edit, cell.sheet)}, {result}."
            return [Fault(study, repair.edit, proof, "wrong-reference", last)]
        return [Fault(study, repair.edit, f"{change.get(repair.way, 'With this one edit')}, {result}.")]

    def _age(self, edit: Edit) -> int:
        """The earlier of two cells is the likelier cause."""
        return len(self.graph.upstream([min(edit)]))

    def _repairs_that_served(self, search: Search) -> list[Repair]:
        return [
            Repair({cell: written(pattern, cell) for cell in formula.cells}, "edit")
            for formula in search.formulas
            for pattern in self._known.get(self.graph.pattern(formula.home), ())
        ]

    def _is_fair(self, cell: Address, repair: Repair, trial: Graph, study: Study) -> bool:
        """An edit may not take away what the author put there on purpose."""
        before, after, owner = self.graph.node(cell), trial.node(cell), self.owners.get(cell)
        if not before or not after or repair.way in ("text", "closing"):
            return True
        kept = {node.value for node in inputs_of(after) | study.model.inputs}
        dropped = [n for n in inputs_of(before) if n.value not in kept and n.cell not in repair.edit]
        first = min(repair.edit)
        old, new = self.graph.node(first), trial.node(first)
        is_scaled = bool(old and new and ratio(old.prints, new.prints))
        if (factor := ratio(before.prints, after.prints)) and re.search(rf"(?<![\d.^/]){factor:g} ?\*|\* ?{factor:g}(?![\d.])", self.graph.pattern(cell)):
            return False  # a count
        if owner and len(owner.model.parts) > 1 and not owner.model.loose and owner.strength > 1 and is_scaled:
            return False  # a triangle, or two alike
        if repair.way == "neighbours":
            is_longer = len(tokens_of(self.graph.pattern(first))) > len(tokens_of(trial.pattern(first)))
            is_typed_level = owner and not owner.model.gap and owner.model.is_plates and not self.graph.pattern(first)
            is_far = is_typed_level and old and new and not is_close(old.value, new.value, 0.3)
            return not (dropped and is_longer) and not is_far
        if repair.way == "range" and owner and len(trial.reads(first)) < len(self.graph.reads(first)):
            return False
        if repair.way == "deletion":
            return not dropped
        is_other_section = owner and (owner.model.origin != study.model.origin and not owner.model.loose and (len(owner.model.parts) < 2 or owner.strength < 2) or owner.model.shape)
        return not (is_other_section and any(node.cell for node in dropped))

    def _score(self, cell: Address, trial: Graph, study: Study) -> int:
        """How many results are exact after a repair, or 0 if it proves too little or spoils one."""
        after = Study(study.model, study.block, self.labels).look_at(trial)
        study.block.look_at(self.graph)
        owner, label = self.owners.get(cell), self.labels(cell)
        is_alone = after.strength < 2 and not (ELASTIC in after.names and after.strength)
        if cell not in after.results or not after.is_confirmed:
            return 0
        if is_alone and not study.is_confirmed and (owner or not label.claims or label.objects):
            return 0
        edited = trial.changes.keys() - self.graph.changes.keys()
        for other in reach(edited, (self.graph.base or self.graph).readers) & self.owners.keys():
            its, old, new = self.owners[other], self.graph.node(other), trial.node(other)
            is_rival = its is owner or not its.results.keys().isdisjoint(after.results.keys() - study.results.keys())
            is_same_still = old and new and is_close(old.exact, new.exact)
            if not is_same_still and other not in after.results and (is_rival or edited.isdisjoint(its.model.cells)) and its.strength >= 2 - is_rival and len(its.model.parts) > 1 - is_rival:
                return 0
        return len(after.results)

    def _by_terms(self, suspicion: Suspicion, options: list[Option], near: set[Address]) -> list[Fault]:
        cell = suspicion.cell
        for study, keys in options:
            is_fit = study.is_confirmed or (study.strength > 1 and self.labels(cell).suggests(INERTIA))
            if Key(INERTIA) in keys and (is_fit or suspicion.is_unplaced_sum(study)) and not study.model.loose:
                faults = theorems.faults_of_inertia(self.graph, study, cell, suspicion.serves_as_inertia(study))
                if faults and not (cell in self.owners and not faults[0].is_meant and study.strength <= self.owners[cell].strength and not suspicion.is_unplaced_sum(study)):
                    return [self._with_formulas(fault, near) for fault in faults]
        return []

    def _with_formulas(self, fault: Fault, near: set[Address]) -> Fault:
        """In place of right values, the formulas that give them, where an edit does."""
        edits: Edit = {}
        for home, right in fault.repairs.items() if not fault.is_meant and fault.kind != "wrong-axis" else ():
            assert isinstance(right, Node)

            def is_right(node: Node, right: Prints = right.prints) -> bool:
                return is_same(node.prints, right)

            sound = self._sound(fault.study, home)
            search = Search(self.graph, home, sound, near)
            served = [Repair({home: written(self.graph.changed({c: e}).pattern(c), home)}, "") for c, e in edits.items()]
            tiers = (COPIED, EDITED, EXTENDED) if self.trials < _TRIALS else ()
            found = next(search.among(served, is_right), None) or next((r for tier in tiers for r in search.repairs(tier, is_right)), None)
            self.trials += search.trials
            if not found:
                return fault
            edits |= found.edit
        kind = "" if fault.kind == "wrong-formula" else fault.kind
        return replace(fault, repairs=edits, kind=kind) if edits else fault

    def _by_value(self, cell: Address, options: list[Option], search: Search) -> list[Fault]:
        """A typed number, or a well-known wrong answer, in place of which the true value serves."""
        node = self.graph.node(cell)
        for study, keys in options:
            for name in {key.name for key in keys} & {AXIS, PLASTIC} if node and self.graph.pattern(cell) else ():
                for kind, proof, right in theorems.plastic_slips(study, node, name):  # type: ignore[arg-type]
                    if self.labels(cell).names(name) and study.strength:
                        return [Fault(study, {cell: theorems.as_node(right)}, proof, kind)]
            rights = [study.model.truth.results[key] * s.prints for key in keys for s in study.scales(key.name)]
            for fault in typed_faults(self.graph, study, cell, keys, search.suspects, self.owners.get(cell)):
                trial = self.graph.changed(fault.repairs)
                if (new := trial.node(cell)) and any(ratio(new.prints, right) for right in rights) and self._is_fair(cell, Repair(fault.repairs, "value"), trial, study) and self._score(cell, trial, study):
                    return [fault]
        return []

    def _mend(self, faults: list[Fault]) -> set[Address]:
        """Returns the cells that should be looked at again."""
        self.faults += faults
        repairs = {cell: new for fault in faults for cell, new in fault.repairs.items()}
        before, self.graph = self.graph, self.graph.changed(repairs)
        for cell, new in repairs.items():
            if isinstance(new, str) and self.graph.pattern(cell) not in self._known[before.pattern(cell)]:
                self._known[before.pattern(cell)].append(self.graph.pattern(cell))
        changed = reach(repairs, (before.base or before).readers)
        rewritten = {cell for cell, new in repairs.items() if not isinstance(new, Node)}
        fresh = self.finder.follow(self.graph, changed, rewritten, faults[0].study)
        for cell in self._readings.keys() & set().union(*(s.block.cells for s in self.finder.dropped)):
            self._readings[cell] = [s for s in self._readings[cell] if s not in self.finder.dropped]
        for study in (study for study in fresh if study.may_be_a_section):
            for cell in study.block.cells:
                self._readings[cell].append(study)
        self.owners = self._owners()
        return (changed & self._readings.keys()) - self.graph.changes.keys()


