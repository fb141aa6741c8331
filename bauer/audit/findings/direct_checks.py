"""Findings that need no search: stale values, errors, loops, unsquared lever arms and gaps."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from bauer.audit.findings.explain import SLIGHT, Effect, finding_at, main_effect
from bauer.audit.findings.suspects import Option
from bauer.audit.labels import Labels
from bauer.audit.report import Finding
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.stacks import own_plates
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import Term, addends, is_sum, live
from bauer.audit.sections.values import is_rounded
from bauer.audit.wording import AREA, INERTIA, amount, finite, name_of, ranges_of
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import CIRCULAR, Graph, differ
from bauer.spreadsheet.nodes import Node


def _finding(
    graph: Graph, cells: Sequence[Address], severity: str, kind: str, message: str, proof: str
) -> Finding:
    formula = graph.book.cells[cells[0]].formula
    return replace(finding_at(cells, severity, kind, message), formula=formula, proof=proof)


def is_stale(graph: Graph, cell: Address) -> bool:
    held = graph.book.cells.get(cell)
    return bool(
        held and held.formula and graph.node(cell) and differ(held.value, graph.value(cell))
    )


def stale_values(graph: Graph, effects: Sequence[Effect]) -> Iterator[Finding]:
    """`effects` are a section's results as they are stored."""
    effects = [effect for effect in effects if is_stale(graph, effect.cell)]
    stale = {cell for cell in graph.upstream(e.cell for e in effects) if is_stale(graph, cell)}
    first = sorted(cell for cell in stale if stale.isdisjoint(graph.reads(cell)))
    if not first:
        return
    cell = first[0]
    stored, fresh = graph.book.cells[cell].value, graph.plain(cell)
    is_rounding = all(is_rounded(float(graph.book.cells[c].value), graph.plain(c)) for c in first)  # type: ignore[arg-type]
    if is_rounding:
        message = "The stored values are rounded, as with the option Precision as displayed."
    else:
        message = (
            f"The file was saved without recalculating{_after_what(graph, first)}. Press F9, and "
            "set calculation to automatic."
        )
    proof = (
        f"{cell.cell} shows {amount(stored, fresh)}, and its formula gives {amount(fresh, stored)}."
    )
    severity = "note" if is_rounding or max(effect.size for effect in effects) < SLIGHT else "wrong"
    finding = _finding(graph, first, severity, "stale-values", message, proof)
    finding = replace(finding, found=float(stored), expected=finite(fresh))  # type: ignore[arg-type]
    yield main_effect(effects).added_to(finding, "as stored, ")


def _after_what(graph: Graph, stale: Sequence[Address]) -> str:
    """Names the one typed cell that all of the stale cells read, if there is one."""
    typed = set.intersection(*({c for c in graph.reads(s) if not graph.pattern(c)} for s in stale))
    if len(typed) != 1:
        return ""
    return f", probably after {name_of(typed.pop(), stale[0].sheet)} was changed"


def error_values(graph: Graph, doubts: Mapping[Address, list[Option]]) -> Iterator[Finding]:
    """Where sound sizes leave no number in a result. A broken link is not ours to judge."""
    lost = sorted(
        cell
        for cell, options in doubts.items()
        if graph.value(cell) in ("#DIV/0!", "#VALUE!", "#NUM!")
        and any(
            (AREA in study.names or study.is_confirmed or study.model.origin == LABELS)
            and len(study.model.parts) > 1
            and study.labels(cell).claims
            for study, _ in options
        )
    )
    errors = {cell for cell in graph.upstream(lost) if isinstance(graph.value(cell), ErrorValue)}
    origins = sorted(
        c for c in errors if errors.isdisjoint(graph.reads(c)) and c in graph.book.cells
    )
    if not origins:
        return
    cell = origins[0]
    message = (
        f"{cell.cell} gives {graph.value(cell)}, which leaves no number in "
        f"{ranges_of(lost, cell.sheet)}."
    )
    for text in (c for c in graph.reads(cell) if type(graph.value(c)) is str):
        message += f' {name_of(text, cell.sheet)} holds the text "{amount(graph.value(text))}".'
    proof = "The sizes make a section, so each result has a value."
    yield _finding(graph, origins, "wrong", "error-value", message, proof)


def loops(graph: Graph, results: Sequence[Address]) -> Iterator[Finding]:
    base = graph.base
    behind = graph.upstream(results) if CIRCULAR in base.obstacles.values() else ()
    cells = sorted(
        c for c in behind if (graph if c in graph.values else base).obstacles.get(c) == CIRCULAR
    )
    if cells and not graph.book.iterates:
        message = f"A circular reference runs through {ranges_of(cells, cells[0].sheet)}."
        proof = "Each of these cells depends on itself, and iteration is switched off."
        yield _finding(graph, cells, "wrong", "circular-reference", message, proof)


def unsquared_arms(graph: Graph, labels: Labels, cells: Iterable[Address]) -> Iterator[Finding]:
    """Going by the units in their labels, the terms of a second moment differ in dimension."""

    def power(node: Node) -> int:
        """Of length. That of a sum is its terms', if they all have one."""
        if node.cell and labels(node.cell).unit:
            return labels(node.cell).power or 0
        powers = set(map(dimension, addends(node))) if is_sum(node) else {0}
        return int(powers.pop()) if len(powers) == 1 else 0

    def dimension(term: Term) -> float:
        return sum(power(factor) * exponent for factor, exponent in term.factors)

    def is_unsquared(term: Term) -> bool:
        has_an_arm = any(is_sum(f) and exponent == 1 == power(f) for f, exponent in term.factors)
        return has_an_arm and dimension(term) == 3

    for cell in (cell for cell in cells if labels(cell).names(INERTIA) and labels(cell).power == 4):
        node = graph.node(cell)
        terms = [t for t in live(addends(node)) if t.home == cell] if node else []
        if any(map(is_unsquared, terms)) and 4 in map(dimension, terms) and own_plates(terms):
            message = "A power is wrong: a lever arm is not squared."
            proof = (
                "By the units in the labels, b·h³/12 is added to an area times a distance, "
                "which has one length too few."
            )
            yield _finding(graph, [cell], "wrong", "wrong-power", message, proof)


def gaps(study: Study) -> Iterator[Finding]:
    if gap := study.model.gap:
        message = (
            f"The levels leave a gap of {amount(gap)} between parts. The results were checked "
            "with that gap: see that it is meant."
        )
        yield finding_at([study.block.seed], "note", "gap", message)
