"""The lines and arcs in a DXF file, as seen from above. Only this module reads through ezdxf."""

import logging
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import islice, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ezdxf import bbox, recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.path import from_hatch

from bauer.errors import InputError, warn
from bauer.files import read_bytes
from bauer.section.outline import Point
from bauer.vocabulary import plain, says

CURVE_TOLERANCE = 1e-5  # of the drawing's size
MAX_ENTITIES = 20_000
_DEEPEST = 20  # blocks within blocks
_STEERING_VERTEX = 16  # a flag: it belongs to the frame that steers a smoothed polyline
_UNITS = {
    1: ("inches", 25.4),
    2: ("feet", 304.8),
    4: ("mm", 1.0),
    5: ("cm", 10.0),
    6: ("metres", 1e3),
    14: ("decimetres", 100.0),
}
_DRAWN = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
_SEALED = ("REGION", "3DSOLID", "BODY", "SURFACE", "ACAD_PROXY_ENTITY", "MLINE", "MESH")
_CENTRE_LINES = re.compile("CENT|DASHDOT|PHANTOM|DIVIDE|ISO(04|08|10)", re.IGNORECASE)


class Stroke(NamedTuple):
    start: Point
    end: Point
    bulge: float  # the tangent of a quarter of its turn, anticlockwise
    layer: str

    def reversed(self) -> "Stroke":
        return Stroke(self.end, self.start, -self.bulge, self.layer)


class Strokes(NamedTuple):
    closed: list[list[Stroke]]
    loose: list[Stroke]
    size: float
    unit: tuple[str, float] | None  # its name, and the mm in it
    has_curves: bool


def read_strokes(path: Path, ignored: Sequence[str]) -> Strokes:
    data = read_bytes(path)
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if re.match(rb"AC1\d{3}", data):
        raise InputError(f"{path} is a DWG file. Save it from your CAD program as DXF")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = Drawing.load(binary_tags_loader(data))
        elif re.search(rb"\n\s*EOF", data[-4096:]):
            document, _ = recover.read(BytesIO(data))
        else:
            raise InputError(f"{path} is not a DXF file, or has been cut short")
        return _strokes(path, document, ignored)
    except InputError:
        raise
    except Exception as error:  # a damaged file can trip ezdxf anywhere
        raise InputError(f"{path} is damaged, or is not a DXF file ({str(error)[:80]})") from None


def _strokes(path: Path, document: Any, ignored: Sequence[str]) -> Strokes:
    kept = _outline_entities(path, document, ignored)
    box = bbox.extents((entity for entity, _ in kept), fast=True)
    if not box.has_data or not 0 < (size := max(box.size.x, box.size.y)) < math.inf:
        raise InputError(f"{path} has no outline in its model space")
    if box.size.z > 1e-3 * size and any(_is_tilted(entity, size) for entity, _ in kept):
        raise InputError(f"{path} does not lie flat in the x-y plane")
    closed, loose = [], []
    for entity, layer in kept:
        for chain in _chains(entity, CURVE_TOLERANCE * size):
            strokes = [Stroke((a.x, a.y), (b.x, b.y), bulge, layer) for a, b, bulge in chain]
            if strokes[1:] and math.dist(strokes[0].start, strokes[-1].end) < 1e-9 * size:
                closed.append(strokes)
            else:
                loose += strokes
    has_curves = any(entity.dxftype() in ("SPLINE", "ELLIPSE", "HATCH") for entity, _ in kept)
    return Strokes(closed, loose, size, _UNITS.get(document.header.get("$INSUNITS", 0)), has_curves)


