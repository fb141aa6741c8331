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
_MOST_PLATES, _LEAST_MODULUS = 4, 5000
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
    is_product = len(area.factors) > 1
    scale = (1 / _tens(area.coefficient) if is_product else 1) / (
        modulus if modulus > _LEAST_MODULUS else 1
    )
    return (1, scale * in_sizes**2) if units.name else (1 / in_sizes, scale)


def _tens(coefficient: float) -> float:
    """Its power of ten, where a half or a count of eight has none."""
    return 10.0 ** math.floor(
        math.log10(abs(coefficient)) + 0.05 + 0.35 * has_digits(coefficient, 5)
    )


def _box(width: float, low: float, high: float, middle: float = 0) -> Points:
    left, right = middle - width / 2, middle + width / 2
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
        yield from (
            Figure(_box(b, -h / 2, h / 2)),
            Figure(_box(b - 2 * tw, tf - h / 2, h / 2 - tf), "hole"),
        )
        return
    for n, loop in enumerate(shape.section().parts[0].outline):
        points = (point for edge in loop for point in edge.points(8))
        yield Figure(
            tuple(p if shape.axis == "x" else (p[1], -p[0]) for p in points),
            "hole" if n else "solid",
        )


def _words(model: Model, plates: tuple[FoundPlate, ...], unit: str) -> str:
    if model.shape:
        sizes = ", ".join(
            f"{name} {_number(size.value)}" for name, size in model.shape.sizes.items()
        )
        about = ", about the weak axis" * (model.shape.axis == "y")
        return f"{_NAMES.get(model.shape.function, model.shape.function)}: {sizes}{unit}{about}"
    if model.outline:
        return f"polygon of {len(model.outline[0])} vertices" + ", with a hole" * (
            len(model.outline) > 1
        )
    listed = [f"{_number(plate.width)}x{_number(plate.height)}" for plate in plates]
    others = Counter(
        part.kind for part in model.parts if part.kind != PLATE and (part.area.value or part.own)
    )
    names = {LUMPED: "part{} of given area or I", ROUND: "round part{}", TRIANGLE: "triangle{}"}
    words = [
        f"{len(listed)} plates" if len(listed) > _MOST_PLATES else ", ".join(listed) + unit
    ] * bool(listed)
    words += [f"{count} {names[kind].format('s' * (count > 1))}" for kind, count in others.items()]
    return " and ".join(words) + ", scaled by a modulus or a count" * bool(model.weights)


def described(study: Study, top_is_low: bool, rows: int = 1) -> FoundSection:
    model, units, sheet = study.model, Units(study), min(study.results).sheet
    length, scale = _scales(study, units)
    solid = [part for part in model.parts if part.area.value]
    plates = tuple(
        FoundPlate(
            p.area.value * scale / (p.height.value * length),
            p.height.value * length,
            p.level.value * length,
        )
        for p in solid
        if p.kind == PLATE and p.height
    )
    is_stack = (
        model.is_plates
        and bool(solid)
        and not model.loose
        and math.isclose(
            model.truth.heights[:, 0].sum(),
            model.truth.highs[:, 0].max() - model.truth.lows[:, 0].min(),
        )
    )
    way = -1 if top_is_low else 1
    try:
        figures = tuple(
            _outlines(model.shape)
            if model.shape
            else (_figure(p, length, scale, way) for p in solid)
        )
    except SectionError:
        figures = ()
    if model.outline:
        figures = tuple(
            Figure(tuple((x.value, y.value) for x, y in loop), "hole" if n else "solid")
            for n, loop in enumerate(model.outline)
        )
    cells = {node.cell for node in model.inputs if node.cell} or {study.block.seed}
    is_elsewhere = all(cell.sheet != sheet for cell in cells)
    words = _words(model, plates, f" {units.name}" if units.name else "")
    words += ", stacked" * (
        is_stack and len(plates) > 1 and not model.shape
    ) + f", and {rows - 1:,} more rows alike" * (rows > 1)
    about_y = (
        {"i_section": "centred", "tee": "centred", "channel": "flush"}
        if model.shape and model.shape.axis == "y"
        else {}
    )
    arrangement = about_y.get(
        model.shape.function if model.shape else "", "stacked" if is_stack else "placed"
    )
    home = min(cells).sheet if is_elsewhere else sheet
    return FoundSection(
        home, ranges_of(cells, home), arrangement, words, units.name, plates, figures
    )
