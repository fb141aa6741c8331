"""Faults of a section's cells whatever its method: stale values, errors, loops and gaps."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from bauer.audit.findings.explain import SLIGHT, Effect, finite, main_effect
from bauer.audit.findings.proofs.prover import Option
from bauer.audit.labels import Labels
from bauer.audit.report import Finding
from bauer.audit.sections.by_labels import LABELS
from bauer.audit.sections.stacks import own_plates
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import addends, is_sum, live
from bauer.audit.sections.values import is_rounded
from bauer.audit.wording import AREA, INERTIA, amount, name_of, ranges_of
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import CIRCULAR, Graph, differ
from bauer.spreadsheet.nodes import Node


def _finding(
    graph: Graph, cells: Sequence[Address], severity: str, kind: str, message: str, proof: str
) -> Finding:
    first = cells[0]
    names = tuple(name_of(cell, first.sheet) for cell in cells)
    return Finding(
        first.sheet,
        first.cell,
        severity,
        kind,
        message,
        names,
        graph.book.cells[first].formula,
        proof=proof,
    )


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
    typed = set.intersection(
        *({read for read in graph.reads(c) if not graph.pattern(read)} for c in first)
    )
    suspect = (
        f", probably after {name_of(min(typed), cell.sheet)} was changed" if len(typed) == 1 else ""
    )
    message = (
        f"The file was saved without recalculating{suspect}. Press F9, and set calculation to "
        "automatic."
    )
    proof = (
        f"{cell.cell} shows {amount(stored, fresh)}, and its formula gives {amount(fresh, stored)}."
    )
    is_rounding = all(is_rounded(float(graph.book.cells[c].value), graph.plain(c)) for c in first)  # type: ignore[arg-type]
    if is_rounding:
        message = "The stored values are rounded, as with the option Precision as displayed."
    is_slight = is_rounding or max(effect.size for effect in effects) < SLIGHT
    finding = _finding(
        graph, first, "note" if is_slight else "wrong", "stale-values", message, proof
    )
    finding = Finding(**vars(finding) | {"found": float(stored), "expected": finite(fresh)})  # type: ignore[arg-type]
    yield main_effect(effects).added_to(finding, "as stored, ")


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
    if origins := sorted(
        cell for cell in errors if errors.isdisjoint(graph.reads(cell)) and cell in graph.book.cells
    ):
        cell = origins[0]
        message = (
            f"{cell.cell} gives {graph.value(cell)}, which leaves no number in "
            f"{ranges_of(lost, cell.sheet)}."
        )
        for text in (c for c in graph.reads(cell) if type(graph.value(c)) is str):
            message += f' {name_of(text, cell.sheet)} holds the text "{amount(graph.value(text))}".'
        yield _finding(
            graph,
            origins,
            "wrong",
            "error-value",
            message,
            "The sizes make a section, so each result has a value.",
        )


def loops(graph: Graph, results: Sequence[Address]) -> Iterator[Finding]:
    base = graph.base
    behind = graph.upstream(results) if CIRCULAR in base.obstacles.values() else ()
    cells = sorted(
        c for c in behind if (graph if c in graph.values else base).obstacles.get(c) == CIRCULAR
    )
    if cells and not graph.book.iterates:
        message = f"A circular reference runs through {ranges_of(cells, cells[0].sheet)}."
        yield _finding(
            graph,
            cells,
            "wrong",
            "circular-reference",
            message,
            "Each of these cells depends on itself, and iteration is switched off.",
        )


def unsquared_arms(graph: Graph, labels: Labels, cells: Iterable[Address]) -> Iterator[Finding]:
    """Going by the units in their labels, the terms of a second moment differ in dimension."""

    def power(node: Node) -> int:
        """Of length. That of a sum is its terms', if they all have one."""
        if node.cell and labels(node.cell).unit:
            return labels(node.cell).power or 0
        powers = (
            {sum(power(f) * p for f, p in t.factors) for t in addends(node)}
            if is_sum(node)
            else {0}
        )
        return int(powers.pop()) if len(powers) == 1 else 0

    for cell in (cell for cell in cells if labels(cell).names(INERTIA) and labels(cell).power == 4):
        node = graph.node(cell)
        terms = [t for t in live(addends(node)) if t.home == cell] if node else []
        dimensions = [sum(power(f) * p for f, p in term.factors) for term in terms]
        unsquared = [
            t
            for t, n in zip(terms, dimensions, strict=True)
            if n == 3 and any(is_sum(f) and p == 1 == power(f) for f, p in t.factors)
        ]
        if unsquared and 4 in dimensions and own_plates(terms):
            proof = (
                "By the units in the labels, b·h³/12 is added to an area times a distance, "
                "which has one length too few."
            )
            yield _finding(
                graph,
                [cell],
                "wrong",
                "wrong-power",
                "A power is wrong: a lever arm is not squared.",
                proof,
            )


def gaps(graph: Graph, study: Study) -> Iterator[Finding]:
    if gap := study.model.gap:
        message = (
            f"The levels leave a gap of {amount(gap)} between parts. The results were checked "
            "with that gap: see that it is meant."
        )
        yield Finding(
            study.block.seed.sheet,
            study.block.seed.cell,
            "note",
            "gap",
            message,
            (study.block.seed.cell,),
        )
