"""The right value of each result, and of each step that a sound calculation might show."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from bauer.audit.reading.model import Sizes
from bauer.engine.properties import analyse
from bauer.errors import SectionError
from bauer.section.placed import full_width_rows
from bauer.section.section import Section

AREA, CENTROID, INERTIA = "area", "centroid", "second_moment"
ELASTIC, AXIS, PLASTIC, SHAPE = "elastic_modulus", "plastic_axis", "plastic_modulus", "shape_factor"
POWERS = {AREA: 2, CENTROID: 1, INERTIA: 4, ELASTIC: 3, AXIS: 1, PLASTIC: 3, SHAPE: 0}
EXACT = 1e-9

# Steps that are sound in themselves, and are also what people mistake for a result.
INNER_FIBRE, THIN_FLANGES, ABOUT_CENTROID = "S at an inner level", "I of thin flanges", "Z elastic"
I_ABOUT_EDGE = "I about an edge"
IMPOSTORS = {INNER_FIBRE, THIN_FLANGES, ABOUT_CENTROID, I_ABOUT_EDGE, "sum of A·y²", "sum of A·|y|"}


class Key(NamedTuple):
    name: str
    variant: str = ""  # "first" and "last" are the edges by the first and the last plate
    plate: int = -1


FIBRES = (Key(ELASTIC, "first"), Key(ELASTIC, "last"))


class Match(NamedTuple):
    key: Key
    factor: float  # of units, or -1 for the other sign


class Index:
    """Finds the quantities that a number equals, in any decimal multiple of their units."""

    def __init__(self, values: Mapping[Key, float], any_units: bool = False) -> None:
        self._values = values
        self._entries = sorted(
            (_mantissa(value * unit), key, unit)
            for key, value in values.items()
            if value and math.isfinite(value)
            for unit in (_units(key) if any_units else (1.0,))
        )

    def find(self, value: object) -> list[Match]:
        if not isinstance(value, float) or not value or not math.isfinite(value):
            return []
        mantissa, found = _mantissa(value), []
        for index in range(bisect_left(self._entries, (mantissa - EXACT / 2,)), len(self._entries)):
            other, key, unit = self._entries[index]
            if other > mantissa + EXACT / 2:
                break
            ratio = value / self._values[key] / unit
            tens = round(math.log10(abs(ratio)))
            if abs(tens) <= 12 and (ratio > 0 or key.name not in (AREA, INERTIA, PLASTIC)):
                found.append(Match(key, math.copysign(unit * 10.0**tens, ratio)))
        return found


def _mantissa(value: float) -> float:
    return (math.log10(abs(value)) + 0.01234) % 1  # shifted, so that round numbers avoid the seam


def _units(key: Key) -> set[float]:
    return {ratio ** POWERS.get(key.name, 0) for ratio in (1.0, 25.4, 1 / 25.4, 12, 1 / 12)}


class Truth:
    """Raises SectionError if the sizes are not those of a section."""

    def __init__(self, plates: Sequence[Sizes]) -> None:
        if (
            not all(abs(v) < 1e15 for plate in plates for v in plate)
            or min(p.height for p in plates) < 0
        ):
            raise SectionError("a size is not a usable number")
        self.plates = plates
        first, rows = full_width_rows(plates)
        self.section = Section(rows)
        result = self.result = analyse(self.section)
        first -= result.rows[0].height_above
        self.centroid, self.axis = first + result.centroid, first + result.plastic_axis
        # A sheet may measure from either edge of the steel, or from a datum of its own.
        end = max(plate.top + plate.height for plate in plates)
        self.datums = {"first": first, "last": first + result.depth, "datum": 0.0, "end": end}
        moduli = result.elastic_modulus_top, result.elastic_modulus_bottom
        self.results = {
            Key(AREA): result.area,
            Key(INERTIA): result.second_moment,
            Key(PLASTIC): result.plastic_modulus,
            Key(SHAPE): result.shape_factor,
            Key(ELASTIC, "first"): moduli[0],
            Key(ELASTIC, "last"): moduli[1],
            Key(ELASTIC, "least"): min(moduli),
            Key(ELASTIC, "most"): max(moduli),
        }
        for name, level in ((CENTROID, self.centroid), (AXIS, self.axis)):
            self.results |= {Key(name, d): abs(level - at) for d, at in self.datums.items()}

    @cached_property
    def result_index(self) -> Index:
        return Index(self.results, any_units=True)

    @cached_property
    def step_index(self) -> Index:
        return Index(self.steps)

    @cached_property
    def plates_at_axis(self) -> set[int]:
        """Two of them when the axis is on a joint."""
        near = EXACT * self.result.depth
        return {
            n
            for n, (b, h, top) in enumerate(self.plates)
            if h and top - near < self.axis < top + h + near
        }

    def value(self, key: Key) -> float:
        return self.results[key] if key in self.results else self.steps[key]

    def keys_of(self, plate: int | None) -> list[Key]:
        """What a cell in this plate's line might hold; for a cell in no line, anything."""
        if plate is not None:
            return [key for key in self.steps if key.plate == plate]
        few = len(self.plates) <= 6
        return [
            *self.results,
            *(key for key in self.steps if key.plate < 0),
            *(key for key in self.steps if few and key.plate >= 0),
        ]

    def agrees(self, value: object, match: Match) -> bool:
        if not isinstance(value, float):
            return False
        right = self.value(match.key)
        allowed = EXACT * right
        if match.key.name == AXIS:  # anywhere in a gap will do
            gaps = (r for r in self.result.rows if not r.width and r.plastic_axis)
            allowed += sum(row.height for row in gaps) / 2
        return abs(abs(value / match.factor) - right) <= allowed and (
            value * match.factor > 0 or match.key.name not in (AREA, INERTIA, PLASTIC)
        )

    @property
    def _thin_inertia(self) -> float:
        flat = [b * h**3 / 12 for b, h, _ in self.plates if abs(b) > h]
        return self.result.second_moment - sum(flat) if flat else 0.0

    def landmarks(self) -> Iterator[float]:
        """A few cheap values, by which to rank many guesses at the section."""
        first, last = self.datums["first"], self.datums["last"]
        yield from (last - first, self._thin_inertia)
        for b, h, top in self.plates:
            y = top + h / 2
            yield from (b * h, b * h**3, b * h**3 / 12, y - first, last - y)
            yield from (b * h * y, b * h * y * y, b * h * (last - y))

    @cached_property
    def steps(self) -> dict[Key, float]:
        levels = {**self.datums, "centroid": self.centroid, "axis": self.axis}
        area, inertia, depth = self.result.area, self.result.second_moment, self.result.depth
        steps: dict[Key, float] = {}
        for n, plate in enumerate(self.plates):
            for (name, variant), value in self._plate_steps(plate, levels).items():
                steps[Key(name, variant, n)] = value
        count = len(self.plates)
        summed = [key[:2] for key in steps if key.plate == 0 and key.name in _SUMMED]
        for name, variant in summed:
            running = list(
                accumulate((steps[Key(name, variant, n)] for n in range(count)), initial=0.0)
            )
            steps[Key("sum of " + name, variant)] = running[-1]
            for n in range(1, count + 1) if name in ("A", "A·y") else ():
                for side, part in (("before", running[n]), ("after", running[-1] - running[n - 1])):
                    steps[Key(f"{name} {side}", variant, n - 1)] = part
        for n, (b, h, _) in enumerate(self.plates):
            for side in ("before", "after"):
                short = area / 2 - steps[Key(f"A {side}", "", n)] + b * h
                steps[Key("area short of half", side, n)] = short
                steps[Key("axis in plate", side, n)] = short / b if b else 0.0
        for datum, at in self.datums.items():
            steps[Key("A·ȳ²", datum)] = area * (self.centroid - at) ** 2
            steps[Key(I_ABOUT_EDGE, datum)] = inertia + area * (self.centroid - at) ** 2
        about_centroid = sum(_absolute_moment(plate, self.centroid) for plate in self.plates)
        halves = [steps[Key("sum of moment of part", side)] for side in ("first", "last")]
        whole = {
            ("depth", ""): depth,
            ("half depth", ""): depth / 2,
            ("half area", ""): area / 2,
            ("gyration", ""): math.sqrt(inertia / area),
            ("gyration squared", ""): inertia / area,
            ("first moment", ""): about_centroid / 2,
            ("half of Z", ""): self.result.plastic_modulus / 2,
            ("axes apart", ""): self.centroid - self.axis,
            ("half centroid", "first"): halves[0] * 2 / area,
            ("half centroid", "last"): halves[1] * 2 / area,
            ("half centroid", "both"): sum(halves) * 2 / area,
            (THIN_FLANGES, ""): self._thin_inertia,
            (ABOUT_CENTROID, "exact"): about_centroid,
            (ABOUT_CENTROID, "by plates"): steps[Key("sum of A·|y|", "centroid")],
        }
        steps |= {Key(*name): value for name, value in whole.items()}
        return {key: abs(value) for key, value in steps.items()}

    def _plate_steps(self, plate: Sizes, levels: dict[str, float]) -> dict[tuple[str, str], float]:
        b, h, top = plate
        area, own = b * h, b * h**3 / 12
        steps = {
            ("b", ""): b,
            ("h", ""): h,
            ("h/2", ""): h / 2,
            ("h³", ""): h**3,
            ("A", ""): area,
            ("b·h³", ""): own * 12,
            ("own I", ""): own,
            ("own Z", ""): area * h / 4,
            ("share of Z", ""): _absolute_moment(plate, self.axis),
        }
        for datum, at in levels.items():
            y = top + h / 2 - at
            steps |= {
                ("y", datum): y,
                ("near edge", datum): top - at,
                ("far edge", datum): top + h - at,
                ("y²", datum): y * y,
                ("A·y", datum): area * y,
                ("A·|y|", datum): area * abs(y),
                ("A·y²", datum): area * y * y,
                ("share of I", datum): own + area * y * y,
            }
        cut = min(max(self.axis - top, 0), h)
        for side, part, centre in (
            ("first", cut, top + cut / 2),
            ("last", h - cut, top + (h + cut) / 2),
        ):
            steps["part", side], steps["area of part", side] = part, b * part
            steps["arm of part", side] = centre - self.axis
            steps["moment of part", side] = b * part * abs(centre - self.axis)
        for where, level in (("near", top), ("centre", top + h / 2), ("far", top + h)):
            arm = level - self.centroid
            steps[INNER_FIBRE, where] = self.result.second_moment / arm if arm else 0.0
        return steps


_SUMMED = {"A", "own I", "own Z", "A·y", "A·|y|", "A·y²", "moment of part"}


def _absolute_moment(plate: Sizes, level: float) -> float:
    near, far = plate.top - level, plate.top + plate.height - level
    return plate.width * (far * abs(far) - near * abs(near)) / 2
