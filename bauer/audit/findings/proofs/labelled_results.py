"""Cells whose label names one result, and whose formula is exactly something else."""

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.intent import MISTAKEN_FOR, is_mislabelled, speaks_of_a_part
from bauer.audit.findings.right_values import as_node, nearest_result, right_value
from bauer.audit.sections.model import FACE, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import ROUNDING, is_close, is_unit, ratio, source_of
from bauer.audit.wording import AREA, AXIS, ELASTIC, INERTIA, PLASTIC, POWERS, TITLES, amount
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node


def other_result(graph: Graph, study: Study, cell: Address) -> Fault | None:
    """An elastic result under a label that plainly says plastic, or the other way round."""
    if cell not in study.results or not is_mislabelled(graph, study, cell):
        return None
    match, node = study.results[cell], graph.node(cell)
    wanted = MISTAKEN_FOR[match.name]
    keys = [key for key in study.quantities() if key.name == wanted and key.side != FACE]
    if not keys or not node or match.side == FACE:
        return None
    key = _least(study, [key for key in keys if key.side == match.side] or keys)
    right = study.model.truth.results[key] * match.scale.prints
    if is_close(node.exact, right[0]):
        return None
    said = study.labels(cell).text
    proof = f'It is exactly the {TITLES[match.name]}, and its label says "{said}".'
    kind = "elastic-axis-arms" if wanted == AXIS else "other-modulus"
    return Fault(study, {cell: as_node(right)}, proof, kind)


def plainly_wrong(graph: Graph, study: Study, cell: Address, keys: list[Key]) -> Fault | None:
    """The proofs of last resort, for a cell that no repair makes exact."""
    node = graph.node(cell)
    if not node or not node.exact:
        return None
    return (
        _wrong_fibre(study, cell, node, keys)
        or _flanges_alone(study, cell, node, keys)
        or _not_as_named(study, cell, node, keys)
    )


def _least(study: Study, keys: list[Key]) -> Key:
    return min(keys, key=lambda key: study.model.truth.results[key][0])


def _wrong_fibre(study: Study, cell: Address, node: Node, keys: list[Key]) -> Fault | None:
    """A modulus that is I over some other distance than that to the extreme fibre."""
    label, moduli = study.labels(cell), [key for key in keys if key.name == ELASTIC]
    if not moduli or INERTIA not in study.names or label.objects or speaks_of_a_part(label.text):
        return None
    distance = study.divisor_of_inertia(node)
    if not distance or study.is_foreign(distance):
        return None
    fibre = study.fibre(distance)
    is_placed = fibre.level is not None
    side = study.side_called(label.edge)
    if not side and is_placed and label.extreme != "min":
        side = fibre.side
    key = next((key for key in moduli if side and key.side == side), None)
    if (is_placed and side and not key) or not (is_placed or label.names(ELASTIC)):
        return None
    right = right_value(study, key or _least(study, moduli), node)
    if not is_placed and is_close(node.exact, right.exact, ROUNDING):
        return None
    proof = (
        f"It is exactly I over {amount(abs(distance.value))}, and the extreme fibre is"
        f" {amount(abs(distance.value * node.exact / right.exact))} from the centroid."
    )
    return Fault(study, {source_of(node) or cell: right}, proof, "fibre-distance")


def _flanges_alone(study: Study, cell: Address, node: Node, keys: list[Key]) -> Fault | None:
    """The A or Z of a symmetrical I-section, with its web left out."""
    label, parts = study.labels(cell), study.model.parts
    if not label.text or speaks_of_a_part(label.text):
        return None
    if len(parts) != 3 or not study.is_symmetrical:
        return None
    _, web, _ = sorted(parts, key=lambda part: part.level.value)
    if not web.height:
        return None
    shares = {AREA: web.area.prints, PLASTIC: web.area.prints * (web.height.prints / 4)}
    for key in keys:
        if key.name in shares and label.names(key.name):
            whole = study.model.truth.results[key]
            factor = ratio(node.prints, whole - shares[key.name])
            if factor and is_unit(factor, POWERS[key.name]):
                proof = f"It is exactly the {TITLES[key.name]} of the flanges, without the web."
                return Fault(study, {cell: as_node(whole * factor)}, proof, "skipped-row")
    return None


def _not_as_named(study: Study, cell: Address, node: Node, keys: list[Key]) -> Fault | None:
    """A cell that the user named as a result needs no other proof than its value."""
    if not study.labels(cell).is_given:
        return None
    _, right = nearest_result(study, keys, cell, node)
    if is_close(node.exact, right.exact, 1e-6):
        return None
    proof = "It was named as this result, and the section gives another value."
    return Fault(study, {cell: right}, proof, "wrong-formula")
