"""Formulas that keep plates against what they were put against, when their sizes are edited.

Rolled shapes cannot move in the sheet, so everything else is placed outward from them.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from bauer.section.outline import TOUCHING
from bauer.section.parts import Part, bounds_of
from bauer.section.placing import touches

_SIZE, _PLACE = "CD", "EF"  # the columns, across and up
_SIDES = {(0, -1): "left", (0, 1): "right", (1, -1): "bottom", (1, 1): "top"}


class Anchors(NamedTuple):
    formulas: dict[str, str]  # by cell
    joints: list[str]  # what must stay zero, where a plate touches more than it can follow


class _Parts:
    def __init__(self, plates: Sequence[Part], shapes: Sequence[Part], first_row: int) -> None:
        self.all, self.count, self._first_row = [*plates, *shapes], len(plates), first_row
        whole = bounds_of(self.all)
        self.near = TOUCHING * max(whole.width, whole.height)

    def cell(self, columns: str, n: int, k: int) -> str:
        return f"{columns[k]}{self._first_row + n}"

    def level(self, n: int, k: int, way: int) -> float:
        bounds = self.all[n].bounds
        return bounds[k + 1 + way] if way else bounds.centre[k]

    def face(self, n: int, k: int, way: int, level: float) -> str:
        """A plate's edge, or its centre for a `way` of 0. A shape's stays at `level`."""
        if n >= self.count:
            return f"{level if abs(level) > self.near else 0:.13g}"
        return self.cell(_PLACE, n, k) + (
            f"{'+-'[way < 0]}{self.cell(_SIZE, n, k)}/2" if way else ""
        )

    def centre_from(self, face: str, n: int, k: int, way: int) -> str:
        """Of the plate whose edge on this side lies at `face`."""
        return "=" + face + (f"{'+-'[way > 0]}{self.cell(_SIZE, n, k)}/2" if way else "")

    def is_flush(self, n: int, m: int, k: int, way: int) -> bool:
        return abs(self.level(n, k, way) - self.level(m, k, way)) < self.near

    def are_near(self, n: int, m: int, margin: float) -> bool:
        return all(
            way * (self.level(n, k, way) - self.level(m, k, -way)) > -margin for k, way in _SIDES
        )


def anchors_for(plates: Sequence[Part], shapes: Sequence[Part], first_row: int) -> Anchors:
    """Plates that were all placed by coordinates keep the numbers that were given."""
    parts, found = _Parts(plates, shapes, first_row), Anchors({}, [])
    if not shapes and not any(plate.is_attached for plate in plates):
        return found
    solids = [n for n, part in enumerate(parts.all) if not part.is_hole]
    settled = [n for n in solids if n >= parts.count] or solids[:1]
    for done, m in enumerate(settled):
        for n in solids:
            if (
                n < parts.count
                and n not in settled[: done + 1]
                and parts.are_near(n, m, parts.near)
            ):
                _attach(parts, n, m, settled, found)
    for n in range(parts.count):
        if parts.all[n].is_hole:
            _follow_the_steel(parts, n, solids, found)
    return found


def _attach(parts: _Parts, n: int, m: int, settled: list[int], found: Anchors) -> None:
    for (k, way), side in _SIDES.items():
        if not touches(parts.all[n], parts.all[m], side):
            continue
        level = parts.level(n, k, -way)
        face = parts.face(m, k, way, level)
        if n in settled:
            found.joints.append(f"{parts.face(n, k, -way, level)}-({face})")
            return
        settled.append(n)
        found.formulas[parts.cell(_PLACE, n, k)] = parts.centre_from(face, n, k, -way)
        for along in (along for along in (0, -1, 1) if parts.is_flush(n, m, 1 - k, along)):
            if along or m < parts.count:
                mark = parts.face(m, 1 - k, along, parts.level(m, 1 - k, along))
                found.formulas[parts.cell(_PLACE, n, 1 - k)] = parts.centre_from(
                    mark, n, 1 - k, along
                )
            break
        return


def _follow_the_steel(parts: _Parts, n: int, solids: list[int], found: Anchors) -> None:
    """A hole that comes out at a plate's face goes on doing so, and otherwise moves with it."""
    hosts = [m for m in solids if parts.are_near(n, m, -parts.near)]
    plates = [m for m in hosts if m < parts.count]
    for k in (0, 1) if plates else ():
        faces = {
            way: parts.face(m, k, way, 0)
            for m, way in product(plates, (-1, 1))
            if parts.is_flush(n, m, k, way)
        }
        place = parts.cell(_PLACE, n, k)
        if len(faces) == 2 or (faces and len(hosts) > 1):
            low, high = (faces.get(way) or f"{parts.level(n, k, way):.13g}" for way in (-1, 1))
            found.formulas[parts.cell(_SIZE, n, k)] = f"={high}-({low})"
            found.formulas[place] = parts.centre_from(low, n, k, -1)
        elif faces:
            [(way, face)] = faces.items()
            found.formulas[place] = parts.centre_from(face, n, k, way)
        elif len(hosts) == 1:
            offset = parts.level(n, k, 0) - parts.level(hosts[0], k, 0)
            found.formulas[place] = f"={parts.cell(_PLACE, hosts[0], k)}{offset:+.13g}"
