"""The report of `bauer verify`, as text."""

import textwrap
from collections.abc import Iterator, Sequence

from bauer.audit.page import tally
from bauer.audit.page.tally import Judged, clipped, counted, place
from bauer.audit.report import Finding, Report
from bauer.cli.terminal import aligned, one_line
from bauer.units import readable

_WIDTH = 88
# Two screens in all: so many lines of findings in full, and so many of each other thing.
_FULL_LINES, _MOST_HEADS, _MOST_SECTIONS, _MOST_REASONS = 36, 8, 12, 5


def describe(report: Report, everything: bool = False) -> str:
    counts = tally.counts(report)
    heading = f"{report.path}: {report.verdict}"
    blocks = [
        [f"{heading} ({counts})" if counts else heading],
        *_findings(report.findings, everything),
        *_sections(tally.judged(report), everything),
        list(_not_checked(report, everything)),
    ]
    if not everything and any("…" in line for block in blocks for line in block):
        blocks.append(["--all lists everything, and -o REPORT.html writes a page."])
    return "\n\n".join("\n".join(map(one_line, block)) for block in blocks if block)


def summary(reports: Sequence[Report]) -> str:
    rows = [[report.verdict, one_line(report.path)] for report in reports]
    return f"{aligned(rows, '<<')}\n\n{tally.totals(reports)}"


def _findings(findings: Sequence[Finding], everything: bool) -> Iterator[list[str]]:
    used = 0
    for count, finding in enumerate(findings):
        if used >= _FULL_LINES and not everything:
            lines = [_head(each) + _effect(each) for each in findings[count:][:_MOST_HEADS]]
            if left := findings[count + _MOST_HEADS :]:
                lines.append(f"… and {len(left):,} more  ({tally.severities(left)})")
            yield [f"{counted(len(findings) - count, 'more finding')}, in brief…", *lines]
            return
        lines = list(_finding(finding, None if everything else 4 * _WIDTH))
        used += sum(1 + len(line) // (_WIDTH + 1) for line in lines) + 1
        yield lines


def _head(finding: Finding) -> str:
    return f"{finding.severity.upper()}  {place(finding.sheet, finding.cell)}  {finding.kind}"


def _effect(finding: Finding) -> str:
    if not (percent := finding.error_percent):
        return ""
    side = ("high" if percent > 0 else "low") + (", unsafe" if finding.unsafe else "")
    return f"  {finding.result or finding.cell} is {readable(abs(percent), 2)}% {side}"


def _finding(finding: Finding, most: int | None) -> Iterator[str]:
    yield _head(finding)
    yield from _wrapped(clipped(finding.message, most and 2 * most), "  ", "  ")
    for title, formula in (("holds", finding.formula), ("repair", finding.repair)):
        if formula:  # unbroken, so that it can be copied
            yield f"  {title:<6}  {clipped(formula, most)}"
    yield from _wrapped(clipped(finding.proof or "", most), "  proof   ", " " * 10)
    if others := [cell for cell in finding.cells if cell != finding.cell]:
        cells = f"{counted(len(others), 'cell')}: {', '.join(others)}"
        yield from _wrapped(clipped(cells, most and _WIDTH - 10), "  also    ", " " * 10)


def _sections(sections: Sequence[Judged], everything: bool) -> Iterator[list[str]]:
    if everything:
        yield from (list(_in_full(each)) for each in sections)
    elif sections:
        shown, left = tally.chosen(sections, _MOST_SECTIONS)
        lines = ["Section" + "s" * (len(sections) > 1), *map(_in_a_line, shown)]
        if left:
            lines.append(f"  … and {counted(len(left), 'more section')}  ({tally.score(*left)})")
        yield lines


def _in_a_line(each: Judged) -> str:
    where = place(each.section.sheet, clipped(each.section.ranges, 20))
    return f"  {where}  {clipped(each.section.description, _WIDTH)}  ({tally.score(each)})"


def _in_full(each: Judged) -> Iterator[str]:
    section = each.section
    title = f"Section in {place(section.sheet, section.ranges)}: {section.description}"
    yield from _wrapped(title, "", "  ")
    rows = [
        [
            one_line(place("" if check.sheet == section.sheet else check.sheet, check.cell)),
            check.quantity.replace("_", " "),
            "-" if check.found is None else readable(check.found, 6),
            readable(check.expected, 6),
            "agrees" if check.agrees else "DIFFERS",
        ]
        for check in each.results
    ]
    if rows:
        table = aligned([["cell", "result", "found", "expected", ""], *rows], "<<>><")
        yield from (f"  {line}" for line in table.split("\n"))


def _not_checked(report: Report, everything: bool) -> Iterator[str]:
    reasons = tally.reasons(report)
    shown = reasons if everything else reasons[:_MOST_REASONS]
    if shown:
        yield "Not checked"
    for where, reason in shown:
        where = clipped(where, None if everything else _WIDTH)
        yield from _wrapped(": ".join(filter(None, (where, reason))), "  ", "    ")
    if left := len(reasons) - len(shown):
        yield f"  … and more, for {counted(left, 'other reason')}"


def _wrapped(text: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_on_hyphens=False,
        break_long_words=False,
    )
