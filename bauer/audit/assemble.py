"""Put together the report on a workbook's sections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from bauer.audit.findings import direct_checks
from bauer.audit.findings.diagnosis import Diagnosis
from bauer.audit.findings.explain import SLIGHT, Effect, Explainer, finding_at
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.kinds import EXPLANATIONS
from bauer.audit.findings.proofs.contradictions import contradictions
from bauer.audit.findings.proofs.latent import latent_faults
from bauer.audit.findings.right_values import how_far, right_value
from bauer.audit.findings.suspects import Option
from bauer.audit.repeated_rows import Rows
from bauer.audit.report import Checked, Finding, Report, gravest_first
from bauer.audit.sections.describe import described
from bauer.audit.sections.matching import Match
from bauer.audit.sections.model import FACE, HIGH, INERTIAS, LOW, Truth, lens_with
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import ROUNDING, is_close
from bauer.audit.sections.values import is_rounded
from bauer.audit.wording import AREA, AXIS, ELASTIC, INERTIA, PLASTIC, finite, name_of, ranges_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import reach
from bauer.spreadsheet.nodes import Node

_UNEXPLAINED = 0.35  # further off than this, a cell may be something else
_MOST_STALE = 200  # results of one section


class Result(NamedTuple):
    study: Study
    name: str
    side: str
    expected: float


class Assembly:
    """`of_values` are the sections on sheets that have no formulas."""

    def __init__(self, diagnosis: Diagnosis, rows: Rows, of_values: Sequence[Study]) -> None:
        self.diagnosis, self.rows, self.of_values = diagnosis, rows, of_values
        self.mended, self.base = diagnosis.graph, rows.graph
        owners = diagnosis.owners
        self.results = {
            c: _result(s, s.results[c]) for c, s in owners.items() if s.is_accounted_for(c)
        }
        self.results |= {c: _result(s, m) for s in of_values for c, m in s.results.items()}
        exact = {cell: owners[cell] for cell in self.results if cell in owners}
        confirmed = [study for study in diagnosis.finder.studies if study.is_confirmed]
        self.faults = [*diagnosis.faults, *contradictions(self.mended, exact, confirmed)]
        repaired = (cell for fault in self.faults if not fault.is_meant for cell in fault.repairs)
        self.spoiled = reach(repaired, self.base.readers)
        blamed = {fault.study for fault in self.faults}
        for cell, options in diagnosis.doubts.items():
            self._add_doubtful(cell, options, blamed)
        for fault in self.faults:
            for cell, right in fault.rights.items():
                self.results[cell] = self.results[cell]._replace(expected=right)
        for study in dict.fromkeys(owners.values()):
            self.faults += latent_faults(self.mended, study)
        self.repeats: dict[Address, Address] = {}  # each with the cell that it repeats
        self._add_repeats()

    def _add_doubtful(self, cell: Address, options: list[Option], blamed: set[Study]) -> None:
        """A labelled result that is not exact, and for which no cause was proved."""
        node, owner = self.mended.node(cell), self.diagnosis.owners.get(cell)
        if not node or not node.exact or not self.mended.pattern(cell):
            return
        if owner and owner.model.origin != INERTIAS:
            return
        at_fault = [o for o in options if o.study in blamed] if cell in self.spoiled else []
        best = self._nearest(cell, node, at_fault or [o for o in options if o.study.is_confirmed])
        if not best:
            return
        study, is_off = best.study, not is_close(node.value, best.expected, ROUNDING)
        is_foreign = study.is_foreign(self.base.node(cell) or node)
        if best.name in (INERTIA, PLASTIC, AXIS) and not is_foreign:
            is_near = is_close(node.value, best.expected, _UNEXPLAINED)
            if at_fault:
                self.results[cell] = best
            elif study.strength > 1 and is_near and is_off:
                self.results[cell] = best
                self.faults.append(_unexplained(cell, best))
        if cell in self.results and owner and is_off:
            for later in (reach([cell], self.base.readers) & owner.results.keys()) - {cell}:
                self.results.pop(later, None)

    def _nearest(self, cell: Address, node: Node, options: list[Option]) -> Result | None:
        """Of the results that the cell's label names, the one that is nearest to its value."""
        label, owner = self.diagnosis.labels(cell), self.diagnosis.owners.get(cell)
        rights = (
            Result(study, key.name, key.side, right_value(study, key, node).value)
            for study, keys in options
            for key in keys
            if label.names(key.name) and not study.model.is_adrift and study is not owner
        )
        return min(rights, key=lambda right: how_far(node.exact, right.expected), default=None)

    def _add_repeats(self) -> None:
        owned = defaultdict(list)
        for cell, result in self.results.items():
            if cell in result.study.results and self.rows.like(cell):
                owned[result.study].append(cell)
        for study, cells in owned.items():
            for other, (cell, right) in self.rows.repeated(study, cells).items():
                result = self.results[cell]
                right *= result.expected / study.results[cell].expected(study.model.truth)[0]
                found = self.rows.shown(other)
                # A row that differs where the first did not may take another branch.
                if isinstance(found, float) and (
                    is_close(found, right, ROUNDING)
                    or not self._agrees(cell)
                    or cell in self.spoiled
                    or direct_checks.is_stale(self.base, other)
                ):
                    self.results[other] = result._replace(expected=float(right))
                    self.repeats[other] = cell

    def report(self, path: str) -> Report:
        by_study = defaultdict(list)
        for cell in sorted(self.results, key=lambda c: (self.base.book.sheets.index(c.sheet), c)):
            by_study[self.results[cell].study].append(cell)
        owned = {
            study: cells
            for study, cells in by_study.items()
            if any(self.results[cell].name != AREA for cell in cells)  # an area alone is no section
        }
        sections, checked = [], []
        for n, (study, cells) in enumerate(owned.items()):
            top = _top_side(study)
            rows = len({cell.row for cell in cells if cell in self.repeats}) + 1
            sections.append(described(study, top == LOW, rows))
            checked += [check for cell in cells if (check := self._checked(cell, top, n))]
        unique: dict[tuple[str, str, str], Finding] = {}
        for finding in gravest_first(self._findings(owned)):
            unique.setdefault((finding.sheet, finding.cell, finding.kind), finding)
        return Report(path, tuple(sections), tuple(checked), tuple(unique.values()))

    def _checked(self, cell: Address, top: str, section: int) -> Checked | None:
        study, name, side, expected = self.results[cell]
        label = study.labels(self.repeats.get(cell, cell))
        if label.is_foreign:
            return None
        if name == ELASTIC:
            edge = "top" if side in (top, FACE) or study.is_symmetrical else "bottom"
            name = f"{name}_{label.edge or edge}"
        found = finite(self.rows.shown(cell))
        return Checked(cell.sheet, cell.cell, name, found, expected, self._agrees(cell), section)

    def _effect(self, cell: Address) -> Effect:
        result = self.results[cell]
        return Effect(cell, result.name, self.rows.shown(cell), result.expected)

    def _agrees(self, cell: Address) -> bool:
        is_spoiled = self.repeats.get(cell, cell) in self.spoiled
        return self._effect(cell).size < (SLIGHT if is_spoiled else 100 * ROUNDING)

    def _findings(self, owned: dict[Study, list[Address]]) -> Iterator[Finding]:
        doubts = self.diagnosis.doubts
        unchecked = (cell for cell in self.rows.roots if cell not in self.results)
        read = [cell for cell in self.results if cell not in self.repeats]
        yield from self._explained()
        yield from direct_checks.error_values(self.mended, doubts)
        yield from direct_checks.unsquared_arms(self.mended, self.diagnosis.labels, unchecked)
        yield from direct_checks.loops(self.mended, [*read, *doubts])
        for study, cells in owned.items():
            wrong = [self._effect(cell) for cell in cells if not self._agrees(cell)]
            if study in self.of_values:
                yield from _wrong_values(wrong)
            else:
                yield from direct_checks.stale_values(self.base, wrong[:_MOST_STALE])
                yield from direct_checks.gaps(study)

    def _explained(self) -> Iterator[Finding]:
        """One slip that was filled down a column is one finding."""
        rights = {cell: (result.name, result.expected) for cell, result in self.results.items()}
        explainer, repeated = Explainer(self.mended, rights), set(self.repeats.values())
        alike: dict[object, list[Finding]] = defaultdict(list)
        places: dict[object, set[Address]] = defaultdict(set)
        for fault in self.faults:
            if not (finding := explainer.finding(fault)):
                continue
            cells = [c for c in fault.cells if name_of(c, finding.sheet) in finding.cells]
            if not repeated.isdisjoint(fault.study.results):
                cells += [other for cell in cells for other in self.rows.like(cell)]
            first = fault.cells[0]
            slip = first.sheet, first.column, self.base.pattern(first) or first, finding.kind
            alike[slip].append(finding)
            places[slip].update(cells)
        return (_also_at(gravest_first(alike[slip])[0], sorted(places[slip])) for slip in alike)


