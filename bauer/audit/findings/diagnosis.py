"""Go through the cells that should be results and are not, and find the cause of each."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

from bauer.audit.fills import DOWN, moved
from bauer.audit.findings import theorems
from bauer.audit.findings.edits import Edit, text_numbers
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repair import COPIED, EDITED, EXTENDED, POINTED, Repair, Search
from bauer.audit.findings.strays import stray_cell
from bauer.audit.findings.suspicion import NEAR_ENOUGH, Suspicion
from bauer.audit.findings.typed import typed_faults
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import CENTROIDS
from bauer.audit.sections.find import Finder
from bauer.audit.sections.inertias import CRACKED, INERTIAS
from bauer.audit.sections.model import Key
from bauer.audit.sections.stacks import STACKS, TABLES
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    digits,
    has_digits,
    inputs_of,
    is_close,
    is_same,
    is_unit,
    ratio,
    signature,
)
from bauer.audit.wording import (
    AREA,
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
    POWERS,
    TITLES,
    name_of,
    ranges_of,
)
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node, Prints
from bauer.spreadsheet.syntax import tokens_of, written

_MOST_READINGS = 12
# Limits on effort, for one search and for the workbook. Past the latter, only the neighbours'
# formulas are tried. A section that nothing confirms yet gets less.
_FOR_ONE, _EFFORT = {True: 60_000, False: 30_000}, {True: 300_000, False: 100_000}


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
        self.effort, self._is_sure = {True: 0, False: 0}, False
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
            elif near := self._near_enough(cell, options):
                waiting |= self._mend([near], is_a_fault=False) - {cell}
            else:
                self.doubts[cell] = options
        for study in dict.fromkeys(self.owners.values()):
            if study not in self.finder.dropped and (faults := self._hidden_in(study)):
                self._mend(faults)
        self.doubts = {cell: its for cell in self.doubts if (its := self._options(cell))}
        return self

    @property
    def _is_spent(self) -> bool:
        return self.effort[self._is_sure] > _EFFORT[self._is_sure]

    def _near_enough(self, cell: Address, options: list[Option]) -> Fault | None:
        """An approximation that loses no more than rounding. What follows from it is checked."""
        node = self.graph.node(cell)
        for study, keys in (
            options if node and self.graph.pattern(cell) and cell not in self.owners else ()
        ):
            for key in (
                key
                for key in keys
                if POWERS[key.name] > 1 + (study.model.origin == INERTIAS)
                and study.is_confirmed
                and not study.model.is_adrift
            ):
                right = theorems.right_value(study, key, node)
                if (
                    node
                    and is_close(node.exact, right.exact, NEAR_ENOUGH)
                    and not self.labels(cell).objects
                ):
                    return Fault(study, {cell: right}, "")
        return None

    def _hidden_in(self, study: Study) -> list[Fault]:
        """Slips that leave a sound section, but not the one that was typed in."""
        last = max(study.results, key=lambda cell: POWERS[study.results[cell].name], default=None)
        by_text = last and self._by_text(
            Search(self.graph, last, set(), [study], 0), [Option(study, [])]
        )
        return by_text or [*filter(None, [stray_cell(self.graph, study)])]

    def _owners(self) -> dict[Address, Study]:
        """For each result, the reading that the most cells bear out."""

        def rank(study: Study) -> tuple[object, ...]:
            model = study.model
            return (
                not model.is_adrift,
                study.strength,
                len(study.results),
                bool(model.shape),
                len(study.quantities()),
            )

        studies = sorted((s for s in reversed(self.finder.studies) if s.is_confirmed), key=rank)
        owners = {cell: study for study in studies for cell in study.results}
        proved = (
            c
            for c, s in owners.items()
            if s.results[c].name in (INERTIA, PLASTIC)
            and s.strength > 1
            and not s.model.is_adrift
            and s.model.origin != INERTIAS
        )
        self._workings = (
            set(filter(self.graph.pattern, self.graph.upstream(proved))) - owners.keys()
        )
        return owners

    def _suspects(self) -> set[Address]:
        self.finder.guess_at_labelled(
            {c for c, s in self.owners.items() if s.strength > 1 or len(s.model.parts) < 2}
        )
        self.owners = self._owners()
        self._readings: dict[Address, list[Study]] = defaultdict(list)
        for study in self.finder.studies:
            for cell in study.block.cells if study.may_be_a_section else ():
                self._readings[cell].append(study)
        return set(self._readings)

    def _options(self, cell: Address) -> list[Option]:
        suspicion = Suspicion(self.graph, self.labels, self.owners, cell)
        studies = (
            self._readings[cell] if cell not in self._workings and suspicion.is_possible else []
        )
        options = [
            Option(study, keys)
            for study in studies
            if study not in self.finder.dropped and (keys := suspicion.keys_by(study))
        ]

        def rank(option: Option) -> tuple[object, ...]:
            study, model = option.study, option.study.model
            origins = model.origin != CENTROIDS, model.origin != LABELS, study.block.seed != cell
            sure = -study.strength * study.is_confirmed, model.is_adrift
            return *sure, *origins, -study.strength, bool(model.shape), suspicion.miss(*option)

        options.sort(key=rank)
        if (
            any(
                cell in study.results
                and study.model.origin == CENTROIDS
                and not study.model.is_adrift
                for study in studies
            )
            and cell not in self.owners
            and ELASTIC not in self.labels(cell).claims
        ):
            return []  # a centroid that waits for its I
        if any(study.is_confirmed and study.strength > 1 for study, _ in options):
            options = [
                o
                for o in options
                if o.study.strength or not o.study.model.shape or o.study.model.origin == LABELS
            ]
        return options[:_MOST_READINGS]

    def _prove(self, cell: Address, options: list[Option]) -> list[Fault]:
        suspicion = Suspicion(self.graph, self.labels, self.owners, cell)
        confirmed = [option for option in options if option.study.is_confirmed]
        if faults := [
            f for option in confirmed[:1] for f in suspicion.other_quantity(option.study)
        ]:
            return faults
        self._is_sure = bool(confirmed)
        # Each reading clears other cells of suspicion, so the best is tried by itself.
        groups = [group for group in (options[:1], options[1:]) if group]
        searches = [(self._search(cell, [study for study, _ in group]), group) for group in groups]
        steps: tuple[Callable[[Search, list[Option]], list[Fault]], ...] = (
            self._by_text,
            partial(self._by_edit, tier=COPIED),
            self._by_known_slip,
            self._by_terms,
            partial(self._by_edit, tier=EDITED),
            partial(self._by_edit, tier=POINTED),
            self._by_value,
            partial(self._by_edit, tier=EXTENDED),
        )
        for step in steps:
            if found := [faults for search, group in searches if (faults := step(search, group))]:
                faults = max(found, key=lambda its: its[0].score)
                break
        self.effort[self._is_sure] += sum(search.effort for search, _ in searches)
        return faults or [f for option in confirmed for f in suspicion.plainly_wrong(*option)][:1]

    def _search(self, cell: Address, studies: list[Study]) -> Search:
        sound = set.intersection(*(self._sound(study, cell) for study in studies))
        return Search(self.graph, cell, sound, studies, _FOR_ONE[studies[0].is_confirmed])

    def _sound(self, study: Study, cell: Address) -> set[Address]:
        """What stands behind an exact result cannot be changed without spoiling it."""
        later = reach([cell], (self.graph.base or self.graph).readers)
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

    def _by_edit(self, search: Search, options: list[Option], tier: int) -> list[Fault]:
        cell, owner = search.cell, self.owners.get(search.cell)
        if tier > COPIED and (
            self._is_spent
            or not self.graph.pattern(cell)
            or not self.graph.node(cell)
            or (
                owner
                and owner.model.is_plates
                and not owner.model.is_adrift
                and owner.strength > 1
                and owner.model.origin != INERTIAS
                and owner not in dict(options)
            )
        ):
            return []
        if tier > COPIED and not search.is_near_enough([study for study, _ in options]):
            return []
        targets = [
            (study, key, study.model.truth.results[key] * scale.prints)
            for study, keys in options
            for key in keys
            for scale in study.scales(key.name)
        ]
        marks = {signature(theorems.as_node(prints)) for _, _, prints in targets}
        marks |= {round(m + d, 11) for m in marks if isinstance(m, float) for d in (-1e-11, 1e-11)}

        was, is_metric = self.graph.node(cell), self.labels(cell).unit in ("mm", "cm", "m")

        def hits(node: Node) -> list[tuple[Study, Key]]:
            near = targets if signature(node) in marks else ()
            return [
                (s, key)
                for s, key, prints in near
                if is_unit(factor := ratio(node.prints, prints), POWERS[key.name])
                and (not is_metric or has_digits(factor or 0, 1))
                and (node.exact > 0 or (was and was.exact < 0))
            ]

        closings = [Repair(dict(s.model.closing), "closing") for s, _ in options if s.model.closing]
        repairs = (
            list(search.among(closings + self._repairs_that_served(search), hits))
            if tier == COPIED
            else []
        )
        found = []
        for repair in repairs or search.repairs(tier, hits):
            trial = self.graph.changed(repair.edit)
            node = trial.node(cell)
            for study, key in dict(hits(node)).items() if node else ():
                if self._is_fair(cell, repair, trial, study) and (
                    score := self._score(cell, trial, study)
                ):
                    found.append(
                        (
                            (
                                score,
                                len(study.model.parts),
                                -len(repair.edit),
                                -self._age(repair.edit),
                            ),
                            repair,
                            study,
                            key,
                        )
                    )
                    break
        if not found:
            return []
        (score, *_), repair, study, key = max(found, key=lambda entry: entry[0])
        result = (
            f"{name_of(cell, min(repair.edit).sheet)} is exactly the {TITLES[key.name]}, with "
            "today's sizes and with others"
        )
        change = {
            "neighbours": "With the formula of its neighbours",
            "total": "With the total of the formulas in line with it",
        }
        if repair.way == "closing":
            last = tuple(
                sorted(
                    {
                        c
                        for blank in repair.edit
                        for c in (self.graph.base or self.graph).readers[blank]
                    }
                )
            )
            proof = (
                "The outline is not closed. With the first vertex again in "
                f"{ranges_of(repair.edit, cell.sheet)}, {result}."
            )
            return [Fault(study, repair.edit, proof, "wrong-reference", last)]
        return [
            Fault(
                study,
                repair.edit,
                f"{change.get(repair.way, 'With this one edit')}, {result}.",
                score=score,
            )
        ]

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
        if not before or not after or repair.way == "closing":
            return not self._hides_an_error(repair.edit)
        if is_same(before.prints, after.prints) or not self._sound(study, cell).isdisjoint(
            repair.edit
        ):
            return False
        kept = {node.value for node in study.model.inputs}
        dropped = [
            n for n in inputs_of(before) if n.value not in kept and n.cell not in repair.edit
        ]
        first = min(repair.edit)
        old, new = self.graph.node(first), trial.node(first)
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
        if repair.way == "number" and any(node.cell for node in dropped):
            return False
        if repair.way == "reference" and not all(
            map(trial.node, set(trial.reads(first)) - set(self.graph.reads(first)))
        ):
            return False  # a blank is no repair
        is_other_section = owner and (
            (
                owner.model.origin != study.model.origin
                and not owner.model.loose
                and (len(owner.model.parts) < 2 or owner.strength < 2)
            )
            or owner.model.shape
        )
        return not (is_other_section and any(node.cell for node in dropped))

    def _hides_an_error(self, edit: Edit) -> bool:
        """Whether the edit is to a cell that inherits an error, or fails on its row's sizes."""
        graph, cell = self.graph, min(edit)
        is_usual = len(edit) == 1 and any(
            graph.pattern(moved(cell, DOWN, n)) == graph.pattern(cell) for n in (-1, 1)
        )
        return isinstance(graph.value(cell), ErrorValue) and (
            is_usual or any(isinstance(graph.value(c), ErrorValue) for c in graph.reads(cell))
        )

    def _score(self, cell: Address, trial: Graph, study: Study) -> int:
        """How many results are exact after a repair, or 0 if it proves too little or spoils one."""
        after = Study(study.model, study.block, self.labels).look_at(trial)
        study.block.look_at(self.graph)
        owner, label = self.owners.get(cell), self.labels(cell)
        is_alone = after.strength < 2 and not (ELASTIC in after.names and after.strength)
        if cell not in after.results:
            return 0
        others = {c: m for c, m in after.results.items() if trial.pattern(c)}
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
        for other in reach(edited, (self.graph.base or self.graph).readers) & self.owners.keys():
            its, old, new = self.owners[other], self.graph.node(other), trial.node(other)
            if old and new and is_close(old.exact, new.exact):
                continue
            if study.model.origin == LABELS and after.strength > 1 and edited <= its.model.cells:
                continue  # it is one of the other's sizes, which may be any number
            is_shared = not its.results.keys().isdisjoint(study.results) or its is owner
            if (
                is_shared
                or (cell in its.block.cells and after.results[cell].name not in its.names)
                or its.strength < 2
            ):
                if (
                    other not in after.results
                    and (is_shared or its.strength > 1)
                    and not (edited & its.model.cells and its.model.values > study.model.values)
                ):
                    return 0  # a rival reading must keep what the other explained
            elif not (edited & its.model.cells and its.model.values > study.model.values):
                return 0  # unless it is a larger section, which will be read again
        later = reach([cell], (self.graph.base or self.graph).readers) & study.block.cells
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

    def _by_terms(self, search: Search, options: list[Option]) -> list[Fault]:
        cell = search.cell
        suspicion = Suspicion(self.graph, self.labels, self.owners, cell)
        for study, keys in options:
            is_fit = (
                study.is_confirmed
                or (
                    len(study.model.parts) > 1 and study.model.is_plates and CENTROID in study.names
                )
                or (study.strength > 1 and self.labels(cell).suggests(INERTIA))
            )
            if (
                Key(INERTIA) in keys
                and (is_fit or suspicion.is_unplaced_sum(study))
                and not study.model.is_adrift
            ):
                faults = theorems.faults_of_inertia(
                    self.graph, study, cell, suspicion.serves_as_inertia(study)
                )
                if faults and not (
                    cell in self.owners
                    and not faults[0].is_meant
                    and study.strength <= self.owners[cell].strength
                    and not suspicion.is_unplaced_sum(study)
                ):
                    return [self._with_formulas(fault) for fault in faults]
        return []

    def _with_formulas(self, fault: Fault) -> Fault:
        """In place of right values, the formulas that give them, where an edit does."""
        edits: Edit = {}
        for home, right in (
            fault.repairs.items() if not fault.is_meant and fault.kind != "wrong-axis" else ()
        ):
            assert isinstance(right, Node)

            def is_right(node: Node, right: Prints = right.prints) -> bool:
                return is_same(node.prints, right)

            search = self._search(home, [fault.study])
            served = [
                Repair({home: written(self.graph.changed({c: e}).pattern(c), home)}, "")
                for c, e in edits.items()
            ]
            tiers = (COPIED, EDITED, POINTED, EXTENDED) if not self._is_spent else ()
            found = next(search.among(served, is_right), None) or next(
                (r for tier in tiers for r in search.repairs(tier, is_right)), None
            )
            self.effort[self._is_sure] += search.effort
            if not found:
                return fault
            edits |= found.edit
        kind = "" if fault.kind == "wrong-formula" else fault.kind
        return replace(fault, repairs=edits, kind=kind) if edits else fault

    def _by_text(self, search: Search, options: list[Option]) -> list[Fault]:
        """A number that is stored as text hides a part, so the section must be read again."""
        cell, old = search.cell, self.graph.plain(search.cell)
        for edit in islice(text_numbers(self.graph, search.leaves), _MOST_READINGS):
            if (trial := self.graph.changed(edit)).plain(cell) == old:
                continue
            seeds = dict.fromkeys([*(study.block.seed for study, _ in options), cell])
            again = Finder(trial, self.labels, self.finder.repeats).read(list(seeds))
            for study in [*again, *(replace(study).look_at(trial) for study, _ in options)]:
                if cell in study.results and study.is_confirmed and not study.model.is_adrift:
                    result = TITLES[study.results[cell].name]
                    return [
                        Fault(
                            study,
                            edit,
                            f"With the text as a number, {name_of(cell, min(edit).sheet)} is "
                            f"exactly the {result}.",
                        )
                    ]
        return []

    def _by_known_slip(self, search: Search, options: list[Option]) -> list[Fault]:
        cell = search.cell
        node = self.graph.pattern(cell) and self.graph.node(cell)
        slips = (
            Fault(study, {cell: theorems.as_node(right)}, proof, kind)
            for study, keys in options
            for name in sorted({key.name for key in keys} & {AXIS, ELASTIC})
            if node
            and self.labels(cell).names(name)
            and (
                study.is_confirmed
                or (study.strength and study.model.origin in (LABELS, STACKS, TABLES))
            )
            for kind, proof, right in theorems.known_slips(study, node, name)
        )
        return list(islice(slips, 1))

    def _by_value(self, search: Search, options: list[Option]) -> list[Fault]:
        """A typed number, or a well-known wrong answer, in place of which the true value serves."""
        cell, node = search.cell, self.graph.node(search.cell)
        for study, keys in options[: _MOST_READINGS // 2] if not self._is_spent else ():
            for name in (
                {key.name for key in keys} & {PLASTIC, INERTIA} if node and study.strength else ()
            ):
                is_meant_as = (
                    self.labels(cell).names(name)
                    if name == PLASTIC
                    else study.is_confirmed
                    and Suspicion(self.graph, self.labels, self.owners, cell).serves_as_inertia(
                        study
                    )
                )
                for kind, proof, right in (
                    theorems.known_slips(study, node, name) if is_meant_as and node else ()
                ):
                    return [Fault(study, {cell: theorems.as_node(right)}, proof, kind)]
            rights = [
                study.model.truth.results[key] * s.prints
                for key in keys
                for s in study.scales(key.name)
            ]
            is_fit = study.is_confirmed or not study.model.shape or study.model.origin == LABELS
            for fault in (
                ()
                if not is_fit
                else typed_faults(
                    self.graph, study, cell, keys, search.suspects, self.owners.get(cell)
                )
            ):
                trial = self.graph.changed(fault.repairs)
                trial.node(cell)
                search.effort += trial.effort
                if (
                    (new := trial.node(cell))
                    and any(ratio(new.prints, right) for right in rights)
                    and self._is_fair(cell, Repair(fault.repairs, "value"), trial, study)
                    and self._score(cell, trial, study)
                ):
                    return [fault]
        return []

    def _mend(self, faults: list[Fault], is_a_fault: bool = True) -> set[Address]:
        """Returns the cells that should be looked at again."""
        self.faults += faults if is_a_fault else []
        repairs = {cell: new for fault in faults for cell, new in fault.repairs.items()}
        before, self.graph = self.graph, self.graph.changed(repairs)
        for cell, new in repairs.items():
            if (
                isinstance(new, str)
                and self.graph.pattern(cell) not in self._known[before.pattern(cell)]
            ):
                self._known[before.pattern(cell)].append(self.graph.pattern(cell))
        changed = reach(repairs, (before.base or before).readers)
        rewritten = {cell for cell, new in repairs.items() if not isinstance(new, Node)}
        fresh = self.finder.follow(self.graph, changed, rewritten, faults[0].study)
        for study in (study for study in fresh if study.may_be_a_section):
            for cell in study.block.cells:
                self._readings[cell].append(study)
        self.owners = self._owners()
        return (changed & self._readings.keys()) - self.graph.changes.keys()
