"""Put together the report on a workbook's sections."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from bauer.audit.findings import direct_checks
from bauer.audit.findings.proofs.contradictions import contradictions
from bauer.audit.findings.diagnosis import Diagnosis
from bauer.audit.findings.explain import SLIGHT, Effect, Explainer, finite
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.kinds import EXPLANATIONS
from bauer.audit.findings.probes import latent_faults
from bauer.audit.findings.proofs.inertia_terms import right_value
from bauer.audit.report import Checked, Finding, Report, gravest_first
from bauer.audit.repeated_rows import Rows
from bauer.audit.sections.describe import described
from bauer.audit.sections.model import FACE, HIGH, INERTIAS, LOW, Truth, lens_with
from bauer.audit.sections.study import Match, Study
from bauer.audit.sections.terms import ROUNDING, is_close
from bauer.audit.sections.values import is_rounded
from bauer.audit.wording import AREA, AXIS, ELASTIC, INERTIA, PLASTIC, name_of, ranges_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import reach

_UNEXPLAINED = 0.35  # further off than this, a cell may be something else


class Result(NamedTuple):
    study: Study
    name: str
    side: str
    expected: float


class Assembly:
    def __init__(self, diagnosis: Diagnosis, rows: Rows, of_values: Sequence[Study]) -> None:
        self.diagnosis, self.rows, self.graph, self.base = (
            diagnosis,
            rows,
            diagnosis.graph,
            rows.graph,
        )
        self.of_values = of_values
        owners = diagnosis.owners
        self.results = {
            c: _result(s, s.results[c]) for c, s in owners.items() if s.is_accounted_for(c)
        }
        self.results |= {c: _result(s, m) for s in of_values for c, m in s.results.items()}
        confirmed = [study for study in diagnosis.finder.studies if study.is_confirmed]
        self.faults = [
            *diagnosis.faults,
            *contradictions(
                self.graph, {c: owners[c] for c in self.results if c in owners}, confirmed
            ),
        ]
        self.spoiled = reach(
            (c for f in self.faults if not f.is_meant for c in f.repairs), self.base.readers
        )
        self._add_doubtful()
        self.results |= {
            c: self.results[c]._replace(expected=v)
            for f in self.faults
            for c, v in f.rights.items()
        }
        for study in dict.fromkeys(owners.values()):
            self.faults += latent_faults(self.graph, study)
        self.repeats: dict[Address, Address] = {}
        self._add_repeats()

    def _add_doubtful(self) -> None:
        """Labelled results that are not exact, and for which no cause was proved."""
        blamed = {fault.study for fault in self.faults}
        for cell, options in self.diagnosis.doubts.items():
            node, label, owner = (
                self.graph.node(cell),
                self.diagnosis.labels(cell),
                self.diagnosis.owners.get(cell),
            )
            if not node or not node.exact or not self.graph.pattern(cell):
                continue
            fit = [o for o in options if o.study in blamed] if cell in self.spoiled else []
            rights = [
                Result(study, *key, right_value(study, key, node).value)
                for study, keys in fit or options
                for key in keys
                if label.names(key.name)
                and not study.model.is_adrift
                and study is not owner
                and (fit or study.is_confirmed)
            ]
            best = min(
                rights, key=lambda r: abs(math.log(abs(node.exact / r.expected))), default=None
            )
            if not best or (owner and owner.model.origin != INERTIAS):
                continue
            is_own = not best.study.is_foreign(self.base.node(cell) or node) and best.name in (
                INERTIA,
                PLASTIC,
                AXIS,
            )
            is_unexplained = (
                is_own
                and best.study.is_confirmed
                and best.study.strength > 1
                and is_close(node.value, best.expected, _UNEXPLAINED)
            )
            if fit and is_own:
                self.results[cell] = best
            elif is_unexplained and not is_close(node.value, best.expected, ROUNDING):
                self.results[cell] = best
                proof = (
                    "Its label names this result, and it uses only the section's sizes. No one "
                    "slip explains it, so it may be an approximation."
                )
                self.faults.append(
                    Fault(
                        best.study,
                        {},
                        proof,
                        "unexplained",
                        rights={cell: best.expected},
                        is_meant=True,
                    )
                )
            if cell in self.results and owner and not is_close(node.value, best.expected, ROUNDING):
                for later in reach([cell], self.base.readers) & owner.results.keys() - {cell}:
                    self.results.pop(later, None)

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
                    self.results[other], self.repeats[other] = (
                        result._replace(expected=float(right)),
                        cell,
                    )

    def _effect(self, cell: Address) -> Effect:
        result = self.results[cell]
        return Effect(cell, result.name, self.rows.shown(cell), result.expected)

    def _agrees(self, cell: Address) -> bool:
        effect = self._effect(cell)
        return effect.size < (
            SLIGHT if self.repeats.get(cell, cell) in self.spoiled else 100 * ROUNDING
        )

    def _findings(self, owned: dict[Study, list[Address]]) -> Iterator[Finding]:
        names = {cell: (result.name, result.expected) for cell, result in self.results.items()}
        yield from _once_each(self, Explainer(self.graph, names), self.faults)
        yield from direct_checks.error_values(self.graph, self.diagnosis.doubts)
        yield from direct_checks.unsquared_arms(
            self.graph, self.diagnosis.labels, (c for c in self.rows.roots if c not in self.results)
        )
        yield from direct_checks.loops(
            self.graph,
            [*(c for c in self.results if c not in self.repeats), *self.diagnosis.doubts],
        )
        for study, cells in owned.items():
            wrong = [self._effect(cell) for cell in cells if not self._agrees(cell)]
            if study in self.of_values:
                yield from (
                    _wrong_value(effect)
                    for effect in wrong
                    if not is_rounded(finite(effect.found) or 0, effect.expected)
                )
                continue
            yield from direct_checks.stale_values(self.base, wrong[:200])
            yield from direct_checks.gaps(self.graph, study)

    def report(self, path: str) -> Report:
        by_study = defaultdict(list)
        for cell in sorted(self.results, key=lambda c: (self.base.book.sheets.index(c.sheet), c)):
            by_study[self.results[cell].study].append(cell)
        # An area alone is no section.
        owned = {
            s: cells
            for s, cells in by_study.items()
            if {self.results[c].name for c in cells} != {AREA}
        }
        sections, checked = [], []
        for n, (study, cells) in enumerate(owned.items()):
            top = _top_side(study)
            rows = len({cell.row for cell in cells if cell in self.repeats}) + 1
            sections.append(described(study, top == LOW, rows))
            for cell in cells:
                effect, quantity = self._effect(cell), self.results[cell].name
                if quantity == ELASTIC:
                    said = study.labels(self.repeats.get(cell, cell)).edge
                    quantity += "_" + (
                        said
                        or (
                            "top"
                            if study.is_symmetrical or self.results[cell].side in (top, FACE)
                            else "bottom"
                        )
                    )
                if not study.labels(self.repeats.get(cell, cell)).is_foreign:
                    checked.append(
                        Checked(
                            cell.sheet,
                            cell.cell,
                            quantity,
                            finite(effect.found),
                            effect.expected,
                            self._agrees(cell),
                            n,
                        )
                    )
        unique: dict[tuple[str, str, str], Finding] = {}
        for finding in gravest_first(self._findings(owned)):
            unique.setdefault((finding.sheet, finding.cell, finding.kind), finding)
        return Report(path, tuple(sections), tuple(checked), tuple(unique.values()))


def _result(study: Study, match: Match) -> Result:
    """A size that the sheet rounds is taken as rounded."""
    lens = lens_with(study.model.rounded, 1) if study.model.rounded else None
    truth = Truth(study.model, lens) if lens else None
    right = (
        match.expected(truth, lens)
        if truth and lens and match.key in truth.results
        else match.expected(study.model.truth)
    )
    return Result(study, match.name, match.side, float(right[0]))


def _top_side(study: Study) -> str:
    """Without any label, a stack runs downward and levels run upward."""
    said = {
        (m.side == HIGH) == (edge == "top")
        for c, m in study.results.items()
        if m.name == ELASTIC and m.side in (LOW, HIGH) and (edge := study.labels(c).edge)
    }
    levels = [part.level.value for part in study.model.parts if part.area.value]
    by_order = (
        LOW
        if levels == sorted(levels) and study.model.is_plates and not study.model.loose
        else HIGH
    )
    return study.side_called("top") or (
        (HIGH if said.pop() else LOW) if len(said) == 1 else by_order
    )


def _wrong_value(effect: Effect) -> Finding:
    cell = effect.cell
    finding = Finding(
        *(
            cell.sheet,
            cell.cell,
            "wrong",
            "wrong-value",
            EXPLANATIONS["wrong-value"] + ".",
            (cell.cell,),
        ),
        found=finite(effect.found),
        expected=effect.expected,
        proof="The sheet's other results follow from its sizes, and this one does not.",
    )
    return effect.added_to(finding)


def _once_each(
    assembly: Assembly, explainer: Explainer, faults: Sequence[Fault]
) -> Iterator[Finding]:
    """One slip that was filled down a column, or along a row, is one finding."""
    alike: dict[object, list[tuple[Finding, list[Address]]]] = defaultdict(list)
    for fault in faults:
        for finding in explainer.findings([fault]):
            first = fault.cells[0]
            cells = [c for c in fault.cells if name_of(c, finding.sheet) in finding.cells]
            if any(
                cell in assembly.repeats.values()
                for cell in fault.study.results
                if assembly.rows.like(cell)
            ):
                cells += [other for cell in cells for other in assembly.rows.like(cell)]
            pattern = assembly.base.pattern(first) or first
            alike[first.sheet, pattern, finding.kind, first.column].append((finding, cells))
    for its in alike.values():
        finding = gravest_first(finding for finding, _ in its)[0]
        cells = sorted({cell for _, cells in its for cell in cells})
        if len(cells) > len(finding.cells):
            names = dict.fromkeys((finding.cell, *(name_of(cell, finding.sheet) for cell in cells)))
            message = (
                f"{finding.message} The same formula stands in {ranges_of(cells, finding.sheet)}."
            )
            finding = replace(finding, cells=tuple(names), message=message)
        yield finding
