"""Put each fault into words: where it is, what it does, and what the cell should hold."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.kinds import EXPLANATIONS, kind_of
from bauer.audit.findings.probes import Probes, Sizes
from bauer.audit.report import Finding
from bauer.audit.sections.values import is_rounded
from bauer.audit.wording import (
    AREA,
    ELASTIC,
    INERTIA,
    PLASTIC,
    RADIUS,
    SHAPE,
    TITLES,
    finite,
    name_of,
    ranges_of,
    should_be,
)
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph, reach
from bauer.spreadsheet.nodes import Node

SLIGHT = 0.1  # per cent: a slip with less effect today is latent
_SAFE_WHEN_LOW = (AREA, INERTIA, ELASTIC, PLASTIC, SHAPE, RADIUS)
_MOST_SIZES = 8
_REPORTED_AS = {"rounding-on-joint": "axis-on-joint"}
_NOISE = 1e-7  # per cent


class Effect(NamedTuple):
    """A result as the sheet has it, and as it should be."""

    cell: Address
    name: str
    found: object
    expected: float

    @property
    def percent(self) -> float | None:
        if not isinstance(self.found, float) or not self.expected:
            return None
        return (self.found / self.expected - 1) * 100

    @property
    def size(self) -> float:
        return math.inf if self.percent is None else abs(self.percent)

    def added_to(self, finding: Finding, lead: str = "") -> Finding:
        percent, name = self.percent, name_of(self.cell, finding.sheet)
        text = f"{lead}the {TITLES[self.name]} in {name} {should_be(self.found, self.expected)}"
        unsafe = percent > 0 if percent and percent > -100 and self.name in _SAFE_WHEN_LOW else None
        if percent is not None:
            side = {True: ", on the unsafe side", False: ", on the safe side", None: ""}[unsafe]
            size = f"{self.size:,.1f}" if self.size >= 0.95 else f"{self.size:.2g}"
            text += f": {size}% {'high' if percent > 0 else 'low'}{side}"
        message = f"{finding.message} {text[0].upper()}{text[1:]}.".strip()
        return replace(finding, message=message, result=name, error_percent=percent, unsafe=unsafe)


def main_effect(effects: Sequence[Effect]) -> Effect:
    """The most important result, of those that are not far less wrong than another."""
    worst = min(10, max(effect.size for effect in effects))
    grave = (effect for effect in effects if effect.size >= worst / 10)
    return min(grave, key=lambda effect: (list(TITLES).index(effect.name), -round(effect.size, 6)))


def finding_at(cells: Sequence[Address], severity: str, kind: str, message: str) -> Finding:
    first = cells[0]
    names = tuple(name_of(cell, first.sheet) for cell in cells)
    return Finding(first.sheet, first.cell, severity, kind, message, cells=names)


class Explainer:
    """`results` has the name and the right value of each result, and `mended` every repair."""

    def __init__(self, mended: Graph, results: Mapping[Address, tuple[str, float]]) -> None:
        self.base, self.mended, self.results = mended.base, mended, results

    def finding(self, fault: Fault) -> Finding | None:
        """None if the fault touches no result."""
        alone, sizes = self._alone(fault), fault.sizes
        later = sorted(reach(fault.repairs, self.base.readers) & self.results.keys())
        rights = fault.rights or {cell: self.results[cell][1] for cell in later}
        effects = self._effects(alone.changed(sizes), rights)
        if not later and not effects:
            return None
        is_right_today = bool(sizes) or not effects
        is_slight = not sizes and all(effect.size < SLIGHT for effect in effects)
        cells = self._cells_to_name(fault, alone)
        cell = cells[0]
        kind = kind_of(self.base, fault, cell, {effect.name for effect in effects})
        if is_slight and not fault.is_meant and kind != "typed-axis":
            sizes, effects = self._sizes_that_show(fault, alone) or ({}, effects)
        found = (alone if cell in fault.repairs else self.base).plain(cell)
        right = self.mended.plain(cell) if fault.repairs or sizes else fault.rights.get(cell)
        message = EXPLANATIONS[kind]
        message += f" ({ranges_of(cells, cell.sheet)})." if len(cells) > 1 else "."
        if not sizes:
            message += self._figures(cell, kind, found, right, effects)
        is_only_rounded = _is_rounded(found, right)
        if kind == "typed-axis" and (is_slight or is_only_rounded):
            message += " It balances today's sizes, and must be found again after any change."
            severity, effects = "note", []
        elif kind.startswith("typed") and not is_slight and is_only_rounded:
            severity = "latent"
        else:
            severity = "note" if fault.is_meant else "latent" if sizes or is_slight else "wrong"
        held, new = self.base.book.cells.get(cell), fault.repairs.get(cell)
        finding = replace(
            finding_at(cells, severity, _REPORTED_AS.get(kind, kind), message),
            formula=held.formula if held else None,
            repair=new if isinstance(new, str) else None,
            found=finite(found),
            expected=finite(right),
            proof=fault.proof,
        )
        if effects and sizes:
            lead = self._about_today(alone, effects, is_right_today)
            return _with_sizes(finding, sizes, lead, main_effect(effects))
        return main_effect(effects).added_to(finding) if effects else finding

    def _alone(self, fault: Fault) -> Graph:
        """With every other fault mended, what is still wrong is this one's doing."""
        later = reach(fault.repairs, self.base.readers)
        others = {
            cell: new
            for cell, new in self.mended.changes.items()
            if cell not in fault.repairs and not (isinstance(new, Node) and cell in later)
        }
        return self.base.changed(others)

    def _effects(self, graph: Graph, rights: Mapping[Address, float]) -> list[Effect]:
        effects = (
            Effect(c, self.results[c][0], graph.plain(c), right)
            for c, right in rights.items()
            if c in self.results
        )
        return [effect for effect in effects if effect.size > _NOISE]

    def _cells_to_name(self, fault: Fault, alone: Graph) -> list[Address]:
        """Of several repaired cells, those whose values the repair changes."""
        cells = fault.cells
        if len(cells) == 1 or fault.at or fault.sizes:
            return cells
        return [cell for cell in cells if alone.plain(cell) != self.mended.plain(cell)] or cells

    def _figures(
        self, cell: Address, kind: str, found: object, right: object, effects: Sequence[Effect]
    ) -> str:
        """What the cell should hold, unless the sentence on its effect will say so."""
        text = ""
        is_the_effect = effects and main_effect(effects).cell == cell
        if finite(right) and found != right and kind != "text-number" and not is_the_effect:
            text += f" {cell.cell} {should_be(found, right)}."
        if any(self.base.plain(effect.cell) != effect.found for effect in effects):
            text += " These figures are with the other faults mended."
        return text

    def _about_today(self, alone: Graph, effects: Sequence[Effect], is_right: bool) -> str:
        lead = f"today's results are {'right' if is_right else f'within {SLIGHT}%'}, but "
        if any(self.base.plain(effect.cell) != alone.plain(effect.cell) for effect in effects):
            return f"once the other faults are mended, {lead}"
        return lead

    def _sizes_that_show(self, fault: Fault, alone: Graph) -> tuple[Sizes, list[Effect]] | None:
        for scene in Probes(fault.study).small_changes():
            effects = self._effects(alone.changed(scene.sizes), scene.rights)
            if any(effect.size > SLIGHT for effect in effects):
                return scene.sizes, effects
        return None


def _is_rounded(found: object, right: object) -> bool:
    return isinstance(found, float) and isinstance(right, float) and is_rounded(found, right)


def _with_sizes(finding: Finding, sizes: Sizes, lead: str, effect: Effect) -> Finding:
    named = {name_of(cell, finding.sheet): value for cell, value in sorted(sizes.items())}
    typed = ", ".join(f"{cell} = {value:.10g}" for cell, value in named.items())
    if len(named) > _MOST_SIZES:
        typed = f"other values in {ranges_of(sizes, finding.sheet)} (--json lists them)"
    return effect.added_to(replace(finding, sizes=named), f"{lead}with {typed}, ")
