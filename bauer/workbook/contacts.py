"""What the sheet Cutting will find of touches, overlaps and holes, before any edit."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from bauer.section.outline import TOUCHING
from bauer.section.parts import Bounds
from bauer.workbook.items import Item


@dataclass(frozen=True)
class Contacts:
    joints: int  # less the number of plates, so that a plate may come or go with its joint
    loose: int  # plates that touch nothing
    is_sound: bool  # no parts overlap, and every hole lies in steel


def contacts_of(items: Sequence[Item]) -> Contacts:
    bodies = [(item, item.placed(body)) for item in items for body in item.shape.bodies]
    boxes = [Bounds(*(edge.value for edge in body.edges)) for _, body in bodies]
    near = TOUCHING * (max(map(max, boxes)) - min(map(min, boxes)))
    touches, in_steel, is_sound = [0] * len(bodies), [0.0] * len(bodies), True
    for (n, (item, body)), (m, (other, other_body)) in product(enumerate(bodies), repeat=2):
        a, b = boxes[n], boxes[m]
        wide = min(a.right, b.right) - max(a.left, b.left)
        high = min(a.top, b.top) - max(a.bottom, b.bottom)
        if item is other or min(wide, high) < -near or max(wide, high) <= near:
            continue
        are_solid = not item.part.is_hole and not other.part.is_hole
        if are_solid and body.is_touched and other_body.is_touched:
            touches[n] += 1
        if min(wide, high) > near and not (item.is_fixed or other.is_fixed):
            is_sound &= item.part.is_hole != other.part.is_hole
            if other_body.is_steel and not other.part.is_hole:
                in_steel[n] += wide * high
    plates = [n for n, (item, _) in enumerate(bodies) if item.part.is_plate and not item.is_fixed]
    holes = [n for n in plates if bodies[n][0].part.is_hole]
    solids = [n for n in plates if not bodies[n][0].part.is_hole]
    if not any(item.is_fixed for item in items):  # the sheet cannot see into a fixed part
        for n in holes:
            wide, high = boxes[n].width, boxes[n].height
            is_sound &= wide * high - in_steel[n] <= near * (wide + high)
    joints = sum(touches) // 2 - len(solids)
    return Contacts(joints, sum(not touches[n] for n in solids), is_sound)
