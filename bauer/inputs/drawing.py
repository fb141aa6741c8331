"""A section from a DXF drawing: its closed outlines are steel, holes and islands by turns."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from bauer.errors import InputError, SectionError, warn
from bauer.inputs.dxf_file import CURVE_TOLERANCE, Stroke, Strokes, read_strokes
from bauer.section.boundary import area_of, snapper
from bauer.section.contact import is_inside
from bauer.section.outline import Edge, Loop, Point, backward, within_quadrants
from bauer.section.parts import Part, bounds_around
from bauer.section.section import Section, of_parts
from bauer.units import MILLIMETRES_IN, readable, unit_system

_MEETING = 1e-5  # of the drawing's size: ends this close meet
_FLATTEST = 30  # an arc whose radius is more sizes than this would lose digits, and is a curve
_FULL = 0.7  # of its bounds, which a round or square hole fills and an I does not
_CURVES = f"Splines and ellipses were followed to {CURVE_TOLERANCE:.3%} of the section's size."
_SMALLEST, _SURPRISING, _LARGEST = 1, 5000, 20_000  # a section's size, in mm


def read_drawing(path: Path, units: str | None, ignored: Sequence[str] = ()) -> Section:
    """`ignored` are layers to pass over."""
    drawn = read_strokes(path, ignored)
    snapped = snapper(_MEETING * drawn.size)

    def met(strokes: Sequence[Stroke]) -> list[Stroke]:
        moved = (s._replace(start=snapped(s.start), end=snapped(s.end)) for s in strokes)
        return [stroke for stroke in moved if stroke.start != stroke.end]

    rings = [*filter(None, map(met, drawn.closed)), *_chained(path, met(drawn.loose))]
    # A line that was drawn twice is one line.
    unique = {frozenset(map(_key, ring)): ring for ring in rings}.values()
    layers = {
        tuple(edge for stroke in ring for edge in _edges(stroke, drawn.size)): ring[0].layer
        for ring in unique
    }
    loops = [loop for loop in layers if abs(area_of(loop)) > (_MEETING * drawn.size) ** 2]
    if not loops:
        raise InputError(f"{path} has no closed outline in its model space")
    own, units = _units(path, drawn, units)
    try:
        parts = of_parts(_nested(loops, drawn.size), units).parts
    except SectionError as error:
        raise InputError(f"{path}: {error}. To pass over a layer, use --ignore") from None
    outer = max(loops, key=lambda loop: abs(area_of(loop)))
    if _may_be_a_frame(outer, {loop: layers[loop] for loop in loops}, has_islands=len(parts) > 1):
        warn(
            f"{path}: the rectangle on the layer {layers[outer]} was read as steel, and what is"
            " drawn in it as holes. If it is a frame, delete it, or name its layer to --ignore."
        )
    scaled = tuple(part.scaled(own / MILLIMETRES_IN[units]) for part in parts)
    notes = (_CURVES,) if drawn.has_curves else ()
    return Section(units=units, parts=scaled, source=path, notes=notes)


def _may_be_a_frame(outer: Loop, layers: Mapping[Loop, str], has_islands: bool) -> bool:
    """A rectangle around all the rest, which is on another layer or is shaped like no hole."""

    def fullness(loop: Loop) -> float:
        box = bounds_around([loop])
        return abs(area_of(loop)) / (box.width * box.height)

    others = [loop for loop in layers if loop != outer]
    is_around = bounds_around([outer, *others]) == bounds_around([outer])
    is_odd = any(layers[its] != layers[outer] or fullness(its) < _FULL for its in others)
    return is_around and fullness(outer) > 0.999 and (is_odd or has_islands)


def _units(path: Path, drawn: Strokes, told: str | None) -> tuple[float, str]:
    """The mm in one unit of the drawing, and the units of the answer."""
    name, own = drawn.unit or ("", 0)
    size = drawn.size * own
    said = f"{path} says that it is in {name}, which makes it {readable(size / 1000)} m across"
    if _SMALLEST <= size <= _LARGEST:
        if size > _SURPRISING:
            warn(f"{said}. Check the drawing's units.")
        return own, unit_system(told or ("in" if name in ("inches", "feet") else "mm")).length
    if not told:
        reason = said if own else f"{path} does not say what units it is in"
        raise InputError(f"{reason}. Give the unit of its numbers: --units mm or --units in")
    if own:
        warn(f"{said}. Its numbers were read as {told}.")
    return MILLIMETRES_IN[unit_system(told).length], told


def _key(stroke: Stroke) -> tuple[Point, Point, float]:
    """Equal for a stroke and its reverse."""
    start, end, bulge, _ = stroke if stroke.start < stroke.end else stroke.reversed()
    return start, end, round(bulge, 6)


def _chained(path: Path, strokes: Sequence[Stroke]) -> Iterator[list[Stroke]]:
    """Loose strokes, joined end to end into rings."""
    strokes = list({_key(stroke): stroke for stroke in strokes}.values())
    meeting = Counter(end for stroke in strokes for end in (stroke.start, stroke.end))
    alone = [s for s in strokes if not s.bulge and meeting[s.start] == meeting[s.end] == 1]
    leaving = defaultdict[Point, list[Stroke]](list)
    for stroke in (stroke for stroke in strokes if stroke not in alone):
        leaving[stroke.start].append(stroke)
        leaving[stroke.end].append(stroke.reversed())
    if faults := [point for point in leaving if len(leaving[point]) != 2]:
        point = min(faults, key=lambda point: len(leaving[point]))
        place = f"{_place(point)}, on the layer {leaving[point][0].layer}"
        if leaving[point][1:]:
            raise InputError(f"{path}: three lines or more meet at {place}. Keep the outline alone")
        loose = (other for other in meeting if other != point and meeting[other] == 1)
        gap = min(loose, key=lambda other: math.dist(other, point), default=point)
        width = readable(math.dist(gap, point), 3)
        raise InputError(
            f"{path}: the outline does not close. There is a gap of {width} from {_place(gap)} to"
            f" {place}. To pass over a layer, use --ignore"
        )
    if alone:
        warn(f"{path}: lines that meet no other were passed over, as at {_place(alone[0].start)}.")
    while leaving:
        start, (stroke, _) = leaving.popitem()
        ring = [stroke]
        while stroke.end != start:
            stroke = next(s for s in leaving.pop(stroke.end) if _key(s) != _key(stroke))
            ring.append(stroke)
        yield ring


def _place(point: Point) -> str:
    return "({}, {})".format(*(f"{round(each, 4) + 0.0:.10g}" for each in point))


def _edges(stroke: Stroke, size: float) -> Iterator[Edge]:
    (x0, y0), (x1, y1), bulge, _ = stroke
    chord, sweep = math.dist(stroke.start, stroke.end), 4 * math.atan(bulge)
    if abs(bulge) * chord < 1e-9 * size:
        yield Edge(x0, y0, x1, y1)
        return
    lean = (1 - bulge * bulge) / (4 * bulge)
    cx, cy = (x0 + x1) / 2 - lean * (y1 - y0), (y0 + y1) / 2 + lean * (x1 - x0)
    radius, first = math.hypot(x0 - cx, y0 - cy), math.atan2(y0 - cy, x0 - cx)
    is_flat = radius > _FLATTEST * size
    steps = 32 if is_flat else math.ceil(abs(sweep) / (math.pi / 2) - 1e-9)
    angles = (first + sweep * n / steps for n in range(1, steps))
    inner = [(cx + radius * math.cos(a), cy + radius * math.sin(a)) for a in angles]
    for start, end in pairwise([stroke.start, *inner, stroke.end]):
        if is_flat:
            yield Edge(*start, *end)
        else:
            yield from within_quadrants(Edge(*start, *end, "arcs", radius, cx, cy))


def _nested(loops: Sequence[Loop], size: float) -> list[Part]:
    """A loop in an even number of others is steel, and has those just within it as its holes."""
    ordered = sorted((loop if area_of(loop) > 0 else backward(loop) for loop in loops), key=area_of)
    boxes, parts = [bounds_around([loop]) for loop in ordered], dict[int, Part]()
    for n in reversed(range(len(ordered))):
        # A point just inside the loop, a little off an edge's middle so as to miss any corner.
        edge = max(ordered[n], key=lambda edge: edge.y1 - edge.y0)
        y = (edge.y0 + 1.01 * edge.y1) / 2.01
        x = edge.x_at(y) - 3 * _MEETING * size
        around = [
            m
            for m, box in enumerate(boxes[n + 1 :], n + 1)
            if box.left < x < box.right and box.bottom < y < box.top and is_inside(ordered[m], x, y)
        ]
        if around and around[0] in parts:
            host = parts[around[0]]
            parts[around[0]] = replace(host, outline=(*host.outline, backward(ordered[n])))
        else:
            parts[n] = Part(f"outline {len(parts) + 1}", (ordered[n],), boxes[n], kind="outline")
    return list(parts.values())
