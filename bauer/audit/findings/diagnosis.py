"""Go through the cells that should be results and are not, and find the cause of each."""

from collections import defaultdict

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.proofs.edit_first import Rereading
from bauer.audit.findings.proofs.hidden_slips import hidden_slip
from bauer.audit.findings.proofs.prover import Prover
from bauer.audit.findings.repairs.formula import Edit
from bauer.audit.findings.right_values import right_value
from bauer.audit.findings.suspects import Option, Suspect
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.centroids import CENTROIDS
from bauer.audit.sections.find import Finder
from bauer.audit.sections.model import INERTIAS, NAMED
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import ROUNDING, is_close
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, INERTIA, PLASTIC, POWERS
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node

_MOST_READINGS = 12
_MOST_REREADING = 60_000  # effort, for the workbook


class Diagnosis:
    def __init__(self, finder: Finder) -> None:
        self.finder, self.labels = finder, finder.labels
        self.faults: list[Fault] = []
        self.doubts: dict[Address, list[Option]] = {}  # for which there is no proof
        self.effort = {True: 0, False: 0}  # on confirmed sections, and on others
        self._known: dict[str, list[str]] = defaultdict(list)  # repairs, by the pattern repaired
        self._spent_rereading = 0
        self._readings: dict[Address, list[Study]] = defaultdict(list)  # whose block has the cell
        self.owners: dict[Address, Study] = {}
        self._workings: set[Address] = set()  # the formulas behind a sound I or Z
        self._find_owners()

    @property
    def graph(self) -> Graph:
        """The workbook with every fault that was proved mended."""
        return self.finder.graph

    def run(self) -> "Diagnosis":
        order = {cell: n for n, cell in enumerate(self.graph.base.values)}
        waiting = self._suspects()
        queue: list[Address] = []
        while waiting:
            if len(queue) != len(waiting):
                queue = sorted(waiting, key=lambda c: (order.get(c, 0), c), reverse=True)
            cell = queue.pop()
            waiting |= self._look_into(cell)
            waiting.remove(cell)
        for study in dict.fromkeys(self.owners.values()):
            if study not in self.finder.dropped and (fault := hidden_slip(self.finder, study)):
                self._accept([fault])
        self.doubts = {cell: its for cell in self.doubts if (its := self._options(cell))}
        return self

    def _look_into(self, cell: Address) -> set[Address]:
        """Returns the cells that should be looked at again."""
        options = self._options(cell)
        prover = Prover(self.finder, self.owners, self.effort, self._known)
        if options and (faults := prover.prove(cell, options)):
            return self._accept(faults)
        if near := self._approximated(cell, options):
            study, right = near
            return self._mend({cell: right}, study)  # so that what follows from it is checked
        if faults := self._reread(cell):
            self._add_readings([faults[0].study])
            return self._accept(faults) | faults[0].study.block.cells
        if options:
            self.doubts[cell] = options
        return set()

    def _approximated(self, cell: Address, options: list[Option]) -> tuple[Study, Node] | None:
        """The section and the true result, if the formula loses no more than rounding would."""
        node = self.graph.node(cell)
        if not node or not self.graph.pattern(cell) or cell in self.owners:
            return None
        for study, keys in options:
            if not study.is_confirmed or study.model.is_adrift or self.labels(cell).objects:
                continue
            least_power = 3 if study.model.origin == INERTIAS else 2
            for key in (key for key in keys if POWERS[key.name] >= least_power):
                right = right_value(study, key, node)
                if is_close(node.exact, right.exact, ROUNDING):
                    return study, right
        return None

    def _reread(self, cell: Address) -> list[Fault]:
        is_spent = self._spent_rereading > _MOST_REREADING
        if is_spent or cell in self._workings or cell in self.graph.changes:
            return []
        if not (self.graph.pattern(cell) and (node := self.graph.node(cell))):
            return []
        rereading = Rereading(self.finder, self.owners, cell, node)
        faults = rereading.faults()
        self._spent_rereading += rereading.effort
        return faults

    def _find_owners(self) -> None:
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
        self.owners = {cell: study for study in studies for cell in study.results}
        proved = (
            c
            for c, s in self.owners.items()
            if s.results[c].name in (INERTIA, PLASTIC)
            and s.strength > 1
            and not s.model.is_adrift
            and s.model.origin != INERTIAS
        )
        behind = filter(self.graph.pattern, self.graph.upstream(proved))
        self._workings = set(behind) - self.owners.keys()

    def _suspects(self) -> set[Address]:
        self.finder.guess_at_labelled(
            {c for c, s in self.owners.items() if s.strength > 1 or len(s.model.parts) < 2}
        )
        self._find_owners()
        self._add_readings(self.finder.studies)
        return {*self._readings, *(cell for cell in self.finder.roots if self.labels(cell).claims)}

    def _add_readings(self, studies: list[Study]) -> None:
        for study in studies:
            if study.may_be_a_section:
                for cell in study.block.cells:
                    self._readings[cell].append(study)

    def _options(self, cell: Address) -> list[Option]:
        """What the cell could stand for by each reading, the likeliest first."""
        if cell not in self._readings or cell in self._workings:
            return []
        suspect = Suspect(self.graph, self.labels, self.owners, cell)
        if not suspect.may_be_a_result:
            return []
        options = [
            Option(study, keys)
            for study in self._readings[cell]
            if study not in self.finder.dropped and (keys := suspect.keys_by(study))
        ]

        def rank(option: Option) -> tuple[object, ...]:
            study, model = option.study, option.study.model
            return (
                -study.strength if study.is_confirmed else 0,
                model.is_adrift,
                model.origin != CENTROIDS,
                model.origin != LABELS,
                study.block.seed != cell,
                -study.strength,
                bool(model.shape),
                suspect.miss(option),
            )

        options.sort(key=rank)
        if self._waits_for_its_inertia(cell, options):
            return []
        if any(study.is_confirmed and study.strength > 1 for study, _ in options):
            options = [option for option in options if not _is_a_mere_guess(option.study)]
        return options[:_MOST_READINGS]

    def _waits_for_its_inertia(self, cell: Address, options: list[Option]) -> bool:
        """Whether the cell is exact by a centroid's reading, which no I has confirmed yet."""
        is_exact = any(
            cell in study.results and study.model.origin == CENTROIDS and not study.model.is_adrift
            for study in self._readings[cell]
        )
        return (
            is_exact
            and cell not in self.owners
            and ELASTIC not in self.labels(cell).claims
            and not any(self._follows(cell, study) for study, _ in options)
        )

    def _follows(self, cell: Address, study: Study) -> bool:
        """Whether it reads this section's centroid, and so is no centroid of other parts."""
        read = (study.results.get(other) for other in self.graph.reads(cell))
        return any(match and match.name == CENTROID for match in read)

    def _accept(self, faults: list[Fault]) -> set[Address]:
        self.faults += faults
        repairs = {cell: new for fault in faults for cell, new in fault.repairs.items()}
        return self._mend(repairs, faults[0].study)

    def _mend(self, repairs: Edit, study: Study) -> set[Address]:
        """Returns the cells that should be looked at again."""
        mended = self.graph.changed(repairs)
        for cell in (cell for cell, new in repairs.items() if isinstance(new, str)):
            known = self._known[self.graph.pattern(cell)]
            if mended.pattern(cell) not in known:
                known.append(mended.pattern(cell))
        changed = reach(repairs, mended.readers)
        rewritten = {cell for cell, new in repairs.items() if not isinstance(new, Node)}
        self._add_readings(self.finder.follow(mended, changed, rewritten, study))
        self._find_owners()
        return (changed & self._readings.keys()) - self.graph.changes.keys()


def _is_a_mere_guess(study: Study) -> bool:
    """A shape that no result bears out, and that no label names."""
    return not study.strength and bool(study.model.shape) and study.model.origin != LABELS


def _shadows(studies: list[Study]) -> set[Study]:
    """Readings with no I, S or Z that use a sound section's sizes, as its own checks may."""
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
