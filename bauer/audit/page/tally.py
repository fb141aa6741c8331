"""A report counted up and cut down, in the same words for the terminal and the page."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bauer.audit.report import LABELLED, Checked, Finding, FoundSection, Report


class Judged(NamedTuple):
    section: FoundSection
    results: list[Checked]
    differing: list[Checked]


def place(sheet: str, cells: str) -> str:
    return "!".join(filter(None, (sheet, cells)))


def clipped(text: str, most: int | None) -> str:
    if most is None or len(text) <= most:
        return text
    return re.sub(r"[,;]? \S{0,12}$", "", text[: most - 1]) + "…"  # half of B123 is another cell


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def severities(findings: Iterable[Finding]) -> str:
    found = Counter(finding.severity for finding in findings)
    return ", ".join(counted(n, s) if s == "note" else f"{n:,} {s}" for s, n in found.items())


def counts(report: Report) -> str:
    said = [severities(report.findings)]
    if report.checked:
        said.append(f"{counted(len(report.checked), 'result')} checked")
        if report.verdict == "agrees" and (off := sum(not c.agrees for c in report.checked)):
            said.append(f"of which {off:,} DIFFER{'S' * (off == 1)}")
        if any(entry.reason.startswith(LABELLED) for entry in report.not_checked):
            said.append("and others NOT checked")
    return ", ".join(filter(None, said))


def totals(reports: Sequence[Report]) -> str:
    found = Counter(report.verdict for report in reports)
    return (
        f"{len(reports)} files: {found['agrees']} agree,"
        f" {found['faults']} with faults, {found['unchecked']} unchecked."
    )


def score(*sections: Judged) -> str:
    """Such as "6 agree, 1 DIFFERS"."""
    differ = sum(len(each.differing) for each in sections)
    agree = sum(len(each.results) for each in sections) - differ
    said = {
        "agrees" if agree == 1 else "agree": agree,
        "DIFFERS" if differ == 1 else "DIFFER": differ,
    }
    return ", ".join(f"{n:,} {word}" for word, n in said.items() if n) or "no results"


def judged(report: Report) -> list[Judged]:
    sections = [Judged(section, [], []) for section in report.sections]
    for check in report.checked:
        sections[check.section].results.append(check)
        if not check.agrees:
            sections[check.section].differing.append(check)
    return sections


def chosen(sections: Sequence[Judged], most: int | None) -> tuple[list[Judged], list[Judged]]:
    """Those to show and the rest, each in order. One with a result that differs has first claim."""
    ranked = sorted(range(len(sections)), key=lambda n: not sections[n].differing)
    shown = sorted(ranked[:most])
    return [sections[n] for n in shown], [sections[n] for n in sorted(ranked[len(shown) :])]


def reasons(report: Report) -> list[tuple[str, str]]:
    """Each reason for not checking, after its places. Whole files and labelled results lead."""
    places: dict[str, list[str]] = defaultdict(list)
    for entry in sorted(
        report.not_checked,
        key=lambda e: (bool(e.sheet or e.ranges), not e.reason.startswith(LABELLED)),
    ):
        places[entry.reason].append(place(entry.sheet, entry.ranges))
    return [("; ".join(filter(None, where)), reason) for reason, where in places.items()]
