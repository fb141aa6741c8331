"""Other sizes that an engineer might type, chosen to move the plastic axis."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bauer.audit.sections.model import HIGH, LOW, Key, Truth, lens_with
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of
from bauer.audit.wording import ELASTIC, SHAPE
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node

_MOST_PLATES, _OF_A_LONG_TABLE = 12, 4
_GROWTHS = (1.25, 1.5, 2, 3, 4, 6, 10, 25, 100)
# For all the widths, and for all the heights.
_DECIMAL_SCALES = (
    (1.1, 0.7),
    (0.9, 1.3),
    (1.3, 1.1),
    (0.7, 0.9),
    (1.01, 1.07),
    (1.17, 0.93),
    (1.03, 1.19),
    (0.83, 1.37),
    (1.21, 0.67),
    (0.97, 1.13),
)
_CLEAR_OF_AN_EDGE = 0.03  # of a plate's depth

Sizes = dict[Address, float]


class Scene(NamedTuple):
    """The section with other sizes."""

    sizes: Sizes
    rights: dict[Address, float]  # of the results
    surplus: list[float]  # for each plate: the area up to its far edge, less the rest
    depths: list[float]  # for each plate: how far through it the axis is, from 0 to 1


class Probes:
    def __init__(self, study: Study) -> None:
        self.study, parts = study, study.model.parts
        self.today = {node.cell: node.value for node in study.model.inputs if node.cell}
        heights = [inputs_of(part.height) if part.height else frozenset() for part in parts]
        deep = frozenset().union(*heights)
        self._heights = [_first(nodes) for nodes in heights]
        self._widths = [_first(inputs_of(part.area) - deep) for part in parts]
        in_areas = frozenset().union(*(inputs_of(part.area) for part in parts))
        if study.model.inputs - deep - in_areas:
            self._heights = [None] * len(parts)  # typed levels would not follow a change of height
        solid = [n for n, part in enumerate(parts) if part.area.value > 0]
        solid.sort(key=lambda n: parts[n].level.value)
        count = _MOST_PLATES if len(solid) < 4 * _MOST_PLATES else _OF_A_LONG_TABLE
        evenly = (round(k * (len(solid) - 1) / (count - 1)) for k in range(count))
        # A curved shape has no parts.
        self._chosen = [solid[k] for k in dict.fromkeys(evenly)] if solid else []

    def scenes(self, choices: Sequence[Mapping[Address, float]]) -> list[Scene]:
        """Those of the choices that still make a section."""
        cells = {cell for sizes in choices for cell in sizes}
        if not cells:
            return []
        lens = lens_with(
            {c: np.array([sizes.get(c, self.today[c]) for sizes in choices]) for c in cells},
            len(choices),
        )
        truth, today = Truth(self.study.model, lens), self.study.model.truth
        rights = {
            c: m.expected(truth, lens)
            for c, m in self.study.results.items()
            if m.key in truth.results
        }
        # A cell that gives the top's modulus today may be the lesser of the two, whichever that is.
        sided = {c for c, m in self.study.results.items() if m.name in (ELASTIC, SHAPE)}
        is_turned = _governing_side(truth) != _governing_side(today)[0]
        is_sound = np.isfinite(truth.inertia)
        surplus = depths = np.zeros((0, len(choices)))
        if self.study.model.parts and truth.axis is not None:
            keeps_its_sign = np.sign(truth.areas) == np.sign(today.areas[:, :1])
            is_sound &= (keeps_its_sign & (truth.heights >= 0)).all(0)
            order = today.levels[:, 0].argsort()
            surplus = (2 * truth.areas[order].cumsum(0) - truth.area)[order.argsort()]
            depths = (truth.axis - truth.lows) / truth.heights
        return [
            Scene(
                {c: v for c, v in sizes.items() if v != self.today[c]},
                {c: float(v[k]) for c, v in rights.items() if not (is_turned[k] and c in sided)},
                surplus[:, k].tolist(),
                depths[:, k].tolist(),
            )
            for k, sizes in enumerate(choices)
            if is_sound[k]
        ]

    def _scaled(self, cells: Sequence[Address | None], by: float) -> Sizes:
        return {cell: float(f"{self.today[cell] * by:.2g}") for cell in cells if cell}

    def small_changes(self) -> list[Scene]:
        cells = [*filter(None, self._heights + self._widths)] or list(self.today)
        return self.scenes(
            [self._scaled([cell], 1.25) for cell in list(dict.fromkeys(cells))[:_MOST_PLATES]]
        )

    def in_each_plate(self) -> Iterator[Scene]:
        """For each plate, the first change that puts the axis well inside it."""
        truth = self.study.model.truth
        is_upright = truth.areas[:, 0] < truth.heights[:, 0] ** 2
        thicknesses = [
            b if upright else h
            for b, h, upright in zip(self._widths, self._heights, is_upright, strict=True)
        ]
        for n in self._chosen:
            own = [self._widths[n], self._heights[n]]
            thinner = self._scaled([cell for cell in thicknesses if cell not in own], 0.6)
            choices = [self._scaled([thicknesses[n]], growth) for growth in _GROWTHS[:4]]
            choices += [
                rest | self._scaled(own, growth) for growth in _GROWTHS for rest in ({}, thinner)
            ]
            for scene in self.scenes(choices):
                if scene.depths and _CLEAR_OF_AN_EDGE < scene.depths[n] < 1 - _CLEAR_OF_AN_EDGE:
                    yield scene
                    break

    def on_joints(self) -> list[Scene]:
        """The axis on a joint, with sizes that binary arithmetic holds exactly."""
        rounded = {cell: _binary(value, 4) for cell, value in self.today.items()}
        found = []
        for n in self._chosen[:-1]:
            plates = dict.fromkeys((self._chosen[0], n, self._chosen[-1]))
            options = []
            for k in plates:
                width, height = self._widths[k], self._heights[k]
                if width:
                    options += self._balanced(n, rounded, width)
                if width and height:  # dividing by a power of two leaves no remainder
                    sizes = rounded | {height: _binary(rounded[height], 0)}
                    options += self._balanced(n, sizes, width)
            found += sorted(options, key=self._strangeness)[:1]
        return sorted(found, key=self._strangeness)

    def _balanced(self, n: int, sizes: Sizes, width: Address) -> list[Scene]:
        """The scene, if any, in which this width puts the axis on the far edge of plate `n`."""
        start = sizes[width]
        pair = self.scenes([sizes | {width: start * times} for times in (2, 3)])
        if len(pair) < 2 or not pair[0].surplus:
            return []
        doubled, trebled = (scene.surplus[n] for scene in pair)
        if doubled == trebled:
            return []
        solved = round(start * (2 - doubled / (trebled - doubled)) * 2**20) / 2**20
        if not start / 100 < solved < start * 100:
            return []
        scenes = self.scenes([sizes | {width: solved}])
        return [
            scene for scene in scenes if scene.surplus[n] == 0 and abs(scene.depths[n] - 1) < 1e-9
        ]

    def near_joints(self, joints: Sequence[Scene]) -> list[Scene]:
        """The same with decimal sizes, which balance only to within rounding."""
        choices = []
        for joint, (across, along) in product(joints[:3], _DECIMAL_SCALES):
            scales = dict.fromkeys(self._widths, across) | dict.fromkeys(self._heights, along)
            sizes = self.today | joint.sizes
            choices.append({c: round(sizes[c] * scale, 9) for c, scale in scales.items() if c})
        return self.scenes(choices)

    def _strangeness(self, scene: Scene) -> float:
        return sum(abs(math.log(v / self.today[c])) for c, v in scene.sizes.items() if v > 0)


def _governing_side(truth: Truth) -> NDArray[np.bool_]:
    low, high = (truth.results.get(Key(ELASTIC, side), truth.inertia) for side in (LOW, HIGH))
    return np.asarray(low < high)


def _first(nodes: frozenset[Node]) -> Address | None:
    return min((node.cell for node in nodes if node.cell), default=None)


def _binary(value: float, bits: int) -> float:
    """A near number with few binary digits: with none to spare, a power of two."""
    if value <= 0 or (bits and value * 16 % 1 == 0):
        return value
    step = 2.0 ** (math.floor(math.log2(value)) - bits)
    return round(value / step) * step
