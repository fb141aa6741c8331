"""Other sizes to try on a sheet: sizes that an engineer might type, chosen to move the axis."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from bauer.audit.reading.study import Scene, Study
from bauer.audit.reading.terms import Factor, cells_in, number
from bauer.errors import SectionError
from bauer.spreadsheet.book import Address

_MOST_PLATES, _OF_A_LONG_TABLE = 12, 5
_GROWTHS = (1.25, 1.5, 2, 3, 4, 6, 10, 25, 100)
_DECIMAL_SCALES = ((1.1, 0.7), (0.9, 1.3), (1.3, 1.1), (0.7, 0.9), (1.01, 1.07), (1.17, 0.93))


class Probes:
    def __init__(self, study: Study) -> None:
        self.study, self._today = study, study.workings.today
        model, plates = study.model, study.scenes[0].truth.plates
        solid = [n for n, plate in enumerate(plates) if plate.width > 0 and plate.height > 0]
        count = _MOST_PLATES if len(solid) < 4 * _MOST_PLATES else _OF_A_LONG_TABLE
        spread = (round(k * (len(solid) - 1) / (count - 1)) for k in range(count))
        self._chosen = [solid[k] for k in dict.fromkeys(spread)]
        self._widths = [self._driver(plate.width) for plate in model.plates]
        self._heights = [self._driver(plate.height) for plate in model.plates]
        if study.typed_levels:  # they would not follow a change of height
            tied = study.workings.drivers(c for p in model.plates for c in cells_in(p.height))
            self._widths = [None if cell in tied else cell for cell in self._widths]
            self._heights = [None] * len(plates)

    @cached_property
    def ordinary(self) -> list[Scene]:
        """The axis inside each plate in turn, and then each plate that is absent today."""
        found = (next(self._with_axis_in(n), None) for n in self._chosen)
        return [scene for scene in found if scene] + list(self._with_absent_plates())[:3]

    def small_changes(self) -> Iterator[Scene]:
        cells = [cell for cell in self._heights + self._widths if cell]
        for cell in dict.fromkeys(cells):
            if scene := self._scene(self._scaled([cell], 1.25)):
                yield scene

    @cached_property
    def on_joints(self) -> list[Scene]:
        """The axis on a joint, with sizes that binary arithmetic holds exactly."""
        found = (
            min(self._with_axis_below(n), key=self._strangeness, default=None) for n in self._chosen
        )
        return sorted(filter(None, found), key=self._strangeness)

    def near_joints(self) -> Iterator[Scene]:
        """The same with decimal sizes, which balance only to within rounding."""
        for joint in self.on_joints[:3]:
            for across, along in _DECIMAL_SCALES:
                scales = dict.fromkeys(self._widths, across) | dict.fromkeys(self._heights, along)
                sizes = {c: joint.inputs.get(c, number(self._today[c])) for c in scales if c}
                if scene := self._scene({c: round(v * scales[c], 9) for c, v in sizes.items()}):
                    yield scene

    def _driver(self, size: Factor) -> Address | None:
        return next(iter(self.study.workings.drivers(cells_in(size))), None)

    def _scaled(self, cells: list[Address | None], by: float) -> dict[Address, float]:
        return {c: float(f"{number(self._today[c]) * by:.2g}") for c in cells if c}

    def _scene(self, inputs: Mapping[Address, float]) -> Scene | None:
        try:
            scene = self.study.scene({c: v for c, v in inputs.items() if v != self._today[c]})
        except SectionError:
            return None
        pairs = zip(self.study.scenes[0].truth.plates, scene.truth.plates, strict=True)
        keeps_plates = all(
            a.width * a.height * b.width * b.height > 0 for a, b in pairs if a.width * a.height
        )
        return scene if scene.inputs and keeps_plates else None

    def _with_axis_in(self, n: int) -> Iterator[Scene]:
        width, height = self._widths[n], self._heights[n]
        plates = self.study.scenes[0].truth.plates
        # The rest of the section is made lighter by thinning its plates.
        thicknesses = [
            (self._widths if plate.width < plate.height else self._heights)[k]
            for k, plate in enumerate(plates)
        ]
        thinner = self._scaled([cell for cell in thicknesses if cell not in (width, height)], 0.6)
        choices = [self._scaled([thicknesses[n]], growth) for growth in (1.25, 1.5, 2, 3)]
        for growth in _GROWTHS:
            grown = self._scaled([width, height], growth)
            choices += [grown, thinner | grown] if growth > 1.5 else [grown]
        for scene in filter(None, map(self._scene, choices)):
            _, depth, top = scene.truth.plates[n]
            if 0.03 < (scene.truth.axis - top) / depth < 0.97:
                yield scene

    def _with_absent_plates(self) -> Iterator[Scene]:
        plates = self.study.scenes[0].truth.plates
        usual = max(p.width for p in plates), min(p.height for p in plates if p.height)
        for n, plate in enumerate(plates):
            # Only a zero that was typed: a gap is no plate, and a blank line may be a spacer.
            if plate.height == 0 and (cell := self._heights[n]) and self._today[cell] == 0:
                inputs = {cell: float(f"{usual[1]:.2g}")}
                if plate.width == 0 and (width := self._widths[n]):
                    inputs[width] = float(f"{usual[0]:.2g}")
                if scene := self._scene(inputs):
                    yield scene

    def _with_axis_below(self, n: int) -> Iterator[Scene]:
        if self.study.model.placing != "stacked" or n == self._chosen[-1]:
            return
        rounded = {c: _binary(number(self._today[c]), 8) for c in self.study.drivers}
        for k in dict.fromkeys((self._chosen[0], n, self._chosen[-1])):
            width, height = self._widths[k], self._heights[k]
            # Dividing by a power of two leaves no remainder.
            for exact in ({}, {height: _binary(rounded[height], 0)} if height else {}):
                if width and (scene := self._balanced(n, rounded | exact, width)):
                    yield scene
                    break

    def _strangeness(self, scene: Scene) -> float:
        return sum(
            abs(math.log(v / number(self._today[c]))) for c, v in scene.inputs.items() if v > 0
        )

    def _balanced(self, n: int, inputs: dict[Address, float], width: Address) -> Scene | None:
        start = inputs[width]
        two, three = (self._scene(inputs | {width: start * times}) for times in (2, 3))
        if not two or not three or not (slope := _surplus(three, n) - _surplus(two, n)):
            return None
        solved = start * (2 - _surplus(two, n) / slope)
        solved = round(solved * 2**20) / 2**20
        scene = (
            self._scene(inputs | {width: solved}) if start / 100 < solved < start * 100 else None
        )
        return scene if scene and _surplus(scene, n) == 0 else None


def _surplus(scene: Scene, n: int) -> float:
    """The area down to the end of plate n, less the rest."""
    plates = enumerate(scene.truth.plates)
    return math.fsum(plate.width * plate.height * (1 if k <= n else -1) for k, plate in plates)


def _binary(value: float, bits: int) -> float:
    """A near number with few binary digits: with none to spare, a power of two."""
    if value <= 0 or (bits and value * 16 % 1 == 0):
        return value
    step = 2.0 ** (math.floor(math.log2(value)) - min(bits, 4))
    return round(value / step) * step