def _result(study: Study, match: Match) -> Result:
    """A size that the sheet rounds is taken as rounded."""
    right = match.expected(study.model.truth)
    if study.model.rounded:
        lens = lens_with(study.model.rounded, 1)
        truth = Truth(study.model, lens)
        if match.key in truth.results:
            right = match.expected(truth, lens)
    return Result(study, match.name, match.side, float(right[0]))


def _top_side(study: Study) -> str:
    """LOW or HIGH. Without any label, a stack runs downward and levels run upward."""
    if side := study.side_called("top"):
        return side
    votes = {
        HIGH if (match.side == HIGH) == (edge == "top") else LOW
        for cell, match in study.results.items()
        if match.name == ELASTIC and match.side in (LOW, HIGH) and (edge := study.labels(cell).edge)
    }
    if len(votes) == 1:
        return votes.pop()
    levels = [part.level.value for part in study.model.parts if part.area.value]
    is_a_stack = levels == sorted(levels) and study.model.is_plates and not study.model.loose
    return LOW if is_a_stack else HIGH


def _unexplained(cell: Address, result: Result) -> Fault:
    proof = (
        "Its label names this result, and it uses only the section's sizes. No one "
        "slip explains it, so it may be an approximation."
    )
    rights = {cell: result.expected}
    return Fault(result.study, {}, proof, "unexplained", rights=rights, is_meant=True)


def _wrong_values(effects: Sequence[Effect]) -> Iterator[Finding]:
    """On a sheet without formulas: each value that is further off than rounding explains."""
    message = EXPLANATIONS["wrong-value"] + "."
    proof = "The sheet's other results follow from its sizes, and this one does not."
    for effect in effects:
        found, right = finite(effect.found), effect.expected
        if not is_rounded(found or 0, right):
            finding = finding_at([effect.cell], "wrong", "wrong-value", message)
            yield effect.added_to(replace(finding, found=found, expected=right, proof=proof))


def _also_at(finding: Finding, cells: Sequence[Address]) -> Finding:
    if len(cells) <= len(finding.cells):
        return finding
    names = dict.fromkeys((finding.cell, *(name_of(cell, finding.sheet) for cell in cells)))
    message = f"{finding.message} The same formula stands in {ranges_of(cells, finding.sheet)}."
    return replace(finding, cells=tuple(names), message=message)
