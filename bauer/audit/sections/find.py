"""Put each formula to each reader, and keep the readings that are new."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence, Set
from contextlib import suppress

from bauer.audit.labels import Labels
from bauer.audit.sections.block import Block
from bauer.audit.sections.by_labels import labelled_models
from bauer.audit.sections.centroids import ARMS, CENTROIDS
from bauer.audit.sections.model import INERTIAS, LUMPED, PLATE, Model
from bauer.audit.sections.readers import READERS, is_added_to
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import is_copy, mark_sizes, signature_of
from bauer.audit.wording import ELASTIC, INERTIA, PLASTIC
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Prints

_SMALL_BLOCK = 40


class Finder:
    def __init__(
        self,
        graph: Graph,
        labels: Labels,
        repeats: Set[tuple[str, int]],
        given: Sequence[Address] = (),
    ) -> None:
        """`repeats` are rows to leave alone, and `given` are the results that the user named."""
        self.graph, self.labels, self.repeats, self.given = graph, labels, repeats, given
        self.roots: list[Address] = []  # the formulas that work something out, or fail to
        self.studies: list[Study] = []
        self.dropped: set[Study] = set()
        self.explained: set[Address] = set()  # the results of confirmed sections
        self.inertias: dict[Hashable, list[Prints]] = defaultdict(list)  # theirs, by signature
        self.polygon_edges: set[Address] = set()
        self._settled: set[Address] = set()  # all that is behind a section with nothing in doubt
        self._alike: dict[Hashable, list[Study]] = defaultdict(list)
        self._blocks: dict[Address, Block] = {}

    def read(self, cells: Sequence[Address]) -> list[Study]:
        """Every reading that some cell bears out. One that is not confirmed may name a fault."""
        nodes = {c: n for c in cells if (n := self.graph.node(c)) and n.value and not is_copy(n)}
        self.roots = self.roots or [
            c for c in cells if c in nodes or self.graph.value(c) in ("#VALUE!", "#DIV/0!")
        ]
        mark_sizes(nodes.values())
        for reader in READERS:
            for cell, node in nodes.items():
                if cell not in self._settled:
                    self._add(reader(self, cell, node), cell)
        return self.studies

    def anew(self, trial: Graph) -> "Finder":
        return Finder(trial, self.labels, self.repeats)

    def block(self, seed: Address) -> Block:
        if seed not in self._blocks:
            block = self._blocks[seed] = Block(self.graph, [seed])
            block.cells = {c for c in block.cells if (c.sheet, c.row) not in self.repeats}
            block.cells.update(self.given)
        self._blocks[seed].look_at(self.graph)
        return self._blocks[seed]

    def add_named(self, model: Model, sizes: Sequence[Address]) -> Study:
        block = Block(self.graph, [*sizes, *self.given])
        self.studies.append(Study(model, block, self.labels).look_at(self.graph))
        return self.studies[-1]

    def guess_at_labelled(self, known: Set[Address]) -> None:
        """For a result that matches nothing, try the shapes that the labels of its sizes name."""
        for cell in (cell for cell in self.roots if cell not in known):
            label = self.labels(cell)
            is_wanted = label.claims & {INERTIA, ELASTIC, PLASTIC} and not label.objects
            if not is_wanted or cell in self._settled or is_added_to(self.graph, cell):
                continue
            if len(behind := self.graph.upstream([cell])) <= _SMALL_BLOCK:
                self._add(labelled_models(self.graph, self.labels, behind), cell)

    def follow(
        self, graph: Graph, changed: Set[Address], rewritten: Set[Address], kept: Study
    ) -> list[Study]:
        """Go on with a mended workbook. Returns `kept` and the readings that are new."""

        def is_outdated(study: Study) -> bool:
            is_moved = study.block.seed in changed and study.model.origin == CENTROIDS
            return not rewritten.isdisjoint(study.model.cells) or bool(rewritten and is_moved)

        self.graph = graph
        others = [study for study in self.studies if study is not kept]
        dropped = set(filter(is_outdated, others))
        self.dropped |= dropped
        self.studies = [*(study for study in others if study not in dropped), kept]
        for study in self.studies:
            if not changed.isdisjoint(study.block.cells):
                study.look_at(graph)
        to_read = dropped if kept.is_confirmed else {*dropped, kept}
        count, seeds = len(self.studies), sorted({study.block.seed for study in to_read})
        self.explained = {c for study in self.studies if study.is_confirmed for c in study.results}
        self._settled.difference_update(seeds)
        return self.read(seeds)[count - 1 :]

    def _add(self, models: Iterable[Model], seed: Address) -> None:
        studies = []
        with suppress(ArithmeticError):  # a reading that divides by zero is no section
            for model in models:
                studies.append(Study(model, self.block(seed), self.labels).look_at(self.graph))
        studies = [study for study in studies if self._is_new(study)]
        self.studies += studies
        for study in studies:
            if study.is_confirmed:
                self._settle(study)

    def _is_new(self, study: Study) -> bool:
        """Many cells lead to one reading. A second that finds nothing more is not kept."""
        model, truth = study.model, study.model.truth
        figures = (truth.area, truth.inertia, *truth.results.values())
        key = (
            tuple(f"{prints[1]:.9g}" for prints in figures),
            bool(model.shape),
            model.origin if model.origin in (CENTROIDS, ARMS) else "",
            frozenset(node.cell for node in model.inputs),
        )
        for other in self._alike[key]:
            has_as_much = other.results.keys() >= study.results.keys()
            if other not in self.dropped and has_as_much and study.block.seed in other.block.cells:
                return False
        self._alike[key].append(study)
        return True

    def _settle(self, study: Study) -> None:
        """Note the cells of a confirmed section that later readers may pass over."""
        model = study.model
        if any(part.own and part.kind == PLATE for part in model.parts):
            return  # a plate's own I is known, so read on for one that was mistyped
        self.explained |= study.results.keys()
        if INERTIA in study.names:
            self.inertias[signature_of(model.truth.inertia)].append(model.truth.inertia)
        is_whole = all(part.kind != LUMPED for part in model.parts) and not model.is_adrift
        if not is_whole or study.strength < 2 or model.origin == INERTIAS:
            return
        is_no_stack = not model.is_plates and INERTIA in study.names
        if is_no_stack or not self._has_claims_left(study):
            self._settled.update(self.graph.upstream(study.results))

    def _has_claims_left(self, study: Study) -> bool:
        """Whether the block has a result of some kind that the study does not explain."""
        names, left = study.names, study.block.cells - self.explained
        labels = (self.labels(cell) for cell in left if self.graph.pattern(cell))
        return not study.has_every_fibre or any(
            label.claims and not label.objects and not label.claims & names for label in labels
        )
