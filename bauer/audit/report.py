"""What `verify` returns."""

from collections.abc import Iterable, Set
from dataclasses import asdict, dataclass, field, replace
from itertools import accumulate
from typing import Any

LABELLED = "Labelled as a section property, but"  # starts the reason for one that was left
_SEVERITIES = ("wrong", "latent", "note")


@dataclass(frozen=True)
class FoundPlate:
    """`width` is that of all the plates on its line together. `level` is that of its centre."""

    width: float
    height: float
    level: float


@dataclass(frozen=True)
class Figure:
    """One part's outline as (x, y) corners, y upward, in the unit of the section's sizes.

    `kind` is "solid", "hole", or "lumped": a square that stands for an area of unknown shape.
    """

    points: tuple[tuple[float, float], ...]
    kind: str = "solid"


@dataclass(frozen=True)
class FoundSection:
    """A section as bauer understood it. `ranges` says where its sizes are.

    `description` is one line that stands by itself. `figures` are for drawing, and not in JSON.
    """

    sheet: str
    ranges: str
    arrangement: str
    description: str
    units: str | None = None
    plates: tuple[FoundPlate, ...] = ()
    figures: tuple[Figure, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Checked:
    """A result, in the units of its cell. `section` is an index into `Report.sections`."""

    sheet: str
    cell: str
    quantity: str
    found: float | None
    expected: float
    agrees: bool
    section: int


@dataclass(frozen=True)
class Finding:
    """One cause. `cells` are all that share it, and `cell` is the first of them.

    `found` and `expected` are this cell's values. `error_percent` and `unsafe` describe `result`,
    the main result that it spoils. For a latent fault they hold once `sizes` are typed in.
    `proof` says why the cell is at fault, in a way that a checker can confirm by hand.
    """

    sheet: str
    cell: str
    severity: str
    kind: str
    message: str
    cells: tuple[str, ...] = ()
    formula: str | None = None
    repair: str | None = None
    found: float | None = None
    expected: float | None = None
    result: str | None = None
    error_percent: float | None = None
    unsafe: bool | None = None
    sizes: dict[str, float] = field(default_factory=dict)
    proof: str | None = None


@dataclass(frozen=True)
class NotChecked:
    """Something seen and left. Without a sheet or ranges, it concerns the whole file."""

    sheet: str
    ranges: str
    reason: str


@dataclass(frozen=True)
class Report:
    """What was found in one file. The findings come gravest first."""

    path: str
    sections: tuple[FoundSection, ...] = ()
    checked: tuple[Checked, ...] = ()
    findings: tuple[Finding, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()

    @property
    def verdict(self) -> str:
        """One of "agrees", "faults" and "unchecked"."""
        if any(finding.severity != "note" for finding in self.findings):
            return "faults"
        return "agrees" if self.checked else "unchecked"

    def to_dict(self) -> dict[str, Any]:
        """One entry of what `bauer verify --json` prints."""
        sections = [
            {k: v for k, v in asdict(replace(section, figures=())).items() if k != "figures"}
            for section in self.sections
        ]
        return {
            "path": self.path,
            "verdict": self.verdict,
            "sections": sections,
            "checked": [dict(vars(check)) for check in self.checked],
            "findings": [asdict(finding) for finding in self.findings],
            "not_checked": [asdict(entry) for entry in self.not_checked],
        }


def joined(*reports: Report) -> Report:
    """Reports on parts of the same file, as one."""
    before = accumulate((len(report.sections) for report in reports), initial=0)
    return Report(
        reports[0].path,
        tuple(section for report in reports for section in report.sections),
        tuple(
            replace(check, section=check.section + count) if count else check
            for report, count in zip(reports, before, strict=False)
            for check in report.checked
        ),
        tuple(gravest_first(finding for report in reports for finding in report.findings)),
        tuple(entry for report in reports for entry in report.not_checked),
    )


def without(report: Report, cells: Set[tuple[str, str]]) -> Report:
    """The report with nothing said of these cells, each given by its sheet and its name."""
    checked = (c for c in report.checked if (c.sheet, c.cell) not in cells)
    findings = (f for f in report.findings if cells.isdisjoint((f.sheet, c) for c in f.cells))
    return replace(report, checked=tuple(checked), findings=tuple(findings))


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """By severity, then on the unsafe side, then by the size of the error."""

    def order(finding: Finding) -> tuple[int, bool, float]:
        size = abs(finding.error_percent or 0)
        return _SEVERITIES.index(finding.severity), not finding.unsafe, -round(size, 6)

    return sorted(findings, key=order)
