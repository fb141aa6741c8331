"""An elastic modulus is I/c. Find c in a formula, and the level of the section that c reaches."""

import math
from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bauer.audit.sections.model import HIGH, LOW, PLATE, THIN, Model
from bauer.audit.sections.terms import (
    Term,
    addends,
    is_sum,
    nearest_unit,
    product,
    ratio,
    signature,
    signature_of,
)
from bauer.spreadsheet.nodes import Node, Prints

# A distance may be in another metric unit, and measured either way. The likeliest come first.
_SCALES = np.array([sign * 10.0**n for n in (0, 1, -1, 2, -2, 3, -3) for sign in (1, -1)])


class Fibre(NamedTuple):
    """The distance from the centroid at which a cell takes a modulus."""

    distance: Node
    level: Prints | None  # None if the distance is not measured from the centroid
    side: str
    is_on_a_part: bool


class Fibres:
    def __init__(self, model: Model) -> None:
        self.model = model

    def divisor_of_inertia(self, node: Node) -> Node | None:
        """c, if the node is I/c. c may be in any metric unit, and holds no modulus."""
        term = product(node)
        for n, (factor, power) in enumerate(term.factors):
            right = self._inertias.get(signature(factor)) if power == 1 else None
            if right is not None and (k := ratio(factor.prints, right)):
                weights = set(map(signature, self.model.weights))
                others = term.factors[:n] + term.factors[n + 1 :]
                rest = tuple((f, -p) for f, p in others if signature(f) not in weights or is_sum(f))
                count = 1 / (k * term.coefficient)
                if any(p > 0 for _, p in rest):
                    return Term(count / abs(nearest_unit(count, 1, metric=True)), rest).node
        return None

    def at(self, distance: Node) -> Fibre:
        centroid, reach = self.model.truth.centroid, abs(self._places).max()
        misses = abs(np.subtract.outer(_SCALES * distance.exact, self._places))
        is_met = (misses < 1e-9 * reach).any(1)
        if is_met.any():
            at = centroid + _SCALES[is_met][0] * distance.prints
            return Fibre(distance, at, HIGH if at[0] > centroid[0] else LOW, is_on_a_part=True)
        level = None
        for term in addends(distance):
            if factor := ratio(term.prints, centroid):
                level = centroid - distance.prints / factor
        if level is None and abs(centroid[0]) < 1e-3 * reach:  # a symmetrical section
            size = abs(distance.value)
            scale = min(abs(_SCALES), key=lambda ten: abs(math.log(ten * size / reach)))
            level = scale * abs(distance.prints)
        side = HIGH if level is not None and level[0] > centroid[0] else LOW
        return Fibre(distance, level, side, is_on_a_part=False)

    def is_fair(self, fibre: Fibre, is_said_to_be_inner: bool) -> bool:
        """On a part's edge, or at a level that the sheet gives and nothing contradicts."""
        if fibre.is_on_a_part or fibre.level is None:
            return fibre.is_on_a_part
        model, truth = self.model, self.model.truth
        if any(not part.height for part in model.parts):
            way = 1 if fibre.side == HIGH else -1
            known = truth.fibres.get(fibre.side, truth.levels[(way * truth.levels[:, 0]).argmax()])
            if way * (fibre.level[0] - known[0]) > 0:
                return True
            if fibre.side not in truth.fibres and model.is_foreign(fibre.distance):
                return True
        return is_said_to_be_inner and model.is_foreign(fibre.distance)

    @cached_property
    def _inertias(self) -> dict[Hashable, Prints]:
        """The true I at each of the model's scales, by signature."""
        scaled = (self.model.truth.inertia * scale.prints for scale in self.model.scales)
        return {signature_of(prints): prints for prints in scaled}

    @cached_property
    def _places(self) -> Prints:
        """How far each edge and centre of a part is from the centroid, today."""
        parts, truth = self.model.parts, self.model.truth
        levels = list(truth.fibres.values())
        if parts:
            thin = THIN * (truth.highs.max() - truth.lows.min())
            centres = (
                y
                for part, y in zip(parts, truth.levels, strict=True)
                if part.kind != PLATE or (part.height and part.height.value < thin)
            )
            levels += [*truth.lows, *truth.highs, *centres]
        return np.array([level[0] - truth.centroid[0] for level in levels])
