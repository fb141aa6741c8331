"""Slips that leave a sound section, though not the one whose sizes were typed in."""

from collections.abc import Set
from itertools import product

from bauer.audit.fills import ACROSS, DOWN, Run, moved, run_through
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.proofs.typed_numbers import number_as_text
from bauer.audit.findings.repairs.formula import Edit, Formula
from bauer.audit.sections.by_labels import is_a_thickness
from bauer.audit.sections.find import Finder
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, is_close, is_same, is_unit, ratio
from bauer.audit.wording import INERTIA, POWERS, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node
from bauer.spreadsheet.syntax import tokens_of, written

_MOST_CELLS = 400


def hidden_slip(finder: Finder, study: Study) -> Fault | None:
    return (
        _size_as_text(finder, study)
        or _stray_cell(finder.graph, study)
        or _typed_total(finder, study)
        or _half_wall(finder, study)
    )


def _size_as_text(finder: Finder, study: Study) -> Fault | None:
    last = max(study.results, key=lambda cell: POWERS[study.results[cell].name], default=None)
    return number_as_text(finder, last, finder.graph.upstream([last]), [study]) if last else None


def _stray_cell(graph: Graph, study: Study) -> Fault | None:
    """The one cell in a filled row or column that breaks its pattern."""
    if study.model.shape or len(study.model.parts) < 2 or len(study.model.cells) > _MOST_CELLS:
        return None
    behind = set(graph.upstream(study.results))
    runs = {
        run
        for cell, step in product(filter(graph.pattern, sorted(behind)), (DOWN, ACROSS))
        if any(graph.pattern(moved(cell, step, n)) == graph.pattern(cell) for n in (1, 2))
        and (run := run_through(graph, cell, step))
    }
    for run in sorted(runs):
        odd = run.odd_ones(graph)
        if len(odd) == 1 and behind.issuperset(run.cells):
            [(cell, new)] = odd.items()
            if proof := _proof_of_a_stray(graph, study, run, cell, behind):
                return Fault(study, {cell: new}, proof)
    return None


def _proof_of_a_stray(
    graph: Graph, study: Study, run: Run, cell: Address, behind: Set[Address]
) -> str:
    """Why the cell should have the formula of its run. Empty if it may differ on purpose."""
    own = graph.pattern(cell)
    if own.replace("/", "*") == run.pattern:
        return "Its neighbours multiply the same two cells of their plates."
    trial = graph.changed({cell: written(run.pattern, cell)})
    old, right = graph.node(cell), trial.node(cell)
    if not own and old and right and old.value and is_close(old.value, right.value):
        return "Its neighbours' formula gives the same number today."
    is_a_slip = _is_a_slip(own, run.pattern)
    if old and right and (is_a_slip or not own) and _mends_an_own(study, old, right):
        return "Its neighbours' formula gives this plate's own I, b·h³/12."
    if not is_a_slip or trial.plain(cell) == graph.plain(cell):
        return ""
    for size in filter(trial.node, trial.reads(cell)):
        is_unread = not graph.readers.get(size) and size not in behind
        if is_unread or (_is_a_product(run.pattern) and _is_left_out(graph, study, size)):
            name = name_of(size, cell.sheet)
            return f"Its neighbours read their own sizes, and this plate's, in {name}, is left out."
    return ""


def _typed_total(finder: Finder, study: Study) -> Fault | None:
    """A number among a table's totals, under a column of formulas that nothing else reads."""
    graph = finder.graph
    typed = (cell for cell in graph.upstream(study.results) if not graph.pattern(cell))
    for cell, step, way in product(typed, (ACROSS, DOWN), (-1, 1)):
        pattern = graph.pattern(moved(cell, step, way))
        if pattern.upper().startswith("=SUM("):
            edit: Edit = {cell: written(pattern, cell)}
            trial = graph.changed(edit)
            column = trial.reads(cell)
            is_unused = all(graph.pattern(c) and not graph.readers.get(c) for c in column)
            if len(column) < 2 or not is_unused:
                continue
            for its in finder.anew(trial).read([study.block.seed]):
                if its.results.keys() >= study.results.keys() and its.model.is_plates:
                    proof = "Its neighbour adds up a column, and nothing adds up this one."
                    return Fault(its, edit, proof)
    return None


def _half_wall(finder: Finder, study: Study) -> Fault | None:
    """A bore of D − t, which gives a tube with half of the thickness that a label states."""
    graph = finder.graph
    is_simple = study.model.shape or len(study.model.parts) == 2
    if not is_simple or INERTIA not in study.names:
        return None
    behind = graph.upstream(study.results)
    for cell in behind:
        node = graph.node(cell)
        if not (node and _has_wall(study, node / 2) and is_a_thickness(finder.labels(cell))):
            continue
        edit: Edit = {}
        for reader in (c for c in behind if cell in graph.reads(c)):
            edit |= Formula(graph.pattern(reader), [reader]).doubled(cell)
        if not edit:
            continue
        for its in finder.anew(graph.changed(edit)).read([study.block.seed]):
            if its.results.keys() >= study.results.keys() and _has_wall(its, node):
                proof = (
                    f"{name_of(cell, min(edit).sheet)} is labelled as a thickness, and is taken off"
                    " once where there are two sides. The results are for half that thickness."
                )
                return Fault(its, edit, proof)
    return None


def _has_wall(study: Study, thickness: Node) -> bool:
    model = study.model
    sizes = model.shape.sizes if model.shape else {}
    walls = [size for name, size in sizes.items() if name in ("t", "tf")]
    heights = [part.height for part in model.parts if part.height]
    if len(heights) == len(model.parts) == 2 and model.parts[1].area.value < 0:
        walls.append((heights[0] - heights[1]) / 2)
    return any(is_same(wall.prints, thickness.prints) for wall in walls)


def _mends_an_own(study: Study, old: Node, right: Node) -> bool:
    """Whether a plate's own I, which was taken as given, becomes that of its sizes."""
    return any(
        part.own
        and part.height
        and (by := part.area.prints * part.height.prints**2 / 12 - part.own.prints)[0]
        and is_unit(ratio(right.prints - old.prints, by), 4)
        for part in study.model.parts
    )


def _is_a_product(pattern: str) -> bool:
    return [text for kind, text in tokens_of(pattern) if kind != "cell"] == ["=", "*"]


def _is_left_out(graph: Graph, study: Study, cell: Address) -> bool:
    """A typed size that other formulas may read, but that is in none of the section's areas."""
    used = {node.cell for part in study.model.parts for node in inputs_of(part.area)}
    return not graph.pattern(cell) and cell not in used


def _is_a_slip(odd: str, usual: str) -> bool:
    """A typed area may be a rolled shape's, and a longer formula another shape's."""
    its_kinds, usual_kinds = ([kind for kind, _ in tokens_of(pattern)] for pattern in (odd, usual))
    return its_kinds == usual_kinds or (not odd and usual_kinds == ["sign", "cell"])
