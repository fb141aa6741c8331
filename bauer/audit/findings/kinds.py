"""Name a fault by the difference between what a cell holds and what it should."""

from difflib import SequenceMatcher

from bauer.audit.findings.repairs.edits import target_of
from bauer.audit.findings.fault import Fault
from bauer.audit.sections.terms import ratio
from bauer.audit.wording import AXIS, CENTROID, ELASTIC, SHAPE
from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.syntax import corner_of, pattern_of, tokens_of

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
_Token = tuple[str, str]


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
        is_axis = cell in fault.study.results and fault.study.results[cell].name == "plastic_axis"
        return "typed-axis" if is_axis else "typed-over-formula"
    if isinstance(graph.value(cell), ErrorValue) and "#" in old:
        return "error-value"
    kind = _kind_of_change(
        graph, fault, cell, old, pattern_of(str(new), cell, graph.book.last_column)
    )
    is_fibre = spoiled - {SHAPE} == {ELASTIC}
    return (
        "fibre-distance"
        if is_fibre and kind in ("", "wrong-reference", "skipped-row")
        else kind or "wrong-formula"
    )


def _kind_of_change(graph: Graph, fault: Fault, cell: Address, old: str, new: str) -> str:
    before, after = ([t for t in tokens_of(pattern) if t[0] != "space"] for pattern in (old, new))
    matcher = SequenceMatcher(None, before, after, False)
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
    if len(gone) == len(come) == 1 and gone[0][0] == come[0][0] == "cell":
        is_range = ":" in (text for _, text in before[start - 1 : stop + 1])
        return _kind_of_reference(graph, fault, cell, gone[0], come[0], is_range)
    return ""


def _kind_of_reference(
    graph: Graph, fault: Fault, cell: Address, gone: _Token, come: _Token, is_range: bool
) -> str:
    was, should_be = target_of(gone[1], cell), target_of(come[1], cell)
    if corner_of(gone[1])[1::2] != corner_of(come[1])[1::2]:
        return "slipped-anchor"
    if is_range:
        return "short-range"
    truth, old, new = fault.study.model.truth, graph.node(was), graph.node(should_be)
    centroids, axes = (
        [v for key, v in truth.results.items() if key.name == name] for name in (CENTROID, AXIS)
    )
    if (
        old
        and new
        and any(ratio(old.prints, v) for v in centroids)
        and any(ratio(new.prints, v) for v in axes)
    ):
        return "elastic-axis-arms"
    is_nearer = was.column == should_be.column and 0 < abs(should_be.row - cell.row) == 1 < abs(
        was.row - cell.row
    )
    return "skipped-row" if is_nearer else "wrong-reference"
