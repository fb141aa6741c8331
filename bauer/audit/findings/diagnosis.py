"""Go through the cells that should be results and are not, and find the cause of each."""

from collections import defaultdict

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.proofs.prover import MOST_READINGS, Option, Prover
from bauer.audit.findings.proofs.edit_first import Rereading
from bauer.audit.findings.suspects import Suspicion
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import CENTROIDS
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import INERTIAS
from bauer.audit.sections.study import NAMED, Study
from bauer.audit.wording import (
    AREA,
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
)
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node

_EFFORT = 60_000


class Diagnosis:
    def __init__(self, finder: Finder) -> None:
        self.finder, self.labels = finder, finder.labels
        self.faults: list[Fault] = []
        self.doubts: dict[Address, list[Option]] = {}  # for which there is no proof
        self.effort = {True: 0, False: 0}  # on confirmed sections, and on others
        self._known: dict[str, list[str]] = defaultdict(list)  # repairs, by the pattern repaired
        self._spent_rereading = 0
        self.owners = self._owners()

    @property
    def graph(self) -> Graph:
        """The workbook with every fault that was proved mended."""
        return self.finder.graph

    def run(self) -> "Diagnosis":
        base = self.graph.base
        order = {cell: n for n, cell in enumerate(base.values)}
        waiting = self._suspects()
        queue: list[Address] = []
        while waiting:
            if len(queue) != len(waiting):
                queue = sorted(waiting, key=lambda c: (order.get(c, 0), c), reverse=True)
            waiting.remove(cell := queue.pop())
            options = self._options(cell)
            if faults := (options and self._prover.prove(cell, options)):
                waiting |= self._mend(faults) - {cell}
            elif near := self._prover.near_enough(cell, options):
                waiting |= self._mend([near], is_a_fault=False) - {cell}
            elif faults := self._reread(cell):
                self._add_readings([faults[0].study])
                waiting |= (self._mend(faults) | faults[0].study.block.cells) - {cell}
            elif options:
                self.doubts[cell] = options
        for study in dict.fromkeys(self.owners.values()):
            if study not in self.finder.dropped and (faults := self._prover.hidden_in(study)):
                self._mend(faults)
        self.doubts = {cell: its for cell in self.doubts if (its := self._options(cell))}
        return self

    @property
    def _prover(self) -> Prover:
        return Prover(self.finder, self.owners, self.effort, self._known)

    def _reread(self, cell: Address) -> list[Fault]:
        if cell in self._workings or cell in self.graph.changes or self._spent_rereading > _EFFORT:
            return []
        if not (self.graph.pattern(cell) and (node := self.graph.node(cell))):
            return []
        rereading = Rereading(self.finder, self.owners, cell, node)
        faults = rereading.faults()
        self._spent_rereading += rereading.effort
        return faults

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

        self.finder.dropped |= _shadows(self.finder.studies)
        kept = (s for s in reversed(self.finder.studies) if s not in self.finder.dropped)
        studies = sorted((s for s in kept if s.is_confirmed), key=rank)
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
        self._add_readings(self.finder.studies)
        return {*self._readings, *(cell for cell in self.finder.roots if self.labels(cell).claims)}

    def _add_readings(self, studies: list[Study]) -> None:
        for study in studies:
            for cell in study.block.cells if study.may_be_a_section else ():
                self._readings[cell].append(study)

    def _options(self, cell: Address) -> list[Option]:
        if cell not in self._readings:
            return []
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
            and not any(self._follows(cell, study) for study, _ in options)
        ):
            return []  # a centroid that waits for its I
        if any(study.is_confirmed and study.strength > 1 for study, _ in options):
            options = [
                o
                for o in options
                if o.study.strength or not o.study.model.shape or o.study.model.origin == LABELS
            ]
        return options[:MOST_READINGS]

    def _follows(self, cell: Address, study: Study) -> bool:
        """Whether it reads this section's centroid, and so is no centroid of other parts."""
        read = (study.results.get(other) for other in self.graph.reads(cell))
        return any(match and match.name == CENTROID for match in read)

    def _mend(self, faults: list[Fault], is_a_fault: bool = True) -> set[Address]:
        """Returns the cells that should be looked at again."""
        self.faults += faults if is_a_fault else []
        repairs = {cell: new for fault in faults for cell, new in fault.repairs.items()}
        mended = self.graph.changed(repairs)
        for cell in (cell for cell, new in repairs.items() if isinstance(new, str)):
            if mended.pattern(cell) not in (known := self._known[self.graph.pattern(cell)]):
                known.append(mended.pattern(cell))
        changed = reach(repairs, mended.readers)
        rewritten = {cell for cell, new in repairs.items() if not isinstance(new, Node)}
        self._add_readings(self.finder.follow(mended, changed, rewritten, faults[0].study))
        self.owners = self._owners()
        return (changed & self._readings.keys()) - self.graph.changes.keys()


def _shadows(studies: list[Study]) -> set[Study]:
    """Other readings of a sound section's sizes, as its checks invite, with no I, S or Z."""
    sound = [
        {node.cell for node in study.model.inputs}
        for study in studies
        if study.names >= {AXIS, PLASTIC} and study.is_confirmed and not study.model.is_adrift
    ]
    return {
        study
        for study in studies
        if study.model.origin not in (CENTROIDS, NAMED)
        and study.names <= {AREA, AXIS, CENTROID}
        and any(2 * len(study.model.cells & cells) >= len(cells) for cells in sound)
    }
