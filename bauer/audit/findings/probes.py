"""Other sizes that an engineer might type, chosen to move the plastic axis, and what they show."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bauer.audit.findings.fault import Fault
from bauer.audit.findings.repairs.search import COPIED, EDITED, Search
from bauer.audit.sections.model import HIGH, INERTIAS, LOW, Key, Truth, lens_with
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import inputs_of, is_close
from bauer.audit.wording import AREA, AXIS, CENTROID, ELASTIC, PLASTIC, SHAPE, amount, name_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Graph
from bauer.spreadsheet.nodes import Node

_MOST_PLATES, _OF_A_LONG_TABLE = 12, 4
_GROWTHS = (1.25, 1.5, 2, 3, 4, 6, 10, 25, 100)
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
_EFFORT = 100_000

Sizes = dict[Address, float]


class Scene(NamedTuple):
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
        if study.model.inputs - deep - frozenset().union(*(inputs_of(part.area) for part in parts)):
            self._heights = [None] * len(parts)  # typed levels would not follow a change of height
        solid = sorted(
            (n for n, p in enumerate(parts) if p.area.value > 0), key=lambda n: parts[n].level.value
        )
        count = _MOST_PLATES if len(solid) < 4 * _MOST_PLATES else _OF_A_LONG_TABLE
        self._chosen = [
            solid[k]
            for k in dict.fromkeys(round(k * (len(solid) - 1) / (count - 1)) for k in range(count))
        ]

    def scenes(self, choices: Sequence[Mapping[Address, float]]) -> list[Scene]:
        """Those of the choices that still make a section."""
        cells = {cell for sizes in choices for cell in sizes}
        if not cells:
            return []
        lens = lens_with(
            {c: np.array([sizes.get(c, self.today[c]) for sizes in choices]) for c in cells},
            len(choices),
        )
        truth = Truth(self.study.model, lens)
        rights = {
            c: m.expected(truth, lens)
            for c, m in self.study.results.items()
            if m.key in truth.results
        }
        # A cell that gives the top's modulus today may be the lesser of the two, whichever that is.
        sided = {c for c, m in self.study.results.items() if m.name in (ELASTIC, SHAPE)}
        is_turned = _governing_side(truth) != _governing_side(self.study.model.truth)[0]
        is_sound = np.isfinite(truth.inertia)
        surplus = depths = np.zeros((0, len(choices)))
        if self.study.model.parts and truth.axis is not None:
            is_sound &= (np.sign(truth.areas) == np.sign(self.study.model.truth.areas[:, :1])).all(
                0
            ) & (truth.heights >= 0).all(0)
            order = self.study.model.truth.levels[:, 0].argsort()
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
            yield from [
                scene
                for scene in self.scenes(choices)
                if scene.depths and 0.03 < scene.depths[n] < 0.97
            ][:1]

    def on_joints(self) -> list[Scene]:
        """The axis on a joint, with sizes that binary arithmetic holds exactly."""
        rounded = {cell: _binary(value, 4) for cell, value in self.today.items()}
        found = []
        for n in self._chosen[:-1]:
            plates = dict.fromkeys((self._chosen[0], n, self._chosen[-1]))
            options = []
            for k, is_binary in product(plates, (False, True)):
                if (width := self._widths[k]) and ((height := self._heights[k]) or not is_binary):
                    # Dividing by a power of two leaves no remainder.
                    sizes = rounded | (
                        {height: _binary(rounded[height], 0)} if is_binary and height else {}
                    )
                    options += self._balanced(n, sizes, width)
            found += sorted(options, key=self._strangeness)[:1]
        return sorted(found, key=self._strangeness)

    def _balanced(self, n: int, sizes: Sizes, width: Address) -> list[Scene]:
        start = sizes[width]
        pair = self.scenes([sizes | {width: start * times} for times in (2, 3)])
        if (
            len(pair) < 2
            or not pair[0].surplus
            or not (slope := pair[1].surplus[n] - pair[0].surplus[n])
        ):
            return []
        solved = round(start * (2 - pair[0].surplus[n] / slope) * 2**20) / 2**20
        scenes = (
            self.scenes([sizes | {width: solved}]) if start / 100 < solved < start * 100 else []
        )
        return [
            scene for scene in scenes if scene.surplus[n] == 0 and abs(scene.depths[n] - 1) < 1e-9
        ]

    def near_joints(self, joints: Sequence[Scene]) -> list[Scene]:
        """The same with decimal sizes, which balance only to within rounding."""
        choices = []
        for joint, (across, along) in product(joints[:3], _DECIMAL_SCALES):
            scales = dict.fromkeys(self._widths, across) | dict.fromkeys(self._heights, along)
            choices.append(
                {
                    c: round((self.today | joint.sizes)[c] * scale, 9)
                    for c, scale in scales.items()
                    if c
                }
            )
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


def failures(graph: Graph, study: Study, scene: Scene) -> list[Address]:
    """The plastic results that are wrong in a scene. Text in their place is a warning."""
    trial = graph.changed(scene.sizes)
    cells = [c for c in scene.rights if study.results[c].name in (AXIS, PLASTIC)]

    def is_wrong(cell: Address) -> bool:
        node = trial.node(cell)
        return (
            not is_close(node.exact, scene.rights[cell], 1e-7)
            if node
            else type(trial.value(cell)) is not str
        )

    wrong = set(filter(is_wrong, cells))
    is_astray = any(
        is_wrong(c) for c in scene.rights if study.results[c].name in (AREA, CENTROID) and wrong
    )
    if is_astray or any(type(trial.value(cell)) is str for cell in cells):
        return []
    return [cell for cell in trial.upstream(sorted(wrong)) if cell in wrong]


def latent_faults(graph: Graph, study: Study) -> Iterator[Fault]:
    """A latent fault needs a plastic axis that can move."""
    model = study.model

    def is_the_axis(cell: Address) -> bool:
        claims = study.labels(cell).claims
        return claims == {AXIS} or (not claims and PLASTIC in study.names)

    plastic = (
        c
        for c, m in study.results.items()
        if m.name == PLASTIC or (m.name == AXIS and is_the_axis(c))
    )
    behind = graph.upstream(plastic)
    is_fixed = any(
        isinstance(graph.changes.get(c), Node) or c in graph.base.obstacles for c in behind
    )
    if (
        not behind
        or is_fixed
        or len(model.parts) < 2
        or (
            study.is_symmetrical
            and (model.shape or model.origin == INERTIAS or PLASTIC not in study.names)
        )
    ):
        return
    probes = Probes(study)
    joints = probes.on_joints()
    for kind, scenes in (("axis-assumed", probes.in_each_plate()), ("axis-on-joint", joints)):
        for scene in scenes:
            if wrong := failures(graph, study, scene):
                yield (fault := _cause(graph, study, scene, wrong, kind))
                if not fault.repairs:
                    return
                graph = graph.changed(fault.repairs)
    for scene in probes.near_joints(joints):
        if wrong := failures(graph, study, scene):
            proof = "Programs round differently, and this is what bauer's recalculation gives."
            yield Fault(
                study,
                {},
                proof,
                "rounding-on-joint",
                (wrong[0],),
                scene.rights,
                True,
                sizes=scene.sizes,
            )
            return


def _cause(graph: Graph, study: Study, scene: Scene, wrong: list[Address], kind: str) -> Fault:
    trial, cell = graph.changed(scene.sizes), wrong[0]
    proof = "Type in these sizes, and work the result out by hand."
    for other in sorted(
        study.block.cells
    ):  # a cell whose words change may be the sheet's own check
        said, usual = trial.value(other), graph.value(other)
        if (
            type(said) is str
            and type(usual) is str
            and said != usual
            and not graph.readers.get(other)
            and set(graph.reads(other)) & {*study.model.cells, *study.results}
            and not _is_filled(graph, other)
        ):
            says = f'{name_of(other, cell.sheet)} then says "{amount(said)}".'
            return Fault(
                study, {}, says, "outside-scope", (cell,), scene.rights, True, sizes=scene.sizes
            )
    search = Search(trial, cell, set(), [study], _EFFORT)
    for tier in (COPIED, EDITED):
        for repair in search.repairs(
            tier,
            lambda node: is_close(node.exact, scene.rights[cell], 1e-9),
            ways=("neighbours", "sign", "range"),
        ):
            mended = graph.changed(repair.edit)
            is_as_today = all(
                (node := mended.node(c)) and is_close(node.exact, old.exact)
                for c in study.results
                if (old := graph.node(c))
            )
            if is_as_today and not failures(mended, study, scene):
                named = kind if repair.way == "sign" and kind == "axis-on-joint" else ""
                return Fault(
                    study, repair.edit, proof, named, rights=scene.rights, sizes=scene.sizes
                )
    return Fault(study, {}, proof, kind, (cell,), scene.rights, sizes=scene.sizes)


def _is_filled(graph: Graph, cell: Address) -> bool:
    return graph.pattern(cell) in (graph.pattern(cell._replace(row=cell.row + n)) for n in (-1, 1))
