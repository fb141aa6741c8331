"""Name a fault by the difference between what a cell holds and what it should."""

from difflib import SequenceMatcher

from bauer.audit.fills import target_of
from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repairs.formula import anchors_of
from bauer.audit.sections.terms import ratio
from bauer.audit.wording import AXIS, CENTROID, ELASTIC, SHAPE
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.syntax import pattern_of, tokens_of

EXPLANATIONS = {
    "typed-over-formula": "A number is typed where a formula belongs",
    "typed-axis": "The plastic axis is a typed number, as Goal Seek leaves it",
    "missing-formula": "A formula is missing",
    "text-number": "A number is stored as text, which sums leave out",
    "error-value": "The formula gives an error",
    "short-range": "A range stops short of a plate",
    "slipped-anchor": (
        "A reference has moved as it was filled, or has failed to, through its $ signs"
    ),
    "skipped-row": "The formula skips a plate",
    "elastic-axis-arms": "The elastic axis is used where the plastic axis belongs",
    "other-modulus": "The formula gives the other modulus, and not the one that its label names",
    "signed-arms": "Lever arms keep their sign, so the two sides of the axis cancel",
    "fibre-distance": "The distance to the extreme fibre is wrong",
    "wrong-power": "A power is wrong",
    "unit-factor": "The factor does not suit the unit in the cell's label",
    "axis-on-joint": "The test fails when the plastic axis falls on a joint between plates",
    "rounding-on-joint": (
        "When the plastic axis falls on a joint, rounding can let no plate take it, or two"
    ),
    "axis-assumed": "The formula holds only while the plastic axis stays in one plate",
    "wrong-axis": "I is taken about an edge, and not about the centroid",
    "thin-flanges": "I leaves out the flanges' own second moments",
    "wrong-reference": "The formula refers to the wrong cell",
    "wrong-label": "The formula is sound, but is not for the result that its label names",
    "outside-scope": "The sheet does not cover all sizes",
    "wrong-formula": "The formula is wrong",
    "unexplained": "This result is not the section's, and bauer cannot prove why",
    "wrong-value": "The value does not follow from the sizes",
}


def kind_of(graph: Graph, fault: Fault, cell: Address, spoiled: set[str]) -> str:
    """`graph` is the workbook as it is, and `spoiled` names the results that are wrong."""
    old, new = graph.pattern(cell), fault.repairs.get(cell)
    if fault.kind:
        return fault.kind
    if not old:
        if isinstance(new, float) or type(graph.value(cell)) is str:
            return "text-number"
        if cell not in graph.book.cells:
            return "missing-formula"
        is_axis = cell in fault.study.results and fault.study.results[cell].name == AXIS
        return "typed-axis" if is_axis else "typed-over-formula"
    if isinstance(graph.value(cell), ErrorValue) and "#" in old:
        return "error-value"
    repaired = pattern_of(str(new), cell, graph.book.last_column)
    kind = _kind_of_change(graph, fault, cell, old, repaired)
    if spoiled - {SHAPE} == {ELASTIC} and kind in ("", "wrong-reference", "skipped-row"):
        return "fibre-distance"
    return kind or "wrong-formula"


def _kind_of_change(graph: Graph, fault: Fault, cell: Address, old: str, new: str) -> str:
    before, after = ([t for t in tokens_of(pattern) if t[0] != "space"] for pattern in (old, new))
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    changes = [change for change in matcher.get_opcodes() if change[0] != "equal"]
    if not changes:
        return ""
    _, start, stop, new_start, new_stop = changes[0]
    gone, come = before[start:stop], after[new_start:new_stop]
    texts = [text.upper() for _, text in gone + come]
    if ("call", "ABS(") in come and texts.count("ABS(") == 1:
        return "signed-arms"
    if ("^" in texts and max(len(gone), len(come)) <= 2) or before[start - 1][1] == "^":
        return "wrong-power"
    if not gone and len(changes) == 1 and [text for kind, text in come if kind != "cell"] == ["+"]:
        return "skipped-row"
    match gone, come:
        case [("cell", was)], [("cell", should_be)]:
            if anchors_of(was) != anchors_of(should_be):
                return "slipped-anchor"
            if ":" in (text for _, text in before[start - 1 : stop + 1]):
                return "short-range"
            targets = target_of(was, cell), target_of(should_be, cell)
            return _kind_of_reference(graph, fault, cell, *targets)
    return ""


def _kind_of_reference(
    graph: Graph, fault: Fault, cell: Address, was: Address, should_be: Address
) -> str:
    def holds(other: Address, name: str) -> bool:
        node, results = graph.node(other), fault.study.model.truth.results
        rights = (prints for key, prints in results.items() if key.name == name)
        return node is not None and any(ratio(node.prints, right) for right in rights)

    if holds(was, CENTROID) and holds(should_be, AXIS):
        return "elastic-axis-arms"
    skips_a_row = abs(should_be.row - cell.row) == 1 and abs(was.row - cell.row) > 1
    return "skipped-row" if skips_a_row and was.column == should_be.column else "wrong-reference"
