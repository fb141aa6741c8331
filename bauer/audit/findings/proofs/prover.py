"""Try each proof that a cell is wrong, from the surest to the most far-fetched."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.intent import is_unplaced_sum, serves_as_inertia
from bauer.audit.findings.proofs.inertia_terms import faults_of_inertia
from bauer.audit.findings.proofs.known_slips import known_slip
from bauer.audit.findings.proofs.labelled_results import other_result, plainly_wrong
from bauer.audit.findings.proofs.typed_numbers import number_as_text, typed_faults
from bauer.audit.findings.repairs.formula import Edit
from bauer.audit.findings.repairs.judge import Judge
from bauer.audit.findings.repairs.search import Repair, Search, Tier, proof_by_edit
from bauer.audit.findings.right_values import as_node, right_value, scaled_results
from bauer.audit.findings.suspects import Option
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import ARMS
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import INERTIAS, Key
from bauer.audit.sections.stacks import STACKS, TABLES
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import has_digits, is_same, is_unit, ratio, signature
from bauer.audit.wording import AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, POWERS, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import reach
from bauer.spreadsheet.nodes import Node
from bauer.spreadsheet.syntax import written

# Limits on effort, by whether the section is confirmed. Past the workbook's limit, only the
# neighbours' formulas are tried.
_FOR_A_SEARCH = {True: 60_000, False: 30_000}
_FOR_THE_WORKBOOK = {True: 300_000, False: 100_000}
_MOST_BY_VALUE = 6  # readings

_Hits = Callable[[Node], dict[Study, Key]]  # the result that a node is, by each reading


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
        self.judge, self._is_confirmed = Judge(self.graph, self.labels, owners), False

    @property
    def _is_spent(self) -> bool:
        return self.effort[self._is_confirmed] > _FOR_THE_WORKBOOK[self._is_confirmed]

    def prove(self, cell: Address, options: list[Option]) -> list[Fault]:
        """`options` come best first."""
        confirmed = [option for option in options if option.study.is_confirmed]
        if confirmed and (fault := other_result(self.graph, confirmed[0].study, cell)):
            return [fault]
        self._is_confirmed = bool(confirmed)
        if faults := self._by_searching(cell, options):
            return faults
        for study, keys in confirmed:
            if fault := plainly_wrong(self.graph, study, cell, keys):
                return [fault]
        return []

    def _by_searching(self, cell: Address, options: list[Option]) -> list[Fault]:
        # Each reading clears other cells of suspicion, so the best is tried by itself.
        groups = [group for group in (options[:1], options[1:]) if group]
        searches = [(self._search(cell, [study for study, _ in group]), group) for group in groups]
        steps: tuple[Callable[[Search, list[Option]], list[Fault]], ...] = (
            self._by_text,
            partial(self._by_edit, tier=Tier.COPIED),
            self._by_known_slip,
            self._by_terms,
            partial(self._by_edit, tier=Tier.EDITED),
            partial(self._by_edit, tier=Tier.POINTED),
            self._by_value,
            partial(self._by_edit, tier=Tier.EXTENDED),
            self._by_arms,
        )
        for step in steps:
            if found := [faults for search, group in searches if (faults := step(search, group))]:
                break
        self.effort[self._is_confirmed] += sum(search.effort for search, _ in searches)
        return max(found, key=lambda faults: faults[0].score, default=[])

    def _search(self, cell: Address, studies: list[Study]) -> Search:
        sound = set.intersection(*(self.judge.sound(study, cell) for study in studies))
        return Search(self.graph, cell, sound, studies, _FOR_A_SEARCH[studies[0].is_confirmed])

    def _by_text(self, search: Search, options: list[Option]) -> list[Fault]:
        fault = number_as_text(self.finder, search.cell, search.behind, search.studies)
        return [fault] if fault else []

    def _by_edit(self, search: Search, options: list[Option], tier: Tier) -> list[Fault]:
        """The fair repair of this tier that explains the most."""
        if tier != Tier.COPIED and not self._may_edit(search):
            return []
        cell, hits = search.cell, self._hits(search.cell, options)
        ready = list(search.among(self._ready_made(search), hits)) if tier == Tier.COPIED else []
        repairs = ready or search.repairs(tier, hits, ["neighbours"] if self._is_spent else [])

        def merit(fault: Fault) -> tuple[int, ...]:
            # The earlier of two cells is the likelier cause.
            behind = self.graph.upstream([min(fault.repairs)])
            return fault.score, len(fault.study.model.parts), -len(fault.repairs), -len(behind)

        faults = [fault for repair in repairs if (fault := self._judged(cell, repair, hits))]
        return [max(faults, key=merit)] if faults else []

    def _may_edit(self, search: Search) -> bool:
        """Whether to try more than the formulas of the neighbours."""
        cell, owner = search.cell, self.owners.get(search.cell)
        if self._is_spent or not self.graph.pattern(cell) or not self.graph.node(cell):
            return False
        is_settled = (
            owner
            and owner.model.is_plates
            and not owner.model.is_adrift
            and owner.strength > 1
            and owner.model.origin != INERTIAS
            and all(study is not owner and study.model.origin != ARMS for study in search.studies)
        )
        return not is_settled and search.is_near_enough()

    def _hits(self, cell: Address, options: list[Option]) -> _Hits:
        targets = [
            (study, key, prints)
            for study, keys in options
            for key, prints in scaled_results(study, keys)
        ]
        # A signature turns most nodes away at once. Its last digit may be rounded either way.
        marks = {signature(as_node(prints)) for _, _, prints in targets}
        marks |= {round(m + d, 11) for m in marks if isinstance(m, float) for d in (-1e-11, 1e-11)}
        was, is_metric = self.graph.node(cell), self.labels(cell).unit in ("mm", "cm", "m")

        def hits(node: Node) -> dict[Study, Key]:
            if signature(node) not in marks:
                return {}
            return {
                study: key
                for study, key, prints in targets
                if is_unit(factor := ratio(node.prints, prints), POWERS[key.name])
                and (not is_metric or has_digits(factor or 0, 1))
                and (node.exact > 0 or (was and was.exact < 0))
            }

        return hits

    def _ready_made(self, search: Search) -> list[Repair]:
        """The closing of an open outline, and the repairs that served for the same formulas."""
        closings = [s.model.closing for s in search.studies if s.model.closing]
        return [Repair(dict(closing), "closing") for closing in closings] + [
            Repair({cell: written(pattern, cell) for cell in formula.cells}, "edit")
            for formula in search.formulas
            for pattern in self._known.get(self.graph.pattern(formula.home), ())
        ]

    def _judged(self, cell: Address, repair: Repair, hits: _Hits) -> Fault | None:
        trial = self.graph.changed(repair.edit)
        if not (node := trial.node(cell)):
            return None
        for study, key in hits(node).items():
            if score := self.judge.fair_score(cell, repair, trial, study):
                fault = Fault(
                    study, repair.edit, proof_by_edit(repair, cell, key.name), score=score
                )
                if repair.way != "closing":
                    return fault
                readers = sorted({c for blank in repair.edit for c in self.graph.readers[blank]})
                return replace(fault, kind="wrong-reference", at=tuple(readers))
        return None

    def _by_known_slip(self, search: Search, options: list[Option]) -> list[Fault]:
        cell = search.cell
        if not self.graph.pattern(cell) or not (node := self.graph.node(cell)):
            return []
        for study, keys in options:
            for name in sorted({key.name for key in keys} & {AXIS, ELASTIC, INERTIA}):
                is_fit = self.labels(cell).names(name) and (
                    study.is_confirmed
                    or (study.strength and study.model.origin in (LABELS, STACKS, TABLES))
                )
                if is_fit and (fault := known_slip(study, cell, node, name)):
                    return [fault]
        return []

    def _by_terms(self, search: Search, options: list[Option]) -> list[Fault]:
        graph, cell, owner = self.graph, search.cell, self.owners.get(search.cell)
        for study, keys in options:
            model = study.model
            is_fit = Key(INERTIA) in keys and (
                study.is_confirmed
                or (len(model.parts) > 1 and model.is_plates and CENTROID in study.names)
                or (study.strength > 1 and self.labels(cell).suggests(INERTIA))
                or is_unplaced_sum(graph, study, cell)
            )
            if not is_fit or model.is_adrift:
                continue
            faults = faults_of_inertia(graph, study, cell, serves_as_inertia(graph, study, cell))
            if not faults or not self._behind_others(study, cell).isdisjoint(faults[0].repairs):
                continue
            is_stronger = not owner or study.strength > owner.strength
            if is_stronger or faults[0].is_meant or is_unplaced_sum(graph, study, cell):
                return [self._with_formulas(fault) for fault in faults]
        return []

    def _behind_others(self, study: Study, cell: Address) -> set[Address]:
        """What another section's exact results are made of is right where it stands."""
        others = {c for c, its in self.owners.items() if its is not study and its.strength > 2}
        return set(self.graph.upstream(others - reach([cell], self.graph.readers)))

    def _with_formulas(self, fault: Fault) -> Fault:
        """The fault with formulas in place of its right values, if edits give them all."""
        if fault.is_meant or fault.kind == "wrong-axis":
            return fault
        edits: Edit = {}
        for home, right in fault.repairs.items():
            assert isinstance(right, Node)
            if not (repair := self._repair_giving(right, home, fault.study, edits)):
                return fault
            edits |= repair.edit
        kind = "" if fault.kind == "wrong-formula" else fault.kind
        return replace(fault, repairs=edits, kind=kind) if edits else fault

    def _repair_giving(self, right: Node, home: Address, study: Study, made: Edit) -> Repair | None:
        """The edits `made` for the fault's other cells are tried first."""

        def is_right(node: Node) -> bool:
            return is_same(node.prints, right.prints)

        search = self._search(home, [study])
        patterns = [self.graph.changed({cell: new}).pattern(cell) for cell, new in made.items()]
        served = [Repair({home: written(pattern, home)}, "") for pattern in patterns]
        tiers = [] if self._is_spent else list(Tier)
        repairs = chain(
            search.among(served, is_right), *(search.repairs(t, is_right) for t in tiers)
        )
        found = next((r for r in repairs if not self.judge.points_at_a_blank(r)), None)
        self.effort[self._is_confirmed] += search.effort
        return found

    def _by_value(self, search: Search, options: list[Option]) -> list[Fault]:
        """A typed number, or a well-known wrong answer, in place of which the true value serves."""
        if self._is_spent:
            return []
        for option in options[:_MOST_BY_VALUE]:
            if fault := self._slip_in_i_or_z(search.cell, option) or self._typed(search, option):
                return [fault]
        return []

    def _slip_in_i_or_z(self, cell: Address, option: Option) -> Fault | None:
        """Looser than `_by_known_slip`: the cell may be typed, and an I needs no label."""
        study, node = option.study, self.graph.node(cell)
        if not node or not study.strength:
            return None
        for name in sorted({key.name for key in option.keys} & {PLASTIC, INERTIA}):
            if name == PLASTIC:
                is_fit = self.labels(cell).names(PLASTIC)
            else:
                is_fit = study.is_confirmed and serves_as_inertia(self.graph, study, cell)
            if is_fit and (fault := known_slip(study, cell, node, name)):
                return fault
        return None

    def _typed(self, search: Search, option: Option) -> Fault | None:
        graph, cell, (study, keys) = self.graph, search.cell, option
        if not study.is_confirmed and study.model.shape and study.model.origin != LABELS:
            return None
        rights = scaled_results(study, keys)
        for fault in typed_faults(graph, study, cell, keys, search.suspects, self.owners.get(cell)):
            trial = graph.changed(fault.repairs)
            new = trial.node(cell)
            search.effort += trial.effort
            is_exact = new and any(ratio(new.prints, right) for _, right in rights)
            if is_exact and self.judge.fair_score(
                cell, Repair(fault.repairs, "value"), trial, study
            ):
                return fault
        return None

    def _by_arms(self, search: Search, options: list[Option]) -> list[Fault]:
        """A centroid that is not that of the plates which its own I places edge to edge."""
        cell, key = search.cell, Key(CENTROID)
        if not self.labels(cell).suggests(CENTROID):
            return []
        for study, keys in options:
            model = study.model
            if model.origin == ARMS and key in keys and model.is_plates and not model.loose:
                repairs: Edit = {cell: right_value(study, key, self.graph.node(cell))}
                if score := self.judge.score(cell, self.graph.changed(repairs), study):
                    proof = (
                        f"The lever arms in {name_of(study.block.seed, cell.sheet)} place the "
                        "plates edge to edge, and this is not their centroid."
                    )
                    return [Fault(study, repairs, proof, "wrong-formula", score=score)]
        return []
