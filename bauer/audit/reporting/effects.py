"""What a fault does to a result."""

import math
from dataclasses import replace
from typing import NamedTuple

from bauer.audit.causes.diagnosis import Diagnosis
from bauer.audit.causes.stored import Stored
from bauer.audit.reading.study import Scene
from bauer.audit.reading.terms import number
from bauer.audit.reading.truth import AREA, ELASTIC, INERTIA, PLASTIC, SHAPE, Match
from bauer.audit.report import Finding
from bauer.audit.reporting.wording import TITLES, name_of, should_be
from bauer.spreadsheet.book import Address

_SAFE_WHEN_LOW = (AREA, INERTIA, ELASTIC, PLASTIC, SHAPE)


class Effect(NamedTuple):
    """A result as the sheet has it, and as it should be."""

    cell: Address
    match: Match
    found: object
    expected: float

    @property
    def percent(self) -> float | None:
        found = number(self.found) if self.found != "" else math.nan
        return (found / self.expected - 1) * 100 if math.isfinite(found) and self.expected else None

    @property
    def is_unsafe(self) -> bool | None:
        is_capacity = self.match.key.name in _SAFE_WHEN_LOW
        return (
            self.percent > 0
            if is_capacity and self.percent is not None and self.percent > -100
            else None
        )

    def sentence(self, sheet: str) -> str:
        name = f"the {TITLES[self.match.key.name]} in {name_of(self.cell, sheet)}"
        text = f"{name} {should_be(self.found, self.expected)}"
        if self.percent is None:
            return text
        size = (
            f"{abs(self.percent):,.1f}" if abs(self.percent) >= 0.95 else f"{abs(self.percent):.2g}"
        )
        side = {True: ", on the unsafe side", False: ", on the safe side", None: ""}[self.is_unsafe]
        return f"{text}: {size}% {'high' if self.percent > 0 else 'low'}{side}"

    def added_to(self, finding: Finding, lead: str = "") -> Finding:
        sentence = lead + self.sentence(finding.sheet)
        return replace(
            finding,
            message=f"{finding.message} {sentence[0].upper()}{sentence[1:]}.".strip(),
            result=name_of(self.cell, finding.sheet),
            error_percent=self.percent,
            unsafe=self.is_unsafe,
        )


def effect_of(section: Diagnosis, scene: Scene, cell: Address, found: object) -> Effect:
    """Of the results that the cell could be, the one that it is nearest to."""
    effects = (
        Effect(cell, m, found, scene.truth.value(m.key) * m.factor)
        for m in section.reading.results[cell]
    )
    return min(effects, key=lambda effect: round(abs(effect.percent or 0), 6))


def main_effect(effects: list[Effect]) -> Effect:
    """The most important result, of those that are not far less wrong than another."""
    worst = max((abs(e.percent or 0) for e in effects if e.is_unsafe is not None), default=0)
    grave = [
        e for e in effects if e.percent is None or abs(e.percent) > min(worst, 10) / 10
    ] or effects
    return min(grave, key=lambda effect: list(TITLES).index(effect.match.key.name))


def stored_effect(section: Diagnosis, stored: Stored) -> Effect:
    right = section.study.scenes[0].truth.value(stored.match.key) * stored.match.factor
    return Effect(stored.cell, stored.match, section.workings.shown(stored.cell), right)
