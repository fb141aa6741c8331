"""A section as it was understood: in a line of words, and as outlines to draw."""

import math
from collections import Counter
from collections.abc import Iterator

from bauer.audit.report import Figure, FoundPlate, FoundSection
from bauer.audit.sections.model import LUMPED, PLATE, ROUND, TRIANGLE, Model, Part, Shape
from bauer.audit.sections.study import Study
from bauer.audit.sections.terms import has_digits, product
from bauer.audit.sections.units import Units
from bauer.audit.wording import ranges_of
from bauer.errors import SectionError

_NAMES = {
    "i_section": "I-section",
    "plate": "rectangle",
    "round_bar": "round bar",
    "circular_hollow": "tube",
    "rectangular_hollow": "hollow section",
}
_ABOUT_Y = {"i_section": "centred", "tee": "centred", "channel": "flush"}  # how the plates lie
_MOST_PLATES = 4
_LEAST_MODULUS = 5000  # a smaller weight is a count or a modular ratio
Points = tuple[tuple[float, float], ...]


def _number(value: float) -> str:
    return f"{value:.5g}" if abs(value) < 1e5 else f"{value:.0f}"


def _scales(study: Study, units: Units) -> tuple[float, float]:
    """What turns the model's levels and areas into those of its sizes, with no modulus in them."""
    plates = [
        (product(p.area), product(p.height))
        for p in study.model.parts
        if p.kind == PLATE and p.height and p.area.value
    ]
    if units.area and units.length and not study.model.weights:
        return 1, units.area / units.length**2
    if not plates:
        return 1, 1
    area, height = min(plates, key=lambda pair: (len(pair[0].factors), -pair[0].exact))
    in_sizes = _tens(height.coefficient)  # the levels' unit, in that of the sizes
    modulus = math.prod(f.exact**power for f, power in area.factors if f in study.model.weights)
    scale = 1 / _tens(area.coefficient) if len(area.factors) > 1 else 1
    if modulus > _LEAST_MODULUS:
        scale /= modulus
    return (1, scale * in_sizes**2) if units.name else (1 / in_sizes, scale)


def _tens(coefficient: float) -> float:
    """Its power of ten, where a half or a count of eight has none."""
    allowance = 0.4 if has_digits(coefficient, 5) else 0.05
    return 10.0 ** math.floor(math.log10(abs(coefficient)) + allowance)


def _box(width: float, low: float, high: float) -> Points:
    left, right = -width / 2, width / 2
    return (left, low), (right, low), (right, high), (left, high)


def _figure(part: Part, length: float, scale: float, way: int) -> Figure:
    area, level = abs(part.area.value) * scale, part.level.value * length
    height = part.height.value * length if part.height else math.sqrt(area)
    low, kind = level - part.below.value * height, "hole" if part.area.value < 0 else "solid"
    points = _box(area / height, low, low + height)
    if part.kind == TRIANGLE:
        base, tip = (low, low + height) if part.below.value < 0.5 else (low + height, low)
        points = (-area / height, base), (area / height, base), (0, tip)
    elif part.kind == ROUND:
        turns = (n * math.pi / 16 for n in range(32))
        points = tuple((height / 2 * math.cos(t), level + height / 2 * math.sin(t)) for t in turns)
    return Figure(tuple((x, y * way) for x, y in points), "lumped" if part.kind == LUMPED else kind)


def _outlines(shape: Shape) -> Iterator[Figure]:
    sizes = {name: size.value for name, size in shape.sizes.items()}
    if shape.function == "box":
        h, b, tf, tw = sizes.values()
        yield Figure(_box(b, -h / 2, h / 2))
        yield Figure(_box(b - 2 * tw, tf - h / 2, h / 2 - tf), "hole")
        return
    for n, loop in enumerate(shape.section().parts[0].outline):
        points = (point for edge in loop for point in edge.points(8))
        upright = tuple((x, y) if shape.axis == "x" else (y, -x) for x, y in points)
        yield Figure(upright, "hole" if n else "solid")


def _figures(model: Model, length: float, scale: float, way: int) -> tuple[Figure, ...]:
    if model.outline:
        return tuple(
            Figure(tuple((x.value, y.value) for x, y in loop), "hole" if n else "solid")
            for n, loop in enumerate(model.outline)
        )
    if not model.shape:
        return tuple(_figure(part, length, scale, way) for part in model.parts if part.area.value)
    try:
        return tuple(_outlines(model.shape))
    except SectionError:
        return ()


def _words(model: Model, plates: tuple[FoundPlate, ...], unit: str) -> str:
    if shape := model.shape:
        sizes = ", ".join(f"{name} {_number(size.value)}" for name, size in shape.sizes.items())
        about = ", about the weak axis" if shape.axis == "y" else ""
        return f"{_NAMES.get(shape.function, shape.function)}: {sizes}{unit}{about}"
    if model.outline:
        hole = ", with a hole" if len(model.outline) > 1 else ""
        return f"polygon of {len(model.outline[0])} vertices{hole}"
    words = []
    if len(plates) > _MOST_PLATES:
        words.append(f"{len(plates)} plates")
    elif plates:
        words.append(", ".join(f"{_number(p.width)}x{_number(p.height)}" for p in plates) + unit)
    others = Counter(p.kind for p in model.parts if p.kind != PLATE and (p.area.value or p.own))
    names = {LUMPED: "part{} of given area or I", ROUND: "round part{}", TRIANGLE: "triangle{}"}
    words += [f"{count} {names[kind].format('s' * (count > 1))}" for kind, count in others.items()]
    return " and ".join(words) + (", scaled by a modulus or a count" if model.weights else "")


def _is_a_stack(model: Model) -> bool:
    """Plates one on another, with no gap and no overlap."""
    if not model.is_plates or model.loose or not any(part.area.value for part in model.parts):
        return False
    truth = model.truth
    return math.isclose(truth.heights[:, 0].sum(), truth.highs[:, 0].max() - truth.lows[:, 0].min())


def described(study: Study, top_is_low: bool, rows: int = 1) -> FoundSection:
    model, units, sheet = study.model, Units(study), min(study.results).sheet
    length, scale = _scales(study, units)
    plates = tuple(
        FoundPlate(
            p.area.value * scale / (p.height.value * length),
            p.height.value * length,
            p.level.value * length,
        )
        for p in model.parts
        if p.area.value and p.kind == PLATE and p.height
    )
    figures = _figures(model, length, scale, way=-1 if top_is_low else 1)
    words = _words(model, plates, f" {units.name}" if units.name else "")
    arrangement = "stacked" if _is_a_stack(model) else "placed"
    if arrangement == "stacked" and len(plates) > 1 and not model.shape:
        words += ", stacked"
    if rows > 1:
        words += f", and {rows - 1:,} more rows alike"
    if model.shape and model.shape.axis == "y":
        arrangement = _ABOUT_Y.get(model.shape.function, arrangement)
    cells = {node.cell for node in model.inputs if node.cell} or {study.block.seed}
    home = sheet if any(cell.sheet == sheet for cell in cells) else min(cells).sheet
    ranges = ranges_of(cells, home)
    return FoundSection(home, ranges, arrangement, words, units.name, plates, figures)