def _outline_entities(path: Path, document: Any, ignored: Sequence[str]) -> list[tuple[Any, str]]:
    """The entities that draw the section, each with its layer."""
    found = list(islice(_unpacked(document.modelspace(), "0", 0), MAX_ENTITIES + 1))
    if len(found) > MAX_ENTITIES:
        raise InputError(f"{path} has more than the limit of {MAX_ENTITIES:,} entities")
    layers = {layer for _, layer in found}
    for name in ignored:
        if name.casefold() not in map(str.casefold, layers):
            listed = ", ".join(sorted(layers))
            raise InputError(f"{path} has no layer called {name!r}. It has {listed}")
    hidden = {its.dxf.name.casefold() for its in document.layers if its.is_off() or its.is_frozen()}
    hidden |= {"defpoints", *map(str.casefold, ignored)}
    shown = [
        (e, layer)
        for e, layer in found
        if layer.casefold() not in hidden and not e.dxf.get("invisible")
    ]
    for entity, layer in shown:
        if (kind := entity.dxftype()) in _SEALED:
            raise InputError(
                f"{path} has a {kind} on the layer {layer}. Explode it into lines and arcs"
            )
    drawn = [pair for pair in shown if pair[0].dxftype() in _DRAWN]
    kept = [pair for pair in drawn if not _is_annotation(document, *pair)] or drawn
    if left := sorted({layer for _, layer in drawn} - {layer for _, layer in kept} - {"AXES"}):
        names = ", ".join(f"the layer {name!r}" for name in left)
        warn(f"{path}: all that is on {names} was taken as notes, and passed over.")
    return kept or [pair for pair in shown if pair[0].dxftype() == "HATCH"]


def _unpacked(entities: Iterable[Any], inherited: str, depth: int) -> Iterator[tuple[Any, str]]:
    """With blocks put in their places. In a block, the layer 0 is that of its reference."""
    if depth > _DEEPEST:
        raise ValueError("a block contains itself")
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer
        yield entity, layer
        if entity.dxftype() == "INSERT":
            if entity.is_xref():
                raise ValueError("it refers to another drawing, which must be bound first")
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _unpacked(each.virtual_entities(), layer, depth + 1)


def _is_annotation(document: Any, entity: Any, layer: str) -> bool:
    pattern = entity.dxf.get("linetype", "BYLAYER")
    if pattern.upper() == "BYLAYER" and layer in document.layers:
        pattern = document.layers.get(layer).dxf.linetype
    return bool(_CENTRE_LINES.search(pattern)) or says("annotation", plain(layer))


def _is_tilted(entity: Any, size: float) -> bool:
    return bool(bbox.extents([entity], fast=True).size.z > 1e-3 * size)


def _chains(entity: Any, tolerance: float) -> Iterator[list[tuple[Any, Any, float]]]:
    kind = entity.dxftype()
    if kind == "LINE":
        yield [(entity.dxf.start, entity.dxf.end, 0.0)]
    elif kind in ("ARC", "CIRCLE"):
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        turn = (end - start) % 360 or 360
        # A mirrored arc is seen from behind, and turns the other way.
        bulge = math.copysign(math.tan(math.radians(turn) / 8), entity.dxf.extrusion.z)
        yield [(a, b, bulge) for a, b in pairwise(entity.vertices([start, start + turn / 2, end]))]
    elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and entity.is_2d_polyline):
        yield _of_polyline(entity)
    elif kind == "POLYLINE":
        yield [
            (line.dxf.start, line.dxf.end, 0.0)
            for line in entity.virtual_entities()
            if line.dxftype() == "LINE"
        ]
    else:
        for curve in from_hatch(entity) if kind == "HATCH" else [entity]:
            yield [(a, b, 0.0) for a, b in pairwise(curve.flattening(tolerance))]


def _of_polyline(entity: Any) -> list[tuple[Any, Any, float]]:
    if entity.dxftype() == "LWPOLYLINE":
        corners, is_closed = list(entity.get_points("xyb")), entity.closed
    else:
        own = (vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _STEERING_VERTEX)
        corners, is_closed = [(v.location.x, v.location.y, v.bulge) for v in own], entity.is_closed
    if entity.has_width:
        warn("A polyline's width was passed over: only the steel within an outline counts.")
    frame, way = entity.ocs(), math.copysign(1, entity.dxf.extrusion.z)
    points = [(frame.to_wcs((x, y, 0)), way * float(bulge)) for x, y, bulge in corners]
    if is_closed:
        points += points[:1]
    return [(a, b, bulge) for (a, bulge), (b, _) in pairwise(points)]
