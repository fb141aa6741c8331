"""What `verify` returns."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

SEVERITIES = ("wrong", "latent", "note")


@dataclass(frozen=True)
class FoundSection:
    """A section as bauer understood it. `plates` holds (width, height, level of the near edge)."""

    sheet: str
    cells: str
    arrangement: str
    units: str | None
    plates: tuple[tuple[float, float, float], ...]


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


@dataclass(frozen=True)
class NotChecked:
    """Something seen and left. Without a sheet or cells, it concerns the whole file."""

    sheet: str
    cells: str
    reason: str


@dataclass(frozen=True)
class Report:
    path: str
    sections: tuple[FoundSection, ...] = ()
    checked: tuple[Checked, ...] = ()
    findings: tuple[Finding, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()

    @property
    def verdict(self) -> str:
        """ "agrees", "faults" or "unchecked"."""
        if any(finding.severity != "note" for finding in self.findings):
            return "faults"
        return "agrees" if self.checked else "unchecked"

    def _joined(self, other: "Report") -> "Report":
        checked = (replace(c, section=c.section + len(self.sections)) for c in other.checked)
        findings = sorted(
            (*self.findings, *other.findings), key=lambda f: SEVERITIES.index(f.severity)
        )
        return Report(
            self.path,
            self.sections + other.sections,
            (*self.checked, *checked),
            tuple(findings),
            self.not_checked + other.not_checked,
        )

    def to_dict(self) -> dict[str, Any]:
        """One entry of what `bauer verify --json` prints."""
        return {"path": self.path, "verdict": self.verdict, **asdict(self)}
