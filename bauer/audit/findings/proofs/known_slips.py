"""Well-known wrong answers. A cell that is exactly one of them is proved wrong without a repair."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.right_values import as_node, plate_moments
from bauer.audit.sections.model import HIGH, LOW, Key
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import EXACT, is_unit, ratio
from bauer.audit.wording import AXIS, ELASTIC, INERTIA, PLASTIC, POWERS, amount
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node, Prints

_MOST_ADDED, _MOST_PLATES = 4, 40
_ELASTIC_OVER_PLASTIC = (2 / 3, 3 * math.pi / 16)  # of a rectangle, and of a circle


class _Slip(NamedTuple):
    wrong: Prints
    right: Key
    kind: str
    proof: str


def known_slip(study: Study, cell: Address, node: Node, name: str) -> Fault | None:
    """`name` is the result that the cell is meant to be."""
    slips = {INERTIA: _of_inertia, ELASTIC: _of_elastic, PLASTIC: _of_plastic, AXIS: _of_axis}
    for slip in slips[name](study):
        factor = ratio(node.prints, slip.wrong)
        if factor and is_unit(factor, POWERS[name]):
            right = as_node(factor * study.model.truth.results[slip.right])
            return Fault(study, {cell: right}, slip.proof, slip.kind)
    return None


def _of_inertia(study: Study) -> Iterator[_Slip]:
    truth = study.model.truth
    for level in truth.fibres.values():
        about_an_edge = truth.inertia + truth.area * (level - truth.centroid) ** 2
        proof = "It is exactly I + A·c², which is the second moment about an edge."
        yield _Slip(about_an_edge, Key(INERTIA), "wrong-axis", proof)
    for group in _groups(len(study.model.parts)):
        area = truth.areas[group].sum(0)
        arm = (truth.areas[group] * truth.levels[group]).sum(0) / area - truth.centroid
        if abs(area[0]) * arm[0] ** 2 > EXACT * truth.inertia[0]:
            proof = (
                f"It is exactly I less A·d² for the area of {amount(float(area[0]))}, which is "
                "not moved from its own centroid to that of the whole."
            )
            yield _Slip(truth.inertia - area * arm**2, Key(INERTIA), "wrong-formula", proof)


def _groups(count: int) -> Iterator[slice]:
    """The parts that may be a section within the whole, as a girder under its slab is."""
    for others in range(1, min(_MOST_ADDED, count - 2) + 1):
        yield from (slice(others, None), slice(count - others))


def _of_elastic(study: Study) -> Iterator[_Slip]:
    model, truth = study.model, study.model.truth
    sizes_of_a_solid = 2 if model.parts else 1  # a rectangle, or a round bar
    is_hollow = model.shape and study.is_symmetrical and len(model.shape.sizes) > sizes_of_a_solid
    if not is_hollow or truth.axis is None:
        return
    proof = (
        "It is exactly the solid's modulus less the hollow's. Only second moments may "
        "be taken from one another."
    )
    for share in _ELASTIC_OVER_PLASTIC:
        yield _Slip(share * truth.results[Key(PLASTIC)], Key(ELASTIC, LOW), "wrong-formula", proof)


def _of_plastic(study: Study) -> Iterator[_Slip]:
    truth = study.model.truth
    if truth.axis is None or not study.model.parts or ratio(truth.axis, truth.centroid) is not None:
        return
    proof = (
        "It is exactly the first moment of the plates about their centroid, which "
        "does not halve the area."
    )
    cut = plate_moments(truth, truth.centroid)
    uncut = truth.areas * abs(truth.levels - truth.centroid)
    for moments in (cut, uncut):
        yield _Slip(moments.sum(0), Key(PLASTIC), "elastic-axis-arms", proof)


def _of_axis(study: Study) -> Iterator[_Slip]:
    truth = study.model.truth
    if truth.axis is None or not study.model.parts:
        return
    order = truth.levels[:, 0].argsort()
    before = truth.areas[order].cumsum(0) - truth.areas[order]
    for n, area_before in zip(order[:_MOST_PLATES], before, strict=False):
        level = truth.lows[n] + (truth.area / 2 - area_before) * truth.heights[n] / truth.areas[n]
        if truth.lows[n, 0] <= level[0] <= truth.highs[n, 0]:
            continue
        proof = (
            "It is exactly where the axis would be in the plate "
            f"{amount(float(truth.heights[n, 0]))} deep, and that level lies outside the plate."
        )
        for side, way in ((LOW, 1), (HIGH, -1)):
            yield _Slip(way * (level - truth.fibres[side]), Key(AXIS, side), "axis-assumed", proof)
