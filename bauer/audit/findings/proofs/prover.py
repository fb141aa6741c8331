"""The ways to prove that a cell is wrong, from the surest to the most far-fetched."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from bauer.audit.findings.proofs import inertia_terms as theorems
from bauer.audit.findings.repairs.edits import Edit, text_numbers
from bauer.audit.findings.repairs.judge import Judge
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repairs.search import (
    COPIED,
    EDITED,
    EXTENDED,
    POINTED,
    Repair,
    Search,
    proof_by_edit,
)
from bauer.audit.findings.proofs.hidden_slips import half_wall, stray_cell, typed_total
from bauer.audit.findings.suspects import Suspicion
from bauer.audit.findings.proofs.typed_numbers import typed_faults
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import ARMS
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import INERTIAS, Key
from bauer.audit.sections.stacks import STACKS, TABLES
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import (
    ROUNDING,
    has_digits,
    is_close,
    is_same,
    is_unit,
    ratio,
    signature,
)
from bauer.audit.wording import (
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
    POWERS,
    TITLES,
    name_of,
)
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import reach
from bauer.spreadsheet.nodes import Node, Prints
from bauer.spreadsheet.syntax import written

MOST_READINGS = 12
# Limits on effort, for one search and for the workbook. Past the latter, only the neighbours'
# formulas are tried. A section that nothing confirms yet gets less.
_FOR_ONE, _EFFORT = {True: 60_000, False: 30_000}, {True: 300_000, False: 100_000}


class Option(NamedTuple):
    """What a cell would be, by one reading of its section."""

    study: Study
    keys: list[Key]


class Prover:
    """`effort` is the work done so far, and `known` has the repairs made so far, by pattern."""

    def __init__(
        self,
        finder: Finder,
        owners: Mapping[Address, Study],
        effort: dict[bool, int],
        known: Mapping[str, list[str]],
    ) -> None:
        self.finder, self.graph, self.labels = finder, finder.graph, finder.labels
        self.owners, self.effort, self._known = owners, effort, known
        self.judge, self._is_sure = Judge(self.graph, self.labels, owners), False

    @property
    def _is_spent(self) -> bool:
        return self.effort[self._is_sure] > _EFFORT[self._is_sure]

    def prove(self, cell: Address, options: list[Option]) -> list[Fault]:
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
            self._by_arms,
        )
        for step in steps:
            if found := [faults for search, group in searches if (faults := step(search, group))]:
                faults = max(found, key=lambda its: its[0].score)
                break
        self.effort[self._is_sure] += sum(search.effort for search, _ in searches)
        return faults or [f for option in confirmed for f in suspicion.plainly_wrong(*option)][:1]

    def near_enough(self, cell: Address, options: list[Option]) -> Fault | None:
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
                    and is_close(node.exact, right.exact, ROUNDING)
                    and not self.labels(cell).objects
                ):
                    return Fault(study, {cell: right}, "")
        return None

    def hidden_in(self, study: Study) -> list[Fault]:
        """Slips that leave a sound section, but not the one that was typed in."""
        last = max(study.results, key=lambda cell: POWERS[study.results[cell].name], default=None)
        by_text = last and self._by_text(
            Search(self.graph, last, set(), [study], 0), [Option(study, [])]
        )
        if by_text:
            return by_text
        stray = stray_cell(self.graph, study) or typed_total(self.finder, study)
        return [*filter(None, [stray or half_wall(self.finder, study)])]

    def _search(self, cell: Address, studies: list[Study]) -> Search:
        sound = set.intersection(*(self.judge.sound(study, cell) for study in studies))
        return Search(self.graph, cell, sound, studies, _FOR_ONE[studies[0].is_confirmed])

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
                and all(s is not owner and s.model.origin != ARMS for s, _ in options)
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
        for repair in repairs or search.repairs(tier, hits, ["neighbours"] * self._is_spent):
            trial = self.graph.changed(repair.edit)
            node = trial.node(cell)
            for study, key in dict(hits(node)).items() if node else ():
                if self.judge.is_fair(cell, repair, trial, study) and (
                    score := self.judge.score(cell, trial, study)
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
        fault = Fault(study, repair.edit, proof_by_edit(repair, cell, key.name), score=score)
        if repair.way == "closing":
            last = sorted({c for blank in repair.edit for c in self.graph.readers[blank]})
            return [replace(fault, kind="wrong-reference", at=tuple(last))]
        return [fault]

    def _age(self, edit: Edit) -> int:
        """The earlier of two cells is the likelier cause."""
        return len(self.graph.upstream([min(edit)]))

    def _repairs_that_served(self, search: Search) -> list[Repair]:
        return [
            Repair({cell: written(pattern, cell) for cell in formula.cells}, "edit")
            for formula in search.formulas
            for pattern in self._known.get(self.graph.pattern(formula.home), ())
        ]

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
                if (
                    faults
                    and self._behind_others(study, cell).isdisjoint(faults[0].repairs)
                    and not (
                        cell in self.owners
                        and not faults[0].is_meant
                        and study.strength <= self.owners[cell].strength
                        and not suspicion.is_unplaced_sum(study)
                    )
                ):
                    return [self._with_formulas(fault) for fault in faults]
        return []

    def _behind_others(self, study: Study, cell: Address) -> set[Address]:
        """What another section's exact results are made of is right where it stands."""
        others = {c for c, its in self.owners.items() if its is not study and its.strength > 2}
        return set(self.graph.upstream(others - reach([cell], self.graph.readers)))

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
            tried = (repair for tier in tiers for repair in search.repairs(tier, is_right))
            repairs = chain(search.among(served, is_right), tried)
            found = next((r for r in repairs if not self.judge.points_at_a_blank(r)), None)
            self.effort[self._is_sure] += search.effort
            if not found:
                return fault
            edits |= found.edit
        kind = "" if fault.kind == "wrong-formula" else fault.kind
        return replace(fault, repairs=edits, kind=kind) if edits else fault

    def _by_text(self, search: Search, options: list[Option]) -> list[Fault]:
        """A number that is stored as text hides a part, so the section must be read again."""
        cell, old = search.cell, self.graph.plain(search.cell)
        for edit in islice(text_numbers(self.graph, search.leaves), MOST_READINGS):
            if (trial := self.graph.changed(edit)).plain(cell) == old:
                continue
            seeds = dict.fromkeys([*(study.block.seed for study, _ in options), cell])
            again = self.finder.anew(trial).read(list(seeds))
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

    def _by_arms(self, search: Search, options: list[Option]) -> list[Fault]:
        """A centroid that is not that of the plates which its own I places edge to edge."""
        cell, key = search.cell, Key(CENTROID)
        for study, keys in options if self.labels(cell).suggests(CENTROID) else ():
            model = study.model
            if model.origin == ARMS and key in keys and model.is_plates and not model.loose:
                repairs: Edit = {cell: theorems.right_value(study, key, self.graph.node(cell))}
                trial, inertia = self.graph.changed(repairs), study.block.seed
                if score := self.judge.score(cell, trial, study):
                    proof = (
                        f"The lever arms in {name_of(inertia, cell.sheet)} place the plates edge "
                        "to edge, and this is not their centroid."
                    )
                    return [Fault(study, repairs, proof, "wrong-formula", score=score)]
        return []

    def _by_known_slip(self, search: Search, options: list[Option]) -> list[Fault]:
        cell = search.cell
        node = self.graph.pattern(cell) and self.graph.node(cell)
        slips = (
            Fault(study, {cell: theorems.as_node(right)}, proof, kind)
            for study, keys in options
            for name in sorted({key.name for key in keys} & {AXIS, ELASTIC, INERTIA})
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
        for study, keys in options[: MOST_READINGS // 2] if not self._is_spent else ():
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
                    and self.judge.is_fair(cell, Repair(fault.repairs, "value"), trial, study)
                    and self.judge.score(cell, trial, study)
                ):
                    return [fault]
        return []
