"""Slips that leave a sound section, though not the one whose sizes were typed in."""

from itertools import product

from bauer.audit.fills import ACROSS, DOWN, moved, run_through
from bauer.audit.findings.repairs.edits import Edit, Formula
from bauer.audit.findings.fault import Fault
from bauer.audit.sections.by_labels import is_a_thickness
from bauer.audit.sections.find import Finder
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, is_close, is_same, is_unit, ratio
from bauer.audit.wording import INERTIA, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node
from bauer.spreadsheet.syntax import tokens_of, written

_MOST_CELLS = 400


def stray_cell(graph: Graph, study: Study) -> Fault | None:
    """A cell that breaks its column's pattern, and so leaves one of its plate's sizes unread."""
    if study.model.shape or len(study.model.parts) < 2 or len(study.model.cells) > _MOST_CELLS:
        return None
    behind = set(graph.upstream(study.results))
    readers = graph.readers
    filled = (c for c in sorted(behind) if graph.pattern(c))
    runs = {
        run
        for c in filled
        for step in (DOWN, ACROSS)
        if graph.pattern(moved(c, step)) == graph.pattern(c)
        or graph.pattern(moved(c, step, 2)) == graph.pattern(c)
        if (run := run_through(graph, c, step))
    }
    for run in sorted(runs):
        odd = {cell: new for cell, new in run.odd_ones(graph).items() if cell in behind}
        for cell, new in odd.items() if len(odd) == 1 and behind.issuperset(run.cells) else ():
            trial = graph.changed({cell: new})
            unread = [
                c
                for c in trial.reads(cell)
                if trial.node(c)
                and (
                    (not readers.get(c) and c not in behind)
                    or (_is_a_product(run.pattern) and _is_left_out(graph, study, c))
                )
            ]
            if graph.pattern(cell).replace("/", "*") == run.pattern:
                return Fault(
                    study,
                    {cell: new},
                    "Its neighbours multiply the same two cells of their plates.",
                )
            old, right = graph.node(cell), trial.node(cell)
            if (
                old
                and right
                and old.value
                and not graph.pattern(cell)
                and is_close(old.value, right.value)
            ):
                return Fault(
                    study, {cell: new}, "Its neighbours' formula gives the same number today."
                )
            if (
                right
                and (not graph.pattern(cell) or _is_a_slip(graph.pattern(cell), run.pattern))
                and _mends_an_own(study, old, right)
            ):
                return Fault(
                    study, {cell: new}, "Its neighbours' formula gives this plate's own I, b·h³/12."
                )
            if (
                unread
                and _is_a_slip(graph.pattern(cell), run.pattern)
                and trial.plain(cell) != graph.plain(cell)
            ):
                return Fault(study, {cell: new}, _proof(cell, unread[0]))
    return None


def typed_total(finder: Finder, study: Study) -> Fault | None:
    """A number among a table's totals, under a column of formulas that nothing else reads."""
    graph = finder.graph
    typed = (cell for cell in graph.upstream(study.results) if not graph.pattern(cell))
    for cell, step, way in product(typed, (ACROSS, DOWN), (-1, 1)):
        pattern = graph.pattern(moved(cell, step, way))
        if pattern.upper().startswith("=SUM("):
            edit: Edit = {cell: written(pattern, cell)}
            column = (trial := graph.changed(edit)).reads(cell)
            if not column[1:] or any(graph.readers.get(c) or not graph.pattern(c) for c in column):
                continue
            for its in finder.anew(trial).read([study.block.seed]):
                if its.results.keys() >= study.results.keys() and its.model.is_plates:
                    proof = "Its neighbour adds up a column, and nothing adds up this one."
                    return Fault(its, edit, proof)
    return None


def half_wall(finder: Finder, study: Study) -> Fault | None:
    """A bore of D − t, which gives a tube with half of the thickness that a label states."""
    graph = finder.graph
    is_simple = study.model.shape or len(study.model.parts) == 2
    behind = graph.upstream(study.results) if is_simple and INERTIA in study.names else []
    for cell in behind:
        node = graph.node(cell)
        if not (node and _has_wall(study, node / 2) and is_a_thickness(finder.labels(cell))):
            continue
        edit: Edit = {}
        for reader in (c for c in behind if cell in graph.reads(c)):
            edit |= Formula(graph.pattern(reader), [reader]).doubled(cell)
        for its in finder.anew(graph.changed(edit)).read([study.block.seed]) if edit else ():
            if its.results.keys() >= study.results.keys() and _has_wall(its, node):
                proof = (
                    f"{name_of(cell, min(edit).sheet)} is labelled as a thickness, and is taken off"
                    " once where there are two sides. The results are for half that thickness."
                )
                return Fault(its, edit, proof)
    return None


def _has_wall(study: Study, thickness: Node) -> bool:
    model = study.model
    walls = (
        [size for name, size in model.shape.sizes.items() if name in ("t", "tf")]
        if model.shape
        else []
    )
    heights = [part.height for part in model.parts if part.height]
    if len(heights) == len(model.parts) == 2 and model.parts[1].area.value < 0:
        walls.append((heights[0] - heights[1]) / 2)
    return any(is_same(wall.prints, thickness.prints) for wall in walls)


def _mends_an_own(study: Study, old: Node | None, right: Node) -> bool:
    """Whether a plate's own I, which was taken as given, becomes that of its sizes."""
    return any(
        old
        and part.own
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
    kinds = [[kind for kind, _ in tokens_of(pattern)] for pattern in (odd, usual)]
    return kinds[0] == kinds[1] or (not odd and kinds[1] == ["sign", "cell"])


def _proof(cell: Address, unread: Address) -> str:
    name = name_of(unread, cell.sheet)
    return f"Its neighbours read their own sizes, and this plate's, in {name}, is left out."
